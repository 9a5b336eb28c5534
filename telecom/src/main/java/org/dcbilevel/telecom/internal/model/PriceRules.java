package org.dcbilevel.telecom.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What links the tariffs of a {@link PriceSpace}. A <i>derived</i> tariff is a sum of prices. Every other one is a
 * <i>decision</i>, and the rules are written in decisions alone. The arrays must not be changed.
 *
 * @param rules the rules
 * @param sums the derived tariffs
 * @param allowed a point that keeps all of them, or an empty array if there are none
 */
public record PriceRules(List<LinearRule> rules, List<Sum> sums, double[] allowed) {
    /** No links at all. */
    public static final PriceRules NONE = new PriceRules(List.of(), List.of(), new double[0]);

    /** A derived tariff: a constant plus prices with positive weights. */
    public record Sum(int tariff, int[] prices, double[] weights, double constant) {
        public double at(double[] point) {
            double sum = 0;
            for (int k = 0; k < prices.length; k++) {
                sum += weights[k] * point[prices[k]];
            }
            return sum + constant;
        }

        LinearRule asRule() {
            return new LinearRule(
                    IntStream.concat(IntStream.of(tariff), Arrays.stream(prices))
                            .toArray(),
                    DoubleStream.concat(
                                    DoubleStream.of(1), Arrays.stream(weights).map(weight -> -weight))
                            .toArray(),
                    constant,
                    constant);
        }
    }

    public boolean isEmpty() {
        return rules.isEmpty() && sums.isEmpty();
    }

    /** Returns the rules and the sums, as the rows of an LP over all tariffs. */
    public List<LinearRule> rows() {
        return Stream.concat(rules.stream(), sums.stream().map(Sum::asRule)).toList();
    }

    /** Returns the tariffs that are sums of prices. */
    public BitSet derived() {
        BitSet derived = new BitSet();
        sums.forEach(sum -> derived.set(sum.tariff));
        return derived;
    }

    /** Sets the derived tariffs of a point from its prices, and returns it. */
    public double[] derive(double[] point) {
        for (Sum sum : sums) {
            point[sum.tariff] = sum.at(point);
        }
        return point;
    }

    /** Moves the entries of a gradient from the derived tariffs to their prices, by the chain rule. */
    public void pullBack(double[] gradient) {
        for (Sum sum : sums) {
            for (int k = 0; k < sum.prices.length; k++) {
                gradient[sum.prices[k]] += sum.weights[k] * gradient[sum.tariff];
            }
            gradient[sum.tariff] = 0;
        }
    }

    /** Returns whether a point's decisions keep every rule. */
    public boolean hold(double[] point) {
        return rules.stream().allMatch(rule -> rule.holds(point));
    }

    PriceRules times(double factor) {
        return new PriceRules(
                rules.stream()
                        .map(rule -> rule.within(rule.lower() * factor, rule.upper() * factor))
                        .toList(),
                sums.stream()
                        .map(sum -> new Sum(sum.tariff, sum.prices, sum.weights, sum.constant * factor))
                        .toList(),
                PriceSpace.times(allowed, factor));
    }

    /** Returns the rows on some tariffs, numbered from 0, while the others stay as they are at an allowed point. */
    PriceRules restrictedTo(int[] tariffs, double[] point) {
        if (isEmpty()) {
            return NONE;
        }
        int[] position = new int[point.length];
        Arrays.fill(position, Instance.NONE);
        double[] fixed = point.clone();
        for (int i = 0; i < tariffs.length; i++) {
            position[tariffs[i]] = i;
            fixed[tariffs[i]] = 0;
        }
        List<LinearRule> kept = new ArrayList<>();
        List<Sum> keptSums = new ArrayList<>();
        List<LinearRule> others = new ArrayList<>(rules);
        for (Sum sum : sums) {
            if (position[sum.tariff] != Instance.NONE
                    && Arrays.stream(sum.prices).allMatch(price -> position[price] != Instance.NONE)) {
                keptSums.add(new Sum(
                        position[sum.tariff],
                        Arrays.stream(sum.prices).map(price -> position[price]).toArray(),
                        sum.weights,
                        sum.constant));
            } else {
                others.add(sum.asRule());
            }
        }
        for (LinearRule row : others) {
            int[] free = IntStream.range(0, row.tariffs().length)
                    .filter(k -> position[row.tariffs()[k]] != Instance.NONE)
                    .toArray();
            if (free.length > 0) {
                // Rounding in the fixed tariffs must not leave the others without an allowed point.
                double rest = row.sum(fixed) - (free.length < row.tariffs().length ? row.excess(row.sum(point)) : 0);
                kept.add(new LinearRule(
                        Arrays.stream(free).map(k -> position[row.tariffs()[k]]).toArray(),
                        Arrays.stream(free).mapToDouble(k -> row.weights()[k]).toArray(),
                        row.lower() - rest,
                        row.upper() - rest));
            }
        }
        return new PriceRules(
                kept,
                keptSums,
                Arrays.stream(tariffs).mapToDouble(i -> point[i]).toArray());
    }
}
