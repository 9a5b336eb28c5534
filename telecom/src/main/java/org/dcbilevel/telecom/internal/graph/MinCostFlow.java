package org.dcbilevel.telecom.internal.graph;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;
import org.jspecify.annotations.Nullable;

/**
 * One demand's cheapest flow under its capacities, by successive shortest paths with node potentials. Each path costs
 * one run of Dijkstra's algorithm. For one thread; solving allocates nothing.
 */
public final class MinCostFlow extends ResidualGraph {

    /** Whether any flow has entered each node. Only then can a path leave it against an arc. */
    private final boolean[] carries;

    private final boolean[] listed;
    private final int[] used;
    private int usedCount;

    public MinCostFlow(Instance instance) {
        super(instance);
        carries = new boolean[graph.nodes()];
        listed = new boolean[graph.arcs()];
        used = new int[graph.arcs()];
    }

    /**
     * Sends a demand's volume, and returns whether all of it arrives.
     *
     * @param estimate distances to the destination at lengths no greater than these, which speed the search up
     */
    public boolean solve(int newDemand, double[] lengths, double @Nullable [] estimate) {
        demand = newDemand;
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
        noise = Route.NEGLIGIBLE * instance.volume(demand);
        double left = instance.volume(demand);
        while (left > noise) {
            if (!findPath(instance.origin(demand), instance.destination(demand), lengths)) {
                return false;
            }
            left -= augment(left);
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

    @Override
    double room(int arc) {
        return instance.capacity(demand, arc) - flow[arc];
    }

    @Override
    void scan(int node, double[] lengths) {
        reachForwards(node, lengths);
        if (carries[node]) {
            reachBackwards(node, lengths);
        }
    }

    private double augment(double wanted) {
        int origin = instance.origin(demand);
        int destination = instance.destination(demand);
        for (int i = 0; i < labels.count; i++) {
            int node = labels.reached[i];
            potential[node] += Math.max(0, labels.distance[destination] - labels.distance[node]);
        }
        double amount = bottleneck(origin, destination, wanted);
        for (int node = destination; node != origin; node = previous(node)) {
            int step = labels.via[node];
            int arc = Math.max(step, ~step);
            carries[node] = true;
            flow[arc] += step >= 0 ? amount : -amount;
            if (!listed[arc]) {
                listed[arc] = true;
                used[usedCount++] = arc;
            }
        }
        return amount;
    }
}
