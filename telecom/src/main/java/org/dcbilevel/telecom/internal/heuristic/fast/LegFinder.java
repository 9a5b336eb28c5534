package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.graph.NodeHeap;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;

/** Finds legs by Dijkstra's algorithm, with a region's free arcs closed. For one thread. */
final class LegFinder {
    /** The parts of several {@link Leg}s. */
    record Legs(double[] length, double[] paid) {}

    private final Graph graph;
    private final double[] lengths;
    private final double[] fixed;
    private final NodeHeap heap = new NodeHeap();
    private final double[] distance;
    private final double[] paid;

    LegFinder(Region region) {
        graph = region.instance.graph();
        double[] closed = new double[region.size()];
        Arrays.fill(closed, Double.POSITIVE_INFINITY);
        lengths = region.lengths(closed);
        fixed = region.fixedOfArc;
        distance = new double[graph.nodes()];
        paid = new double[graph.nodes()];
    }

    /** Returns the legs from a node to each of the others. */
    Legs from(int source, int[] targets) {
        search(graph.outgoing(), source, Instance.NONE);
        return legs(targets);
    }

    /** Returns the legs to a node from each of the others. */
    Legs to(int target, int[] sources) {
        search(graph.incoming(), target, Instance.NONE);
        return legs(sources);
    }

    Leg between(int source, int target) {
        search(graph.outgoing(), source, target);
        return new Leg(distance[target], paid[target]);
    }

    private Legs legs(int[] nodes) {
        Legs legs = new Legs(new double[nodes.length], new double[nodes.length]);
        for (int i = 0; i < nodes.length; i++) {
            legs.length[i] = distance[nodes[i]];
            legs.paid[i] = paid[nodes[i]];
        }
        return legs;
    }

    private void search(Graph.Star star, int start, int goal) {
        int[] first = star.first();
        int[] arcs = star.arc();
        int[] neighbours = star.neighbour();
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
        distance[start] = 0;
        paid[start] = 0;
        heap.clear();
        heap.push(start, 0);
        while (!heap.isEmpty()) {
            double here = heap.minKey();
            int node = heap.pop();
            if (node == goal) {
                return;
            }
            for (int i = first[node], end = here > distance[node] ? i : first[node + 1]; i < end; i++) {
                double there = here + lengths[arcs[i]];
                if (there < distance[neighbours[i]]) {
                    distance[neighbours[i]] = there;
                    paid[neighbours[i]] = paid[node] + fixed[arcs[i]];
                    heap.push(neighbours[i], there);
                }
            }
        }
    }
}
