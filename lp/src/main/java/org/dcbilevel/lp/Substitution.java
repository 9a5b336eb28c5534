package org.dcbilevel.lp;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Moves the terms of columns whose values are given to the sides of a program's rows. A solver that fixed those columns by
 * bounds could miss a row by a share of their terms, which with a big-M is more than the rest of the row. Rows and columns
 * keep their numbers. Immutable.
 */
public final class Substitution {
    private final LinearProgram whole;
    private final LinearProgram rest;
    private final int[] given;

    /** The rows that hold a given column. */
    private final int[] movedRows;

    /** Prepares for any values of the columns that pass a test. */
    public Substitution(LinearProgram program, IntPredicate isGiven) {
        whole = program;
        given = IntStream.range(0, program.columnCount()).filter(isGiven).toArray();
        rest = given.length == 0 ? program : program.toBuilder(isGiven.negate()).build();
        movedRows = IntStream.range(0, program.rowCount())
                .filter(i -> rest.row(i).size() < program.row(i).size())
                .toArray();
    }

    /** Returns the program without the entries of the given columns. */
    public LinearProgram program() {
        return rest;
    }

    /** Fixes the given columns of a solver of {@link #program} at their values in a point, and moves the sides to match. */
    public void apply(double[] point, ConvexSolver solver) {
        for (int j : given) {
            solver.setColumnBounds(j, point[j], point[j]);
        }
        for (int i : movedRows) {
            setRowBounds(solver, i, whole.rowLower(i), whole.rowUpper(i), point);
        }
    }

    /** Gives a row of such a solver what is left of other sides. */
    public void setRowBounds(ConvexSolver solver, int row, double lower, double upper, double[] point) {
        solver.setRowBounds(row, lower(row, lower, point), upper(row, upper, point));
    }

    /** Returns a builder of the program at the given columns' values in a point. */
    public LinearProgram.Builder at(double[] point) {
        LinearProgram.Builder builder = rest.toBuilder();
        for (int j : given) {
            builder.setColumnBounds(j, point[j], point[j]);
        }
        for (int i : movedRows) {
            builder.setRowBounds(i, lower(i, whole.rowLower(i), point), upper(i, whole.rowUpper(i), point));
        }
        return builder;
    }

    /** Returns what the given columns leave of a row's lower side. */
    public double lower(int row, double side, double[] point) {
        return Double.isFinite(side) ? remainder(row, side, point).atLeast() : side;
    }

    /** Returns what the given columns leave of a row's upper side. */
    public double upper(int row, double side, double[] point) {
        return Double.isFinite(side) ? remainder(row, side, point).atMost() : side;
    }

    private ExactSum remainder(int row, double side, double[] point) {
        SparseVector all = whole.row(row);
        SparseVector kept = rest.row(row);
        ExactSum sum = new ExactSum(side);
        int next = 0;
        for (int k = 0; k < all.size(); k++) {
            if (next < kept.size() && kept.index(next) == all.index(k)) {
                next++;
            } else if (point[all.index(k)] != 0) {
                sum.add(-all.value(k), point[all.index(k)]);
            }
        }
        return sum;
    }
}
