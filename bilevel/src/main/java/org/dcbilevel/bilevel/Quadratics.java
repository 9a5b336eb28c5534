package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcbilevel.bilevel.internal.convex.QuadraticFunction;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Convex functions that a {@link Polytope} recognises, and minimises exactly. They keep their last gradient, so they are not safe to
 * share among threads.
 */
public final class Quadratics {
    private Quadratics() {}

    /** Returns cᵀx + constant. */
    public static ConvexFunction<double[]> linear(double[] c, double constant) {
        requireFinite(c);
        return new QuadraticFunction(constant, c, QuadraticForm.ZERO);
    }

    /**
     * Returns ½ xᵀQx + cᵀx + constant.
     *
     * @throws IllegalArgumentException if that is not convex; {@link Polytope#split} takes any Q
     */
    public static ConvexFunction<double[]> convex(double[][] q, double[] c, double constant) {
        QuadraticForm form = form(q, c);
        if (!form.isConvex()) {
            throw new IllegalArgumentException("Q is not positive semidefinite; Polytope.split takes any Q");
        }
        return new QuadraticFunction(constant, c, form);
    }

    static QuadraticForm form(double[][] q, double[] c) {
        requireFinite(c);
        if (q.length != c.length || Arrays.stream(q).anyMatch(row -> row.length != c.length)) {
            throw new IllegalArgumentException("Q must have " + c.length + " rows and columns, as c has values");
        }
        List<QuadraticEntry> entries = new ArrayList<>();
        for (int i = 0; i < q.length; i++) {
            for (int j = 0; j <= i; j++) {
                if (q[i][j] + q[j][i] != 0) {
                    entries.add(new QuadraticEntry(i, j, (q[i][j] + q[j][i]) / 2));
                }
            }
        }
        return QuadraticForm.of(entries);
    }

    private static void requireFinite(double[] c) {
        if (!Arrays.stream(c).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("c must be finite");
        }
    }
}
