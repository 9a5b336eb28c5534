package org.dcbilevel.bilevel.internal.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.lp.ExactSum;

/**
 * A sum of numbered terms, which adds up like ones and keeps the order of their first appearance. What rounding leaves of
 * terms that cancel is 0, since a coefficient of 1e-17 would spoil the scaling of its row.
 */
final class Terms {
    /** A few units in the last place. */
    private static final double CANCELLED = 1e-15;

    private final Map<Long, Integer> places = new HashMap<>();
    private long[] keys = new long[4];
    private double[] weights = new double[4];

    void add(long key, double weight) {
        int place = places.computeIfAbsent(key, any -> places.size());
        if (place == keys.length) {
            keys = Arrays.copyOf(keys, 2 * place);
            weights = Arrays.copyOf(weights, 2 * place);
        }
        keys[place] = key;
        weights[place] = sum(weights[place], weight);
    }

    int size() {
        return places.size();
    }

    long key(int place) {
        return keys[place];
    }

    double weight(int place) {
        return weights[place];
    }

    /** Returns a constant that was added up without rounding, so that a big-M which cancels leaves the rest intact. */
    static double valueOf(ExactSum constants) {
        double value = sum(0, constants.value());
        return Math.abs(value) <= Math.min(constants.error(), CANCELLED) ? 0 : value;
    }

    /** Returns the sum of two coefficients, and refuses one that overflows. */
    static double sum(double one, double other) {
        double sum = one + other;
        if (!Double.isFinite(sum)) {
            throw new IllegalArgumentException("a coefficient is too large once its factors are multiplied out");
        }
        return Math.abs(sum) <= CANCELLED * Math.abs(other) && !Numbers.isWhole(sum) ? 0 : sum + 0.0;
    }
}
