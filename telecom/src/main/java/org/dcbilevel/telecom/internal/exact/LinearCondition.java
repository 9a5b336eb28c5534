package org.dcbilevel.telecom.internal.exact;

import java.util.Map;

/**
 * A linear condition on the columns of an LP.
 *
 * @param terms the coefficient of each column
 * @param lower the least that the sum may be
 * @param upper the most that it may be
 */
record LinearCondition(Map<Integer, Double> terms, double lower, double upper) {
    static LinearCondition atLeast(Map<Integer, Double> terms, double lower) {
        return new LinearCondition(terms, lower, Double.POSITIVE_INFINITY);
    }

    static LinearCondition atMost(Map<Integer, Double> terms, double upper) {
        return new LinearCondition(terms, Double.NEGATIVE_INFINITY, upper);
    }

    /** Returns how far a point is outside the limits, which is negative inside them. */
    double violation(double[] point) {
        double sum = 0;
        for (Map.Entry<Integer, Double> term : terms.entrySet()) {
            sum += term.getValue() * point[term.getKey()];
        }
        return Math.max(lower - sum, sum - upper);
    }

    /** Returns whether the condition is a plain limit on one column. */
    boolean isBound() {
        return terms.size() == 1 && terms.containsValue(1.0);
    }

    int[] columns() {
        return terms.keySet().stream().mapToInt(Integer::intValue).toArray();
    }

    double[] coefficients() {
        return terms.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
}
