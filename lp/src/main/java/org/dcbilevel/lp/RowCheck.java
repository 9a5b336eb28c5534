package org.dcbilevel.lp;

import java.util.function.IntPredicate;
import org.dcbilevel.core.Tolerances;

/**
 * Checks a row at a point. Only the values that a solver computed excuse an error: a whole number or a bound is exact, so a
 * big-M that multiplies one widens nothing.
 */
public final class RowCheck {
    /** However large the computed terms are, a row may miss by more than a unit's allowed error only by this share of them. */
    private static final double ROUNDING = 1e-12;

    private RowCheck() {}

    /**
     * Returns whether a row holds.
     *
     * @param isWhole tells the integer columns
     * @param least the error that is always allowed
     */
    public static boolean holds(LinearProgram program, int row, double[] point, IntPredicate isWhole, double least) {
        SparseVector terms = program.row(row);
        double activity = 0;
        double size = 0;
        for (int k = 0; k < terms.size(); k++) {
            double term = terms.value(k) * point[terms.index(k)];
            activity += term;
            size += Math.abs(term);
        }
        double doubt = ROUNDING * size;
        return (activity - doubt >= program.rowLower(row) - least
                        || missesByRounding(program, row, -1, point, isWhole, least))
                && (activity + doubt <= program.rowUpper(row) + least
                        || missesByRounding(program, row, 1, point, isWhole, least));
    }

    /** Returns the error that a row may have however small its terms are, in a program whose columns have units near 1. */
    public static double leastError(SparseVector row, IntPredicate isWhole) {
        double unit = Double.POSITIVE_INFINITY;
        boolean whole = true;
        for (int k = 0; k < row.size(); k++) {
            unit = Math.min(unit, Math.abs(row.value(k)));
            whole &= isWhole.test(row.index(k));
        }
        return row.size() == 0
                ? 0
                : Math.min(Tolerances.allowedError(1), whole ? ROUNDING * unit : Tolerances.roundingError(unit));
    }

    private static boolean missesByRounding(
            LinearProgram program, int row, double sign, double[] point, IntPredicate isWhole, double least) {
        SparseVector terms = program.row(row);
        ExactSum excess = new ExactSum(-(sign > 0 ? program.rowUpper(row) : program.rowLower(row)));
        double computed = 0;
        double unit = Double.POSITIVE_INFINITY;
        for (int k = 0; k < terms.size(); k++) {
            int j = terms.index(k);
            excess.add(terms.value(k), point[j]);
            unit = Math.min(unit, Math.abs(terms.value(k)));
            if (!isWhole.test(j) && point[j] != program.columnLower(j) && point[j] != program.columnUpper(j)) {
                computed = Math.max(computed, Math.abs(terms.value(k) * point[j]));
            }
        }
        double allowed = Math.max(
                ROUNDING * computed, Math.min(Tolerances.roundingError(computed), Tolerances.allowedError(unit)));
        return sign * excess.value() <= Math.max(least, allowed) + excess.error();
    }
}
