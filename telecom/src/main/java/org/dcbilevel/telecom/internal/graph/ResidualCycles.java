package org.dcbilevel.telecom.internal.graph;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * The cheapest ways to move one demand's volume off an arc: shortest cycles in the residual graph of its least-cost
 * flow. Loading a flow costs about one run of Dijkstra's algorithm. Each detour then visits only nodes that are nearer,
 * in reduced lengths, than its extra cost. For one thread.
 */
public final class ResidualCycles extends ResidualGraph {
    /** Leaving an arc saves this part of its length, so that a flow chosen by a tie rule leaves no negative cycle. */
    private static final double REFUND = 1 - 4e-7;
    /** Stops the labelling, in scans per node, if the flow was not a cheapest one after all. */
    private static final int MAX_SCANS = 50;

    /**
     * A way around an arc.
     *
     * @param extraCost what a unit pays more than now, which is how far the arc's length can rise before it leaves
     * @param steps the arcs that gain volume, and the complements of those that lose it
     * @param volume the most that can move
     */
    public record Detour(double extraCost, int[] steps, double volume) {}

    private final double[] lengths;
    private final double[] sharedRoom;
    private final NodeHeap heap = new NodeHeap();
    private Route route = Route.EMPTY;

    /** Takes each arc's length, and the shared capacity that all demands together leave free on it. */
    public ResidualCycles(Instance instance, double[] lengths, double[] sharedRoom) {
        super(instance);
        this.lengths = lengths.clone();
        this.sharedRoom = sharedRoom;
    }

    /** Turns to a demand and its cheapest route. */
    public void load(int newDemand, Route newRoute) {
        if (newDemand == demand) {
            return;
        }
        for (int arc : route.arcs()) {
            flow[arc] = 0;
        }
        demand = newDemand;
        route = newRoute;
        noise = Tolerances.roundingError(instance.volume(demand));
        for (int i = 0; i < route.arcs().length; i++) {
            flow[route.arcs()[i]] = route.volumes()[i];
        }
        label();
    }

    /** Returns the cheapest way around an arc of the loaded route, or nothing if no volume can leave it. */
    public Optional<Detour> around(int arc) {
        double length = lengths[arc];
        lengths[arc] = Double.POSITIVE_INFINITY;
        boolean found = findPath(graph.tail(arc), graph.head(arc), lengths);
        lengths[arc] = length;
        return found ? Optional.of(trace(arc)) : Optional.empty();
    }

    /** Returns the loaded demand's volume on every arc after as much as possible has taken a detour. */
    public double[] flowAfter(Detour detour) {
        double[] after = flow.clone();
        for (int step : detour.steps()) {
            after[Math.max(step, ~step)] += step >= 0 ? detour.volume() : -detour.volume();
        }
        return after;
    }

    @Override
    void scan(int node, double[] open) {
        reachBackwards(node, open);
        reachForwards(node, open);
    }

    private Detour trace(int arc) {
        IntStream.Builder steps = IntStream.builder().add(~arc);
        double extra = -lengths[arc];
        for (int node = graph.head(arc); node != graph.tail(arc); node = previous(node)) {
            int step = labels.via[node];
            steps.add(step);
            extra += step >= 0 ? lengths[step] : -lengths[~step];
        }
        return new Detour(
                Math.max(0, extra), steps.build().toArray(), bottleneck(graph.tail(arc), graph.head(arc), flow[arc]));
    }

    @Override
    double room(int arc) {
        return instance.isCapacitated(demand)
                ? Math.min(sharedRoom[arc], instance.capacity(demand, arc) - flow[arc])
                : sharedRoom[arc];
    }

    /** Sets potentials to residual distances to the destination. Nodes cut off from it are put beyond all others. */
    private void label() {
        Arrays.fill(potential, Double.POSITIVE_INFINITY);
        heap.clear();
        lower(instance.destination(demand), 0);
        correctLabels();
        double beyond = Arrays.stream(potential).filter(Double::isFinite).max().orElse(0);
        for (int arc : route.arcs()) {
            beyond += lengths[arc];
        }
        for (int node = 0; node < potential.length; node++) {
            lower(node, beyond);
        }
        correctLabels();
    }

    private void correctLabels() {
        Graph.Star out = graph.outgoing();
        Graph.Star in = graph.incoming();
        for (long scans = (long) MAX_SCANS * potential.length; !heap.isEmpty() && scans > 0; ) {
            double here = heap.minKey();
            int node = heap.pop();
            if (here > potential[node]) {
                continue;
            }
            scans--;
            for (int i = in.first()[node]; i < in.first()[node + 1]; i++) {
                if (room(in.arc()[i]) > noise) {
                    lower(in.neighbour()[i], here + lengths[in.arc()[i]]);
                }
            }
            for (int i = out.first()[node]; i < out.first()[node + 1]; i++) {
                if (flow[out.arc()[i]] > noise) {
                    lower(out.neighbour()[i], here - REFUND * lengths[out.arc()[i]]);
                }
            }
        }
    }

    private void lower(int node, double label) {
        if (label < potential[node]) {
            potential[node] = label;
            heap.push(node, label);
        }
    }
}
