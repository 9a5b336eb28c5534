package org.dcbilevel.bilevel.internal.nonlinear;

/**
 * The leader's choices with the followers' replies. Its arrays must not be changed.
 *
 * @param objective the leader's, as it is minimised; infinite if the point breaks a row, or is no equilibrium
 * @param multipliers for each row, the rate at which its follower's cost changes with its side
 * @param reducedCosts likewise for each column's bound
 * @param proved whether each reply is proved best
 */
public record NonlinearPoint(
        double[] values, double objective, double[] multipliers, double[] reducedCosts, boolean proved) {}
