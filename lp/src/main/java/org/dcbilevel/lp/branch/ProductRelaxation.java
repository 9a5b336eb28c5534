package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The terms that keep a maximised objective from being concave. Each gets a column that McCormick cuts hold below it, and
 * splitting a factor's range makes those cuts exact. The ranges come from one LP for each bound of a factor. One
 * factor needs a finite range; for the other, one finite bound will do if the first is integer.
 */
final class ProductRelaxation implements Separator {
    /** Past this many products the cuts cost more than a bound so weak is worth. */
    private static final int MAX_PRODUCTS = 2000;

    /** A range is split no nearer to its ends than this share, so that both parts shrink. */
    private static final double LEAST_PART = 0.2;

    private final LinearProgram original;
    private final BitSet integers;
    private final QuadraticForm concave;
    private final List<QuadraticEntry> products = new ArrayList<>();
    private final List<QuadraticRow> rows = new ArrayList<>();
    private final BitSet unbounded = new BitSet();
    private final LinearProgram program;
    private boolean bounded = true;

    ProductRelaxation(LinearProgram original, QuadraticForm objective, BitSet integers, Budget budget) {
        this.original = original;
        this.integers = integers;
        List<QuadraticEntry> kept = new ArrayList<>();
        for (QuadraticForm component : objective.components()) {
            boolean whole = component.times(-1).isConvex();
            for (QuadraticEntry entry : component.entries()) {
                (whole || (entry.row() == entry.column() && entry.value() < 0) ? kept : products).add(entry);
            }
        }
        LinearProgram extended = products.isEmpty() ? original : extend(budget);
        program = bounded ? extended : withoutObjective().build();
        concave = bounded ? QuadraticForm.of(kept) : QuadraticForm.ZERO;
        if (!bounded) {
            products.clear();
            rows.clear();
        }
    }

    /** Returns whether the relaxation bounds the objective. If not, it has none, and can only prove infeasibility. */
    boolean bounded() {
        return bounded;
    }

    /** Returns whether the objective is concave, so that nothing is relaxed. */
    boolean isExact() {
        return bounded && products.isEmpty();
    }

    LinearProgram program() {
        return program;
    }

    QuadraticForm concave() {
        return concave;
    }

    @Override
    public void separate(Subproblem node) {
        for (int k = 0; k < rows.size(); k++) {
            if (excess(node, k) > 0 || node.isUnbounded()) {
                rows.get(k).separate(node);
            }
        }
    }

    /** Splits a factor of the product that is overestimated most, unless rounding explains all errors. */
    List<Restriction> split(Subproblem node) {
        return split(node, k -> excess(node, k));
    }

    /**
     * Likewise, among the products with an unbounded factor. Their planes say next to nothing until the other is fixed, and
     * a ray proves nothing either.
     */
    List<Restriction> splitUnbounded(Subproblem node) {
        return split(node, k -> !unbounded.get(k) ? 0 : node.isUnbounded() ? 1 : excess(node, k));
    }

    private List<Restriction> split(Subproblem node, IntToDoubleFunction urgency) {
        int column = -1;
        double largest = 0;
        for (int k = 0; k < products.size(); k++) {
            int x = products.get(k).row();
            int y = products.get(k).column();
            int wider = shareLeft(node, x) >= shareLeft(node, y) ? x : y;
            double score = urgency.applyAsDouble(k);
            if (score > largest && shareLeft(node, wider) > Tolerances.IMPROVEMENT) {
                largest = score;
                column = wider;
            }
        }
        if (column < 0) {
            return List.of();
        }
        double lower = node.lower(column);
        double upper = node.upper(column);
        double margin = LEAST_PART * (upper - lower);
        double at = Math.max(lower + margin, Math.min(upper - margin, node.value(column)));
        boolean whole = integers.get(column);
        Restriction below = Restriction.ofColumn(column, lower, whole ? Math.floor(at) : at);
        Restriction above = Restriction.ofColumn(column, whole ? Math.floor(at) + 1 : at, upper);
        return node.value(column) <= at ? List.of(below, above) : List.of(above, below);
    }

    private double excess(Subproblem node, int product) {
        QuadraticEntry entry = products.get(product);
        double term = factor(entry) * node.value(entry.row()) * node.value(entry.column());
        return node.value(original.columnCount() + product) - term - Tolerances.roundingError(term);
    }

    private double shareLeft(Subproblem node, int column) {
        double width = node.upper(column) - node.lower(column);
        double range = program.columnUpper(column) - program.columnLower(column);
        return width > 0 && Double.isFinite(range) ? width / range : 0;
    }

    private static double factor(QuadraticEntry entry) {
        return entry.row() == entry.column() ? entry.value() / 2 : entry.value();
    }

    private LinearProgram extend(Budget budget) {
        bounded = products.size() <= MAX_PRODUCTS;
        LinearProgram.Builder builder = original.toBuilder();
        SimplexSolver solver =
                new SimplexSolver(withoutObjective().sense(Sense.MAXIMIZE).build());
        double[] lower = new double[original.columnCount()];
        double[] upper = new double[original.columnCount()];
        for (int j : QuadraticForm.of(products).columns()) {
            if (bounded) {
                lower[j] = -reach(solver, j, -1, -original.columnLower(j), budget);
                upper[j] = reach(solver, j, 1, original.columnUpper(j), budget);
                bounded = Double.isFinite(lower[j]) || Double.isFinite(upper[j]);
                builder.setColumnBounds(j, lower[j], upper[j]);
            }
        }
        for (int k = 0; bounded && k < products.size(); k++) {
            QuadraticEntry entry = products.get(k);
            int x = entry.row();
            int y = entry.column();
            unbounded.set(k, Double.isInfinite(upper[x] - lower[x] + upper[y] - lower[y]));
            bounded = !unbounded.get(k)
                    || IntStream.of(x, y).anyMatch(j -> integers.get(j) && Double.isFinite(upper[j] - lower[j]));
            double highest = unbounded.get(k)
                    ? Double.POSITIVE_INFINITY
                    : DoubleStream.of(
                                    lower[x] * lower[y], lower[x] * upper[y], upper[x] * lower[y], upper[x] * upper[y])
                            .map(corner -> factor(entry) * corner)
                            .max()
                            .orElseThrow();
            int column = builder.addColumn(Double.NEGATIVE_INFINITY, highest + Tolerances.roundingError(highest), 1);
            rows.add(new QuadraticRow(
                    QuadraticForm.ZERO, QuadraticForm.of(List.of(entry)).times(-1), Map.of(column, 1.0), 0));
        }
        return builder.build();
    }

    /** Returns a proved limit on {@code sign} times a column. */
    private double reach(SimplexSolver solver, int column, double sign, double stated, Budget budget) {
        solver.setCost(column, sign);
        boolean solved = solver.solve(budget) == LpStatus.OPTIMAL;
        double reach = solved ? solver.bound() + Tolerances.roundingError(solver.bound()) : stated;
        solver.setCost(column, 0);
        return Math.min(stated, integers.get(column) ? Math.floor(reach + Splitter.VIOLATION) : reach);
    }

    private LinearProgram.Builder withoutObjective() {
        LinearProgram.Builder builder = original.toBuilder().constant(0);
        for (int j = 0; j < original.columnCount(); j++) {
            builder.setCost(j, 0);
        }
        return builder;
    }
}
