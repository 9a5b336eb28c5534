package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Checks a point, or a ray, on the model's own numbers. Columns must meet their bounds exactly. A row may miss by a
 * share of its own terms and by nothing else, so the verdict is the same in any units.
 */
final class PrimalCheck {
    /** The columns' values, which the caller fills in, and then the rows' activities. */
    final double[] values;

    double objective;

    /** The sum of the magnitudes that make up the objective. */
    double objectiveTerms;

    private final Model model;
    private final DMatrixSparseCSC matrix;
    private final int columns;
    private final boolean isRay;
    private final double[] rowTerms;

    PrimalCheck(Model model, boolean isRay) {
        this.model = model;
        this.isRay = isRay;
        matrix = model.matrix();
        columns = model.columns;
        values = new double[columns + model.rows];
        rowTerms = new double[model.rows];
    }

    private double lower(int variable) {
        return isRay && model.lower[variable] > Double.NEGATIVE_INFINITY ? 0 : model.lower[variable];
    }

    private double upper(int variable) {
        return isRay && model.upper[variable] < Double.POSITIVE_INFINITY ? 0 : model.upper[variable];
    }

    /** Sets a column to the nearest value within its bounds. */
    void set(int column, double value) {
        double lower = lower(column);
        double upper = upper(column);
        // Adding zero turns -0.0 into 0.0.
        values[column] = (value < lower ? lower : value > upper ? upper : value) + 0.0;
    }

    /** Computes the objective and the rows, and returns whether each row holds to this share of its terms. */
    boolean passes(double share) {
        Arrays.fill(values, columns, values.length, 0);
        Arrays.fill(rowTerms, 0);
        double sum = 0;
        double terms = 0;
        for (int j = 0; j < columns; j++) {
            double x = values[j];
            if (x != 0) {
                sum += model.cost[j] * x;
                terms += Math.abs(model.cost[j] * x);
                for (int k = matrix.col_idx[j], stop = matrix.col_idx[j + 1]; k < stop; k++) {
                    double term = matrix.nz_values[k] * x;
                    values[columns + matrix.nz_rows[k]] += term;
                    rowTerms[matrix.nz_rows[k]] += Math.abs(term);
                }
            }
        }
        objective = sum;
        objectiveTerms = terms;
        for (int i = 0; i < rowTerms.length; i++) {
            if (!holds(i, share)) {
                return false;
            }
        }
        return Double.isFinite(terms);
    }

    private boolean holds(int row, double share) {
        int j = columns + row;
        double allowed = share * rowTerms[row];
        return lower(j) - values[j] <= allowed && values[j] - upper(j) <= allowed && allowed < Double.POSITIVE_INFINITY;
    }

    /**
     * Clears the columns below {@code noise} times their factor in the rows that failed, and returns whether there were
     * any. Rounding leaves such values where zero belongs, and a row that holds nothing else misses by all its terms.
     */
    boolean dropNoise(double share, double noise, double[] factors) {
        boolean dropped = false;
        for (int j = 0; j < columns; j++) {
            double x = values[j];
            if (x != 0 && Math.abs(x) < noise * factors[j]) {
                for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1] && values[j] == x; k++) {
                    set(j, holds(matrix.nz_rows[k], share) ? x : 0);
                }
                dropped |= values[j] != x;
            }
        }
        return dropped;
    }
}
