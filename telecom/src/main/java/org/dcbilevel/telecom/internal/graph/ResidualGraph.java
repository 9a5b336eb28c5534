package org.dcbilevel.telecom.internal.graph;

import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;

/** One demand's flow with node potentials, and Dijkstra's algorithm on the reduced lengths of its residual graph. */
abstract class ResidualGraph {
    final Instance instance;
    final Graph graph;
    final Labels labels;
    final double[] flow;
    /** Estimates of the distances to the destination that leave no reduced length negative. */
    final double[] potential;

    int demand = Instance.NONE;
    /** The volume below which a flow or a free capacity counts as none. */
    double noise;

    ResidualGraph(Instance instance) {
        this.instance = instance;
        graph = instance.graph();
        labels = new Labels(graph.nodes());
        flow = new double[graph.arcs()];
        potential = new double[graph.nodes()];
    }

    /** Returns how much more the demand may send on an arc. */
    abstract double room(int arc);

    /** Reaches the neighbours of a node. The order decides among paths of equal length. */
    abstract void scan(int node, double[] lengths);

    /** Returns whether there is a residual path, which the labels then hold. */
    final boolean findPath(int start, int goal, double[] lengths) {
        labels.start(start);
        while (!labels.heap.isEmpty()) {
            double here = labels.heap.minKey();
            int node = labels.heap.pop();
            if (node == goal) {
                return true;
            }
            if (here <= labels.distance[node]) {
                scan(node, lengths);
            }
        }
        return false;
    }

    /** Returns how much of a volume fits on the last path. */
    final double bottleneck(int start, int goal, double wanted) {
        double amount = wanted;
        for (int node = goal; node != start; node = previous(node)) {
            int step = labels.via[node];
            amount = Math.min(amount, step >= 0 ? room(step) : flow[~step]);
        }
        return amount;
    }

    final int previous(int node) {
        int step = labels.via[node];
        return step >= 0 ? graph.tail(step) : graph.head(~step);
    }

    final void reachForwards(int node, double[] lengths) {
        Graph.Star out = graph.outgoing();
        int[] arcs = out.arc();
        int[] neighbours = out.neighbour();
        double[] distance = labels.distance;
        double here = distance[node];
        for (int i = out.first()[node], end = out.first()[node + 1]; i < end; i++) {
            int arc = arcs[i];
            int next = neighbours[i];
            double there = here + Math.max(0, lengths[arc] + potential[next] - potential[node]);
            if (there < distance[next] && room(arc) > noise) {
                labels.reach(next, arc, there);
            }
        }
    }

    final void reachBackwards(int node, double[] lengths) {
        Graph.Star in = graph.incoming();
        int[] arcs = in.arc();
        double here = labels.distance[node];
        for (int i = in.first()[node], end = in.first()[node + 1]; i < end; i++) {
            int arc = arcs[i];
            if (flow[arc] > noise) {
                int next = in.neighbour()[i];
                double there = here + Math.max(0, potential[next] - potential[node] - lengths[arc]);
                if (there < labels.distance[next]) {
                    labels.reach(next, ~arc, there);
                }
            }
        }
    }
}
