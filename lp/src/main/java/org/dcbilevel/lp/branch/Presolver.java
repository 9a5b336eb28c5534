package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.ExactSum;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.RowCheck;
import org.dcbilevel.lp.SparseVector;
import org.jspecify.annotations.Nullable;

/**
 * Simplifies a mixed-integer program without changing its solutions, but for those that a preferred one replaces: it narrows
 * columns by their rows, drops rows that cannot be violated, rounds sides, shrinks big-M coefficients, and fixes a column that
 * no row keeps from the end that the objective likes (Savelsbergh, 1994). Rows and columns keep their numbers: a dropped row
 * has no sides and no entries, and a fixed column has no entries.
 */
public final class Presolver {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final int PASSES = 20;

    /** The error of an activity, relative to its terms. */
    private static final double ROUNDING = 1e-14;

    /** Where terms lie further apart, rounding could decide a reduction, and only the fixed columns are taken out. */
    private static final double WIDEST = 1e12;

    /** A larger implied bound would do more harm to the solver than good. */
    private static final double LARGEST_BOUND = 1e7;

    /** The bits to which an activity is rounded up before it becomes a coefficient, so that sums of it stay exact. */
    private static final int BITS = 24;

    private final LinearProgram program;
    private final IntPredicate isInteger;
    private final double[] lower;
    private final double[] upper;
    private final List<Row> rows = new ArrayList<>();
    private boolean changed = true;
    private boolean infeasible;

    /** A row in its open columns. */
    private static final class Row {
        final int[] columns;
        final double[] values;

        /** The error that the row may have however small its terms are. */
        final double error;

        int size;
        double lower;
        double upper;

        Row(SparseVector terms, double lower, double upper, double error) {
            columns = terms.indices();
            values = terms.values();
            size = lower == -INFINITY && upper == INFINITY ? 0 : columns.length;
            this.error = error;
            this.lower = lower;
            this.upper = upper;
        }

        double limit(int sign) {
            return sign > 0 ? upper : -lower;
        }

        void setLimit(int sign, double limit) {
            if (sign > 0) {
                upper = limit;
            } else {
                lower = 0 - limit;
            }
        }
    }

    private Presolver(LinearProgram program, IntPredicate isInteger) {
        this.program = program;
        this.isInteger = isInteger;
        lower = new double[program.columnCount()];
        upper = new double[lower.length];
        for (int j = 0; j < lower.length; j++) {
            lower[j] = isInteger.test(j) ? Math.ceil(program.columnLower(j)) + 0.0 : program.columnLower(j);
            upper[j] = isInteger.test(j) ? Math.floor(program.columnUpper(j)) : program.columnUpper(j);
            infeasible |= lower[j] > upper[j];
        }
        for (int i = 0; i < program.rowCount(); i++) {
            rows.add(new Row(
                    program.row(i),
                    program.rowLower(i),
                    program.rowUpper(i),
                    RowCheck.leastError(program.row(i), isInteger)));
        }
    }

    /**
     * Returns the simpler program, or nothing if it has no solution.
     *
     * @param liking for each column, a positive number if more of it is always better, a negative one if less is, 0 if any
     *     value will do, and NaN if no solution may be lost for its sake
     */
    public static Optional<LinearProgram> simplify(LinearProgram program, IntPredicate isInteger, double[] liking) {
        Presolver presolver = new Presolver(program, isInteger);
        int passes = presolver.isTooWide() ? 0 : PASSES;
        for (int pass = 0; pass < passes && presolver.changed && !presolver.infeasible; pass++) {
            presolver.changed = false;
            presolver.fixUnopposed(liking);
            for (Row row : presolver.rows) {
                presolver.simplify(row);
            }
        }
        presolver.rows.forEach(presolver::dropFixed);
        return presolver.infeasible ? Optional.empty() : Optional.of(presolver.result());
    }

    private boolean isTooWide() {
        double smallest = INFINITY;
        double largest = 0;
        for (Row row : rows) {
            for (int k = 0; k < row.size; k++) {
                double size = Math.abs(row.values[k]);
                double end = Math.max(
                        NodeBounds.finiteSize(lower[row.columns[k]]), NodeBounds.finiteSize(upper[row.columns[k]]));
                smallest = size < smallest ? size : smallest;
                largest = Math.max(largest, size * Math.max(1, end));
            }
            largest = Math.max(largest, Math.max(NodeBounds.finiteSize(row.lower), NodeBounds.finiteSize(row.upper)));
        }
        return largest > WIDEST * smallest;
    }

    private void fixUnopposed(double[] liking) {
        boolean[] heldDown = new boolean[lower.length];
        boolean[] heldUp = new boolean[lower.length];
        for (Row row : rows) {
            for (int k = 0; k < row.size; k++) {
                heldDown[row.columns[k]] |= row.limit(row.values[k] > 0 ? 1 : -1) < INFINITY;
                heldUp[row.columns[k]] |= row.limit(row.values[k] > 0 ? -1 : 1) < INFINITY;
            }
        }
        for (int j = 0; j < lower.length; j++) {
            if (liking[j] <= 0 && !heldUp[j] && lower[j] > -INFINITY) {
                narrow(j, lower[j], lower[j]);
            } else if (liking[j] >= 0 && !heldDown[j] && upper[j] < INFINITY) {
                narrow(j, upper[j], upper[j]);
            }
        }
    }

    private void simplify(Row row) {
        dropFixed(row);
        if (row.size == 1) {
            toBounds(row);
        } else if (row.size > 1 && !infeasible) {
            roundSides(row);
            tighten(row, 1);
            tighten(row, -1);
            row.size = row.lower == -INFINITY && row.upper == INFINITY ? 0 : row.size;
        }
    }

    private void dropFixed(Row row) {
        ExactSum least = null;
        ExactSum most = null;
        int kept = 0;
        for (int k = 0; k < row.size; k++) {
            int j = row.columns[k];
            if (lower[j] != upper[j]) {
                row.columns[kept] = j;
                row.values[kept++] = row.values[k];
            } else if (lower[j] != 0) {
                least = less(least, row.lower, row.values[k], lower[j]);
                most = less(most, row.upper, row.values[k], lower[j]);
            }
        }
        row.size = kept;
        row.lower = least == null ? row.lower : least.atLeast();
        row.upper = most == null ? row.upper : most.atMost();
        infeasible |= row.lower > row.upper + row.error;
        row.lower = Math.min(row.lower, row.upper);
        if (kept == 0) {
            infeasible |= row.lower > row.error || row.upper < -row.error;
            row.lower = -INFINITY;
            row.upper = INFINITY;
        }
    }

    private static @Nullable ExactSum less(@Nullable ExactSum sum, double side, double coefficient, double value) {
        return Double.isInfinite(side) ? null : (sum == null ? new ExactSum(side) : sum).add(-coefficient, value);
    }

    private void toBounds(Row row) {
        int j = row.columns[0];
        double low = (row.values[0] > 0 ? row.lower : row.upper) / row.values[0];
        double high = (row.values[0] > 0 ? row.upper : row.lower) / row.values[0];
        double lowLess = low - ROUNDING * Math.abs(low) - row.error / Math.abs(row.values[0]);
        double highMore = high + ROUNDING * Math.abs(high) + row.error / Math.abs(row.values[0]);
        if (isInteger.test(j)) {
            narrow(j, Math.ceil(lowLess) + 0.0, Math.floor(highMore));
        } else {
            // Bounds that cross by the rounding of the quotient meet.
            narrow(
                    j,
                    lowLess <= upper[j] ? Math.min(low, upper[j]) : low,
                    highMore >= lower[j] ? Math.max(high, lower[j]) : high);
        }
        row.size = 0;
        row.lower = -INFINITY;
        row.upper = INFINITY;
    }

    private void roundSides(Row row) {
        for (int k = 0; k < row.size; k++) {
            if (!isInteger.test(row.columns[k])) {
                return;
            }
        }
        double step = Divisors.greatestCommon(Arrays.copyOf(row.values, row.size));
        if (step > 0) {
            row.lower = 0 - RowRounding.roundDown(-row.lower, 0, step);
            row.upper = RowRounding.roundDown(row.upper, 0, step);
        }
    }

    /** Draws on sign·row ≤ limit. */
    private void tighten(Row row, int sign) {
        double limit = row.limit(sign);
        if (limit == INFINITY) {
            return;
        }
        double least = 0;
        double most = 0;
        double size = Math.abs(limit);
        int infiniteTerms = 0;
        for (int k = 0; k < row.size; k++) {
            double low = lowest(row, sign, k);
            double high = -lowest(row, -sign, k);
            infiniteTerms += low == -INFINITY ? 1 : 0;
            least += low == -INFINITY ? 0 : low;
            most += high;
            size += (low == -INFINITY ? 0 : Math.abs(low)) + (high == INFINITY ? 0 : Math.abs(high));
        }
        double error = ROUNDING * size;
        if (most <= limit + error && highest(row, sign, -1).atMost() <= limit) {
            row.setLimit(sign, INFINITY);
            changed = true;
            return;
        }
        for (int k = 0; k < row.size && infiniteTerms <= 1; k++) {
            double low = lowest(row, sign, k);
            double room = limit + row.error + error - least + (low == -INFINITY ? 0 : low);
            if ((low == -INFINITY) == (infiniteTerms == 1) && room < -lowest(row, -sign, k)) {
                limitColumn(row.columns[k], sign * row.values[k], room);
            }
        }
        for (int k = 0; k < row.size && row.limit(-sign) == INFINITY; k++) {
            if (Math.abs(row.values[k]) > most - limit + error && isBinary(row.columns[k])) {
                shrink(row, sign, k);
            }
        }
    }

    private double lowest(Row row, int sign, int entry) {
        double coefficient = sign * row.values[entry];
        return coefficient * (coefficient > 0 ? lower : upper)[row.columns[entry]];
    }

    /** Returns the highest activity of all entries but one. It must be finite. */
    private ExactSum highest(Row row, int sign, int leftOut) {
        ExactSum sum = new ExactSum(0);
        for (int k = 0; k < row.size; k++) {
            double coefficient = sign * row.values[k];
            sum.add(k == leftOut ? 0 : coefficient, (coefficient > 0 ? upper : lower)[row.columns[k]]);
        }
        return sum;
    }

    /** Draws on coefficient·column ≤ room. A continuous column takes only a bound that is much better, and with a margin. */
    private void limitColumn(int column, double coefficient, double room) {
        double reach = room / Math.abs(coefficient);
        double from = coefficient > 0 ? lower[column] : -upper[column];
        if (isInteger.test(column)) {
            reach = Math.floor(reach + Splitter.VIOLATION);
        } else {
            double span = Math.abs(reach) + (Double.isFinite(from) ? Math.abs(from) : 0);
            reach = roundedUp(reach + Tolerances.allowedError(span));
            if (!(upper[column] - lower[column] == INFINITY || 2 * (reach - from) < upper[column] - lower[column])
                    || reach < from) {
                return;
            }
        }
        if (Math.abs(reach) < LARGEST_BOUND) {
            narrow(column, coefficient > 0 ? -INFINITY : 0 - reach, coefficient > 0 ? reach : INFINITY);
        }
    }

    private boolean isBinary(int column) {
        return lower[column] == 0 && upper[column] == 1 && isInteger.test(column);
    }

    /** At one end of a binary column the row cannot be violated. Its coefficient shrinks until that is only just so. */
    private void shrink(Row row, int sign, int entry) {
        double coefficient = sign * row.values[entry];
        double rest = roundedUp(highest(row, sign, entry).atMost());
        double binding =
                new ExactSum(row.limit(sign)).add(-Math.max(0, coefficient), 1).atMost();
        double smaller = rest - binding;
        if (smaller > Tolerances.allowedError(rest) && smaller < Math.abs(coefficient)) {
            row.values[entry] = Math.copySign(smaller, row.values[entry]);
            row.setLimit(sign, coefficient > 0 ? rest : binding);
            changed = true;
        }
    }

    private static double roundedUp(double number) {
        double grid = Math.scalb(1.0, Math.getExponent(number) - BITS);
        return number == 0 || Double.isInfinite(number) ? number : Math.ceil(number / grid) * grid;
    }

    private void narrow(int column, double low, double high) {
        if (low > lower[column] || high < upper[column]) {
            lower[column] = Math.max(lower[column], low);
            upper[column] = Math.min(upper[column], high);
            infeasible |= lower[column] > upper[column];
            changed = true;
        }
    }

    private LinearProgram result() {
        LinearProgram.Builder builder =
                LinearProgram.builder().sense(program.sense()).constant(program.constant());
        for (int j = 0; j < lower.length; j++) {
            builder.addColumn(lower[j], upper[j], program.cost(j));
        }
        for (Row row : rows) {
            int i = builder.addRow(row.lower, row.upper);
            for (int k = 0; k < row.size; k++) {
                builder.addCoefficient(i, row.columns[k], row.values[k]);
            }
        }
        return builder.build();
    }
}
