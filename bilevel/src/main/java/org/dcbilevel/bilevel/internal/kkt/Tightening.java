package org.dcbilevel.bilevel.internal.kkt;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Prepares the KKT conditions of a nonconcave objective for a tree, whose bounds on a product are only as good as the
 * ranges of its factors. Every KKT point stays, with its value. Columns and rows keep their numbers, and new ones follow.
 */
final class Tightening {
    /** Past this many pairs, one LP for each takes longer than it saves. */
    private static final int MAX_PROBED = 1000;

    /** Fewer products with one factor are bounded better one by one. */
    private static final int LEAST_SUMMED = 3;

    private final KktModel model;
    private final Problem problem;
    private final LinearProgram stated;
    private final LinearProgram.Builder builder;
    private final QuadraticForm quadratic;

    /** Takes a model that maximises. The budget limits the time for finding ranges. */
    Tightening(KktModel model, Budget budget) {
        this.model = model;
        problem = model.problem();
        stated = model.program();
        builder = stated.toBuilder();
        List<QuadraticEntry> kept = new ArrayList<>();
        List<QuadraticEntry> nonconcave = new ArrayList<>();
        model.quadratic()
                .components()
                .forEach(part -> (part.times(-1).isConvex() ? kept : nonconcave).addAll(part.entries()));
        BitSet derived = problem.derived().columns();
        if (nonconcave.stream().anyMatch(entry -> entry.row() >= problem.columnCount() || derived.get(entry.row()))) {
            model.gaps().forEach(this::addWeakDuality);
        }
        if (!nonconcave.isEmpty() && model.sides().size() <= MAX_PROBED) {
            probe(budget);
        }
        kept.addAll(summed(nonconcave));
        quadratic = QuadraticForm.of(kept);
    }

    LinearProgram program() {
        return builder.build();
    }

    QuadraticForm quadratic() {
        return quadratic;
    }

    /** A gap of zero, with each product replaced by a plane below it, bounds the multipliers if the rows leave any room. */
    private void addWeakDuality(DualityGap gap) {
        Map<Integer, Double> terms = new TreeMap<>(gap.linear());
        double bound = 0;
        for (QuadraticEntry entry : gap.payments().plus(gap.shifts()).entries()) {
            int x = problem.isFollowerColumn(entry.row()) || entry.row() >= problem.columnCount()
                    ? entry.column()
                    : entry.row();
            int y = entry.row() + entry.column() - x;
            boolean fromBelow = Double.isFinite(stated.columnLower(y));
            double a = (entry.value() > 0) == fromBelow ? stated.columnLower(x) : stated.columnUpper(x);
            double b = problem.isFixed(x) ? 0 : fromBelow ? stated.columnLower(y) : stated.columnUpper(y);
            if (!Double.isFinite(a + b)) {
                return;
            }
            terms.merge(x, entry.value() * b, Double::sum);
            terms.merge(y, entry.value() * a, Double::sum);
            bound += entry.value() * a * b;
        }
        int row = builder.addRow(
                Double.NEGATIVE_INFINITY, bound + Tolerances.roundingError(Math.max(1, Math.abs(bound))));
        terms.forEach((column, coefficient) -> builder.addCoefficient(row, column, coefficient));
    }

    /** A multiplier is positive only while its side is tight and the opposite one is not, so one LP there bounds it. */
    private void probe(Budget budget) {
        SimplexSolver solver = new SimplexSolver(builder.build());
        IntStream.range(0, solver.columnCount()).forEach(j -> solver.setCost(j, 0));
        List<Slack> sides = model.sides();
        for (int k = 0; k < sides.size() && !budget.isOutOfTime(); k++) {
            Slack side = sides.get(k);
            int multiplier = model.multiplierColumn(k);
            int other = side.toUpper() ? k - 1 : k + 1;
            Slack opposite = new Slack(side.ofRow(), side.index(), !side.toUpper());
            boolean twoSided =
                    other >= 0 && other < sides.size() && sides.get(other).equals(opposite);
            double oppositeUpper = twoSided ? solver.columnUpper(model.multiplierColumn(other)) : 0;
            if (twoSided) {
                solver.setColumnBounds(model.multiplierColumn(other), 0, 0);
            }
            setBounds(solver, side, side.bound(stated), side.bound(stated));
            solver.setCost(multiplier, 1);
            LpStatus status = solver.solve(budget);
            double most = status == LpStatus.INFEASIBLE
                    ? 0
                    : status == LpStatus.OPTIMAL ? reach(solver) : Double.POSITIVE_INFINITY;
            solver.setCost(multiplier, 0);
            setBounds(
                    solver,
                    side,
                    Math.min(side.bound(stated), opposite.bound(stated)),
                    Math.max(side.bound(stated), opposite.bound(stated)));
            if (twoSided) {
                solver.setColumnBounds(model.multiplierColumn(other), 0, oppositeUpper);
            }
            solver.setColumnBounds(multiplier, 0, most);
            builder.setColumnBounds(multiplier, 0, most);
            if (twoSided && most > 0 && Double.isFinite(most)) {
                addHull(side, multiplier, most, Math.abs(opposite.bound(stated) - side.bound(stated)));
            }
        }
    }

    /** The margin keeps a bound that is nearly 0 from making a row of extreme coefficients. */
    private double reach(SimplexSolver solver) {
        return Math.max(0, solver.bound() - stated.constant()) * (1 + Tolerances.OPTIMALITY_GAP)
                + Tolerances.OPTIMALITY_GAP
                + Tolerances.roundingError(stated.constant());
    }

    private static void setBounds(SimplexSolver solver, Slack side, double lower, double upper) {
        if (side.ofRow()) {
            solver.setRowBounds(side.index(), lower, upper);
        } else {
            solver.setColumnBounds(side.index(), lower, upper);
        }
    }

    /** Of a slack and its multiplier one is zero, so their shares of their ranges add up to at most 1. */
    private void addHull(Slack side, int multiplier, double most, double width) {
        int row = builder.addRow(Double.NEGATIVE_INFINITY, 1 + (side.toUpper() ? -1 : 1) * side.bound(stated) / width);
        model.forEachTerm(side, (column, coefficient) -> builder.addCoefficient(row, column, coefficient / width));
        builder.addCoefficient(row, multiplier, 1 / most);
    }

    /** Gives the followers' columns that one of the leader's multiplies a column for their sum, as in a price times all sales. */
    private List<QuadraticEntry> summed(List<QuadraticEntry> entries) {
        List<QuadraticEntry> result = new ArrayList<>();
        Map<Integer, List<QuadraticEntry>> byPrice = new TreeMap<>();
        for (QuadraticEntry entry : entries) {
            boolean mixed = entry.row() < problem.columnCount()
                    && problem.isFollowerColumn(entry.row()) != problem.isFollowerColumn(entry.column());
            int price = problem.isFollowerColumn(entry.row()) ? entry.column() : entry.row();
            (mixed ? byPrice.computeIfAbsent(price, any -> new ArrayList<>()) : result).add(entry);
        }
        byPrice.forEach((price, products) -> {
            if (products.size() < LEAST_SUMMED || problem.isInteger(price)) {
                result.addAll(products);
                return;
            }
            double unit = Math.scalb(
                    1.0,
                    Math.getExponent(products.stream()
                            .mapToDouble(entry -> Math.abs(entry.value()))
                            .max()
                            .orElseThrow()));
            int sum = builder.addColumn(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
            int row = builder.addRow(0, 0);
            builder.addCoefficient(row, sum, -1);
            products.forEach(
                    entry -> builder.addCoefficient(row, entry.row() + entry.column() - price, entry.value() / unit));
            result.add(new QuadraticEntry(sum, price, unit));
        });
        return result;
    }
}
