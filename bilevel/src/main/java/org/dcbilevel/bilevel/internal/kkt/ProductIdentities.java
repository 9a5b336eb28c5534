package org.dcbilevel.bilevel.internal.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.DerivedColumns;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Removes products, such as a price times a quantity, from the leader's objective. It adds multiples of two kinds of
 * identity that hold at every KKT point. With the net multipliers m of the rows and r of the bounds, they are
 *
 * <pre>
 * y_j (Hy + d + Cx - B'm - r)_j = 0  for each column j, with the weight α_j
 * m_i (Ax + By - b)_i = 0            for each row i, with the weight β_i
 * </pre>
 *
 * where r_j y_j and m_i b_i are linear, since a multiplier is zero unless its side is tight. The product m_i y_j is gone
 * if α_j - β_i is its coefficient over B_ij. So the weights are potentials on the graph of B, and one walk finds them up to
 * a constant in each connected part. That constant is chosen to remove the products with x.
 */
final class ProductIdentities {
    /** The relative difference up to which two weights or terms differ only by rounding. */
    private static final double SAME = 1e-12;

    private final Problem problem;
    private final LinearProgram program;
    private final Multipliers multipliers;
    private final double sign;

    /** The objective's terms by their place, with the net multiplier of row i as column {@code firstRow + i}. */
    private final Map<Long, Double> terms = new LinkedHashMap<>();

    private final int firstRow;

    /** α by column, and then β by row. */
    private final double[] weights;

    private final BitSet reached = new BitSet();
    private final double[] costs;
    private double constant;

    /** A function of the columns of a {@link KktModel}. */
    record Objective(double constant, double[] costs, QuadraticForm quadratic) {}

    /** A product with a leader's column, and the constant that removes it. A tree can close the gap of a harmless one. */
    private record Target(double shift, boolean payment, boolean harmless) {}

    private ProductIdentities(Problem problem, Multipliers multipliers) {
        this.problem = problem;
        this.multipliers = multipliers;
        program = problem.program();
        sign = problem.follower().sense().sign();
        firstRow = problem.columnCount();
        weights = new double[firstRow + program.rowCount()];
        costs = new double[multipliers.columnCount()];
        IntStream.range(0, firstRow).forEach(j -> costs[j] = program.cost(j));
        constant = program.constant();
    }

    /** Returns an objective that is the leader's at every KKT point. Products with a fixed column have become linear. */
    static Objective apply(Problem problem, Multipliers multipliers) {
        return new ProductIdentities(problem, multipliers).objective();
    }

    private Objective objective() {
        if (problem.quadratic().times(program.sense().sign()).isConvex()) {
            return folded(problem.quadratic().entries());
        }
        Map<Integer, DerivedColumns.RowDual> duals = new HashMap<>();
        problem.derived().duals().forEach(dual -> duals.put(dual.column(), dual));
        for (QuadraticEntry entry : problem.quadratic().entries()) {
            DerivedColumns.RowDual dual = duals.get(entry.row());
            if (dual == null || duals.containsKey(entry.column())) {
                add(entry.row(), entry.column(), entry.value());
            } else {
                add(firstRow + dual.row(), entry.column(), entry.value() * dual.factor() * sign);
            }
        }
        problem.blocks().forEach(this::simplify);
        List<QuadraticEntry> entries = new ArrayList<>();
        terms.forEach((place, value) -> {
            int high = (int) (place / weights.length);
            int low = (int) (place % weights.length);
            if (high < firstRow) {
                entries.add(new QuadraticEntry(high, low, value));
            } else {
                multipliers.forEach(
                        true,
                        high - firstRow,
                        (column, side, bound) -> entries.add(new QuadraticEntry(column, low, side * value)));
            }
        });
        return folded(entries);
    }

    private Objective folded(List<QuadraticEntry> entries) {
        List<QuadraticEntry> kept = new ArrayList<>();
        for (QuadraticEntry entry : entries) {
            int fixed = isFixed(entry.row()) ? entry.row() : entry.column();
            int other = entry.row() + entry.column() - fixed;
            if (!isFixed(fixed)) {
                kept.add(entry);
            } else if (fixed == other) {
                constant += entry.value() * program.columnLower(fixed) * program.columnLower(fixed) / 2;
            } else {
                addCost(other, entry.value() * program.columnLower(fixed));
            }
        }
        return new Objective(constant, costs, QuadraticForm.of(kept));
    }

    private void simplify(Problem.Block block) {
        Map<Integer, List<QuadraticEntry>> payments = block.quadratic().entries().stream()
                .filter(entry -> !problem.isFollowersOwn(entry) && !isFixed(entry.row()) && !isFixed(entry.column()))
                .collect(Collectors.groupingBy(
                        entry -> problem.isFollowerColumn(entry.row()) ? entry.row() : entry.column()));
        boolean priced = false;
        for (int root : IntStream.concat(
                        block.columns().stream().mapToInt(Integer::intValue),
                        block.rows().stream().mapToInt(i -> firstRow + i))
                .toArray()) {
            if (!reached.get(root) && !isFixed(root)) {
                priced |= weigh(root, payments);
            }
        }
        QuadraticForm added = block.quadratic()
                .withValues(entry -> sign * entry.value() * sum(weights[entry.row()], weights[entry.column()]));
        // Without a dual to gain, a product is not worth curvature of the wrong sign.
        if (!priced
                && !added.filter(problem::isFollowersOwn)
                        .times(program.sense().sign())
                        .isConvex()) {
            return;
        }
        added.entries().forEach(entry -> add(entry.row(), entry.column(), entry.value()));
        for (int j : block.columns()) {
            addCost(j, weights[j] * sign * problem.follower().costs()[j]);
            multipliers.forEach(false, j, (column, side, bound) -> addCost(column, -weights[j] * side * bound));
        }
        for (int i : block.rows()) {
            double beta = weights[firstRow + i];
            SparseVector row = program.row(i);
            for (int k = 0; k < row.size(); k++) {
                add(firstRow + i, row.index(k), row.value(k) * sum(beta, -weights[row.index(k)]));
            }
            multipliers.forEach(true, i, (column, side, bound) -> addCost(column, -beta * side * bound));
        }
    }

    /** Sets the weights of a connected part, and returns whether they remove a product with a dual. */
    private boolean weigh(int root, Map<Integer, List<QuadraticEntry>> payments) {
        List<Integer> part = new ArrayList<>(List.of(root));
        List<Target> targets = new ArrayList<>();
        reached.set(root);
        boolean consistent = true;
        boolean priced = false;
        for (int next = 0; next < part.size(); next++) {
            int node = part.get(next);
            boolean isRow = node >= firstRow;
            SparseVector line = isRow ? program.row(node - firstRow) : program.column(node);
            for (int k = 0; k < line.size(); k++) {
                int other = line.index(k) + (isRow ? 0 : firstRow);
                if (isRow ? isFixed(other) : !problem.isFollowerRow(line.index(k))) {
                    continue;
                }
                double step = term(node, other) / line.value(k);
                priced |= step != 0;
                double wanted = sum(weights[node], isRow ? step : -step);
                if (isRow && !problem.isFollowerColumn(other)) {
                    targets.add(new Target(-wanted, false, isHarmless(node - firstRow, other) && step == 0));
                } else if (reached.get(other)) {
                    consistent &= sum(weights[other], -wanted) == 0;
                } else {
                    reached.set(other);
                    weights[other] = wanted;
                    part.add(other);
                }
            }
            for (QuadraticEntry entry : payments.getOrDefault(node, List.of())) {
                targets.add(new Target(
                        -sum(weights[node], term(entry.row(), entry.column()) / (sign * entry.value())), true, false));
            }
        }
        OptionalDouble shift = consistent ? shift(part, targets, priced) : OptionalDouble.empty();
        part.forEach(node -> weights[node] = shift.isPresent() ? sum(weights[node], shift.getAsDouble()) : 0);
        return priced && shift.isPresent();
    }

    /**
     * A multiplier's range is seldom finite, so its products must all go. Those of a payment must too, unless they are the
     * price of removing a dual's.
     */
    private OptionalDouble shift(List<Integer> part, List<Target> targets, boolean priced) {
        double[] needed = targets.stream()
                .filter(target -> !target.harmless() && !(priced && target.payment()))
                .mapToDouble(Target::shift)
                .toArray();
        if (needed.length > 0) {
            return Arrays.stream(needed).allMatch(shift -> sum(shift, -needed[0]) == 0)
                    ? OptionalDouble.of(needed[0])
                    : OptionalDouble.empty();
        }
        if (!priced) {
            return OptionalDouble.empty();
        }
        double[] wished = targets.stream().mapToDouble(Target::shift).sorted().toArray();
        if (wished.length > 0) {
            return OptionalDouble.of(commonest(wished));
        }
        // Then every α has the sign that keeps the follower's curvature on the leader's side.
        double toMinimise = program.sense().sign();
        return part.stream()
                .filter(node -> node < firstRow)
                .mapToDouble(node -> -toMinimise * weights[node])
                .max()
                .stream()
                .map(shift -> toMinimise * shift)
                .findAny();
    }

    private static double commonest(double[] sorted) {
        int best = 0;
        int longest = 0;
        for (int start = 0, end = 0; end < sorted.length; end++) {
            start = sum(sorted[end], -sorted[start]) == 0 ? start : end;
            if (end - start > longest) {
                longest = end - start;
                best = start;
            }
        }
        return sorted[best];
    }

    /** A tree fixes a bounded integer, and cuts from a multiplier's bound, which that of an equation lacks. */
    private boolean isHarmless(int row, int column) {
        return !multipliers.isEquation(row)
                && problem.isInteger(column)
                && Double.isFinite(program.columnUpper(column) - program.columnLower(column));
    }

    private boolean isFixed(int node) {
        return node < firstRow && problem.isFixed(node);
    }

    private double term(int one, int other) {
        return terms.getOrDefault(place(one, other), 0.0);
    }

    private void add(int one, int other, double value) {
        if (value != 0) {
            terms.merge(place(one, other), value, ProductIdentities::sum);
        }
    }

    private void addCost(int column, double cost) {
        costs[column] = sum(costs[column], cost);
    }

    private long place(int one, int other) {
        return (long) Math.max(one, other) * weights.length + Math.min(one, other);
    }

    /** What cancels to rounding is 0. */
    private static double sum(double one, double other) {
        return Math.abs(one + other) <= SAME * Math.abs(one) ? 0 : one + other;
    }
}
