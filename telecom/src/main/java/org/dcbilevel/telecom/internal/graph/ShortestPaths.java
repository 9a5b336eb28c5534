package org.dcbilevel.telecom.internal.graph;

import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * Dijkstra's algorithm with a binary heap, in O(m log m) for m arcs. Lengths must not be negative, and infinite ones
 * close their arcs. For one thread.
 */
public final class ShortestPaths {
    private static final int ALL = Integer.MAX_VALUE;

    private final Graph graph;
    private final Labels labels;
    private final double[] tolls;
    private final double[] paid;

    public ShortestPaths(Graph graph) {
        this(graph, new double[0]);
    }

    /** Takes a toll for each arc, which {@link #paid} sums along the paths. */
    public ShortestPaths(Graph graph, double[] tolls) {
        this.graph = graph;
        this.tolls = tolls;
        labels = new Labels(graph.nodes());
        paid = new double[tolls.length > 0 ? graph.nodes() : 0];
    }

    /** Returns a new array of the distances from a node. */
    public double[] from(int source, double[] lengths) {
        search(graph.outgoing(), source, Instance.NONE, lengths, ALL);
        return labels.distance.clone();
    }

    /** Returns a new array of the distances to a node. */
    public double[] to(int target, double[] lengths) {
        search(graph.incoming(), target, Instance.NONE, lengths, ALL);
        return labels.distance.clone();
    }

    /** Returns the distance between two nodes, or infinity. */
    public double between(int source, int target, double[] lengths) {
        return atMost(source, target, lengths, ALL);
    }

    /** The same by A*, which visits fewer nodes. It sums no tolls. */
    public double between(int source, Landmarks.Estimate estimate, double[] lengths) {
        int[] first = graph.outgoing().first();
        int[] arcs = graph.outgoing().arc();
        int[] neighbours = graph.outgoing().neighbour();
        double[] distance = labels.distance;
        labels.start(source);
        while (!labels.heap.isEmpty()) {
            int node = labels.heap.pop();
            if (node == estimate.target()) {
                break;
            }
            for (int i = first[node], end = first[node + 1]; i < end; i++) {
                double there = distance[node] + lengths[arcs[i]];
                if (there < distance[neighbours[i]]) {
                    labels.reach(neighbours[i], arcs[i], there, there + estimate.at(neighbours[i]));
                }
            }
        }
        return distance[estimate.target()];
    }

    /** Returns the length of the best path that a search of so many nodes finds, or infinity. */
    public double atMost(int source, int target, double[] lengths, int nodes) {
        search(graph.outgoing(), source, target, lengths, nodes);
        return labels.distance[target];
    }

    /**
     * Finds the paths from a node by repairing an earlier tree, in about one pass over the arcs if few lengths have
     * changed their order. It sums no tolls, and allows negative lengths that close no negative cycle.
     *
     * @param arcs how many arcs, counted from the first, can be reached at all
     * @param tree what the last call for this node returned, or no arcs
     * @return the arcs of the tree, each after the one that leads to it
     */
    public int[] regrow(int source, double[] lengths, int arcs, int[] tree) {
        double[] distance = labels.distance;
        labels.start(source);
        labels.heap.clear();
        for (int arc : tree) {
            double there = distance[graph.tail(arc)] + lengths[arc];
            if (there < Double.POSITIVE_INFINITY) {
                labels.set(graph.head(arc), arc, there);
            }
        }
        for (int arc = 0; arc < arcs; arc++) {
            double there = distance[graph.tail(arc)] + lengths[arc];
            if (there < distance[graph.head(arc)]) {
                labels.reach(graph.head(arc), arc, there);
            }
        }
        if (labels.heap.isEmpty()) {
            return tree;
        }
        settle(graph.outgoing(), Instance.NONE, lengths, ALL);
        return labels.tree(graph);
    }

    /** Returns a node's distance in the last search. */
    public double distance(int node) {
        return labels.distance[node];
    }

    /** Returns the tolls on the last search's path to a node, or from it. */
    public double paid(int node) {
        return tolls.length > 0 ? paid[node] : 0;
    }

    /** Returns the arcs, in order, of the path to a node that the last search from a source reached. */
    public int[] pathTo(int target) {
        int[] via = labels.via;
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

    /** Returns the paths between a root and some nodes, in the direction of a star. */
    Contraction.Legs legs(Graph.Star star, int root, int[] nodes, double[] lengths) {
        search(star, root, Instance.NONE, lengths, ALL);
        Contraction.Legs legs = new Contraction.Legs(new double[nodes.length], new double[nodes.length]);
        for (int i = 0; i < nodes.length; i++) {
            legs.length()[i] = labels.distance[nodes[i]];
            legs.paid()[i] = paid(nodes[i]);
        }
        return legs;
    }

    private void search(Graph.Star star, int start, int goal, double[] lengths, int mostNodes) {
        labels.start(start);
        if (tolls.length > 0) {
            paid[start] = 0;
        }
        settle(star, goal, lengths, mostNodes);
    }

    private void settle(Graph.Star star, int goal, double[] lengths, int mostNodes) {
        int[] first = star.first();
        int[] arcs = star.arc();
        int[] neighbours = star.neighbour();
        double[] distance = labels.distance;
        NodeHeap heap = labels.heap;
        boolean tolled = tolls.length > 0;
        for (int left = mostNodes; left > 0 && !heap.isEmpty(); left--) {
            double here = heap.minKey();
            int node = heap.pop();
            if (node == goal) {
                return;
            }
            if (here > distance[node]) {
                continue;
            }
            for (int i = first[node], end = first[node + 1]; i < end; i++) {
                double there = here + lengths[arcs[i]];
                if (there < distance[neighbours[i]]) {
                    labels.reach(neighbours[i], arcs[i], there);
                    if (tolled) {
                        paid[neighbours[i]] = paid[node] + tolls[arcs[i]];
                    }
                }
            }
        }
    }
}
