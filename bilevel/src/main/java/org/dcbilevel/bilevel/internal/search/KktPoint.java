package org.dcbilevel.bilevel.internal.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.FollowerResponse;
import org.dcbilevel.bilevel.internal.kkt.KktModel;

/**
 * A point of a {@link KktModel}, with the slack and the multiplier of each pair. Those are measured for a constraint of
 * length 1, and rounding is cleared from them. Its arrays must not be changed.
 */
public record KktPoint(double[] values, double[] slacks, double[] multipliers) {
    /** A smaller slack or multiplier is rounding, in the units of the scaled problem. */
    static final double ZERO = 1e-9;

    /** Returns the point of a verified response. */
    public static KktPoint of(KktModel model, FollowerResponse response) {
        double[] values = model.pointOf(response.values(), response.multipliers(), response.reducedCosts());
        double[] lengths = lengths(model);
        double[] slacks = new double[lengths.length];
        double[] multipliers = new double[lengths.length];
        Arrays.setAll(multipliers, i -> cleared(values[model.multiplierColumn(i)] * lengths[i]));
        Arrays.setAll(
                slacks,
                i -> multipliers[i] > 0
                        ? 0
                        : cleared(model.slackAt(model.sides().get(i), values) / lengths[i]));
        return new KktPoint(values, slacks, multipliers);
    }

    /** Returns the length of the constraint of each pair. */
    static double[] lengths(KktModel model) {
        double[] lengths = new double[model.sides().size()];
        for (int i = 0; i < lengths.length; i++) {
            int pair = i;
            model.forEachTerm(
                    model.sides().get(i), (column, coefficient) -> lengths[pair] += coefficient * coefficient);
            lengths[i] = Math.sqrt(lengths[i]);
        }
        return lengths;
    }

    static double cleared(double member) {
        return member > ZERO ? member : 0;
    }

    boolean isViolated(int pair) {
        return slacks[pair] > 0 && multipliers[pair] > 0;
    }

    boolean isComplementary() {
        return IntStream.range(0, slacks.length).noneMatch(this::isViolated);
    }
}
