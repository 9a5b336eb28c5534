package org.dcbilevel.telecom.internal.graph;

import java.util.stream.IntStream;

/** The connected components of a graph whose links are added one by one. */
public final class Components {
    private final int[] parent;

    public Components(int nodes) {
        parent = IntStream.range(0, nodes).toArray();
    }

    /** Adds a link, and tells whether its ends were apart before. */
    public boolean join(int a, int b) {
        int rootOfA = root(a);
        int rootOfB = root(b);
        parent[rootOfA] = rootOfB;
        return rootOfA != rootOfB;
    }

    /** Returns the node that stands for all those connected with this one. */
    public int root(int start) {
        int node = start;
        while (parent[node] != node) {
            parent[node] = parent[parent[node]];
            node = parent[node];
        }
        return node;
    }
}
