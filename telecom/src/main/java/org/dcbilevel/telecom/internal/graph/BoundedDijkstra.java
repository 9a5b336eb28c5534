package org.dcbilevel.telecom.internal.graph;

import org.dcbilevel.telecom.internal.model.Graph;

/** Looks for a short way around an arc. It gives up after a few nodes, so its cost does not grow with the network. */
public final class BoundedDijkstra {
    private static final int MOST_NODES = 150;

    private final Graph graph;
    private final double[] lengths;
    private final NodeHeap heap = new NodeHeap();
    private final double[] distance;
    /** The arc, plus one, in whose search each node's distance was set. */
    private final int[] searched;

    public BoundedDijkstra(Graph graph, double[] lengths) {
        this.graph = graph;
        this.lengths = lengths;
        distance = new double[graph.nodes()];
        searched = new int[graph.nodes()];
    }

    /** Returns the length of some path from an arc's tail to its head, or infinity. Each arc may be asked for once. */
    public double around(int arc) {
        Graph.Star out = graph.outgoing();
        int goal = graph.head(arc);
        heap.clear();
        relax(arc, graph.tail(arc), 0);
        for (int settled = 0; settled < MOST_NODES && !heap.isEmpty(); settled++) {
            int node = heap.pop();
            if (node == goal) {
                break;
            }
            for (int i = out.first()[node]; i < out.first()[node + 1]; i++) {
                relax(arc, out.neighbour()[i], distance[node] + lengths[out.arc()[i]]);
            }
        }
        return searched[goal] == arc + 1 ? distance[goal] : Double.POSITIVE_INFINITY;
    }

    private void relax(int arc, int node, double length) {
        if (length < (searched[node] == arc + 1 ? distance[node] : Double.POSITIVE_INFINITY)) {
            searched[node] = arc + 1;
            distance[node] = length;
            heap.push(node, length);
        }
    }
}
