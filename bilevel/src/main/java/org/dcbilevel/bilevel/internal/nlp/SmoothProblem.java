package org.dcbilevel.bilevel.internal.nlp;

import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Tape.Gradient;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/** What {@link Sqp} minimises: a function of bounded variables under rows. Derivatives refer to the last {@link #at}. */
public interface SmoothProblem {
    /**
     * The rows at one point, and after them the objective.
     *
     * @param sizes what the rounding of each is relative to
     */
    record Sample(double[] values, double[] sizes) {
        /** Returns the objective. */
        public double objective() {
            return values[values.length - 1];
        }
    }

    /** The derivatives of the objective and of each row. */
    record Slopes(double[] objective, Gradient[] rows) {
        /** Returns the gradient of the objective less each row times its multiplier. */
        public double[] reducedCosts(double[] multipliers) {
            double[] reduced = objective.clone();
            for (int i = 0; i < rows.length; i++) {
                rows[i].addTo(reduced, -multipliers[i]);
            }
            return reduced;
        }
    }

    /** Returns the range of each variable. */
    Interval[] bounds();

    /** Returns the range of each row. */
    Interval[] sides();

    /** Returns the values at a point, or null if one has none. */
    @Nullable
    Sample at(double[] point);

    Slopes slopes();

    /** Returns the second derivatives of the objective less each row times its multiplier, or an estimate. */
    QuadraticForm hessian(double[] multipliers);
}
