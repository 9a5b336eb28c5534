package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import org.dcbilevel.lp.LpStatus;

/**
 * Takes points, duals and rays from the tableau, and has them checked on the model's own, unscaled numbers.
 *
 * <p>A vector is first offered without its smallest entries, which are mostly rounding. If that fails, it is offered
 * after a step of iterative refinement, and loses small entries only where the check objects.
 */
public final class Certificate {
    /** The error of a row, as a share of its terms: a tenth of what tells 1e9 from the next whole number. */
    private static final double ROW_ERROR = 1e-10;

    /** A ray is followed without end, so its rows may miss by little more than rounding. */
    private static final double RAY_ERROR = 1e-13;

    /** The least gain along a ray, as a share of its terms. */
    private static final double RAY_GAIN = 1e-12;

    /** The duality gap, as a share of the objective. */
    private static final double GAP = 1e-8;

    /** What rounding alone does to a sum, as a share of its terms. */
    private static final double ROUNDING = 1e-13;

    /** Scaled entries below this are left out of the first offer. */
    private static final double LIKELY_NOISE = 1e-12;

    /** Scaled entries below this are dropped where the check objects. */
    private static final double POSSIBLE_NOISE = 1e-8;

    private static final int NOISE_PASSES = 20;

    private final Tableau tableau;
    private final Model model;
    private final Equilibration scaling;
    private final int columns;
    private final PrimalCheck point;
    private final PrimalCheck ray;
    private final DualCheck duals;
    private final DualCheck farkas;
    private final double[] scaledMultipliers;
    private final double[] basicTargets;
    private double objective;
    private double bound;
    private boolean feasible;
    private boolean withinRounding;

    Certificate(Tableau tableau) {
        this.tableau = tableau;
        model = tableau.model;
        scaling = tableau.scaling;
        columns = tableau.columns;
        point = new PrimalCheck(model, false);
        ray = new PrimalCheck(model, true);
        duals = new DualCheck(tableau, true);
        farkas = new DualCheck(tableau, false);
        scaledMultipliers = new double[tableau.rows];
        basicTargets = new double[tableau.rows];
    }

    /** Returns a column's value or, past the columns, a row's activity. */
    public double value(int variable) {
        return point.values[variable];
    }

    /** Returns a copy of the columns' values. */
    public double[] values() {
        return Arrays.copyOf(point.values, columns);
    }

    /** Returns a row's dual value. */
    public double dual(int row) {
        return duals.multipliers[row];
    }

    /** Returns a column's reduced cost. */
    public double reducedCost(int column) {
        return duals.reducedCosts[column];
    }

    /** Returns the cost of the point. */
    public double objective() {
        return objective;
    }

    /** Returns the proved lower bound, or minus infinity. */
    public double bound() {
        return bound;
    }

    /** Returns whether the point passed its check. */
    public boolean isFeasible() {
        return feasible;
    }

    /** Returns a copy of the row multipliers that prove infeasibility. */
    public double[] farkasRay() {
        return farkas.multipliers.clone();
    }

    /** Returns a copy of the improving direction. */
    public double[] ray() {
        return Arrays.copyOf(ray.values, columns);
    }

    void reset() {
        feasible = false;
        bound = Double.NEGATIVE_INFINITY;
        Arrays.fill(farkas.multipliers, 0);
    }

    private static double above(double noise, double value) {
        return Math.abs(value) < noise ? 0 : value;
    }

    /** Takes the current point, moved into the columns' bounds. */
    private void takePoint(double noise) {
        for (int j = 0; j < columns; j++) {
            point.set(j, tableau.value[j] * scaling.factors[j] * scaling.primalUnit);
        }
        for (int i = 0; i < tableau.rows; i++) {
            int j = tableau.basic[i];
            if (j < columns) {
                point.set(j, above(noise, tableau.basicValue[i]) * scaling.factors[j] * scaling.primalUnit);
            }
        }
    }

    /** Checks the current point. One that the tableau itself calls infeasible gets no second try. */
    boolean provePoint() {
        takePoint(LIKELY_NOISE);
        feasible = point.passes(ROW_ERROR);
        if (!feasible && tableau.isPrimalFeasible()) {
            tableau.refine(tableau.value, tableau.basicValue, true);
            takePoint(0);
            feasible = passesWithoutNoise(point, ROW_ERROR, POSSIBLE_NOISE * scaling.primalUnit);
        }
        objective = point.objective;
        return feasible;
    }

    private boolean passesWithoutNoise(PrimalCheck check, double share, double noise) {
        for (int pass = 0; !check.passes(share); pass++) {
            if (pass == NOISE_PASSES || !check.dropNoise(share, noise, scaling.factors)) {
                return false;
            }
        }
        return true;
    }

    /** Checks the point, the duals and the gap between them. */
    boolean proveOptimal() {
        provePoint();
        proveBound();
        if (feasible && !isGapClosed()) {
            refineBound();
        }
        if (feasible && isGapClosed()) {
            bound = Math.min(bound, objective);
            return true;
        }
        return false;
    }

    private double allowedGap() {
        return GAP * Math.max(Math.min(1, scaling.primalUnit * scaling.dualUnit), Math.abs(objective));
    }

    private boolean isGapClosed() {
        double rounding = ROUNDING * (point.objectiveTerms + duals.boundTerms) + duals.roundingError;
        return Double.isFinite(bound) && Math.abs(objective - bound) <= allowedGap() + rounding;
    }

    /** Returns whether an optimum is as exact as doubles allow, and its objective not lost among far larger terms. */
    boolean isSharp() {
        return objective - bound <= allowedGap() && point.passes(ROUNDING);
    }

    /** Returns the bound that the current basis gives for the true costs, or minus infinity. */
    double proveBound() {
        System.arraycopy(tableau.multipliers(tableau.trueCost), 0, scaledMultipliers, 0, tableau.rows);
        takeDuals(LIKELY_NOISE);
        bound = duals.bound(point.values);
        return bound;
    }

    private void refineBound() {
        Arrays.setAll(basicTargets, i -> tableau.trueCost[tableau.basic[i]]);
        tableau.refineTransposed(basicTargets, scaledMultipliers);
        takeDuals(0);
        bound = boundWithoutNoise(duals, POSSIBLE_NOISE * scaling.dualUnit);
    }

    private void takeDuals(double noise) {
        for (int i = 0; i < tableau.rows; i++) {
            int j = columns + i;
            double y = above(noise, scaledMultipliers[i]) * scaling.dualUnit / scaling.factors[j];
            byte side = y > 0 ? Model.AT_LOWER : Model.AT_UPPER;
            boolean binds =
                    model.status[j] == side || (model.status[j] != Model.BASIC && model.lower[j] == model.upper[j]);
            duals.set(i, binds ? y : 0);
        }
    }

    private double boundWithoutNoise(DualCheck check, double noise) {
        for (int pass = 0; ; pass++) {
            double value = check.bound(point.values);
            if (Double.isFinite(value) || pass == NOISE_PASSES || !check.dropNoise(noise)) {
                return value;
            }
        }
    }

    /** Checks whether the current row of B⁻¹, which is that of this position, times a sign, is a Farkas ray. */
    boolean proveInfeasible(int position, double sign) {
        feasible = false;
        takePoint(0);
        System.arraycopy(tableau.pivotRow.inverse.values, 0, scaledMultipliers, 0, tableau.rows);
        takeFarkasRay(sign, LIKELY_NOISE);
        double margin = farkas.bound(point.values);
        if (!isProof(margin)) {
            Arrays.setAll(basicTargets, i -> i == position ? 1 : 0);
            tableau.refineTransposed(basicTargets, scaledMultipliers);
            takeFarkasRay(sign, 0);
            margin = boundWithoutNoise(farkas, POSSIBLE_NOISE);
        }
        withinRounding = Double.isFinite(margin) && Math.abs(margin) <= ROUNDING * farkas.boundTerms;
        return isProof(margin);
    }

    private void takeFarkasRay(double sign, double noise) {
        for (int i = 0; i < tableau.rows; i++) {
            farkas.set(i, sign * above(noise, scaledMultipliers[i]) / scaling.factors[columns + i]);
        }
    }

    /** A margin within the round's tolerance is left to the check of the point, which is the kinder verdict. */
    private boolean isProof(double margin) {
        return margin > ROUNDING * farkas.boundTerms + tableau.primalTolerance * scaling.primalUnit / 2;
    }

    /** Returns whether the last Farkas ray failed only because its margin was no more than rounding. */
    boolean isWithinRounding() {
        return withinRounding;
    }

    /** Checks whether the edge of the entering variable, times a sign, stays feasible and improves without end. */
    boolean proveRay(int variable, double sign) {
        double[] nonBasic = new double[tableau.size];
        nonBasic[variable] = sign;
        double[] rates = new double[tableau.rows];
        Arrays.setAll(rates, i -> -sign * tableau.entering.values[i]);
        tableau.refine(nonBasic, rates, true);
        for (double noise : new double[] {LIKELY_NOISE, 0}) {
            for (int j = 0; j < columns; j++) {
                ray.set(j, nonBasic[j] * scaling.factors[j]);
            }
            for (int i = 0; i < tableau.rows; i++) {
                if (tableau.basic[i] < columns) {
                    ray.set(tableau.basic[i], above(noise, rates[i]) * scaling.factors[tableau.basic[i]]);
                }
            }
            if (passesWithoutNoise(ray, RAY_ERROR, POSSIBLE_NOISE) && rayImproves()) {
                return true;
            }
        }
        return false;
    }

    private boolean rayImproves() {
        return -ray.objective > RAY_GAIN * ray.objectiveTerms;
    }

    /**
     * Takes over the answer of the decimal simplex, whose basis is in the model. Unless the data are exact, a ray must
     * pass the usual check too, because it may come from the rounding in the data alone.
     */
    LpStatus adopt(DecimalSimplex solved, LpStatus status, boolean exactData) {
        reset();
        if (status == LpStatus.INFEASIBLE) {
            for (int j = 0; j < columns; j++) {
                point.set(j, 0);
            }
            Arrays.setAll(farkas.multipliers, i -> solved.proof(columns + i));
            boolean proved = exactData || farkas.bound(point.values) > ROUNDING * farkas.boundTerms;
            return proved ? status : LpStatus.IMPRECISE;
        }
        for (int j = 0; j < columns; j++) {
            point.set(j, solved.value(j));
            ray.set(j, solved.proof(j));
        }
        feasible = point.passes(ROW_ERROR);
        objective = solved.objective();
        if (status == LpStatus.UNBOUNDED) {
            boolean proved = exactData || (ray.passes(RAY_ERROR) && rayImproves());
            return feasible && proved ? status : LpStatus.IMPRECISE;
        }
        Arrays.setAll(duals.multipliers, i -> solved.proof(columns + i));
        boolean dualFeasible = Double.isFinite(duals.bound(point.values));
        Arrays.setAll(duals.reducedCosts, solved::proof);
        if (!feasible || !dualFeasible) {
            return LpStatus.IMPRECISE;
        }
        bound = Math.nextDown(objective - Math.min(duals.roundingError, allowedGap() / 2));
        return status;
    }
}
