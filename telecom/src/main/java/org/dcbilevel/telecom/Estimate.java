package org.dcbilevel.telecom;

import java.util.stream.IntStream;

/**
 * What tariffs earn, or the total cost under that objective, over random scenarios of a {@link CostError}.
 *
 * @param error how far the costs were off
 * @param mean the mean over the scenarios
 * @param standardError the standard error of that mean
 * @param fifthPercentile a bad case: fewer than one scenario in twenty was worse
 * @param scenarios how many there were
 */
public record Estimate(CostError error, double mean, double standardError, double fifthPercentile, int scenarios) {
    /** The 97.5% quantile of Student's distribution, as a series in 1 over its degrees of freedom. */
    private static final double[] QUANTILE = {1.96, 2.372, 2.822, 2.556, 1.59, 1.41};

    /** Returns how far the true mean may be from this one, at 95% confidence. Few scenarios make that many standard errors. */
    public double margin() {
        return standardError
                * IntStream.range(0, QUANTILE.length)
                        .mapToDouble(k -> QUANTILE[k] / Math.pow(Math.max(1, scenarios - 1), k))
                        .sum();
    }
}
