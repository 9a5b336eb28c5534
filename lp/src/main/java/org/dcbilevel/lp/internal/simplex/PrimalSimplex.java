package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The bounded primal simplex with Devex pricing and Harris's ratio test, from a feasible basis.
 *
 * <p>It cleans up after the dual simplex, follows a change of costs, and finds unbounded rays. Bounds are widened
 * against degeneracy and rounding, so the caller must restore them.
 */
final class PrimalSimplex {
    private static final int NONE = -1;
    private static final double SMALLEST_PIVOT = 1e-9;
    private static final int DEGENERATE_STEPS = 50;

    /** Bounds are perturbed by about this many tolerances. */
    private static final double PERTURBATION = 10;

    /** Devex weights only grow, so they start again at this size. */
    private static final double LARGEST_WEIGHT = 1e6;

    private final Tableau tableau;
    private final Certificate certificate;
    private final double[] weights;
    private final SplittableRandom random = new SplittableRandom(0);
    private int degenerateSteps;

    PrimalSimplex(Tableau tableau, Certificate certificate) {
        this.tableau = tableau;
        this.certificate = certificate;
        weights = new double[tableau.size];
    }

    Termination solve(IterationCounter counter) {
        Arrays.fill(weights, 1);
        degenerateSteps = 0;
        for (long step = 0; step < Termination.stepLimit(tableau); step++) {
            if (tableau.factor.isWornOut()) {
                tableau.refactorise();
            }
            int variable = chooseEntering();
            if (variable == NONE) {
                return Termination.SOLVED;
            }
            if (counter.isSpent()) {
                return Termination.STOPPED;
            }
            if (!iterate(variable, counter)) {
                return Termination.RAY;
            }
        }
        return Termination.STALLED;
    }

    private int chooseEntering() {
        int best = NONE;
        double bestMerit = 0;
        for (int j = 0; j < tableau.size; j++) {
            double violation = tableau.dualViolation(j);
            if (violation > tableau.dualTolerance && violation * violation > bestMerit * weights[j]) {
                bestMerit = violation * violation / weights[j];
                best = j;
            }
        }
        return best;
    }

    /** Makes one step with an entering variable, and returns false if its edge is an improving ray instead. */
    private boolean iterate(int variable, IterationCounter counter) {
        boolean fresh = tableau.factor.updates() == 0;
        double sign = -Math.signum(tableau.reducedCost[variable]);
        double range = tableau.upper[variable] - tableau.lower[variable];
        tableau.computeEntering(variable);
        int position = chooseLeaving(sign, range, SMALLEST_PIVOT);
        if (position == NONE && tableau.isBoxed(variable)) {
            move(tableau.flip(variable));
            counter.count();
            return true;
        }
        if (position == NONE && certificate.proveRay(variable, sign)) {
            return false;
        }
        if (position == NONE && fresh) {
            position = chooseLeaving(sign, range, Elimination.SMALLEST_PIVOT);
        }
        if (position != NONE) {
            tableau.factor.solveLeaving(position, tableau.pivotRow.inverse);
            tableau.pivotRow.compute(tableau);
        }
        if (position != NONE && tableau.confirmsPivot(position, tableau.pivotRow.entryOf(variable))) {
            pivot(position, variable, sign);
            counter.count();
        } else if (fresh) {
            // Neither a pivot nor a proof: go on without this variable, and let the final check judge the duals.
            tableau.shiftCost(variable, -tableau.reducedCost[variable]);
        } else {
            tableau.refactorise();
        }
        return true;
    }

    /** Returns the blocking position with the largest pivot, or none if the variable can cross its whole range. */
    private int chooseLeaving(double sign, double range, double smallestPivot) {
        WorkVector column = tableau.entering;
        double longest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < column.count; k++) {
            int i = column.indices[k];
            double rate = sign * column.values[i];
            if (Math.abs(rate) > smallestPivot) {
                longest = Math.min(longest, Math.max(0, room(i, rate) + tableau.primalTolerance) / Math.abs(rate));
            }
        }
        if (range <= longest) {
            return NONE;
        }
        int best = NONE;
        double bestPivot = smallestPivot;
        for (int k = 0; k < column.count; k++) {
            int i = column.indices[k];
            double rate = sign * column.values[i];
            if (Math.abs(rate) > bestPivot && room(i, rate) / Math.abs(rate) <= longest) {
                bestPivot = Math.abs(rate);
                best = i;
            }
        }
        return best;
    }

    /** Returns how far a basic variable can go when it falls at this rate. */
    private double room(int position, double rate) {
        double value = tableau.basicValue[position];
        return rate > 0 ? value - tableau.basicLower[position] : tableau.basicUpper[position] - value;
    }

    private void pivot(int position, int variable, double sign) {
        double pivot = tableau.entering.values[position];
        double rate = sign * pivot;
        if (room(position, rate) < 0) {
            tableau.widenBounds(position, 0);
        }
        double room = room(position, rate);
        double step = sign * room / Math.abs(rate);
        updateWeights(position, variable, pivot);
        move(step);
        tableau.exchange(position, variable, step, rate > 0 ? Model.AT_LOWER : Model.AT_UPPER);
        degenerateSteps = room > tableau.primalTolerance ? 0 : degenerateSteps + 1;
        if (degenerateSteps == DEGENERATE_STEPS) {
            degenerateSteps = 0;
            for (int i = 0; i < tableau.rows; i++) {
                tableau.widenBounds(i, PERTURBATION * tableau.primalTolerance * (1 + random.nextDouble()));
            }
        }
    }

    private void move(double step) {
        WorkVector column = tableau.entering;
        for (int k = 0; k < column.count; k++) {
            tableau.basicValue[column.indices[k]] -= step * column.values[column.indices[k]];
        }
    }

    private void updateWeights(int position, int variable, double pivot) {
        double reference = weights[variable] / (pivot * pivot);
        if (reference > LARGEST_WEIGHT) {
            Arrays.fill(weights, 1);
            return;
        }
        PivotRow row = tableau.pivotRow;
        for (int k = 0; k < row.count; k++) {
            double weight = reference * row.entries[k] * row.entries[k];
            if (weight > weights[row.variables[k]]) {
                weights[row.variables[k]] = weight;
            }
        }
        weights[tableau.basic[position]] = Math.max(1, reference);
    }
}
