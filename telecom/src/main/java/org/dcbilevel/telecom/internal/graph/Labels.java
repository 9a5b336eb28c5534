package org.dcbilevel.telecom.internal.graph;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;

/** The labels of Dijkstra's algorithm. Starting again costs only as much as the last search reached. */
final class Labels {
    final double[] distance;
    /** The arc by which each node was reached, complemented if against its direction. */
    final int[] via;
    /** The nodes with a finite distance: the first {@link #count} entries. */
    final int[] reached;

    int count;

    final NodeHeap heap = new NodeHeap();

    Labels(int nodes) {
        distance = new double[nodes];
        via = new int[nodes];
        reached = new int[nodes];
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
    }

    void start(int node) {
        while (count > 0) {
            distance[reached[--count]] = Double.POSITIVE_INFINITY;
        }
        heap.clear();
        reach(node, Instance.NONE, 0);
    }

    /** Gives a node a shorter distance. */
    void reach(int node, int step, double length) {
        reach(node, step, length, length);
    }

    /** The same with the key under which the node waits. */
    void reach(int node, int step, double length, double key) {
        set(node, step, length);
        heap.push(node, key);
    }

    /** Gives a node a finite distance, and does not make it wait. */
    void set(int node, int step, double length) {
        if (distance[node] == Double.POSITIVE_INFINITY) {
            reached[count++] = node;
        }
        distance[node] = length;
        via[node] = step;
    }

    /** Returns the arcs by which the nodes were reached in their direction, each after the one that leads to it. */
    int[] tree(Graph graph) {
        int[] tree = new int[count - 1];
        boolean[] listed = new boolean[via.length];
        listed[reached[0]] = true;
        int size = 0;
        for (int i = 1; i < count; i++) {
            // The end of the array is still free, and serves as the stack.
            int top = tree.length;
            for (int node = reached[i]; !listed[node]; node = graph.tail(via[node])) {
                listed[node] = true;
                tree[--top] = via[node];
            }
            while (top < tree.length) {
                tree[size++] = tree[top++];
            }
        }
        return tree;
    }
}
