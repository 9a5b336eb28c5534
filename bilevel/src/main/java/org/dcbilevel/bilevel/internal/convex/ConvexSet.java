package org.dcbilevel.bilevel.internal.convex;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.LocalSearch;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.FeasibleSet;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * The rows and bounds of a linear program as a feasible set. It picks a solver by its own shape and by g, and starts each solve
 * from the last. Not safe to share among threads.
 *
 * <table>
 * <caption>The solvers</caption>
 * <tr><th>g<th>a box, with at most one row<th>any other
 * <tr><td>a sum of squares of single coordinates<td>{@link Knapsack}<td>the active-set method
 * <tr><td>quadratic<td>the active-set method<td>the active-set method
 * <tr><td>any other<td>{@link ProjectedGradient}, and at a kink the bundle<td>{@link ProximalBundle}
 * </table>
 */
public final class ConvexSet implements FeasibleSet<double[]> {
    private static final int MAX_BUNDLE_STEPS = 500;

    /** The least curvature of a split's g on a set with one row, as a share of the mean. */
    private static final double LEAST_SHIFT = 1e-2;

    private final LinearProgram program;
    private final double[] lower;
    private final double[] upper;
    private final double[] middle;
    private final double[] widths;
    private final Budget budget;
    private final @Nullable Knapsack knapsack;
    private final @Nullable ProjectedGradient gradientMethod;
    private @Nullable ProximalBundle bundle;
    private @Nullable WarmQp projection;
    private @Nullable WarmQp lastQp;
    private Optional<double[]> last = Optional.empty();

    /** The solver for one quadratic form. */
    private record WarmQp(QuadraticForm form, ConvexSolver solver) {}

    /** Takes a program whose objective is ignored, and whose bounds are finite. Solves stop when the budget's time is up. */
    public ConvexSet(LinearProgram program, Budget budget) {
        this(
                program,
                IntStream.range(0, program.columnCount())
                        .mapToDouble(program::columnLower)
                        .toArray(),
                IntStream.range(0, program.columnCount())
                        .mapToDouble(program::columnUpper)
                        .toArray(),
                budget);
    }

    /** Takes any program, with a finite box that stands in for its missing bounds as a scale. */
    public ConvexSet(LinearProgram program, double[] lower, double[] upper, Budget budget) {
        this.program = program.toBuilder().sense(Sense.MINIMIZE).constant(0).build();
        this.lower = lower;
        this.upper = upper;
        this.budget = budget;
        middle = new double[lower.length];
        widths = new double[lower.length];
        Arrays.setAll(middle, j -> (lower[j] + upper[j]) / 2);
        Arrays.setAll(widths, j -> upper[j] > lower[j] ? upper[j] - lower[j] : 1);
        boolean simple = program.rowCount() <= 1
                && IntStream.range(0, lower.length)
                        .allMatch(j -> lower[j] == program.columnLower(j)
                                && upper[j] == program.columnUpper(j)
                                && lower[j] <= upper[j]);
        knapsack = simple ? new Knapsack(program, lower, upper) : null;
        gradientMethod = knapsack == null ? null : new ProjectedGradient(knapsack, widths, budget);
    }

    /**
     * Splits the maximised k + cᵀx + ½ xᵀQx so that g suits this set. With at most one row, g is a sum of squares that outweighs each row of
     * Q, and has a formula. With more a QP is needed anyway, and the flattest g gives the longest steps.
     */
    public DcDecomposition<double[]> split(double constant, double[] costs, QuadraticForm form) {
        QuadraticForm kept = knapsack != null
                ? diagonalShift(form)
                : ConcaveSplit.of(form).concave().times(-1);
        return new DcDecomposition<>(
                new QuadraticFunction(constant, costs, form.plus(kept)),
                new QuadraticFunction(0, new double[costs.length], kept));
    }

    private QuadraticForm diagonalShift(QuadraticForm form) {
        double[] shift = new double[lower.length];
        for (QuadraticEntry entry : form.entries()) {
            int i = entry.row();
            int j = entry.column();
            shift[i] += i == j ? -entry.value() : Math.abs(entry.value()) * widths[j] / widths[i];
            shift[j] += i == j ? 0 : Math.abs(entry.value()) * widths[i] / widths[j];
        }
        // With a row, the formula needs every coordinate curved.
        double least = program.rowCount() == 0
                ? 0
                : LEAST_SHIFT
                        * IntStream.range(0, shift.length)
                                .mapToDouble(j -> Math.abs(shift[j]) * widths[j] * widths[j])
                                .average()
                                .orElse(0);
        return QuadraticForm.of(IntStream.range(0, shift.length)
                .mapToObj(j -> new QuadraticEntry(j, j, Math.max(least / (widths[j] * widths[j]), shift[j])))
                .toList());
    }

    /** Returns the same set with solvers of its own, which stop with another budget. */
    public ConvexSet within(Budget other) {
        return new ConvexSet(program, lower, upper, other);
    }

    /** Returns a uniform point of the box. */
    public double[] uniform(RandomGenerator random) {
        double[] point = new double[lower.length];
        Arrays.setAll(point, j -> lower[j] + random.nextDouble() * (upper[j] - lower[j]));
        return point;
    }

    @Override
    public double[] coordinates(double[] point) {
        return point;
    }

    @Override
    public double[] lower() {
        return lower.clone();
    }

    @Override
    public double[] upper() {
        return upper.clone();
    }

    @Override
    public boolean contains(double[] point) {
        if (point.length != lower.length) {
            throw new IllegalArgumentException("a point has " + point.length + " values, not " + lower.length);
        }
        for (int j = 0; j < point.length; j++) {
            if (!(point[j] >= program.columnLower(j) && point[j] <= program.columnUpper(j))
                    || Double.isInfinite(point[j])) {
                return false;
            }
        }
        return program.rowCount() == 0 || IntStream.range(0, program.rowCount()).allMatch(i -> meets(i, point));
    }

    private boolean meets(int number, double[] point) {
        SparseVector row = program.row(number);
        double size = 0;
        for (int k = 0; k < row.size(); k++) {
            int j = row.index(k);
            size += Math.abs(row.value(k)) * (Math.abs(point[j]) + Math.min(1, widths[j]));
        }
        double value = row.dot(point);
        return Math.max(program.rowLower(number) - value, value - program.rowUpper(number))
                <= Tolerances.roundingError(size);
    }

    @Override
    public Optional<LocalSearch<double[]>> localSearch(DcDecomposition<double[]> objective, double tolerance) {
        if (knapsack != null
                && objective.f() instanceof QuadraticFunction f
                && objective.g() instanceof QuadraticFunction g
                && !f.equals(g)) {
            CoordinateAscent ascent = new CoordinateAscent(knapsack, f, g, budget);
            return Optional.of(start -> nearest(start).map(inside -> ascent.climb(inside, tolerance)));
        }
        return Optional.empty();
    }

    @Override
    public Optional<double[]> minimise(ConvexFunction<double[]> g, double[] slope, double accuracy) {
        if (g instanceof QuadraticFunction quadratic) {
            double[] costs = new double[lower.length];
            for (int j = 0; j < costs.length; j++) {
                costs[j] = quadratic.cost(j) - slope[j];
            }
            Optional<double[]> found =
                    knapsack != null && quadratic.isSeparable() && knapsack.takes(quadratic.diagonal())
                            ? knapsack.minimise(quadratic.diagonal(), costs)
                            : Optional.empty();
            return found.or(() -> {
                lastQp = lastQp != null && lastQp.form.equals(quadratic.form()) ? lastQp : warmQp(quadratic.form());
                return solve(lastQp.solver, costs);
            });
        }
        last = last.or(() -> nearest(middle)).map(start -> {
            double[] point = gradientMethod == null ? start : gradientMethod.minimise(g, slope, start, accuracy);
            return gradientMethod != null && gradientMethod.wasSolved()
                    ? point
                    : bundle().minimise(g, slope, List.of(), 1, point, accuracy, MAX_BUNDLE_STEPS);
        });
        return last.map(double[]::clone);
    }

    /** Returns the point of the set that is nearest to another, in widths of the box, or nothing if the set is empty. */
    public Optional<double[]> nearest(double[] point) {
        if (contains(point)) {
            return Optional.of(point.clone());
        }
        double[] curvatures =
                Arrays.stream(widths).map(width -> 1 / (width * width)).toArray();
        double[] costs = new double[point.length];
        Arrays.setAll(costs, j -> -curvatures[j] * point[j]);
        return Optional.ofNullable(knapsack)
                .flatMap(simple -> simple.minimise(curvatures, costs))
                .or(() -> {
                    if (projection == null) {
                        projection = warmQp(QuadraticForm.of(IntStream.range(0, costs.length)
                                .mapToObj(j -> new QuadraticEntry(j, j, curvatures[j]))
                                .toList()));
                    }
                    return solve(projection.solver, costs);
                });
    }

    private WarmQp warmQp(QuadraticForm form) {
        return new WarmQp(form, form.solver(program));
    }

    private Optional<double[]> solve(ConvexSolver solver, double[] costs) {
        for (int j = 0; j < costs.length; j++) {
            solver.setCost(j, costs[j]);
        }
        if (solver.solve(budget) != LpStatus.OPTIMAL) {
            return Optional.empty();
        }
        double[] point = solver.values();
        Arrays.setAll(point, j -> clamp(j, point[j]));
        return Optional.of(point);
    }

    ProximalBundle bundle() {
        bundle = bundle == null ? new ProximalBundle(this, budget) : bundle;
        return bundle;
    }

    /** Returns the rows and bounds. */
    public LinearProgram program() {
        return program;
    }

    double[] middle() {
        return middle;
    }

    /** Returns the width of each coordinate's range, with 1 for one that is fixed. */
    double[] widths() {
        return widths;
    }

    double clamp(int column, double value) {
        return Math.max(program.columnLower(column), Math.min(program.columnUpper(column), value)) + 0.0;
    }

    /** Returns a subgradient of g less a slope. */
    static double[] gradient(ConvexFunction<double[]> g, double[] slope, double[] point) {
        double[] own = g.subgradient(point);
        if (own.length != point.length) {
            throw new IllegalArgumentException("a subgradient of g has " + own.length + " values, not " + point.length);
        }
        double[] gradient = new double[own.length];
        for (int j = 0; j < own.length; j++) {
            gradient[j] = own[j] - slope[j];
        }
        return gradient;
    }
}
