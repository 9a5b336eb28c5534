package org.dcbilevel.bilevel.internal.nlp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.calculus.Tape.Gradient;
import org.dcbilevel.bilevel.internal.nlp.SmoothProblem.Slopes;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.ActiveSetSolver;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.dcbilevel.lp.qp.QuadraticProgram;
import org.jspecify.annotations.Nullable;

/**
 * The convex QP that gives one step of {@link Sqp}. It is scaled so that slopes and curvatures are at most 1, whatever
 * the problem's units. An indefinite Hessian first gets the squares of the binding rows added, which leaves Newton's step as it
 * is, and only then a multiple of the identity.
 */
final class StepProgram {
    /** What is added in turn until the Hessian is convex: the weight of the binding rows, and that of the identity. */
    private static final double[][] SHIFTS = {
        {0, 0}, {10, 0}, {10, 1e-7}, {1e3, 1e-7}, {10, 1e-4}, {10, 1e-2}, {10, 0.1}, {10, 1.1}
    };

    /** The shift that makes any Hessian convex, and the step nearly that of the gradient. */
    static final int SAFE_SHIFT = SHIFTS.length - 1;

    /** The share by which the diagonal grows, so that rounding does not send a step along a flat valley. */
    private static final double DAMPING = 1e-11;

    /** A slope counts as at least this share of a curvature. */
    private static final double LEAST_SLOPE = 1e-12;

    /** The cost of a step's square, beside that of the violations, where those alone are to fall. */
    private static final double RESTORING_CURVATURE = 1e-2;

    /** The most entries that the squares of binding rows may add. */
    private static final long MAX_SQUARES = 1_000_000;

    private final Interval[] bounds;
    private final Interval[] sides;
    private final Gradient[] rows;
    private final int size;

    /** The natural length of a step in each variable, its curvature, and its unit in the QP. */
    private final double[] lengths;

    final double[] curvatures;
    private final double[] units;

    /** The unit of the objective, and that of each row. */
    final double slope;

    final double[] norms;
    final int shift;
    private final boolean[] binding;
    private final ConvexSolver solver;

    /**
     * A step, with the rate at which the QP's optimum changes with each row's side.
     *
     * @param estimates the same without the part that is due to the shift
     */
    record Step(double[] direction, double[] multipliers, double[] estimates) {}

    /** Builds the QP at a point, with the least shift from a given one on that makes it convex. */
    StepProgram(
            SmoothProblem problem,
            double[] point,
            Slopes slopes,
            QuadraticForm hessian,
            double[] multipliers,
            int leastShift) {
        bounds = problem.bounds();
        sides = problem.sides();
        rows = slopes.rows();
        size = point.length;
        lengths = new double[size];
        Arrays.setAll(lengths, j -> Math.min(Math.max(bounds[j].width(), Tape.LEAST_SIZE), 1 + Math.abs(point[j])));
        curvatures = new double[size];
        for (QuadraticEntry entry : hessian.entries()) {
            double ratio = lengths[entry.column()] / lengths[entry.row()];
            curvatures[entry.row()] += Math.abs(entry.value()) * ratio;
            curvatures[entry.column()] += entry.row() == entry.column() ? 0 : Math.abs(entry.value()) / ratio;
        }
        double steepest = 0;
        double flattest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < size; j++) {
            double descent = slopes.objective()[j];
            boolean blocked = point[j] == (descent > 0 ? bounds[j].lower() : bounds[j].upper());
            steepest = Math.max(steepest, Math.abs(descent) * lengths[j] * (blocked ? 1e-6 : 1));
            flattest = curvatures[j] > 0 ? Math.min(flattest, curvatures[j] * lengths[j] * lengths[j]) : flattest;
        }
        steepest = Math.max(steepest, Double.isFinite(flattest) ? LEAST_SLOPE * flattest : 0);
        slope = steepest > Double.MIN_NORMAL / LEAST_SLOPE ? steepest : 1;
        units = new double[size];
        Arrays.setAll(units, j -> 1 / Math.sqrt(curvatures[j] / slope + 1 / (lengths[j] * lengths[j])));
        norms = new double[rows.length];
        Arrays.setAll(norms, i -> norm(rows[i], units));
        binding = new boolean[rows.length];
        long squares = 0;
        for (int i = 0; i < rows.length; i++) {
            long square = (long) rows[i].places().length * rows[i].places().length / 2;
            binding[i] = (multipliers[i] != 0 || sides[i].width() == 0) && squares + square <= MAX_SQUARES;
            squares += binding[i] ? square : 0;
        }
        LinearProgram linear = linear(units, norms).build();
        int level = leastShift;
        ConvexSolver convex = null;
        for (; convex == null; level++) {
            convex = tryShift(linear, hessian, point, level);
        }
        solver = convex;
        shift = level - 1;
    }

    private static double norm(Gradient row, double[] units) {
        double norm = 0;
        for (int k = 0; k < row.places().length; k++) {
            norm = Math.max(norm, Math.abs(row.values()[k]) * units[row.places()[k]]);
        }
        return norm > Double.MIN_NORMAL ? norm : 0;
    }

    private double[] scaled(int row, double[] by, double norm) {
        double[] values = new double[rows[row].places().length];
        Arrays.setAll(
                values,
                k -> norm == 0 ? 0 : rows[row].values()[k] * by[rows[row].places()[k]] / norm);
        return values;
    }

    private LinearProgram.Builder linear(double[] by, double[] rowNorms) {
        LinearProgram.Builder builder = LinearProgram.builder();
        for (int j = 0; j < size; j++) {
            builder.addColumn(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
        }
        for (int i = 0; i < rows.length; i++) {
            builder.addRow(
                    Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, rows[i].places(), scaled(i, by, rowNorms[i]));
        }
        return builder;
    }

    private @Nullable ConvexSolver tryShift(LinearProgram linear, QuadraticForm hessian, double[] point, int level) {
        double[] weights = SHIFTS[Math.min(level, SAFE_SHIFT)];
        List<QuadraticEntry> entries = new ArrayList<>();
        for (QuadraticEntry entry : level > SAFE_SHIFT ? List.<QuadraticEntry>of() : hessian.entries()) {
            double value = entry.value() / slope * units[entry.row()] * units[entry.column()];
            entries.add(new QuadraticEntry(
                    entry.row(), entry.column(), entry.row() == entry.column() ? value * (1 + DAMPING) : value));
        }
        for (int j = 0; level > 0 && j < size; j++) {
            boolean atBound = point[j] == bounds[j].lower() || point[j] == bounds[j].upper();
            entries.add(new QuadraticEntry(j, j, weights[1] + (atBound && curvatures[j] > 0 ? weights[0] : 0)));
        }
        for (int i = 0; level > 0 && level <= SAFE_SHIFT && i < rows.length; i++) {
            int[] places = rows[i].places();
            double[] values = scaled(i, units, norms[i]);
            for (int a = 0; binding[i] && a < places.length; a++) {
                for (int b = 0; b <= a; b++) {
                    entries.add(new QuadraticEntry(places[a], places[b], weights[0] * values[a] * values[b]));
                }
            }
        }
        entries.removeIf(entry -> entry.value() == 0);
        try {
            return new ActiveSetSolver(QuadraticProgram.of(linear, entries));
        } catch (IllegalArgumentException notConvex) {
            if (level > SAFE_SHIFT) {
                throw notConvex;
            }
            return null;
        }
    }

    /** Returns the length of a step, as a share of the natural one. */
    double length(double[] direction) {
        double length = 0;
        for (int j = 0; j < size; j++) {
            length = Math.max(length, Math.abs(direction[j]) / lengths[j]);
        }
        return length;
    }

    /**
     * Returns the step from a point with this gradient and these values of the rows, or null if there is none.
     *
     * @param radius the most {@link #length}
     * @param zoom about the length that is expected, to which the QP's tolerances are scaled
     */
    @Nullable
    Step solve(double[] point, double[] gradient, double[] values, double radius, double zoom, Budget budget) {
        double[] by = new double[size];
        Arrays.setAll(by, j -> units[j] * zoom);
        place(solver, point, values, radius, by, i -> norms[i] * zoom);
        return solve(gradient, zoom, budget);
    }

    private void place(
            ConvexSolver target,
            double[] point,
            double[] values,
            double radius,
            double[] by,
            IntToDoubleFunction norm) {
        for (int j = 0; j < size; j++) {
            target.setColumnBounds(
                    j,
                    Math.max(bounds[j].lower() - point[j], -radius * lengths[j]) / by[j],
                    Math.min(bounds[j].upper() - point[j], radius * lengths[j]) / by[j]);
        }
        for (int i = 0; i < rows.length; i++) {
            double unit = norm.applyAsDouble(i);
            if (unit > 0) {
                target.setRowBounds(
                        i,
                        Math.min(Float.MAX_VALUE, (sides[i].lower() - values[i]) / unit),
                        Math.max(-Float.MAX_VALUE, (sides[i].upper() - values[i]) / unit));
            }
        }
    }

    private @Nullable Step solve(double[] gradient, double zoom, Budget budget) {
        for (int j = 0; j < size; j++) {
            double cost = gradient[j] / slope * units[j] / zoom;
            solver.setCost(j, Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, cost)));
        }
        if (solver.solve(budget) != LpStatus.OPTIMAL) {
            return null;
        }
        Step step = new Step(new double[size], new double[rows.length], new double[rows.length]);
        for (int j = 0; j < size; j++) {
            step.direction[j] = solver.value(j) * units[j] * zoom;
        }
        for (int i = 0; i < rows.length; i++) {
            double unit = norms[i] == 0 ? 0 : slope * zoom / norms[i];
            double dual = solver.dual(i);
            double estimate = dual - (binding[i] && shift <= SAFE_SHIFT ? SHIFTS[shift][0] * solver.rowActivity(i) : 0);
            step.multipliers[i] = unit * dual;
            step.estimates[i] = estimate * dual > 0 || sides[i].width() == 0 ? unit * estimate : 0;
        }
        return step;
    }

    /** Returns how a solution and its multipliers move as a linear term is added to the objective, or null if they jump. */
    @Nullable
    Step sensitivity(double[] term, IntPredicate heldVariable, IntPredicate heldRow, Budget budget) {
        double largest = 0;
        for (int j = 0; j < size; j++) {
            double reach = heldVariable.test(j) ? 0 : Double.POSITIVE_INFINITY;
            solver.setColumnBounds(j, -reach, reach);
            largest = Math.max(largest, Math.abs(term[j]) / slope * units[j]);
        }
        for (int i = 0; i < rows.length; i++) {
            double reach = heldRow.test(i) ? 0 : Double.POSITIVE_INFINITY;
            solver.setRowBounds(i, -reach, reach);
        }
        return largest == 0 ? null : solve(term, largest, budget);
    }

    /** Returns a step that only lowers the violations. Its multipliers are the weights with which they count. */
    @Nullable
    Step restore(double[] point, double[] values, double radius, Budget budget) {
        double[] plain = new double[rows.length];
        Arrays.setAll(plain, i -> norm(rows[i], lengths));
        double zoom = IntStream.range(0, rows.length)
                .mapToDouble(i -> plain[i] == 0 ? 0 : Math.min(1, sides[i].distance(values[i]) / plain[i]))
                .reduce(LEAST_SLOPE, Math::max);
        LinearProgram.Builder builder = linear(lengths, plain);
        for (int i = 0; i < rows.length; i++) {
            if (!sides[i].contains(values[i])) {
                double side = Math.signum(sides[i].clamp(values[i]) - values[i]);
                builder.addCoefficient(i, builder.addColumn(0, Double.POSITIVE_INFINITY, 1), side);
            }
        }
        List<QuadraticEntry> squares = IntStream.range(0, size)
                .mapToObj(j -> new QuadraticEntry(j, j, RESTORING_CURVATURE))
                .toList();
        ConvexSolver elastic = new ActiveSetSolver(QuadraticProgram.of(builder.build(), squares));
        double[] by = Arrays.stream(lengths).map(length -> length * zoom).toArray();
        place(elastic, point, values, radius, by, i -> plain[i] * zoom);
        if (elastic.solve(budget) != LpStatus.OPTIMAL) {
            return null;
        }
        double[] weights =
                Arrays.stream(plain).map(norm -> norm == 0 ? 0 : 1 / norm).toArray();
        return new Step(
                IntStream.range(0, size)
                        .mapToDouble(j -> elastic.value(j) * by[j])
                        .toArray(),
                weights,
                weights);
    }
}
