package org.dcbilevel.telecom;

/**
 * What tariffs earn, or the total cost under that objective, over random scenarios of a {@link CostError}.
 *
 * @param error how far the costs were off
 * @param mean the mean over the scenarios
 * @param standardError the standard error of that mean
 * @param fifthPercentile a bad case: fewer than one scenario in twenty was worse
 * @param scenarios how many there were
 */
public record Estimate(CostError error, double mean, double standardError, double fifthPercentile, int scenarios) {}
