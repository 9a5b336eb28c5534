package org.dcbilevel.bilevel;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.convex.ConvexSet;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.LocalSearch;
import org.dcbilevel.dcsearch.FeasibleSet;
import org.dcbilevel.lp.LinearProgram;

/**
 * A box, a simplex, or the rows and finite bounds of any linear program, as the feasible set for a decomposition of its columns.
 * It picks a solver by its own shape and by g, and starts each solve from the last. g may be any convex function, with kinks
 * too, and is solved fastest if it comes from {@link #split} or {@link Quadratics}. Not safe to share among threads.
 */
public final class Polytope implements FeasibleSet<double[]> {
    final ConvexSet set;

    /**
     * Takes a program, whose objective is ignored. Solves stop when the budget's time is up.
     *
     * @throws IllegalArgumentException if a column lacks a finite bound
     */
    public Polytope(LinearProgram program, Budget budget) {
        for (int j = 0; j < program.columnCount(); j++) {
            if (!Double.isFinite(program.columnUpper(j) - program.columnLower(j))) {
                throw new IllegalArgumentException("the column '" + program.columnName(j) + "' needs finite bounds");
            }
        }
        set = new ConvexSet(program, budget);
    }

    /** Returns the points between two finite corners. */
    public static Polytope box(double[] lower, double[] upper) {
        if (lower.length != upper.length) {
            throw new IllegalArgumentException(
                    "a box has " + lower.length + " lower bounds and " + upper.length + " upper ones");
        }
        LinearProgram.Builder program = LinearProgram.builder();
        IntStream.range(0, lower.length).forEach(j -> program.addColumn(lower[j], upper[j], 0));
        return new Polytope(program.build(), Budget.unlimited());
    }

    /** Returns the points whose coordinates all lie between two finite numbers. */
    public static Polytope cube(int size, double lower, double upper) {
        return box(
                DoubleStream.generate(() -> lower).limit(size).toArray(),
                DoubleStream.generate(() -> upper).limit(size).toArray());
    }

    /** Returns the points whose coordinates are not negative and add up to 1. */
    public static Polytope simplex(int size) {
        LinearProgram.Builder program = LinearProgram.builder();
        int total = program.addRow(1, 1);
        IntStream.range(0, size).forEach(any -> program.addCoefficient(total, program.addColumn(0, 1, 0), 1));
        return new Polytope(program.build(), Budget.unlimited());
    }

    /**
     * Returns ½ xᵀQx + cᵀx, for any square Q, as the difference f - g that this set solves fastest. Its functions keep their last
     * gradient, so they are not safe to share among threads.
     */
    public DcDecomposition<double[]> split(double[][] q, double[] c) {
        if (c.length != lower().length) {
            throw new IllegalArgumentException("c has " + c.length + " values, not " + lower().length);
        }
        return set.split(0, c, Quadratics.form(q, c));
    }

    @Override
    public double[] coordinates(double[] point) {
        return point;
    }

    @Override
    public double[] lower() {
        return set.lower();
    }

    @Override
    public double[] upper() {
        return set.upper();
    }

    @Override
    public boolean contains(double[] point) {
        return set.contains(point);
    }

    @Override
    public Optional<LocalSearch<double[]>> localSearch(DcDecomposition<double[]> objective, double tolerance) {
        return set.localSearch(objective, tolerance);
    }

    @Override
    public Optional<double[]> minimise(ConvexFunction<double[]> g, double[] slope, double accuracy) {
        return set.minimise(g, slope, accuracy);
    }
}
