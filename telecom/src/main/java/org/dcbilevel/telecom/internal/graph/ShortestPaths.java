package org.dcbilevel.telecom.internal.graph;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;

/** Dijkstra's algorithm on non-negative lengths, of which infinite ones close their arcs. For one thread. */
public final class ShortestPaths {
    private final Graph graph;
    private final NodeHeap heap = new NodeHeap();
    private final double[] distance;
    private final int[] via;
    private final int[] reached;
    private int reachedCount;

    public ShortestPaths(Graph graph) {
        this.graph = graph;
        distance = new double[graph.nodes()];
        via = new int[graph.nodes()];
        reached = new int[graph.nodes()];
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
    }

    /** Returns a new array of the distances from a node. */
    public double[] from(int source, double[] lengths) {
        search(graph.outgoing(), source, Instance.NONE, lengths);
        return distance.clone();
    }

    /** Returns a new array of the distances to a node. */
    public double[] to(int target, double[] lengths) {
        search(graph.incoming(), target, Instance.NONE, lengths);
        return distance.clone();
    }

    /** Returns the distance between two nodes, or infinity. */
    public double between(int source, int target, double[] lengths) {
        search(graph.outgoing(), source, target, lengths);
        return distance[target];
    }

    /** Returns the arcs, in order, of the path to a node that the last {@link #from} or {@link #between} reached. */
    public int[] pathTo(int target) {
        int count = 0;
        for (int node = target; via[node] != Instance.NONE; node = graph.tail(via[node])) {
            count++;
        }
        int[] path = new int[count];
        for (int node = target; count > 0; node = graph.tail(via[node])) {
            path[--count] = via[node];
        }
        return path;
    }

    private void search(Graph.Star star, int start, int goal, double[] lengths) {
        while (reachedCount > 0) {
            distance[reached[--reachedCount]] = Double.POSITIVE_INFINITY;
        }
        heap.clear();
        reach(start, Instance.NONE, 0);
        while (!heap.isEmpty()) {
            double here = heap.minKey();
            int node = heap.pop();
            if (node == goal) {
                return;
            }
            if (here > distance[node]) {
                continue;
            }
            for (int i = star.first()[node]; i < star.first()[node + 1]; i++) {
                double there = here + lengths[star.arc()[i]];
                if (there < distance[star.neighbour()[i]]) {
                    reach(star.neighbour()[i], star.arc()[i], there);
                }
            }
        }
    }

    private void reach(int node, int arc, double length) {
        if (distance[node] == Double.POSITIVE_INFINITY) {
            reached[reachedCount++] = node;
        }
        distance[node] = length;
        via[node] = arc;
        heap.push(node, length);
    }
}
