package org.dcbilevel.bilevel.internal.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.DerivedColumns;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.branch.Pair;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The KKT conditions of a continuous follower, joined to the rows of both levels. A point of this polyhedron is bilevel
 * feasible exactly when each {@link #pairs pair} has a zero. Immutable.
 *
 * <p>The problem's columns and rows keep their numbers. After the columns come a multiplier for each side of a follower's
 * inequality, in the order of the pairs, and a free one for each equation. After the rows comes one for each of the
 * follower's columns, which says that the multipliers explain the slope of its objective, and then one for each dual
 * that the leader uses, which ties it to its multipliers.
 */
public final class KktModel {
    private final Problem problem;
    private final Multipliers multipliers;
    private final List<Slack> sides;
    private final List<DualityGap> gaps;
    private final LinearProgram program;
    private final QuadraticForm quadratic;

    /** Takes one term of a linear function. */
    @FunctionalInterface
    public interface TermConsumer {
        /** Takes the term. */
        void accept(int column, double coefficient);
    }

    /** Derives the model of a problem, whose follower must be continuous and convex. */
    public KktModel(Problem problem) {
        this.problem = problem;
        multipliers = new Multipliers(problem);
        sides = multipliers.constraints().subList(0, multipliers.sideCount());
        LinearProgram.Builder builder = problem.program().toBuilder();
        addStationarity(builder);
        gaps = problem.blocks().stream().map(this::gapOf).toList();
        for (DerivedColumns.RowDual dual : problem.derived().duals()) {
            int row = builder.addRow("is_" + problem.program().columnName(dual.column()), 0, 0);
            builder.addCoefficient(row, dual.column(), -1);
            double factor = dual.factor() * problem.follower().sense().sign();
            multipliers.forEach(
                    true, dual.row(), (column, sign, bound) -> builder.addCoefficient(row, column, factor * sign));
        }
        ProductIdentities.Objective objective = ProductIdentities.apply(problem, multipliers);
        builder.constant(objective.constant());
        IntStream.range(0, builder.columnCount())
                .forEach(j -> builder.setCost(j, objective.costs()[j]));
        quadratic = objective.quadratic();
        program = builder.build();
    }

    private KktModel(KktModel model, Tightening tightening) {
        problem = model.problem;
        multipliers = model.multipliers;
        sides = model.sides;
        gaps = model.gaps;
        program = tightening.program();
        quadratic = tightening.quadratic();
    }

    /** Returns a model with the same KKT points and further rows and columns, on which a tree bounds products better. */
    public KktModel tightened(Budget budget) {
        return new KktModel(this, new Tightening(this, budget));
    }

    /** Returns the problem that the model was derived from. */
    public Problem problem() {
        return problem;
    }

    /** Returns the polyhedron, with the linear part of an objective that is the leader's wherever the pairs hold. */
    public LinearProgram program() {
        return program;
    }

    /** Returns the multipliers' columns and their rows alone, without costs: the dual of a linear follower. */
    public LinearProgram multiplierProgram() {
        LinearProgram.Builder builder = LinearProgram.builder().sense(program.sense());
        int firstRow = problem.program().rowCount();
        IntStream.range(firstRow, program.rowCount())
                .forEach(i -> builder.addRow(program.rowLower(i), program.rowUpper(i)));
        for (int j = problem.columnCount(); j < program.columnCount(); j++) {
            int column = builder.addColumn(program.columnLower(j), program.columnUpper(j), 0);
            SparseVector entries = program.column(j);
            for (int k = 0; k < entries.size(); k++) {
                builder.addCoefficient(entries.index(k) - firstRow, column, entries.value(k));
            }
        }
        return builder.build();
    }

    /** Returns the quadratic part of the objective. */
    public QuadraticForm quadratic() {
        return quadratic;
    }

    /** Returns that objective at a point. */
    public double objectiveAt(double[] point) {
        return program.objectiveAt(point) + quadratic.valueAt(point);
    }

    /** Returns the sides of the follower's inequalities. */
    public List<Slack> sides() {
        return sides;
    }

    /** Returns the column of a side's multiplier. */
    public int multiplierColumn(int side) {
        return problem.columnCount() + side;
    }

    /** Returns each side with its multiplier. */
    public List<Pair> pairs() {
        return IntStream.range(0, sides.size())
                .mapToObj(i -> new Pair(sides.get(i), Slack.columnLower(multiplierColumn(i))))
                .toList();
    }

    /** Returns the point with these columns of the problem, and these net multipliers of the rows and of the columns' bounds. */
    public double[] pointOf(double[] values, double[] ofRows, double[] ofColumns) {
        double[] point = Arrays.copyOf(values, program.columnCount());
        List<Slack> constraints = multipliers.constraints();
        for (int k = 0; k < constraints.size(); k++) {
            Slack side = constraints.get(k);
            double net = (side.ofRow() ? ofRows : ofColumns)[side.index()];
            point[multiplierColumn(k)] = k < sides.size() ? Math.max(0, side.toUpper() ? -net : net) : net;
        }
        return point;
    }

    /** Returns the net multiplier at a point of each of the problem's rows, or else of each of its columns' bounds. */
    public double[] netMultipliers(double[] point, boolean ofRows) {
        double[] net = new double[ofRows ? problem.program().rowCount() : problem.columnCount()];
        List<Slack> constraints = multipliers.constraints();
        for (int k = 0; k < constraints.size(); k++) {
            Slack side = constraints.get(k);
            if (side.ofRow() == ofRows) {
                net[side.index()] += (side.toUpper() ? -1 : 1) * point[multiplierColumn(k)];
            }
        }
        return net;
    }

    /** Returns how far a point is from a side. */
    public double slackAt(Slack side, double[] point) {
        double value = side.ofRow() ? program.row(side.index()).dot(point) : point[side.index()];
        return side.toUpper() ? side.bound(program) - value : value - side.bound(program);
    }

    /** Returns the duality gap of each block of the follower. */
    public List<DualityGap> gaps() {
        return gaps;
    }

    /** Passes on each column and coefficient of a side's slack, which is a linear function of the point. */
    public void forEachTerm(Slack side, TermConsumer consumer) {
        double sign = side.toUpper() ? -1 : 1;
        if (side.ofRow()) {
            SparseVector row = problem.program().row(side.index());
            for (int k = 0; k < row.size(); k++) {
                consumer.accept(row.index(k), sign * row.value(k));
            }
        } else {
            consumer.accept(side.index(), sign);
        }
    }

    /** Adds a multiple of the coefficients of a side's slack to some costs. */
    public void addSlack(Slack side, double factor, double[] costs) {
        double signed = side.toUpper() ? -factor : factor;
        if (side.ofRow()) {
            problem.program().row(side.index()).addTo(costs, signed);
        } else {
            costs[side.index()] += signed;
        }
    }

    /** Returns a name for a side, made from that of its row or column. */
    String nameOf(Slack side) {
        LinearProgram stated = problem.program();
        return (side.toUpper() ? "max_" : "min_")
                + (side.ofRow() ? stated.rowName(side.index()) : stated.columnName(side.index()));
    }

    private void addStationarity(LinearProgram.Builder builder) {
        double sign = problem.follower().sense().sign();
        int[] rows = new int[problem.columnCount()];
        for (int j : problem.followerColumns()) {
            double cost = sign * problem.follower().costs()[j];
            rows[j] = builder.addRow("slope_" + problem.program().columnName(j), cost, cost);
        }
        for (QuadraticEntry entry : problem.follower().quadratic().entries()) {
            if (problem.isFollowerColumn(entry.row())) {
                builder.addCoefficient(rows[entry.row()], entry.column(), -sign * entry.value());
            }
            if (problem.isFollowerColumn(entry.column()) && entry.row() != entry.column()) {
                builder.addCoefficient(rows[entry.column()], entry.row(), -sign * entry.value());
            }
        }
        for (Slack constraint : multipliers.constraints()) {
            double lower = builder.columnCount() < multiplierColumn(sides.size()) ? 0 : Double.NEGATIVE_INFINITY;
            int multiplier = builder.addColumn("dual_" + nameOf(constraint), lower, Double.POSITIVE_INFINITY, 0);
            forEachTerm(constraint, (column, coefficient) -> {
                if (problem.isFollowerColumn(column)) {
                    builder.addCoefficient(rows[column], multiplier, coefficient);
                }
            });
        }
    }

    private DualityGap gapOf(Problem.Block block) {
        double sign = problem.follower().sense().sign();
        Map<Integer, Double> linear = new TreeMap<>();
        block.columns().forEach(j -> linear.put(j, sign * problem.follower().costs()[j]));
        List<QuadraticEntry> shifts = new ArrayList<>();
        block.columns()
                .forEach(
                        j -> multipliers.forEach(false, j, (column, side, bound) -> linear.put(column, -side * bound)));
        for (int i : block.rows()) {
            SparseVector row = problem.program().row(i);
            multipliers.forEach(true, i, (column, side, bound) -> {
                linear.put(column, -side * bound);
                IntStream.range(0, row.size())
                        .filter(k -> !problem.isFollowerColumn(row.index(k)))
                        .forEach(k -> shifts.add(new QuadraticEntry(column, row.index(k), side * row.value(k))));
            });
        }
        return new DualityGap(
                linear,
                block.quadratic().filter(problem::isFollowersOwn).times(2 * sign),
                block.quadratic()
                        .filter(entry -> !problem.isFollowersOwn(entry))
                        .times(sign),
                QuadraticForm.of(shifts));
    }
}
