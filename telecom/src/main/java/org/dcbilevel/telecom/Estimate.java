package org.dcbilevel.telecom;

/**
 * What tariffs earn over random scenarios of a {@link CostError}.
 *
 * @param error how far the costs were off
 * @param mean the mean over the scenarios
 * @param standardError the standard error of that mean
 * @param fifthPercentile a bad case: fewer than one scenario in twenty earned less
 * @param scenarios how many there were
 */
public record Estimate(CostError error, double mean, double standardError, double fifthPercentile, int scenarios) {}
