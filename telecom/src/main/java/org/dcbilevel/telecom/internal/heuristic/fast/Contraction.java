package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * The network contracted to a region's free arcs: a path is then a sequence of them, joined by legs.
 * It costs two shortest-path trees for each free arc, after which routing no longer depends on the network's size.
 */
final class Contraction {
    /** Lengths that differ by less than this may be the same but for rounding. */
    private static final double ROUNDING = 1e-9;

    /** The length of the leg from the head of one free arc to the tail of another. */
    final double[][] gap;

    final double[][] gapPaid;

    private final Region region;
    private final LegFinder.Legs[] entries;
    private final LegFinder.Legs[] exits;
    private final double[] lowest;

    Contraction(Region region) {
        this.region = region;
        gap = new double[region.size()][];
        gapPaid = new double[region.size()][];
        entries = new LegFinder.Legs[region.size()];
        exits = new LegFinder.Legs[region.size()];
        lowest = new double[region.size()];
        Arrays.setAll(lowest, i -> region.length(i, region.lower[i]));
    }

    /** Finds the legs at one free arc. Threads may do so for different arcs at once. */
    void connect(int tariff, LegFinder finder) {
        Instance instance = region.instance;
        Graph graph = instance.graph();
        int[] origins =
                IntStream.range(0, instance.demands()).map(instance::origin).toArray();
        int[] targets = IntStream.concat(
                        IntStream.range(0, instance.demands()).map(instance::destination),
                        Arrays.stream(region.arcs).map(graph::tail))
                .toArray();
        entries[tariff] = finder.to(graph.tail(region.arcs[tariff]), origins);
        exits[tariff] = finder.from(graph.head(region.arcs[tariff]), targets);
        gap[tariff] = Arrays.copyOfRange(exits[tariff].length(), origins.length, targets.length);
        gapPaid[tariff] = Arrays.copyOfRange(exits[tariff].paid(), origins.length, targets.length);
    }

    /** Returns a demand that one path can carry as a customer, or nothing if no free tariff is low enough to win it. */
    Optional<RegionDemand> customer(int demand, UnitCosts standing, LegFinder finder) {
        double[] entry = Arrays.stream(entries)
                .mapToDouble(legs -> legs.length()[demand])
                .toArray();
        double[] exit =
                Arrays.stream(exits).mapToDouble(legs -> legs.length()[demand]).toArray();
        double price = standing.price()[demand] + ROUNDING * (1 + standing.price()[demand]);
        if (Arrays.stream(entry).min().orElseThrow() + Arrays.stream(exit).min().orElseThrow() > price) {
            return Optional.empty();
        }
        double[] after = spread(exit, lowest, false);
        if (through(entry, lowest, after) > price) {
            return Optional.empty();
        }
        double[] present = region.freeOf(standing.tariffs());
        Arrays.setAll(present, i -> region.length(i, present[i]));
        Leg bypass = through(entry, present, spread(exit, present, false)) > price
                ? new Leg(standing.price()[demand], standing.paid()[demand])
                : finder.between(region.instance.origin(demand), region.instance.destination(demand));
        double[] before = spread(entry, lowest, true);
        int[] useful = IntStream.range(0, lowest.length)
                .filter(i -> before[i] + lowest[i] + after[i] < bypass.length() + ROUNDING)
                .toArray();
        return Optional.of(new RegionDemand.OnPath(
                demand,
                useful,
                select(entries, useful, demand),
                select(exits, useful, demand),
                Arrays.stream(useful).mapToDouble(i -> after[i]).toArray(),
                Arrays.stream(useful).mapToDouble(i -> before[i] + after[i]).toArray(),
                bypass));
    }

    private static LegFinder.Legs select(LegFinder.Legs[] legs, int[] tariffs, int demand) {
        return new LegFinder.Legs(
                Arrays.stream(tariffs)
                        .mapToDouble(i -> legs[i].length()[demand])
                        .toArray(),
                Arrays.stream(tariffs).mapToDouble(i -> legs[i].paid()[demand]).toArray());
    }

    private static double through(double[] before, double[] lengths, double[] after) {
        return IntStream.range(0, lengths.length)
                .mapToDouble(i -> before[i] + lengths[i] + after[i])
                .min()
                .orElseThrow();
    }

    /** Shortens the legs from an origin (forward) or to a destination by letting them take free arcs. */
    private double[] spread(double[] legs, double[] lengths, boolean forward) {
        double[] distance = legs.clone();
        boolean[] settled = new boolean[legs.length];
        for (int round = 0; round < legs.length; round++) {
            int next = Instance.NONE;
            for (int i = 0; i < legs.length; i++) {
                next = !settled[i] && (next == Instance.NONE || distance[i] < distance[next]) ? i : next;
            }
            settled[next] = true;
            double here = distance[next] + lengths[next];
            for (int i = 0; i < legs.length; i++) {
                double there = here + (forward ? gap[next][i] : gap[i][next]);
                if (there < distance[i]) {
                    distance[i] = there;
                }
            }
        }
        return distance;
    }
}
