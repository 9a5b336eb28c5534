package org.dcbilevel.telecom.internal.graph;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;
import org.jspecify.annotations.Nullable;

/**
 * One demand's cheapest flow under its capacities, by successive shortest paths with node potentials. Each path costs
 * one run of Dijkstra's algorithm. For one thread; solving allocates nothing.
 */
public final class MinCostFlow {
    /** The part of a volume below which a remainder or a residual capacity is rounding noise. */
    private static final double NEGLIGIBLE = 1e-12;

    private final Instance instance;
    private final Graph graph;
    private final NodeHeap heap = new NodeHeap();
    private final double[] potential;
    private final double[] distance;
    /** The arc by which each node was reached, complemented if against its direction. */
    private final int[] via;

    private final int[] reached;
    /** Whether any flow has entered each node. Only then can a path leave it against an arc. */
    private final boolean[] carries;

    private final double[] flow;
    private final boolean[] listed;
    private final int[] used;
    private int reachedCount;
    private int usedCount;

    public MinCostFlow(Instance instance) {
        this.instance = instance;
        graph = instance.graph();
        potential = new double[graph.nodes()];
        distance = new double[graph.nodes()];
        via = new int[graph.nodes()];
        reached = new int[graph.nodes()];
        carries = new boolean[graph.nodes()];
        flow = new double[graph.arcs()];
        listed = new boolean[graph.arcs()];
        used = new int[graph.arcs()];
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
    }

    /**
     * Sends a demand's volume, and returns whether all of it arrives.
     *
     * @param estimate distances to the destination at lengths no greater than these, which speed the search up
     */
    public boolean solve(int demand, double[] lengths, double @Nullable [] estimate) {
        while (usedCount > 0) {
            flow[used[--usedCount]] = 0;
            listed[used[usedCount]] = false;
        }
        Arrays.fill(carries, false);
        if (estimate == null) {
            Arrays.fill(potential, 0);
        } else {
            System.arraycopy(estimate, 0, potential, 0, potential.length);
        }
        double noise = NEGLIGIBLE * instance.volume(demand);
        double left = instance.volume(demand);
        while (left > noise) {
            if (!findPath(demand, lengths, noise)) {
                return false;
            }
            left -= augment(demand, left);
        }
        int kept = 0;
        for (int i = 0; i < usedCount; i++) {
            int arc = used[i];
            listed[arc] = flow[arc] > noise;
            if (listed[arc]) {
                used[kept++] = arc;
            } else {
                flow[arc] = 0;
            }
        }
        usedCount = kept;
        return true;
    }

    /** Returns the number of arcs with flow. */
    public int size() {
        return usedCount;
    }

    public int arc(int position) {
        return used[position];
    }

    public double volume(int position) {
        return flow[used[position]];
    }

    private boolean findPath(int demand, double[] lengths, double noise) {
        while (reachedCount > 0) {
            distance[reached[--reachedCount]] = Double.POSITIVE_INFINITY;
        }
        heap.clear();
        reach(instance.origin(demand), 0, 0);
        while (!heap.isEmpty()) {
            double here = heap.minKey();
            int node = heap.pop();
            if (node == instance.destination(demand)) {
                for (int i = 0; i < reachedCount; i++) {
                    potential[reached[i]] += Math.max(0, here - distance[reached[i]]);
                }
                return true;
            }
            if (here > distance[node]) {
                continue;
            }
            reachForwards(demand, node, lengths, noise);
            if (carries[node]) {
                reachBackwards(node, lengths, noise);
            }
        }
        return false;
    }

    private void reachForwards(int demand, int node, double[] lengths, double noise) {
        Graph.Star out = graph.outgoing();
        int[] arcs = out.arc();
        int[] neighbours = out.neighbour();
        double here = distance[node];
        for (int i = out.first()[node], end = out.first()[node + 1]; i < end; i++) {
            int arc = arcs[i];
            int next = neighbours[i];
            double there = here + Math.max(0, lengths[arc] + potential[next] - potential[node]);
            if (there < distance[next] && instance.capacity(demand, arc) - flow[arc] > noise) {
                reach(next, arc, there);
            }
        }
    }

    private void reachBackwards(int node, double[] lengths, double noise) {
        Graph.Star in = graph.incoming();
        int[] arcs = in.arc();
        double here = distance[node];
        for (int i = in.first()[node], end = in.first()[node + 1]; i < end; i++) {
            int arc = arcs[i];
            if (flow[arc] > noise) {
                int next = in.neighbour()[i];
                double there = here + Math.max(0, potential[next] - potential[node] - lengths[arc]);
                if (there < distance[next]) {
                    reach(next, ~arc, there);
                }
            }
        }
    }

    private void reach(int node, int step, double length) {
        if (distance[node] == Double.POSITIVE_INFINITY) {
            reached[reachedCount++] = node;
        }
        distance[node] = length;
        via[node] = step;
        heap.push(node, length);
    }

    private double augment(int demand, double wanted) {
        int origin = instance.origin(demand);
        double amount = wanted;
        for (int node = instance.destination(demand); node != origin; node = previous(node)) {
            int step = via[node];
            amount = Math.min(amount, step >= 0 ? instance.capacity(demand, step) - flow[step] : flow[~step]);
        }
        for (int node = instance.destination(demand); node != origin; node = previous(node)) {
            int arc = Math.max(via[node], ~via[node]);
            carries[node] = true;
            flow[arc] += via[node] >= 0 ? amount : -amount;
            if (!listed[arc]) {
                listed[arc] = true;
                used[usedCount++] = arc;
            }
        }
        return amount;
    }

    private int previous(int node) {
        return via[node] >= 0 ? graph.tail(via[node]) : graph.head(~via[node]);
    }
}
