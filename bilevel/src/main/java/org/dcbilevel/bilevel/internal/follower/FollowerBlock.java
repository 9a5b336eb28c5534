package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Subprogram;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.BasisStatus;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/** One block of a continuous follower, as its own LP or convex QP. It is solved warm, and only when its data have moved. */
final class FollowerBlock {
    /** A smaller multiplier is a tie, in the units of {@link Scaling}. */
    private static final double TIE = 1e-9;

    /** So is one this far below the terms of the block's costs, where those depend on the point. */
    private static final double ROUNDING = 1e-12;

    private final Problem problem;
    private final Subprogram part;
    private final Substitution choices;
    private final ConvexSolver solver;

    /** The leader's columns in the block's rows and objective, and their values at the last solve. */
    private final int[] linking;

    private final double[] lastValues;

    /** The products in the objective: the block's column, the leader's column and the coefficient of each. */
    private final int[] paid;

    private final int[] prices;
    private final double[] rates;
    private final double[] costs;
    private LpStatus status = LpStatus.STOPPED;
    private double tie = TIE;
    private long iterations;

    FollowerBlock(Problem problem, Problem.Block block) {
        this.problem = problem;
        part = new Subprogram(problem.program(), Sense.MINIMIZE, block.columns(), block.rows());
        QuadraticForm hessian =
                part.renumber(block.quadratic().filter(problem::isFollowersOwn).entries());
        // An LP keeps the leader's continuous columns, since it lets a row miss only by a share of its terms.
        choices = new Substitution(
                part.program(),
                k -> problem.isInteger(part.column(k))
                        || (!hessian.isZero() && !problem.isFollowerColumn(part.column(k))));
        solver = hessian.solver(choices.program());
        List<QuadraticEntry> products = block.quadratic()
                .filter(entry -> !problem.isFollowersOwn(entry))
                .entries();
        prices = products.stream()
                .mapToInt(entry -> problem.isFollowerColumn(entry.row()) ? entry.column() : entry.row())
                .toArray();
        paid = IntStream.range(0, prices.length)
                .map(k -> part.place(products.get(k).row() + products.get(k).column() - prices[k]))
                .toArray();
        rates = products.stream().mapToDouble(QuadraticEntry::value).toArray();
        linking = IntStream.concat(
                        Arrays.stream(prices),
                        IntStream.range(0, solver.columnCount()).map(part::column))
                .filter(j -> !problem.isFollowerColumn(j))
                .distinct()
                .toArray();
        lastValues = new double[linking.length];
        costs = new double[solver.columnCount()];
    }

    /** Solves at the leader's values of a point, and returns whether a best response was found. */
    boolean solve(double[] point, Budget budget) {
        boolean moved = status == LpStatus.STOPPED;
        for (int k = 0; k < linking.length; k++) {
            moved |= lastValues[k] != point[linking[k]];
            lastValues[k] = point[linking[k]];
        }
        if (moved) {
            load(point);
            status = solver.solve(budget);
            iterations += solver.iterations();
            for (int rays = 0; status == LpStatus.UNBOUNDED && rays < costs.length && levelsOut(); rays++) {
                status = solver.solve(budget);
            }
        }
        return status == LpStatus.OPTIMAL;
    }

    /** Writes the last best response into a point. */
    void copyValues(double[] point) {
        for (int k = 0; k < costs.length; k++) {
            if (problem.isFollowerColumn(part.column(k))) {
                point[part.column(k)] = solver.value(k);
            }
        }
    }

    /** Writes its multipliers by row and by column. */
    void copyMultipliers(double[] ofRows, double[] ofColumns) {
        for (int k = 0; k < costs.length; k++) {
            if (problem.isFollowerColumn(part.column(k))) {
                ofColumns[part.column(k)] = solver.reducedCost(k);
            }
        }
        for (int k = 0; k < solver.rowCount(); k++) {
            ofRows[part.row(k)] = solver.dual(k);
        }
    }

    /** Returns whether the last response is the only best one: it is a vertex that every edge leaves at a cost. */
    boolean hasOneResponse() {
        return solver instanceof SimplexSolver simplex
                && IntStream.range(0, costs.length)
                        .allMatch(k -> simplex.columnStatus(k) == BasisStatus.BASIC
                                || simplex.columnLower(k) == simplex.columnUpper(k)
                                || Math.abs(simplex.reducedCost(k)) > tie)
                && IntStream.range(0, simplex.rowCount())
                        .allMatch(k -> simplex.rowStatus(k) == BasisStatus.BASIC
                                || simplex.rowLower(k) == simplex.rowUpper(k)
                                || Math.abs(simplex.dual(k)) > tie);
    }

    /** Returns whether the last multipliers are the only ones: nothing that is basic stands at a bound. */
    boolean hasOneDual() {
        return solver instanceof SimplexSolver simplex
                && IntStream.range(0, costs.length)
                        .allMatch(k -> simplex.columnStatus(k) != BasisStatus.BASIC
                                || isInside(simplex.columnLower(k), simplex.value(k), simplex.columnUpper(k)))
                && IntStream.range(0, simplex.rowCount())
                        .allMatch(k -> simplex.rowStatus(k) != BasisStatus.BASIC
                                || isInside(simplex.rowLower(k), simplex.rowActivity(k), simplex.rowUpper(k)));
    }

    private static boolean isInside(double lower, double value, double upper) {
        return Math.min(value - lower, upper - value) > Tolerances.allowedError(Math.max(1, Math.abs(value)));
    }

    /** Returns the iterations of all solves so far. */
    long iterations() {
        return iterations;
    }

    /** Returns the size up to which a multiplier of the last response counts as zero. */
    double tie() {
        return tie;
    }

    private void load(double[] point) {
        double[] own = part.gather(point);
        for (int k = 0; k < costs.length; k++) {
            costs[k] = problem.follower().costs()[part.column(k)];
            if (!problem.isFollowerColumn(part.column(k))) {
                solver.setColumnBounds(k, own[k], own[k]);
            }
        }
        choices.apply(own, solver);
        tie = TIE;
        for (int k = 0; k < rates.length; k++) {
            double term = rates[k] * point[prices[k]];
            costs[paid[k]] = Problem.plusProduct(costs[paid[k]], term);
            tie = Math.max(tie, ROUNDING * Math.abs(term));
        }
        for (int k = 0; k < costs.length; k++) {
            solver.setCost(k, costs[k]);
        }
    }

    /**
     * The best price often leaves the follower indifferent along a ray, and its rounding may tip that the wrong way. Such
     * a ray is tipped back, by less than a tie. Returns whether the solver's ray was one.
     */
    private boolean levelsOut() {
        double[] ray = solver.unboundedRay();
        double slope = 0;
        double squares = 0;
        for (int j = 0; j < costs.length; j++) {
            slope += costs[j] * ray[j];
            squares += ray[j] * ray[j];
        }
        double change = -2 * slope / squares;
        if (rates.length == 0 || !(change * Math.sqrt(squares) < tie / 2)) {
            return false;
        }
        for (int j = 0; j < costs.length; j++) {
            costs[j] += change * ray[j];
            solver.setCost(j, costs[j]);
        }
        return true;
    }
}
