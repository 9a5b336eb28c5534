package org.dcbilevel.telecom.internal.exact.paths;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.PriceRules;

/**
 * The splits that an LP's point suggests: whether a demand pays a tariff, whether its path costs more than its mean, and
 * whether a price is above a level.
 *
 * <p>A tree has too few nodes to learn the worth of thousands of splits, and a trial costs as much as a node. So the size
 * of a split of paths is a product of what the point shows. Its powers were fitted to the gap that trees leave in a
 * fixed time; they steer the tree, and no bound rests on them.
 */
final class SplitCandidates {
    private static final double FRACTIONAL = 1e-7;

    /** The powers for a tariff: of its doubt, and of its value. */
    private static final double DOUBT = 0.23;

    private static final double VALUE = 0.3;

    /** Those for how the two sides differ: in the tariffs that they pay, and in their costs. */
    private static final double DISTANCE = 0.3;

    private static final double COST = 0.17;

    /** Those for the first side's number of open paths, and the second side's lost weight and regret. */
    private static final double CHOICE = -0.44;

    private static final double LOST = 0.8;
    private static final double REGRET = 0.66;

    /** A split by cost gains less than these terms say. */
    private static final double BY_COST = 0.6;

    /** Halving a range pays only for a price of this many arcs. For one arc, the paths split better. */
    private static final int SHARED = 3;
    /** With this many demands for each tariff, it pays for one arc too. */
    private static final int CROWDED = 5;

    private final PathModel model;
    private final PathLp lp;
    private final Propagation propagation;
    private final List<Split> splits = new ArrayList<>();

    /** For each tariff, its range times the variance of its traffic. */
    private final double[] doubts;

    private final double[] importances;
    private final double[] differences;

    private SplitCandidates(PathModel model, PathLp lp, Propagation propagation) {
        this.model = model;
        this.lp = lp;
        this.propagation = propagation;
        doubts = new double[model.space.size()];
        importances = new double[doubts.length];
        differences = new double[doubts.length];
    }

    static List<Split> of(PathModel model, PathLp lp, Propagation propagation) {
        return new SplitCandidates(model, lp, propagation).list();
    }

    private List<Split> list() {
        double[][] uses = new double[model.demands][];
        for (int k = 0; k < model.demands; k++) {
            if (lp.shares.get(k).size() > 1) {
                uses[k] = usesOf(k);
            }
        }
        Arrays.setAll(importances, tariff -> Math.pow(1 + doubts[tariff], DOUBT) * Math.pow(1 + rise(tariff), VALUE));
        for (int k = 0; k < model.demands; k++) {
            if (lp.shares.get(k).size() > 1) {
                addOnPaths(k, uses[k]);
            }
        }
        addOnRanges();
        return splits;
    }

    /** Returns the demand's weight on each tariff, and adds to the doubts. */
    private double[] usesOf(int demand) {
        double[] uses = new double[doubts.length];
        for (PathLp.Share share : lp.shares.get(demand)) {
            for (int tariff : model.tariffs[share.path()]) {
                uses[tariff] += share.weight();
            }
        }
        for (int tariff : model.tariffsOf[demand]) {
            if (isFractional(uses[tariff])) {
                doubts[tariff] += model.volume[demand]
                        * (lp.domain.width(tariff) + FRACTIONAL)
                        * uses[tariff]
                        * (1 - uses[tariff]);
            }
        }
        return uses;
    }

    private static boolean isFractional(double weight) {
        return weight > FRACTIONAL && weight < 1 - FRACTIONAL;
    }

    private double rise(int tariff) {
        return Math.max(0, lp.tariffs[tariff] - lp.domain.lower()[tariff]);
    }

    private void addOnPaths(int demand, double[] uses) {
        double sum = 0;
        for (PathLp.Share share : lp.shares.get(demand)) {
            sum += share.weight() * model.cost[share.path()];
        }
        double mean = sum;
        int[] users = new int[doubts.length];
        int open = 0;
        int dear = 0;
        for (int path : propagation.open[demand]) {
            if (lp.domain.open().get(path)) {
                open++;
                dear += model.cost[path] > mean ? 1 : 0;
                for (int tariff : model.tariffs[path]) {
                    users[tariff]++;
                }
            }
        }
        double least = leastLength(demand);
        double mostImportant = 0;
        for (int tariff : model.tariffsOf[demand]) {
            if (isFractional(uses[tariff])) {
                int key = doubts.length * (demand + 1) + tariff;
                add(demand, Split.paying(model, tariff), key, importances[tariff], open - users[tariff], least);
                mostImportant = Math.max(mostImportant, importances[tariff]);
            }
        }
        double deviation = 0;
        for (PathLp.Share share : lp.shares.get(demand)) {
            deviation += share.weight() * Math.abs(model.cost[share.path()] - mean);
        }
        if (deviation > Tolerances.OPTIMALITY_GAP * (1 + mean)) {
            int key = Split.keys(model) - 1 - demand;
            add(demand, Split.costingAtMost(model, mean), key, BY_COST * mostImportant, dear, least);
        }
    }

    /** Returns about the demand's least cost at the point. The paths come by their cost, so few need a look. */
    private double leastLength(int demand) {
        double least = Double.POSITIVE_INFINITY;
        int[] rivals = propagation.rivals[demand];
        for (int i = 0; i < rivals.length && model.cost[rivals[i]] < least; i++) {
            least = Math.min(least, model.length(rivals[i], lp.tariffs));
        }
        return least;
    }

    /** Adds the split by a sort of paths, given how many open ones are not of it. Regret is what a path costs above the least. */
    private void add(int demand, IntPredicate sort, int key, double importance, int others, double least) {
        List<PathLp.Share> shares = lp.shares.get(demand);
        double[] weights = new double[2];
        int[] sides = new int[shares.size()];
        for (int i = 0; i < sides.length; i++) {
            sides[i] = sort.test(shares.get(i).path()) ? 1 : 0;
            weights[sides[i]] += shares.get(i).weight();
        }
        double cost = 0;
        double regret = 0;
        for (int i = 0; i < sides.length; i++) {
            int path = shares.get(i).path();
            double weight = (2 * sides[i] - 1) * shares.get(i).weight() / weights[sides[i]];
            cost += weight * model.cost[path];
            regret += sides[i] * weight * Math.max(0, model.length(path, lp.tariffs) - least);
            for (int tariff : model.tariffs[path]) {
                differences[tariff] += weight;
            }
        }
        double distance = 0;
        for (PathLp.Share share : shares) {
            for (int tariff : model.tariffs[share.path()]) {
                distance += differences[tariff] * differences[tariff] * rise(tariff);
                differences[tariff] = 0;
            }
        }
        double size = model.volume[demand]
                * importance
                * Math.pow(1 + distance, DISTANCE)
                * Math.pow(1 + Math.abs(cost), COST);
        double[] sizes = {
            size * weights[1] * Math.pow(Math.max(1, others), CHOICE),
            size * Math.pow(weights[0], LOST) * Math.pow(2 + regret, REGRET)
        };
        splits.add(Split.ofPaths(model, demand, sort, key, sizes));
    }

    /** A price takes the doubt of its arcs, by its part in their ranges. It is cut between its middle and its value. */
    private void addOnRanges() {
        NodeDomain node = lp.domain;
        int[] arcs = new int[doubts.length];
        double[] sizes = new double[doubts.length];
        for (PriceRules.Sum sum : model.space.rules().sums()) {
            for (int i = 0; i < sum.prices().length && node.width(sum.tariff()) > 0; i++) {
                int price = sum.prices()[i];
                arcs[price]++;
                sizes[price] += doubts[sum.tariff()] * sum.weights()[i] * node.width(price) / node.width(sum.tariff());
            }
        }
        if (model.demands >= CROWDED * sizes.length) {
            Arrays.fill(arcs, SHARED);
            Arrays.setAll(sizes, tariff -> sizes[tariff] + doubts[tariff]);
        }
        for (int price = 0; price < sizes.length; price++) {
            if (arcs[price] >= SHARED
                    && sizes[price] > 0
                    && node.width(price) > Tolerances.OPTIMALITY_GAP * (1 + node.upper()[price])) {
                double level = (lp.tariffs[price] + node.lower()[price] + node.width(price) / 2) / 2;
                splits.add(Split.ofRange(price, level, sizes[price]));
            }
        }
    }
}
