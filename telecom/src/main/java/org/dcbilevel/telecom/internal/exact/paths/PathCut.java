package org.dcbilevel.telecom.internal.exact.paths;

import java.util.Arrays;

/**
 * A valid inequality over the tariffs x, the weights z of the paths and each demand's payment r for a unit. It is kept as
 * a recipe, so that its coefficients tighten with the ranges and caps of every node. Below, l and u are the ranges, m(p, a)
 * is the cap of tariff a on path p, and x(S) is the sum over a set. A {@link PathModel#variable} is a tariff, or the
 * lesser of a tariff and a level.
 */
sealed interface PathCut {
    /** The demand of a cut that spans several. */
    int MANY = -1;

    /** In place of a variable: the lowest value of its tariff. */
    int NONE = -1;

    /** Returns the demand whose payment and paths it holds, or {@link #MANY}. */
    int demand();

    /** Returns the cut's row for a domain that was just narrowed to these caps. */
    Row in(PathModel model, NodeDomain domain, double[][] caps);

    /**
     * The inequality payment · r + factors · variables + Σ weight(p) z(p) ≤ limit.
     *
     * @param demands the demands whose paths have a weight
     */
    record Row(double payment, int[] variables, double[] factors, int[] demands, Weight weight, double limit) {}

    /** A row's coefficient for each path. */
    interface Weight {
        double of(int path);

        /** Takes a multiple of some paths' weights from their scores. */
        default void subtract(int[] paths, double multiple, double[] scores) {
            for (int path : paths) {
                scores[path] -= multiple * of(path);
            }
        }
    }

    private static double[] same(int[] set, double factor) {
        double[] factors = new double[set.length];
        Arrays.fill(factors, factor);
        return factors;
    }

    /**
     * r ≤ x(S) + Σ z(p) b(p), where b(p) limits x(p) - x(S) while p is the cheapest. One limit is m(p \ S) - l(S \ p).
     * Each rival q gives another, cost(q) - cost(p) + x(q) - x(S), with x(q \ S) at its highest and x(S \ q) at its lowest.
     * If one of q's tariffs is above the level where S cuts it off, x(S) has reached that level, and the most that p can pay
     * is the limit instead. The second rival must be there, and limits what p can cost.
     */
    record AtMost(int demand, int[] set, int[] rivals) implements PathCut {
        @Override
        public Row in(PathModel model, NodeDomain domain, double[][] caps) {
            double[] lower = domain.lower();
            double[] upper = domain.upper();
            // Outside the set, the level is the lowest value.
            double[] levels = lower.clone();
            boolean[] inSet = new boolean[lower.length];
            double sum = 0;
            for (int variable : set) {
                int tariff = model.tariffOf(variable);
                levels[tariff] = model.level(variable, domain);
                inSet[tariff] = true;
                sum += lower[tariff];
            }
            double lowest = sum;
            double dearest = model.length(rivals[1], upper);
            byte[] onRival = new byte[lower.length];
            double[] viaRival = new double[rivals.length];
            double[] leastRise = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
            for (int j = 0; j < rivals.length; j++) {
                viaRival[j] = model.cost[rivals[j]] - lowest;
                for (int tariff : model.tariffs[rivals[j]]) {
                    viaRival[j] += inSet[tariff] ? lower[tariff] : upper[tariff];
                    onRival[tariff] |= (byte) (inSet[tariff] ? 0 : 1 << j);
                    if (inSet[tariff] && levels[tariff] < upper[tariff]) {
                        leastRise[j] = Math.min(leastRise[j], levels[tariff] - lower[tariff]);
                    }
                }
            }
            Weight weight = path -> {
                int[] own = model.tariffs[path];
                double direct = -lowest;
                double most = 0;
                double one = viaRival[0] - model.cost[path];
                double other = viaRival[1] - model.cost[path];
                double[] ownCaps = caps[path];
                // Without branches, which the paths would take at random.
                for (int i = 0; i < own.length; i++) {
                    int tariff = own[i];
                    double cap = Math.min(ownCaps[i], upper[tariff]);
                    double above = cap - levels[tariff];
                    most += cap;
                    direct += lower[tariff] + (above + Math.abs(above)) / 2;
                    one += (onRival[tariff] & 1) * (cap - upper[tariff]);
                    other += (onRival[tariff] >> 1) * (cap - upper[tariff]);
                }
                most = Math.min(most, dearest - model.cost[path]) - lowest;
                return -Math.min(
                        Math.min(direct, most),
                        Math.min(Math.max(one, most - leastRise[0]), Math.max(other, most - leastRise[1])));
            };
            return new Row(1, set, same(set, -1), new int[] {demand}, weight, 0);
        }
    }

    /** r ≥ x(S) + Σ z(p) (l(p \ S) - u(S \ p)): a demand pays the tariffs of its path in full. */
    record AtLeast(int demand, int[] set) implements PathCut {
        @Override
        public Row in(PathModel model, NodeDomain domain, double[][] caps) {
            double[] paid = domain.lower().clone();
            Arrays.stream(set).forEach(variable -> paid[model.tariffOf(variable)] = model.level(variable, domain));
            double highest = Arrays.stream(set)
                    .mapToDouble(variable -> model.level(variable, domain))
                    .sum();
            Weight weight = path -> {
                double sum = -highest;
                for (int tariff : model.tariffs[path]) {
                    sum += paid[tariff];
                }
                return sum;
            };
            return new Row(-1, set, same(set, 1), new int[] {demand}, weight, 0);
        }
    }

    /**
     * A tariff is not above a level while some demand takes a path that caps it lower. Summed over the levels, with the
     * demand {@code demands[i]} from {@code levels[i]} up to the next, that is a mixing inequality for what a variable is above
     * a lower one of the same tariff.
     */
    record Levels(int below, int variable, double[] levels, int[] demands) implements PathCut {
        @Override
        public int demand() {
            return MANY;
        }

        @Override
        public Row in(PathModel model, NodeDomain domain, double[][] caps) {
            int tariff = model.tariffOf(variable);
            double lower = below == NONE ? domain.lower()[tariff] : model.level(below, domain);
            double upper = model.level(variable, domain);
            Weight weight = path -> {
                int[] own = model.tariffs[path];
                int place = own.length - 1;
                while (place >= 0 && own[place] != tariff) {
                    place--;
                }
                double sum = 0;
                for (int i = 0; place >= 0 && i < levels.length; i++) {
                    if (demands[i] == model.demandOf[path]) {
                        double from = Math.max(Math.max(lower, caps[path][place]), i == 0 ? lower : levels[i]);
                        sum += Math.max(0, (i + 1 < levels.length ? Math.min(upper, levels[i + 1]) : upper) - from);
                    }
                }
                return sum;
            };
            int[] distinct = Arrays.stream(demands).distinct().toArray();
            return below == NONE
                    ? new Row(0, new int[] {variable}, new double[] {1}, distinct, weight, upper)
                    : new Row(0, new int[] {variable, below}, new double[] {1, -1}, distinct, weight, upper - lower);
        }
    }

    /** The variables of a tariff are concave in their levels, and do not fall. A variable at both ends stands for the latter. */
    record Shape(int below, int middle, int above) implements PathCut {
        @Override
        public int demand() {
            return MANY;
        }

        @Override
        public Row in(PathModel model, NodeDomain domain, double[][] caps) {
            if (middle == above) {
                return new Row(0, new int[] {below, above}, new double[] {1, -1}, new int[0], path -> 0, 0);
            }
            double lower = below == NONE ? domain.lower()[model.tariffOf(middle)] : model.level(below, domain);
            double width = model.level(above, domain) - lower;
            double part = width > 0 ? (model.level(middle, domain) - lower) / width : 0;
            return below == NONE
                    ? new Row(
                            0,
                            new int[] {middle, above},
                            new double[] {-1, part},
                            new int[0],
                            path -> 0,
                            (part - 1) * lower)
                    : new Row(
                            0,
                            new int[] {middle, above, below},
                            new double[] {-1, part, 1 - part},
                            new int[0],
                            path -> 0,
                            0);
        }
    }
}
