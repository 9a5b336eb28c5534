package org.dcbilevel.bilevel.internal.follower;

import org.dcbilevel.bilevel.internal.model.Scaling;

/**
 * A point that was checked to be bilevel feasible, in the units of {@link Scaling}. Its arrays must not be changed.
 *
 * @param values the columns of both levels
 * @param objective the leader's
 * @param multipliers the follower's multiplier of each row; empty for an integer follower
 * @param reducedCosts the follower's multiplier of each column's bound; empty for an integer follower
 */
public record FollowerResponse(double[] values, double objective, double[] multipliers, double[] reducedCosts) {}
