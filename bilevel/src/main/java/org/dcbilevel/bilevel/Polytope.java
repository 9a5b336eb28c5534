package org.dcbilevel.bilevel;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.FeasibleSet;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.jspecify.annotations.Nullable;

/**
 * The rows and finite bounds of a linear program, as the feasible set for any decomposition of its columns. It minimises g
 * by Kelley's cutting planes (1960), which need only values and subgradients and suit up to a few dozen curved columns.
 * Not safe to share among threads.
 */
public final class Polytope implements FeasibleSet<double[]> {
    /** The most cuts for one problem, after which it counts as unsolved. */
    private static final int MAX_CUTS = 2000;

    private final LinearProgram program;
    private final Budget budget;

    /** The program with a last column that stands for g, and a row for each cut. */
    private final SimplexSolver solver;

    private @Nullable ConvexFunction<double[]> lastFunction;

    /**
     * Takes a program, whose objective is ignored. Solves stop when the budget's time is up.
     *
     * @throws IllegalArgumentException if a column lacks a finite bound
     */
    public Polytope(LinearProgram program, Budget budget) {
        this.program = program;
        this.budget = budget;
        for (int j = 0; j < program.columnCount(); j++) {
            if (!Double.isFinite(program.columnUpper(j) - program.columnLower(j))) {
                throw new IllegalArgumentException("the column '" + program.columnName(j) + "' needs finite bounds");
            }
        }
        LinearProgram.Builder builder =
                program.toBuilder().sense(Sense.MINIMIZE).constant(0);
        builder.addColumn(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 1);
        solver = new SimplexSolver(builder.build());
    }

    @Override
    public double[] coordinates(double[] point) {
        return point;
    }

    @Override
    public double[] lower() {
        return columns().mapToDouble(program::columnLower).toArray();
    }

    @Override
    public double[] upper() {
        return columns().mapToDouble(program::columnUpper).toArray();
    }

    @Override
    public Optional<double[]> minimise(ConvexFunction<double[]> g, double[] slope, double accuracy) {
        int last = program.columnCount();
        boolean keepsCuts = g.equals(lastFunction);
        lastFunction = g;
        // A cut holds for every slope. Those that bind now are likely to bind again.
        solver.removeRows(IntStream.range(program.rowCount(), solver.rowCount())
                .filter(i -> !keepsCuts || solver.dual(i) == 0)
                .toArray());
        addCut(
                g,
                columns()
                        .mapToDouble(j -> (program.columnLower(j) + program.columnUpper(j)) / 2)
                        .toArray());
        columns().forEach(j -> solver.setCost(j, -slope[j]));
        for (int cuts = 0; cuts < MAX_CUTS && solver.solve(budget) == LpStatus.OPTIMAL; cuts++) {
            double[] point = columns()
                    .mapToDouble(
                            j -> Math.max(program.columnLower(j), Math.min(program.columnUpper(j), solver.value(j))))
                    .toArray();
            double value = g.value(point);
            if (value - solver.value(last)
                    <= Math.max(accuracy, Tolerances.allowedError(Math.max(1, Math.abs(value))))) {
                return Optional.of(point);
            }
            addCut(g, point);
        }
        lastFunction = null;
        return Optional.empty();
    }

    private void addCut(ConvexFunction<double[]> g, double[] point) {
        double[] gradient = g.subgradient(point);
        if (gradient.length != point.length) {
            throw new IllegalArgumentException(
                    "a subgradient of g has " + gradient.length + " values, not " + point.length);
        }
        double[] coefficients = Arrays.copyOf(gradient, point.length + 1);
        coefficients[point.length] = -1;
        double most = columns().mapToDouble(j -> gradient[j] * point[j]).sum() - g.value(point);
        solver.addRow(
                Double.NEGATIVE_INFINITY,
                most,
                IntStream.rangeClosed(0, point.length).toArray(),
                coefficients);
    }

    private IntStream columns() {
        return IntStream.range(0, program.columnCount());
    }
}
