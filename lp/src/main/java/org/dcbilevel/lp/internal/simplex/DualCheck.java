package org.dcbilevel.lp.internal.simplex;

import org.ejml.data.DMatrixSparseCSC;

/**
 * The Lagrangian bound of row multipliers on the model's own numbers, less all that rounding can have added to it
 * (Neumaier and Shcherbina, Math. Programming 99, 2004). Without costs, a positive bound proves infeasibility.
 *
 * <p>No doubles make the reduced cost of a free column exactly zero. So one that is a {@link #NEGLIGIBLE} share of its
 * own terms is charged at the column's value, and over a finite range only as far as the bound stays tight.
 */
final class DualCheck {
    /** A reduced cost of this share of its terms is put down to rounding. */
    private static final double NEGLIGIBLE = 1e-13;

    /** The same for a basic column, whose reduced cost is known to be zero at the basis's exact multipliers. */
    private static final double NEGLIGIBLE_IF_BASIC = 1e-11;

    /** The share of the bound that negligible reduced costs may take away over their ranges. */
    private static final double LARGEST_CHARGE = 1e-10;

    /** Twice the relative error of one operation. */
    private static final double EPSILON = Math.ulp(1.0);

    /** The rows' multipliers, which the caller fills in. */
    final double[] multipliers;

    final double[] reducedCosts;

    /** The sum of the magnitudes that make up the bound. */
    double boundTerms;

    /** What was taken off the bound for rounding. */
    double roundingError;

    private final Model model;
    private final DMatrixSparseCSC matrix;
    private final DMatrixSparseCSC scaledByRow;
    private final double[] factors;
    private final double[] termSizes;
    private final int columns;
    private final double costWeight;
    private double sum;

    DualCheck(Tableau tableau, boolean withCosts) {
        model = tableau.model;
        scaledByRow = tableau.pivotRow.byRow;
        factors = tableau.scaling.factors;
        termSizes = new double[model.columns];
        costWeight = withCosts ? 1 : 0;
        matrix = model.matrix();
        columns = model.columns;
        multipliers = new double[model.rows];
        reducedCosts = new double[columns];
    }

    /** Sets a row's multiplier. Any multipliers give a bound, so one that leans on a missing side is dropped. */
    void set(int row, double value) {
        multipliers[row] = value == 0 || Double.isInfinite(side(columns + row, value)) ? 0 : value;
    }

    private double side(int variable, double multiplier) {
        return multiplier > 0 ? model.lower[variable] : model.upper[variable];
    }

    /** Returns the bound, or minus infinity. The point lies within the columns' bounds. */
    double bound(double[] point) {
        sum = 0;
        boundTerms = 0;
        roundingError = 0;
        for (int j = 0; j < columns; j++) {
            reducedCosts[j] = costWeight * model.cost[j] * factors[j];
            termSizes[j] = Math.abs(reducedCosts[j]);
        }
        for (int i = 0; i < multipliers.length; i++) {
            if (multipliers[i] != 0) {
                add(multipliers[i], 0, side(columns + i, multipliers[i]));
                subtractRow(i);
            }
        }
        double charge = 0;
        for (int j = 0; j < columns; j++) {
            double unit = 1 / factors[j];
            double d = reducedCosts[j] * unit;
            double terms = termSizes[j] * unit;
            reducedCosts[j] = d;
            double error = EPSILON * (matrix.col_idx[j + 1] - matrix.col_idx[j] + 1) * terms;
            boolean basic = model.status[j] == Model.BASIC;
            if (!(Math.abs(d) <= error + (basic ? NEGLIGIBLE_IF_BASIC : NEGLIGIBLE) * terms)) {
                add(d, error, side(j, d));
            } else if (terms != 0) {
                reducedCosts[j] = basic ? 0 : d;
                add(d, error + Math.abs(d), point[j]);
                charge += loss(d + error, point[j] - model.lower[j]) + loss(error - d, model.upper[j] - point[j]);
            }
        }
        double bound = sum - roundingError - Math.min(charge, LARGEST_CHARGE * Math.abs(sum));
        return Double.isFinite(bound) ? bound : Double.NEGATIVE_INFINITY;
    }

    /** The factors are powers of two, so the scaled entries are the model's own to the last digit. */
    private void subtractRow(int row) {
        double multiplier = multipliers[row] * factors[columns + row];
        for (int k = scaledByRow.col_idx[row], stop = scaledByRow.col_idx[row + 1]; k < stop; k++) {
            double term = scaledByRow.nz_values[k] * multiplier;
            reducedCosts[scaledByRow.nz_rows[k]] -= term;
            termSizes[scaledByRow.nz_rows[k]] += Math.abs(term);
        }
    }

    private static double loss(double rate, double distance) {
        return rate > 0 && distance < Double.POSITIVE_INFINITY ? rate * distance : 0;
    }

    private void add(double multiplier, double multiplierError, double value) {
        if (value != 0) {
            double term = multiplier * value;
            sum += term;
            boundTerms += Math.abs(term);
            roundingError += multiplierError * Math.abs(value) + EPSILON * (Math.abs(term) + Math.abs(sum));
        }
    }

    /**
     * Clears the multipliers below {@code noise} over their row's factor in the columns that made the bound infinite,
     * and returns whether there were any. Rounding leaves such values where zero belongs.
     */
    boolean dropNoise(double noise) {
        boolean dropped = false;
        for (int j = 0; j < columns; j++) {
            if (reducedCosts[j] != 0 && Double.isInfinite(side(j, reducedCosts[j]))) {
                for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                    int i = matrix.nz_rows[k];
                    if (multipliers[i] != 0 && Math.abs(multipliers[i]) * factors[columns + i] < noise) {
                        multipliers[i] = 0;
                        dropped = true;
                    }
                }
            }
        }
        return dropped;
    }
}
