package org.dcbilevel.bilevel.internal.search;

import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.kkt.KktModel;

/**
 * A point of a {@link KktModel}, with the slack and the multiplier of each pair. Those are measured for a constraint of
 * length 1, and rounding is cleared from them. Its arrays must not be changed.
 */
public record KktPoint(double[] values, double[] slacks, double[] multipliers) {
    boolean isViolated(int pair) {
        return slacks[pair] > 0 && multipliers[pair] > 0;
    }

    boolean isComplementary() {
        return IntStream.range(0, slacks.length).noneMatch(this::isViolated);
    }
}
