package org.dcbilevel.telecom;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * Keeps a weighted sum of prices and tariffs within limits. Weights and limits may have any sign.
 *
 * @param name what results and messages call it; it may be empty
 * @param prices the weights of prices, by name
 * @param arcs the weights of the tariffs of leader arcs, by arc index from 0
 * @param min the least that the sum may be, or minus infinity
 * @param max the most that it may be, or infinity
 */
public record Rule(String name, Map<String, Double> prices, Map<Integer, Double> arcs, double min, double max) {
    /** Copies the weights, and refuses numbers out of range and limits in the wrong order. */
    public Rule {
        prices.values().forEach(Quantities::weight);
        arcs.values().forEach(Quantities::weight);
        prices = Collections.unmodifiableMap(new TreeMap<>(prices));
        arcs = Collections.unmodifiableMap(new TreeMap<>(arcs));
        min = min == Double.NEGATIVE_INFINITY ? min : Quantities.signed("rule min", min);
        max = max == Double.POSITIVE_INFINITY ? max : Quantities.signed("rule max", max);
        if (min > max) {
            throw new IllegalArgumentException("rule min " + min + " is above its max " + max);
        }
    }

    /** Returns a rule on a weighted sum of prices, as yet without limits. */
    public static Rule onPrices(String name, Map<String, Double> weights) {
        return new Rule(name, weights, Map.of(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns a rule on a weighted sum of the tariffs of arcs, as yet without limits. */
    public static Rule onArcs(String name, Map<Integer, Double> weights) {
        return new Rule(name, Map.of(), weights, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns this rule with a lower limit. */
    public Rule atLeast(double limit) {
        return new Rule(name, prices, arcs, limit, max);
    }

    /** Returns this rule with an upper limit. */
    public Rule atMost(double limit) {
        return new Rule(name, prices, arcs, min, limit);
    }
}
