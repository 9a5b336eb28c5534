package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.graph.Contraction;
import org.dcbilevel.telecom.internal.graph.Contraction.Legs;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * The {@link Contraction} of the network to a region's free arcs, and what each demand can use of it. It costs two
 * shortest-path trees for each free arc, and a time quadratic in their number for each demand that comes near.
 */
final class RegionNetwork {
    /** The legs from the head of each free arc: to the tail of each, and then to each demand's destination. */
    final Legs[] exits;

    private final Region region;
    private final Contraction contraction;
    private final Legs[] entries;
    private final double[] lowest;
    /** For each free arc, the legs to its tail from the head of each. */
    private final double[][] arrivals;

    /** Finds the legs. If the time runs out, the network must not be used. */
    RegionNetwork(Region region, int threads, Budget budget) {
        this.region = region;
        Instance instance = region.instance;
        double[] closed = new double[region.size()];
        Arrays.fill(closed, Double.POSITIVE_INFINITY);
        contraction = new Contraction(instance.graph(), region.arcs, region.lengths(closed), region.fixedOfArc);
        entries = contraction.backwards(
                IntStream.range(0, instance.demands()).map(instance::origin).toArray(), threads, budget);
        exits = contraction.forwards(
                new int[0],
                IntStream.range(0, instance.demands())
                        .map(instance::destination)
                        .toArray(),
                threads,
                budget);
        arrivals = new double[region.size()][region.size()];
        for (int from = 0; from < exits.length && !budget.isOutOfTime(); from++) {
            for (int to = 0; to < exits.length; to++) {
                arrivals[to][from] = exits[from].length()[to];
            }
        }
        lowest = new double[region.size()];
        Arrays.setAll(lowest, i -> region.length(i, region.space.lower()[i]));
    }

    /** Returns the legs of a demand that one path can carry, or nothing if no free tariff is low enough to win it. */
    Optional<RegionDemand> onPath(int demand, UnitCosts unitCosts, ShortestPaths paths) {
        // Plain loops: a short run does this before the JIT has compiled any stream.
        double[] entry = new double[exits.length];
        double[] exit = new double[exits.length];
        double nearestEntry = Double.POSITIVE_INFINITY;
        double nearestExit = Double.POSITIVE_INFINITY;
        for (int i = 0; i < exits.length; i++) {
            entry[i] = entries[i].length()[demand];
            exit[i] = exits[i].length()[exits.length + demand];
            nearestEntry = Math.min(nearestEntry, entry[i]);
            nearestExit = Math.min(nearestExit, exit[i]);
        }
        double price = unitCosts.price()[demand]
                + Tolerances.roundingError(1 + unitCosts.price()[demand]);
        if (nearestEntry + nearestExit > price) {
            return Optional.empty();
        }
        double[] after = spread(exit, lowest, false);
        if (through(entry, lowest, after) > price) {
            return Optional.empty();
        }
        double[] present = region.freeOf(unitCosts.tariffs());
        Arrays.setAll(present, i -> region.length(i, present[i]));
        double bypass = unitCosts.price()[demand];
        double bypassPaid = unitCosts.paid()[demand];
        if (through(entry, present, spread(exit, present, false)) <= price) {
            int destination = region.instance.destination(demand);
            bypass = paths.between(region.instance.origin(demand), destination, contraction.lengths());
            bypassPaid = paths.paid(destination);
        }
        double longest = bypass + Tolerances.roundingError(1);
        double[] before = spread(entry, lowest, true);
        int[] useful = IntStream.range(0, lowest.length)
                .filter(i -> before[i] + lowest[i] + after[i] < longest)
                .toArray();
        return Optional.of(new RegionDemand.OnPath(
                demand,
                useful,
                select(entries, useful, demand),
                select(exits, useful, exits.length + demand),
                Arrays.stream(useful).mapToDouble(i -> after[i]).toArray(),
                Arrays.stream(useful).mapToDouble(i -> before[i] + after[i]).toArray(),
                bypass,
                bypassPaid));
    }

    private static Legs select(Legs[] legs, int[] tariffs, int demand) {
        Legs selected = new Legs(new double[tariffs.length], new double[tariffs.length]);
        for (int i = 0; i < tariffs.length; i++) {
            selected.length()[i] = legs[tariffs[i]].length()[demand];
            selected.paid()[i] = legs[tariffs[i]].paid()[demand];
        }
        return selected;
    }

    private static double through(double[] before, double[] lengths, double[] after) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < lengths.length; i++) {
            least = Math.min(least, before[i] + lengths[i] + after[i]);
        }
        return least;
    }

    /** Shortens the legs from an origin (forward) or to a destination by letting them take free arcs. */
    private double[] spread(double[] legs, double[] lengths, boolean forward) {
        double[] distance = legs.clone();
        boolean[] settled = new boolean[legs.length];
        int next = settleNearest(distance, settled);
        for (; next != Instance.NONE; next = settleNearest(distance, settled)) {
            shorten(distance, distance[next] + lengths[next], forward ? exits[next].length() : arrivals[next]);
        }
        return distance;
    }

    private static int settleNearest(double[] distance, boolean[] settled) {
        int next = Instance.NONE;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < distance.length; i++) {
            if (distance[i] < least && !settled[i]) {
                least = distance[i];
                next = i;
            }
        }
        if (next != Instance.NONE) {
            settled[next] = true;
        }
        return next;
    }

    private static void shorten(double[] distance, double here, double[] legs) {
        for (int i = 0; i < distance.length; i++) {
            if (here + legs[i] < distance[i]) {
                distance[i] = here + legs[i];
            }
        }
    }
}
