package org.dcbilevel.telecom.internal.exact.paths;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.PriceRules;

/**
 * A way to divide a node in two.
 *
 * @param kind what it divides by
 * @param key its number among all splits of the model
 * @param sizes for each side, how much of the LP's point it disturbs
 * @param sides for each side, what it does to a domain
 */
record Split(Kind kind, int key, double[] sizes, List<Consumer<NodeDomain>> sides) {
    /** Whether a demand pays a tariff, whether its path costs more than some level, or whether a price is above one. */
    enum Kind {
        USE(0, 0.1),
        COST(1, 1),
        RANGE(2, 1);

        private final int key;

        /** The loss for a unit of size before any was observed. It is high, so that each kind is tried soon. */
        final double firstRate;

        Kind(int key, double firstRate) {
            this.key = key;
            this.firstRate = firstRate;
        }

        int side(int side) {
            return 2 * key + side;
        }
    }

    private static final double FRACTIONAL = 1e-7;

    /** Halving a range pays only for a price of this many arcs. For one arc, the paths split better. */
    private static final int SHARED = 3;
    /** With this many demands for each tariff, it pays for one arc too. */
    private static final int CROWDED = 5;

    /** Returns the splits that an LP's point suggests. */
    static List<Split> of(PathModel model, PathLp lp) {
        List<Split> splits = new ArrayList<>();
        double[] doubt = new double[model.space.size()];
        for (int k = 0; k < model.demands; k++) {
            if (lp.shares.get(k).size() > 1) {
                addOnUse(model, lp, k, doubt, splits);
                addOnCost(model, lp.shares.get(k), k, splits);
            }
        }
        addOnRanges(model, lp, doubt, splits);
        return splits;
    }

    /** Returns the number of one of its sides among those of all splits. */
    int side(int side) {
        return 2 * key + side;
    }

    /** Returns a number above every key. */
    static int keys(PathModel model) {
        return model.space.size() * (model.demands + 1) + model.demands;
    }

    private static void addOnUse(PathModel model, PathLp lp, int demand, double[] doubt, List<Split> splits) {
        Map<Integer, Double> use = new TreeMap<>();
        lp.shares
                .get(demand)
                .forEach(share -> Arrays.stream(model.tariffs[share.path()])
                        .forEach(tariff -> use.merge(tariff, share.weight(), Double::sum)));
        use.forEach((tariff, part) -> {
            if (part > FRACTIONAL && part < 1 - FRACTIONAL) {
                double scale = model.volume[demand] * (lp.domain.width(tariff) + FRACTIONAL);
                doubt[tariff] += scale * part * (1 - part);
                splits.add(new Split(
                        Kind.USE,
                        model.space.size() * (demand + 1) + tariff,
                        new double[] {scale * part, scale * (1 - part)},
                        either(model, demand, path -> model.uses(path, tariff))));
            }
        });
    }

    private static void addOnCost(PathModel model, List<PathLp.Share> shares, int demand, List<Split> splits) {
        double mean = shares.stream()
                .mapToDouble(share -> share.weight() * model.cost[share.path()])
                .sum();
        double deviation = shares.stream()
                .mapToDouble(share -> share.weight() * Math.abs(model.cost[share.path()] - mean))
                .sum();
        if (deviation > Tolerances.OPTIMALITY_GAP * (1 + mean)) {
            double size = model.volume[demand] * deviation;
            splits.add(new Split(
                    Kind.COST,
                    keys(model) - 1 - demand,
                    new double[] {size, size},
                    either(model, demand, path -> model.cost[path] <= mean)));
        }
    }

    /** A price takes the doubt of its arcs, by its part in their ranges. It is cut between its middle and its value. */
    private static void addOnRanges(PathModel model, PathLp lp, double[] doubt, List<Split> splits) {
        NodeDomain node = lp.domain;
        int[] arcs = new int[doubt.length];
        double[] sizes = new double[doubt.length];
        for (PriceRules.Sum sum : model.space.rules().sums()) {
            for (int i = 0; i < sum.prices().length && node.width(sum.tariff()) > 0; i++) {
                int price = sum.prices()[i];
                arcs[price]++;
                sizes[price] += doubt[sum.tariff()] * sum.weights()[i] * node.width(price) / node.width(sum.tariff());
            }
        }
        if (model.demands >= CROWDED * sizes.length) {
            Arrays.setAll(arcs, tariff -> SHARED);
            Arrays.setAll(sizes, tariff -> sizes[tariff] + doubt[tariff]);
        }
        IntStream.range(0, sizes.length)
                .filter(price -> arcs[price] >= SHARED
                        && sizes[price] > 0
                        && node.width(price) > Tolerances.OPTIMALITY_GAP * (1 + node.upper()[price]))
                .forEach(price -> {
                    double level = (lp.tariffs[price] + node.lower()[price] + node.width(price) / 2) / 2;
                    splits.add(new Split(
                            Kind.RANGE,
                            price,
                            new double[] {sizes[price], sizes[price]},
                            List.of(domain -> domain.upper()[price] = level, domain -> domain.lower()[price] = level)));
                });
    }

    /** Returns a split of some demand's open paths, for a node that its point cannot split. */
    static Optional<Split> any(PathModel model, NodeDomain domain) {
        for (int k = 0; k < model.demands; k++) {
            int one = domain.open().nextSetBit(model.first[k]);
            int other = domain.open().nextSetBit(one + 1);
            if (other >= 0 && other < model.first[k + 1]) {
                return Optional.of(new Split(Kind.USE, 0, new double[2], either(model, k, path -> path != one)));
            }
        }
        return Optional.empty();
    }

    /** The first side closes the demand's paths of some sort, and the second closes its others. */
    private static List<Consumer<NodeDomain>> either(PathModel model, int demand, IntPredicate sort) {
        return Stream.of(sort, sort.negate())
                .<Consumer<NodeDomain>>map(
                        closed -> domain -> IntStream.range(model.first[demand], model.first[demand + 1])
                                .filter(closed)
                                .forEach(domain.open()::clear))
                .toList();
    }
}
