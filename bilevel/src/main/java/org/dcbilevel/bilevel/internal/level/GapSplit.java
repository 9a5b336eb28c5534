package org.dcbilevel.bilevel.internal.level;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.kkt.DualityGap;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.level.ProductCoordinates.Factor;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.dcsearch.FeasibleSet;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The paper's split Φ = f - g at one μ, from xY = ¼(x + Y)² - ¼(x - Y)², and the polyhedron as the set on which its g
 * is minimised. A vector holds the {@link ProductCoordinates}, and then the point. Not safe to share among threads.
 *
 * <pre>
 * f = (μ/4)‖x - Y‖² + the convex part of F
 * g = (μ/4)‖x + Y‖² - the concave part of F + μ yᵀHy + linear terms
 * </pre>
 */
final class GapSplit implements FeasibleSet<double[]> {
    private final List<Factor> factors;
    private final int offset;
    private final Quadratic f;
    private final Quadratic g;

    /** What the solver's objective is multiplied by, which keeps its coefficients near 1 at any μ. */
    private final double scale;

    private final ConvexSolver solver;
    private final Budget budget;

    /** A convex quadratic function of as many coordinates as it has costs. */
    private record Quadratic(double constant, double[] costs, QuadraticForm form) implements ConvexFunction<double[]> {
        @Override
        public double value(double[] vector) {
            double sum = constant + form.valueAt(vector);
            for (int j = 0; j < costs.length; j++) {
                sum += costs[j] * vector[j];
            }
            return sum;
        }

        @Override
        public double[] subgradient(double[] vector) {
            double[] gradient = costs.clone();
            form.addGradient(vector, gradient);
            return gradient;
        }
    }

    GapSplit(KktModel model, ConcaveSplit objective, ProductCoordinates products, double penalty, Budget budget) {
        this.budget = budget;
        factors = products.factors();
        offset = factors.size();
        f = convexPart(model, objective.convex(), products, penalty);
        g = concavePart(model, objective.concave(), products.rest(), penalty);
        scale = 1 / Math.max(1, penalty);
        solver = g.form.times(scale).solver(program(model.program()));
    }

    DcDecomposition<double[]> decomposition() {
        return new DcDecomposition<>(f, g);
    }

    private Quadratic convexPart(KktModel model, QuadraticForm convex, ProductCoordinates products, double penalty) {
        int[] place = new int[model.problem().columnCount()];
        double[] middle = new double[place.length];
        for (int j : convex.columns()) {
            place[j] = products.placeOf(j);
            middle[j] = factors.get(place[j]).middle();
        }
        double[] slope = new double[place.length];
        convex.addGradient(middle, slope);
        double[] costs = new double[offset];
        for (int j : convex.columns()) {
            costs[place[j]] = slope[j] * factors.get(place[j]).unit();
        }
        List<QuadraticEntry> entries = squares(-1, penalty);
        for (QuadraticEntry entry : convex.entries()) {
            int row = place[entry.row()];
            int column = place[entry.column()];
            double units = factors.get(row).unit() * factors.get(column).unit();
            entries.add(new QuadraticEntry(row, column, units * entry.value()));
        }
        return new Quadratic(convex.valueAt(middle), costs, QuadraticForm.of(entries));
    }

    private Quadratic concavePart(KktModel model, QuadraticForm concave, List<DualityGap> rest, double penalty) {
        LinearProgram program = model.program();
        double constant = -program.constant();
        double[] costs = new double[offset + program.columnCount()];
        IntStream.range(0, program.columnCount()).forEach(j -> costs[offset + j] = -program.cost(j));
        List<QuadraticEntry> entries = squares(1, penalty);
        addMoved(concave.times(-1), entries);
        for (DualityGap gap : rest) {
            gap.linear().forEach((column, coefficient) -> costs[offset + column] += penalty * coefficient);
            addMoved(gap.curvature().times(penalty), entries);
        }
        int p = offset / 2;
        for (int k = 0; k < p; k++) {
            Factor x = factors.get(k);
            Factor y = factors.get(p + k);
            costs[k] = penalty * y.offset() * x.unit();
            costs[p + k] = penalty * x.offset() * y.unit();
            constant += penalty * x.offset() * y.offset();
        }
        return new Quadratic(constant, costs, QuadraticForm.of(entries));
    }

    /** Returns the entries of (μ/4)‖x + sign·Y‖², for the products that the gap holds. */
    private List<QuadraticEntry> squares(int sign, double penalty) {
        List<QuadraticEntry> entries = new ArrayList<>();
        int p = offset / 2;
        for (int k = 0; k < p; k++) {
            if (!factors.get(p + k).terms().isEmpty()) {
                entries.add(new QuadraticEntry(k, k, penalty / 2));
                entries.add(new QuadraticEntry(p + k, p + k, penalty / 2));
                entries.add(new QuadraticEntry(p + k, k, sign * penalty / 2));
            }
        }
        return entries;
    }

    private void addMoved(QuadraticForm form, List<QuadraticEntry> entries) {
        for (QuadraticEntry entry : form.entries()) {
            entries.add(new QuadraticEntry(offset + entry.row(), offset + entry.column(), entry.value()));
        }
    }

    /** Returns the polyhedron with a column and a row for each factor, which keeps the Hessian sparse. */
    private LinearProgram program(LinearProgram polyhedron) {
        LinearProgram.Builder builder = LinearProgram.builder();
        factors.forEach(any -> builder.addColumn(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0));
        for (int j = 0; j < polyhedron.columnCount(); j++) {
            builder.addColumn(polyhedron.columnLower(j), polyhedron.columnUpper(j), scale * g.costs[offset + j]);
        }
        for (int i = 0; i < polyhedron.rowCount(); i++) {
            int[] columns = Arrays.stream(polyhedron.row(i).indices())
                    .map(j -> offset + j)
                    .toArray();
            builder.addRow(
                    polyhedron.rowLower(i),
                    polyhedron.rowUpper(i),
                    columns,
                    polyhedron.row(i).values());
        }
        for (int k = 0; k < offset; k++) {
            Factor factor = factors.get(k);
            int row = builder.addRow(factor.middle(), factor.middle());
            builder.addCoefficient(row, k, -factor.unit());
            factor.terms().forEach((column, coefficient) -> builder.addCoefficient(row, offset + column, coefficient));
        }
        return builder.build();
    }

    @Override
    public double[] coordinates(double[] point) {
        double[] vector = new double[offset + point.length];
        Arrays.setAll(vector, k -> k < offset ? factors.get(k).coordinate(point) : point[k - offset]);
        return vector;
    }

    @Override
    public double[] lower() {
        return factors.stream().mapToDouble(factor -> -factor.radius()).toArray();
    }

    @Override
    public double[] upper() {
        return factors.stream().mapToDouble(Factor::radius).toArray();
    }

    /** The active-set method is exact, so it meets any accuracy. */
    @Override
    public Optional<double[]> minimise(ConvexFunction<double[]> own, double[] slope, double accuracy) {
        for (int k = 0; k < offset; k++) {
            solver.setCost(k, scale * (g.costs[k] - slope[k]));
        }
        return solver.solve(budget) == LpStatus.OPTIMAL
                ? Optional.of(Arrays.copyOfRange(solver.values(), offset, solver.columnCount()))
                : Optional.empty();
    }
}
