package org.dcbilevel.bilevel.internal.solve;

import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;

/**
 * When a run may end, and how its values read to the user. Inside a run every objective is maximised.
 *
 * @param gap the run may end once the bound is within this share of the objective
 * @param toStated turns a value of the run into the model's own sense and units
 */
record Goal(double gap, DoubleUnaryOperator toStated) {
    /** The tree aims a little below the gap that was asked for, which leaves room for rounding. */
    private static final double WITHIN_GAP = 0.99;

    double treeGap() {
        return WITHIN_GAP * gap;
    }

    /** Returns whether more time could not change a status. */
    static boolean isSettled(Status status) {
        return status != Status.FEASIBLE && status != Status.UNKNOWN;
    }

    /** Takes what is known, with minus infinity for the value of no point. */
    boolean isReached(Status status, double value, double bound) {
        return isSettled(status) || (Double.isFinite(value) && bound - value <= gap * Math.abs(value));
    }

    /** Returns a value as the user reads it, unless it is infinite. */
    OptionalDouble stated(double value) {
        return DoubleStream.of(value).filter(Double::isFinite).map(toStated).findAny();
    }

    /** Returns a run whose listener hears of values as the user reads them. */
    Run reporting(Run given) {
        return given.withListener(progress -> given.options()
                .listener()
                .onProgress(new Progress(
                        progress.seconds(),
                        progress.localSearches(),
                        stated(progress.objective().orElse(Double.NaN)),
                        stated(progress.bound().orElse(Double.NaN)))));
    }
}
