package org.dcbilevel.bilevel;

import java.util.List;

/**
 * A point that the level-surface search passes, in the model's own senses and units. It meets all rows, but it is
 * bilevel feasible only if the duality gap is zero.
 *
 * @param values those of the model's variables, in their order
 * @param objective F: the leader's objective. Where the leader earns what a follower pays, that is valued by the dual
 * @param followerObjective G: the sum of the terms that the followers can change, in the first follower's sense
 * @param gap h: the followers' duality gap, in the unit that makes Φ worse than F by μ h
 * @param phi Φ: the objective with the penalty
 * @param exact whether h counts as zero
 */
public record LevelPoint(
        List<Double> values, double objective, double followerObjective, double gap, double phi, boolean exact) {
    /** Copies the values. */
    public LevelPoint {
        values = List.copyOf(values);
    }
}
