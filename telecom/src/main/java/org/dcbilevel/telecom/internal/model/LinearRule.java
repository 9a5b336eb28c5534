package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.lp.LinearProgram;

/**
 * A weighted sum of tariffs that must stay within limits. The arrays must not be changed.
 *
 * @param tariffs the tariffs, each once
 * @param weights their weights, none of them 0
 * @param lower the least that the sum may be, or minus infinity
 * @param upper the most that it may be, or infinity
 */
public record LinearRule(int[] tariffs, double[] weights, double lower, double upper) {
    /** The violation that counts as none, relative to the terms. A difference of two large tariffs needs it this small. */
    private static final double NOISE = 1e-10;

    /** What a sum of products may be off by, relative to its terms. */
    static final double ROUNDING = 1e-13;

    /** Returns the rule on these terms, scaled by a power of two so that its largest weight is about 1. */
    static LinearRule scaled(Map<Integer, Double> terms, double lower, double upper) {
        int[] tariffs = terms.keySet().stream()
                .mapToInt(Integer::intValue)
                .filter(i -> terms.getOrDefault(i, 0.0) != 0)
                .sorted()
                .toArray();
        double[] weights = Arrays.stream(tariffs)
                .mapToDouble(i -> terms.getOrDefault(i, 0.0))
                .toArray();
        double factor = Math.scalb(
                1.0,
                -Math.getExponent(Arrays.stream(weights).map(Math::abs).max().orElse(1)));
        return new LinearRule(tariffs, PriceSpace.times(weights, factor), lower * factor, upper * factor);
    }

    public double sum(double[] point) {
        double sum = 0;
        for (int k = 0; k < tariffs.length; k++) {
            sum += weights[k] * point[tariffs[k]];
        }
        return sum;
    }

    /** Returns how far a sum is above the upper limit, or below the lower one as a negative number, or 0. */
    public double excess(double sum) {
        return sum > upper ? sum - upper : sum < lower ? sum - lower : 0;
    }

    /** Returns the excess at a point that is only rounding. */
    public double noise(double[] point) {
        double size = 0;
        for (int k = 0; k < tariffs.length; k++) {
            size += Math.abs(weights[k] * point[tariffs[k]]);
        }
        return noise(size);
    }

    static double noise(double size) {
        return NOISE * Math.max(size, NOISE);
    }

    boolean holds(double[] point) {
        return Math.abs(excess(sum(point))) <= noise(point);
    }

    LinearRule within(double least, double most) {
        return new LinearRule(tariffs, weights, least, most);
    }

    /** Returns the rule as one or two with an upper limit alone. */
    public List<LinearRule> upperLimits() {
        return Stream.of(
                        within(Double.NEGATIVE_INFINITY, upper),
                        new LinearRule(tariffs, PriceSpace.times(weights, -1), Double.NEGATIVE_INFINITY, -lower))
                .filter(side -> Double.isFinite(side.upper))
                .toList();
    }

    /** Returns the rule on the moves away from a point, in a unit of length. Tariff i rises by column 2i and falls by the next. */
    public LinearRule onMoves(double[] point, double unit) {
        double sum = sum(point);
        boolean holds = holds(point);
        double least = holds ? Math.min(0, lower - sum) : lower - sum;
        double most = holds ? Math.max(0, upper - sum) : upper - sum;
        return new LinearRule(
                IntStream.range(0, 2 * tariffs.length)
                        .map(k -> 2 * tariffs[k / 2] + k % 2)
                        .toArray(),
                IntStream.range(0, 2 * tariffs.length)
                        .mapToDouble(k -> k % 2 == 0 ? weights[k / 2] : -weights[k / 2])
                        .toArray(),
                least / unit,
                most / unit);
    }

    public void addTo(LinearProgram.Builder program) {
        program.addRow(lower, upper, tariffs, weights);
    }

    /** Narrows ranges by the upper limit, and returns whether any changed. No range is left empty. */
    public boolean narrow(double[] lowest, double[] highest) {

        double[] least = new double[tariffs.length];
        Arrays.setAll(least, k -> weights[k] * (weights[k] > 0 ? lowest : highest)[tariffs[k]]);
        long infinite = Arrays.stream(least).filter(Double::isInfinite).count();
        double sum = Arrays.stream(least).filter(Double::isFinite).sum();
        double error = tariffs.length == 1
                ? 0
                : ROUNDING
                        * Arrays.stream(least)
                                .filter(Double::isFinite)
                                .map(Math::abs)
                                .sum();
        boolean changed = false;
        for (int k = 0; k < tariffs.length; k++) {
            if (infinite == (Double.isInfinite(least[k]) ? 1 : 0)) {
                int i = tariffs[k];
                double others = infinite == 0 ? sum - least[k] : sum;
                double limit = Math.max(lowest[i], Math.min(highest[i], (upper + error - others) / weights[k]));
                double[] bounds = weights[k] > 0 ? highest : lowest;
                changed |= limit != bounds[i];
                bounds[i] = limit;
            }
        }
        return changed;
    }
}
