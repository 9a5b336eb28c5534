package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The bounded dual simplex with dual steepest-edge pricing (Forrest and Goldfarb).
 *
 * <p>An iteration costs three or four solves with the basis and one product with the matrix. Costs are perturbed
 * against degeneracy and shifted against rounding, so the caller must restore them and may need the primal simplex.
 */
final class DualSimplex {
    private static final int NONE = DualRatioTest.NONE;
    private static final double SMALLEST_PIVOT = 1e-9;

    /** Updated factors are less exact, so they get a stricter limit. */
    private static final double SMALLEST_UPDATED_PIVOT = 1e-7;

    private static final double SMALLEST_WEIGHT = 1e-4;

    /** A row whose stored weight is below this share of its true one was chosen by mistake. */
    private static final double WEIGHT_ERROR = 0.25;

    private static final double PERTURBATION = 5e-7;

    /** Short warm solves end before this many degenerate steps, and so need no clean-up. */
    private static final int DEGENERATE_STEPS = 20;

    /** The box of a free variable in phase 1; a wide one makes it basic early. */
    private static final double FREE_BOX = 1000;

    private final Tableau tableau;
    private final Certificate certificate;
    private final DualRatioTest ratioTest;
    private final WorkVector flips;
    private final WorkVector edge;
    private final SplittableRandom random = new SplittableRandom(0);

    /** Holds every infeasible position, and some that were. */
    private final int[] candidates;

    private final boolean[] isCandidate;

    /** For each position, its squared violation over its edge weight. */
    private final double[] merits;

    private int candidateCount;
    private double objective;
    private int degenerateSteps;
    private boolean phaseOne;

    DualSimplex(Tableau tableau, Certificate certificate) {
        this.tableau = tableau;
        this.certificate = certificate;
        ratioTest = new DualRatioTest(tableau);
        flips = new WorkVector(tableau.rows);
        edge = new WorkVector(tableau.rows);
        candidates = new int[tableau.rows];
        merits = new double[tableau.rows];
        isCandidate = new boolean[tableau.rows];
    }

    /**
     * Seeks a dual feasible basis by solving the program with every bound replaced by 0, or ±1 where it is infinite.
     * What stays infeasible is shifted away by {@link #solve}.
     */
    Termination findDualFeasibleBasis(IterationCounter counter) {
        for (int j = 0; j < tableau.size; j++) {
            boolean noLower = tableau.lower[j] == Double.NEGATIVE_INFINITY;
            boolean noUpper = tableau.upper[j] == Double.POSITIVE_INFINITY;
            double box = noLower && noUpper ? FREE_BOX : 1;
            tableau.lower[j] = noLower ? -box : 0;
            tableau.upper[j] = noUpper ? box : 0;
        }
        tableau.placeAll();
        tableau.computePrimals();
        phaseOne = true;
        Termination termination = solve(counter, Double.POSITIVE_INFINITY);
        phaseOne = false;
        tableau.loadBounds();
        tableau.loadCosts();
        tableau.computeDuals();
        tableau.computePrimals();
        return termination;
    }

    /** Iterates from current values until they are primal feasible. The cutoff is in the model's units. */
    Termination solve(IterationCounter counter, double cutoff) {
        double scaledCutoff = cutoff / (tableau.scaling.primalUnit * tableau.scaling.dualUnit);
        long nextCutoffTest = 0;
        degenerateSteps = 0;
        restart();
        for (long step = 0; step < Termination.stepLimit(tableau); step++) {
            if (tableau.factor.isWornOut()) {
                refactorise();
            }
            int position = chooseLeaving();
            if (position == NONE) {
                return Termination.SOLVED;
            }
            if (objective > scaledCutoff && step >= nextCutoffTest) {
                certificate.provePoint();
                if (certificate.proveBound() >= cutoff) {
                    return Termination.CUTOFF;
                }
                nextCutoffTest = step + 1 + step / 2;
            }
            if (counter.isSpent()) {
                return Termination.STOPPED;
            }
            if (!iterate(position, counter)) {
                return Termination.INFEASIBLE;
            }
        }
        return Termination.STALLED;
    }

    private void refactorise() {
        tableau.refactorise();
        restart();
    }

    /** Makes freshly computed values dual feasible, by flips where possible, and lists the infeasible rows. */
    private void restart() {
        boolean flipped = false;
        for (int j = 0; j < tableau.size; j++) {
            if (tableau.dualViolation(j) > tableau.dualTolerance) {
                if (tableau.isBoxed(j)) {
                    tableau.flip(j);
                    flipped = true;
                } else {
                    double margin = tableau.direction[j] * (1 + random.nextDouble()) * tableau.dualTolerance;
                    tableau.shiftCost(j, margin - tableau.reducedCost[j]);
                }
            }
        }
        if (flipped) {
            tableau.computePrimals();
        }
        objective = tableau.objective();
        candidateCount = 0;
        Arrays.fill(isCandidate, false);
        for (int i = 0; i < tableau.rows; i++) {
            watch(i);
        }
    }

    private void watch(int position) {
        double violation = tableau.primalViolation(position);
        if (violation > tableau.primalTolerance) {
            merits[position] = violation * violation / tableau.edgeWeight[tableau.basic[position]];
            if (!isCandidate[position]) {
                isCandidate[position] = true;
                candidates[candidateCount++] = position;
            }
        } else {
            merits[position] = 0;
        }
    }

    private void perturbCosts() {
        double size = PERTURBATION * tableau.dualTolerance / Engine.FIRST_TOLERANCE;
        for (int j = 0; j < tableau.size; j++) {
            if (tableau.direction[j] != 0) {
                double change = size * (1 + Math.abs(tableau.cost[j])) * (1 + random.nextDouble());
                tableau.shiftCost(j, tableau.direction[j] * change);
            }
        }
        objective = tableau.objective();
    }

    /** Returns the leaving position, with its row of B⁻¹ computed. */
    private int chooseLeaving() {
        while (true) {
            int position = steepestCandidate();
            if (position == NONE) {
                return NONE;
            }
            tableau.factor.solveLeaving(position, tableau.pivotRow.inverse);
            int variable = tableau.basic[position];
            double stored = tableau.edgeWeight[variable];
            tableau.edgeWeight[variable] = tableau.pivotRow.inverse.squaredNorm();
            if (!(stored < WEIGHT_ERROR * tableau.edgeWeight[variable])) {
                return position;
            }
            watch(position);
        }
    }

    private int steepestCandidate() {
        int best = NONE;
        double bestMerit = 0;
        int kept = 0;
        for (int k = 0; k < candidateCount; k++) {
            int position = candidates[k];
            double merit = merits[position];
            if (merit > 0) {
                candidates[kept++] = position;
                if (merit > bestMerit) {
                    bestMerit = merit;
                    best = position;
                }
            } else {
                isCandidate[position] = false;
            }
        }
        candidateCount = kept;
        return best;
    }

    /** Makes one step on a leaving position, and returns false if its row proves infeasibility instead. */
    private boolean iterate(int position, IterationCounter counter) {
        boolean fresh = tableau.factor.updates() == 0;
        boolean above = tableau.basicValue[position] > tableau.basicUpper[position];
        double bound = above ? tableau.basicUpper[position] : tableau.basicLower[position];
        double excess = tableau.basicValue[position] - bound;
        tableau.pivotRow.compute(tableau);
        int variable = ratioTest.choose(excess, fresh ? SMALLEST_PIVOT : SMALLEST_UPDATED_PIVOT);
        if (ratioTest.exhausted && !phaseOne && certificate.proveInfeasible(position, Math.signum(excess))) {
            return false;
        }
        if (variable == NONE && fresh && !phaseOne && !certificate.isWithinRounding()) {
            variable = ratioTest.choose(excess, Elimination.SMALLEST_PIVOT);
        }
        if (variable != NONE) {
            tableau.computeEntering(variable);
        }
        if (variable != NONE && tableau.confirmsPivot(position, tableau.pivotRow.entryOf(variable))) {
            pivot(position, variable, bound, above);
            counter.count();
        } else if (fresh) {
            // Neither a pivot nor a proof: go on without this bound, and let the final check judge the point.
            tableau.widenBounds(position, 0);
            watch(position);
        } else {
            refactorise();
        }
        return true;
    }

    private void pivot(int position, int variable, double bound, boolean above) {
        double pivot = tableau.entering.values[position];
        double reducedCost = tableau.reducedCost[variable];
        if (reducedCost * pivot * (above ? 1 : -1) < 0) {
            // Harris's test may pick a reduced cost of slightly wrong sign, which would make the step go backwards.
            tableau.shiftCost(variable, -reducedCost);
        } else {
            applyFlips();
        }
        double step = (tableau.basicValue[position] - bound) / pivot;
        objective += tableau.reducedCost[variable] * step;
        updateWeights(position, variable, pivot);
        move(tableau.entering, step);
        tableau.exchange(position, variable, step, above ? Model.AT_UPPER : Model.AT_LOWER);
        watch(position);
        if (Math.abs(reducedCost) <= tableau.dualTolerance
                && ++degenerateSteps % perturbationPeriod() == DEGENERATE_STEPS) {
            perturbCosts();
        }
    }

    private int perturbationPeriod() {
        return 2 * DEGENERATE_STEPS + tableau.rows;
    }

    private void applyFlips() {
        if (ratioTest.flipCount == 0) {
            return;
        }
        flips.clear();
        for (int k = 0; k < ratioTest.flipCount; k++) {
            int j = ratioTest.variables[k];
            double change = tableau.flip(j);
            objective += tableau.reducedCost[j] * change;
            tableau.addColumn(j, change, flips);
        }
        tableau.factor.solve(flips);
        move(flips, 1);
    }

    private void move(WorkVector column, double step) {
        for (int k = 0; k < column.count; k++) {
            int i = column.indices[k];
            tableau.basicValue[i] -= step * column.values[i];
            watch(i);
        }
    }

    private void updateWeights(int position, int variable, double pivot) {
        edge.copyFrom(tableau.pivotRow.inverse);
        tableau.factor.solve(edge);
        double[] weights = tableau.edgeWeight;
        double newWeight = weights[tableau.basic[position]] / (pivot * pivot);
        double cross = -2 / pivot;
        WorkVector column = tableau.entering;
        for (int k = 0; k < column.count; k++) {
            int i = column.indices[k];
            double entry = column.values[i];
            double weight = weights[tableau.basic[i]] + entry * (entry * newWeight + cross * edge.values[i]);
            weights[tableau.basic[i]] = weight > SMALLEST_WEIGHT ? weight : SMALLEST_WEIGHT;
        }
        weights[variable] = Math.max(SMALLEST_WEIGHT, newWeight);
    }
}
