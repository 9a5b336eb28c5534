package org.dcbilevel.lp.internal.simplex;

import java.math.BigDecimal;
import java.util.Arrays;
import org.dcbilevel.lp.LpStatus;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The bounded primal simplex with Bland's rule on a {@link DecimalTableau}, for what doubles cannot decide. It starts
 * from the model's basis, and minimises the sum of the violations until there is none.
 *
 * <p>An operation costs as much as a thousand in doubles, so it gives up at a limit on its work.
 */
final class DecimalSimplex {
    /** The most rows times columns. */
    static final long MAX_ENTRIES = 1_000_000;

    /** Passing this many zeros takes about as long as one multiplication. */
    private static final int ENTRIES_PER_WORK = 200;

    private static final int NONE = -1;

    private final Model model;

    /** The rows, and then a line for the objective. */
    private final DecimalTableau tableau;

    private final byte[] status;
    private final BigDecimal[] values;
    private final double[] proof;

    /** For each basic variable, 1 if it lies above its bounds and -1 if below. */
    private final int[] violations;

    DecimalSimplex(Model model) {
        this.model = model;
        double[][] entries = new double[model.rows + 1][model.columns];
        DMatrixSparseCSC matrix = model.matrix();
        for (int j = 0; j < model.columns; j++) {
            entries[model.rows][j] = model.cost[j];
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                entries[matrix.nz_rows[k]][j] = matrix.nz_values[k];
            }
        }
        tableau = new DecimalTableau(entries, model.columns);
        status = model.statuses();
        values = new BigDecimal[status.length];
        proof = new double[status.length];
        violations = new int[model.rows];
    }

    double value(int variable) {
        return values[variable].doubleValue();
    }

    double objective() {
        return tableau.evaluate(model.rows, values).doubleValue();
    }

    /** Returns a variable's dual value, its multiplier in the Farkas ray, or its rate along the improving ray. */
    double proof(int variable) {
        return proof[variable];
    }

    /** Returns a verdict and leaves its basis in the model, or returns STOPPED at a limit and changes nothing. */
    LpStatus solve(IterationCounter counter) {
        for (int k = 0; k < model.columns && !isSpent(counter); k++) {
            if (status[k] == Model.BASIC) {
                bringIn(k);
            }
        }
        for (int i = 0; i < model.rows; i++) {
            status[tableau.basic[i]] = Model.BASIC;
        }
        while (!isSpent(counter)) {
            boolean feasible = computeValues();
            BigDecimal[] costs = feasible ? tableau.lines[model.rows] : violationCosts();
            int column = chooseEntering(costs);
            if (column == NONE) {
                keepMultipliers(costs);
                return finish(feasible ? LpStatus.OPTIMAL : LpStatus.INFEASIBLE);
            }
            int sign = -costs[column].signum();
            if (counter.isSpent()) {
                break;
            }
            if (!step(column, sign)) {
                proof[tableau.nonBasic[column]] = sign;
                for (int i = 0; i < model.rows; i++) {
                    proof[tableau.basic[i]] = sign * tableau.lines[i][column].doubleValue();
                }
                return finish(LpStatus.UNBOUNDED);
            }
            counter.count();
            tableau.work += 1 + (long) model.rows * model.columns / ENTRIES_PER_WORK;
        }
        return LpStatus.STOPPED;
    }

    private boolean isSpent(IterationCounter counter) {
        return tableau.work > DecimalTableau.MAX_WORK || counter.isOutOfTime();
    }

    private LpStatus finish(LpStatus verdict) {
        System.arraycopy(status, 0, model.status, 0, status.length);
        return verdict;
    }

    /** Makes a column basic in the shortest line that should not be, or non-basic if it depends on the others. */
    private void bringIn(int column) {
        int best = NONE;
        long shortest = Long.MAX_VALUE;
        for (int i = 0; i < model.rows; i++) {
            if (status[tableau.basic[i]] != Model.BASIC && tableau.lines[i][column].signum() != 0) {
                long length = Arrays.stream(tableau.lines[i])
                        .filter(entry -> entry.signum() != 0)
                        .count();
                best = length < shortest ? i : best;
                shortest = Math.min(shortest, length);
            }
        }
        if (best == NONE) {
            status[column] = Model.AT_LOWER;
        } else {
            tableau.pivot(best, column);
        }
    }

    private double bound(int variable, int side) {
        return side > 0 ? model.upper[variable] : model.lower[variable];
    }

    /** Returns a finite bound less the variable's value. */
    private BigDecimal distance(int variable, int side) {
        return DecimalTableau.add(BigDecimal.valueOf(bound(variable, side)), values[variable].negate());
    }

    private boolean isBeyond(int variable, int side) {
        return Double.isFinite(bound(variable, side))
                && distance(variable, side).signum() == -side;
    }

    /** Returns whether the values are feasible. */
    private boolean computeValues() {
        for (int j : tableau.nonBasic) {
            status[j] = Model.restingPlace(status[j], model.lower[j], model.upper[j]);
            values[j] =
                    BigDecimal.valueOf(status[j] == Model.FREE ? 0 : bound(j, status[j] == Model.AT_UPPER ? 1 : -1));
        }
        for (int i = 0; i < model.rows; i++) {
            int j = tableau.basic[i];
            values[j] = tableau.evaluate(i, values);
            violations[i] = isBeyond(j, 1) ? 1 : isBeyond(j, -1) ? -1 : 0;
        }
        return Arrays.stream(violations).allMatch(side -> side == 0);
    }

    private BigDecimal[] violationCosts() {
        BigDecimal[] costs = new BigDecimal[model.columns];
        Arrays.fill(costs, BigDecimal.ZERO);
        for (int i = 0; i < model.rows; i++) {
            for (int k = 0; k < costs.length && violations[i] != 0; k++) {
                BigDecimal entry = tableau.lines[i][k];
                costs[k] = DecimalTableau.add(costs[k], violations[i] > 0 ? entry : entry.negate());
            }
        }
        return costs;
    }

    private int chooseEntering(BigDecimal[] costs) {
        int best = NONE;
        for (int k = 0; k < costs.length; k++) {
            int j = tableau.nonBasic[k];
            boolean improves = costs[k].signum() != 0
                    && model.lower[j] < model.upper[j]
                    && status[j] != (costs[k].signum() > 0 ? Model.AT_LOWER : Model.AT_UPPER);
            if (improves && (best == NONE || j < tableau.nonBasic[best])) {
                best = k;
            }
        }
        return best;
    }

    private void keepMultipliers(BigDecimal[] costs) {
        for (int k = 0; k < costs.length; k++) {
            proof[tableau.nonBasic[k]] = costs[k].doubleValue();
        }
        for (int i = 0; i < model.rows; i++) {
            proof[tableau.basic[i]] = -violations[i];
        }
    }

    /** Moves a non-basic variable until some variable reaches a bound, and returns false if none ever does. */
    private boolean step(int column, int sign) {
        int blocking = NONE;
        int blockingRow = NONE;
        int blockingSide = sign;
        BigDecimal shortest = BigDecimal.ZERO;
        if (Double.isFinite(bound(tableau.nonBasic[column], sign))) {
            blocking = tableau.nonBasic[column];
            shortest = distance(blocking, sign).abs();
        }
        for (int i = 0; i < model.rows; i++) {
            int j = tableau.basic[i];
            int direction = sign * tableau.lines[i][column].signum();
            int side = violations[i] == 0 ? direction : violations[i];
            if (direction != 0 && direction != violations[i] && Double.isFinite(bound(j, side))) {
                BigDecimal length = distance(j, side)
                        .divide(tableau.lines[i][column], DecimalTableau.DIGITS)
                        .abs();
                int order = blocking == NONE
                        ? -1
                        : DecimalTableau.add(length, shortest.negate()).signum();
                if (order < 0 || (order == 0 && j < blocking)) {
                    blocking = j;
                    blockingRow = i;
                    blockingSide = side;
                    shortest = length;
                }
            }
        }
        if (blockingRow != NONE) {
            status[tableau.nonBasic[column]] = Model.BASIC;
            tableau.pivot(blockingRow, column);
        }
        if (blocking != NONE) {
            status[blocking] = blockingSide > 0 ? Model.AT_UPPER : Model.AT_LOWER;
        }
        return blocking != NONE;
    }
}
