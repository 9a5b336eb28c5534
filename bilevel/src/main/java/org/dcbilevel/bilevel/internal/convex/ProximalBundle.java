package org.dcbilevel.bilevel.internal.convex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Vectors;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The proximal bundle method (Kiwiel, 1990), for convex functions with kinks on a polyhedron. It minimises g less a slope, plus the
 * highest of some excesses where that is positive. Tangents stand for each, in one warm QP that also keeps the step short. A
 * step that gains too little adds tangents at its end. Coordinates are measured in widths of the set's box.
 */
final class ProximalBundle {
    /** The share of the promised gain that moves the centre, and the share that doubles the step. */
    private static final double SUFFICIENT = 0.1;

    private static final double GOOD = 0.5;

    /** The first and the longest step, in widths of the box. */
    private static final double FIRST_LENGTH = 10;

    private static final double LONGEST = 1e4;

    /** The failed steps in a row after which each further one shortens the next. */
    private static final int FAILURES = 4;

    private static final double SHORTER = 0.7;

    /** The most excesses that get a tangent after one step. */
    private static final int CUTS_PER_STEP = 8;

    private static final int OF_G = -1;

    private final ConvexSet set;
    private final Budget budget;
    private final int size;
    private final double[] middle;
    private final double[] widths;
    private final ConvexSolver solver;
    private final int firstCut;

    /** For each cut, the number of its excess. */
    private final List<Integer> owners = new ArrayList<>();

    private ConvexFunction<double[]> g = new QuadraticFunction(0, new double[0], QuadraticForm.ZERO);
    private double[] slope = {};
    private List<ConvexFunction<double[]>> excesses = List.of();

    /** The cuts state (value - origin) / unit, which keeps their numbers near 1. */
    private double unit = 1;

    private double origin;
    private double excessUnit = 1;

    /** A point, with its value and each excess there. */
    private record Sample(double[] point, double value, double[] excesses) {}

    ProximalBundle(ConvexSet set, Budget budget) {
        this.set = set;
        this.budget = budget;
        LinearProgram program = set.program();
        size = program.columnCount();
        middle = set.middle();
        widths = set.widths();
        LinearProgram.Builder builder = LinearProgram.builder();
        List<QuadraticEntry> squares = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            builder.addColumn(
                    (program.columnLower(j) - middle[j]) / widths[j],
                    (program.columnUpper(j) - middle[j]) / widths[j],
                    0);
            squares.add(new QuadraticEntry(j, j, 1));
        }
        builder.addColumn(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
        builder.addColumn(0, Double.POSITIVE_INFINITY, 0);
        for (int i = 0; i < program.rowCount(); i++) {
            SparseVector row = program.row(i);
            double[] values = new double[row.size()];
            Arrays.setAll(values, k -> row.value(k) * widths[row.index(k)]);
            double largest = Arrays.stream(values)
                    .map(Math::abs)
                    .filter(value -> value > 0)
                    .max()
                    .orElse(1);
            Arrays.setAll(values, k -> values[k] / largest);
            double shift = row.dot(middle);
            builder.addRow(
                    (program.rowLower(i) - shift) / largest,
                    (program.rowUpper(i) - shift) / largest,
                    row.indices(),
                    values);
        }
        firstCut = program.rowCount();
        solver = QuadraticForm.of(squares).solver(builder.build());
    }

    /**
     * Returns the lowest point that it finds within some steps, from a point of the set.
     *
     * @param scale about how much an excess changes across the box
     */
    double[] minimise(
            ConvexFunction<double[]> function,
            double[] less,
            List<ConvexFunction<double[]>> penalised,
            double scale,
            double[] start,
            double accuracy,
            int maxSteps) {
        g = function;
        slope = less;
        excesses = penalised;
        excessUnit = scale;
        Sample centre = sample(start);
        if (!Double.isFinite(centre.value) || !begin(centre)) {
            return start;
        }
        double length = FIRST_LENGTH;
        boolean stretched = false;
        for (int step = 0, failures = 0; step < maxSteps && solve(centre.point, length); step++) {
            double promise = centre.value - origin - unit * solver.value(size) - excessUnit * solver.value(size + 1);
            double[] point = new double[size];
            Arrays.setAll(point, j -> set.clamp(j, middle[j] + widths[j] * solver.value(j)));
            Sample trial = sample(point);
            double gain = centre.value - trial.value;
            if (promise <= Math.max(accuracy, Tolerances.roundingError(unit) / 1000)) {
                centre = gain > 0 ? trial : centre;
                // A short step promises little wherever it is, so a longer one must agree.
                if (stretched || length >= FIRST_LENGTH) {
                    break;
                }
                stretched = true;
                length *= 10;
            } else if (gain >= SUFFICIENT * promise) {
                centre = trial;
                failures = 0;
                stretched = false;
                length = gain >= GOOD * promise ? Math.min(LONGEST, 2 * length) : length;
            } else if (++failures >= FAILURES) {
                length *= SHORTER;
            }
            if (!Double.isFinite(trial.value) || !refine(trial)) {
                length /= 4;
            }
        }
        return centre.point;
    }

    /** Drops all cuts, as their functions have changed. The excesses that bound last are likely to bind again. */
    private boolean begin(Sample centre) {
        int[] again = owners.stream()
                .mapToInt(Integer::intValue)
                .filter(owner -> owner != OF_G && owner < excesses.size())
                .distinct()
                .filter(owner -> centre.excesses[owner] > -0.1 * excessUnit)
                .toArray();
        solver.removeRows(IntStream.range(firstCut, solver.rowCount()).toArray());
        owners.clear();
        double[] gradient = ConvexSet.gradient(g, slope, centre.point);
        double steepest = IntStream.range(0, size)
                .mapToDouble(j -> Math.max(Math.abs(gradient[j]), Math.abs(slope[j])) * widths[j])
                .max()
                .orElse(0);
        unit = steepest > 0 ? steepest : excessUnit;
        origin = g.value(centre.point) - Vectors.dot(slope, centre.point);
        Arrays.stream(again).forEach(owner -> cut(owner, centre));
        return Double.isFinite(unit) && Double.isFinite(LONGEST * excessUnit / unit) && cut(OF_G, centre);
    }

    private boolean solve(double[] centre, double length) {
        for (int j = 0; j < size; j++) {
            solver.setCost(j, (middle[j] - centre[j]) / widths[j]);
        }
        solver.setCost(size, length);
        solver.setCost(size + 1, length * excessUnit / unit);
        return !budget.isOutOfTime() && solver.solve(budget) == LpStatus.OPTIMAL;
    }

    /** Adds the tangents that the model misses most at a trial. Returns false if a function has none there. */
    private boolean refine(Sample trial) {
        double modelled = excessUnit * solver.value(size + 1);
        boolean missesG = valueOfG(trial.point) - unit * solver.value(size) > Tolerances.roundingError(unit) / 1000;
        int[] missed = IntStream.range(0, excesses.size())
                .filter(i -> trial.excesses[i] > modelled + Tolerances.roundingError(excessUnit) / 1000)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -trial.excesses[i]))
                .limit(CUTS_PER_STEP)
                .mapToInt(Integer::intValue)
                .toArray();
        if (owners.size() > 4 * size + 4 * CUTS_PER_STEP) {
            int[] slack = IntStream.range(firstCut, solver.rowCount())
                    .filter(i -> solver.dual(i) == 0)
                    .toArray();
            solver.removeRows(slack);
            for (int k = slack.length - 1; k >= 0; k--) {
                owners.remove(slack[k] - firstCut);
            }
        }
        boolean found = !missesG || cut(OF_G, trial);
        for (int owner : missed) {
            found &= cut(owner, trial);
        }
        return found;
    }

    private boolean cut(int owner, Sample at) {
        double[] gradient = owner == OF_G
                ? ConvexSet.gradient(g, slope, at.point)
                : excesses.get(owner).subgradient(at.point);
        double scale = owner == OF_G ? unit : excessUnit;
        double side = -(owner == OF_G ? valueOfG(at.point) : at.excesses[owner]) / scale;
        int[] columns = IntStream.concat(
                        IntStream.range(0, size).filter(j -> gradient[j] != 0),
                        IntStream.of(owner == OF_G ? size : size + 1))
                .toArray();
        double[] values = new double[columns.length];
        values[columns.length - 1] = -1;
        for (int k = 0; k < columns.length - 1; k++) {
            int j = columns[k];
            values[k] = gradient[j] * widths[j] / scale;
            side += gradient[j] * (at.point[j] - middle[j]) / scale;
        }
        if (!Double.isFinite(side)) {
            return false;
        }
        solver.addRow(Double.NEGATIVE_INFINITY, side, columns, values);
        owners.add(owner);
        return true;
    }

    private double valueOfG(double[] point) {
        return g.value(point) - Vectors.dot(slope, point) - origin;
    }

    private Sample sample(double[] point) {
        double[] values = new double[excesses.size()];
        double highest = 0;
        for (int i = 0; i < values.length; i++) {
            values[i] = excesses.get(i).value(point);
            highest = Math.max(highest, values[i]);
        }
        return new Sample(point, g.value(point) - Vectors.dot(slope, point) + highest, values);
    }
}
