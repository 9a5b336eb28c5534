package org.dcbilevel.telecom.internal.model;

/** An immutable directed graph that lists the arcs at each node in both directions. */
public final class Graph {
    private final int nodes;
    private final int[] tail;
    private final int[] head;
    private final Star outgoing;
    private final Star incoming;

    /**
     * The arcs on one side of every node. Those of node v stand at positions first[v] to first[v + 1] - 1.
     *
     * @param first where each node's arcs begin
     * @param arc the arc at each position
     * @param neighbour the other end of that arc
     */
    public record Star(int[] first, int[] arc, int[] neighbour) {}

    /** Takes over the arrays of the arcs' ends. */
    public Graph(int nodes, int[] tail, int[] head) {
        this.nodes = nodes;
        this.tail = tail;
        this.head = head;
        outgoing = star(nodes, tail, head);
        incoming = star(nodes, head, tail);
    }

    private static Star star(int nodes, int[] near, int[] far) {
        int[] first = new int[nodes + 1];
        for (int node : near) {
            first[node + 1]++;
        }
        for (int node = 0; node < nodes; node++) {
            first[node + 1] += first[node];
        }
        int[] next = first.clone();
        Star star = new Star(first, new int[near.length], new int[near.length]);
        for (int arc = 0; arc < near.length; arc++) {
            int position = next[near[arc]]++;
            star.arc[position] = arc;
            star.neighbour[position] = far[arc];
        }
        return star;
    }

    public int nodes() {
        return nodes;
    }

    public int arcs() {
        return tail.length;
    }

    public int tail(int arc) {
        return tail[arc];
    }

    public int head(int arc) {
        return head[arc];
    }

    public Star outgoing() {
        return outgoing;
    }

    public Star incoming() {
        return incoming;
    }
}
