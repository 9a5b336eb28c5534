package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The spacing of an objective in integer columns alone: its values are the constant plus multiples of the step, so a
 * bound can be rounded down to one. A step of 0 says nothing.
 */
record ObjectiveStep(double constant, double step) {
    /** The share of a step by which rounding may have lowered a bound. */
    private static final double MARGIN = 1e-4;

    static ObjectiveStep of(LinearProgram program, QuadraticForm quadratic, BitSet integers) {
        DoubleStream.Builder factors = DoubleStream.builder();
        boolean whole = true;
        for (int j = 0; j < program.columnCount(); j++) {
            if (program.cost(j) != 0) {
                whole &= integers.get(j);
                factors.add(program.cost(j));
            }
        }
        for (QuadraticEntry entry : quadratic.entries()) {
            whole &= integers.get(entry.row()) && integers.get(entry.column());
            factors.add(entry.row() == entry.column() ? entry.value() / 2 : entry.value());
        }
        double[] sizes = factors.build().map(Math::abs).toArray();
        double step = whole ? Divisors.greatestCommon(sizes) : 0;
        double largest = Arrays.stream(sizes).max().orElse(0);
        return new ObjectiveStep(program.constant(), step > Tolerances.allowedError(largest) ? step : 0);
    }

    /** Returns the highest value that a bound allows. */
    double lower(double bound) {
        return applies(bound)
                ? Math.min(bound, constant + step * Math.floor((bound - constant) / step + MARGIN))
                : bound;
    }

    /** Returns a bound that allows no value above the cutoff, and is as high as is safe. */
    double raise(double cutoff) {
        return applies(cutoff)
                ? Math.max(cutoff, constant + step * (Math.floor((cutoff - constant) / step) + 1 - 2 * MARGIN))
                : cutoff;
    }

    private boolean applies(double value) {
        return MARGIN * step > Tolerances.roundingError(value) + Tolerances.roundingError(constant);
    }
}
