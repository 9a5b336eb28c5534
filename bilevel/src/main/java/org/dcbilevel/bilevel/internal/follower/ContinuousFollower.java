package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/** The follower's own LP or convex QP, solved warm for one choice of the leader after another. */
public final class ContinuousFollower {
    /** A smaller multiplier is a tie, in the units of {@link Scaling}. */
    private static final double TIE = 1e-9;

    /** So is one this far below the terms of its block's costs, where those depend on the point. */
    private static final double ROUNDING = 1e-12;

    private final Problem problem;
    private final QuadraticForm products;
    private final Substitution choices;
    private final ConvexSolver solver;
    private double tie = TIE;

    /** Takes a problem from {@link Scaling}. */
    public ContinuousFollower(Problem problem) {
        this.problem = problem;
        this.products = problem.followerProducts();
        LinearProgram program = problem.program();
        LinearProgram.Builder own = program.toBuilder().sense(Sense.MINIMIZE).constant(0);
        for (int j = 0; j < program.columnCount(); j++) {
            own.setCost(j, problem.follower().costs()[j]);
        }
        int[] binding = problem.bindingRows();
        for (int i = 0; i < program.rowCount(); i++) {
            if (Arrays.binarySearch(binding, i) < 0) {
                own.setRowBounds(i, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
            }
        }
        this.choices = new Substitution(own.build(), problem::isInteger);
        this.solver = problem.followerHessian().solver(choices.program());
    }

    /** Solves at the leader's values of a point, and returns whether a best response was found. */
    public boolean solve(double[] point, Budget budget) {
        double[] costs = problem.followerCostsAt(point);
        for (int j = 0; j < costs.length; j++) {
            if (problem.isFollowerColumn(j)) {
                solver.setCost(j, costs[j]);
            } else {
                solver.setColumnBounds(j, point[j], point[j]);
            }
        }
        choices.apply(point, solver);
        tie = TIE;
        for (QuadraticEntry entry : products.entries()) {
            int leaders = problem.isFollowerColumn(entry.row()) ? entry.column() : entry.row();
            tie = Math.max(tie, ROUNDING * Math.abs(entry.value() * point[leaders]));
        }
        LpStatus status = solver.solve(budget);
        for (int rays = 0; status == LpStatus.UNBOUNDED && rays < costs.length && levelsOut(costs); rays++) {
            status = solver.solve(budget);
        }
        return status == LpStatus.OPTIMAL;
    }

    /**
     * The best price often leaves the follower indifferent along a ray, and its rounding may tip that the wrong way. Such
     * a ray is tipped back, by less than a tie. Returns whether the solver's ray was one.
     */
    private boolean levelsOut(double[] costs) {
        double[] ray = solver.unboundedRay();
        double slope = 0;
        double squares = 0;
        for (int j = 0; j < costs.length; j++) {
            slope += costs[j] * ray[j];
            squares += ray[j] * ray[j];
        }
        double change = -2 * slope / squares;
        if (products.isZero() || !(change * Math.sqrt(squares) < tie / 2)) {
            return false;
        }
        for (int j = 0; j < costs.length; j++) {
            costs[j] += change * ray[j];
            solver.setCost(j, costs[j]);
        }
        return true;
    }

    /** Returns whether a side has a multiplier, so that every best response holds it tight. */
    public boolean presses(Slack side) {
        double multiplier = side.ofRow() ? solver.dual(side.index()) : solver.reducedCost(side.index());
        return (side.toUpper() ? -multiplier : multiplier) > tie && Double.isFinite(side.bound(problem.program()));
    }

    double[] values() {
        return solver.values();
    }

    double[] multipliers() {
        return IntStream.range(0, solver.rowCount()).mapToDouble(solver::dual).toArray();
    }

    double[] reducedCosts() {
        return IntStream.range(0, solver.columnCount())
                .mapToDouble(j -> problem.isFollowerColumn(j) ? solver.reducedCost(j) : 0)
                .toArray();
    }
}
