package org.dcbilevel.lp.qp;

import org.ejml.data.DMatrixSparseCSC;

/** Products of sparse matrices and of parts of arrays. */
final class Products {
    private Products() {}

    /** Adds factor · M x to the target. */
    static void add(DMatrixSparseCSC matrix, double factor, double[] x, int from, double[] target, int to) {
        for (int j = 0; j < matrix.numCols; j++) {
            double weight = factor * x[from + j];
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                target[to + matrix.nz_rows[k]] += matrix.nz_values[k] * weight;
            }
        }
    }

    /** Adds factor · Mᵀ x to the target. */
    static void addTransposed(DMatrixSparseCSC matrix, double factor, double[] x, int from, double[] target, int to) {
        for (int j = 0; j < matrix.numCols; j++) {
            double sum = 0;
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                sum += matrix.nz_values[k] * x[from + matrix.nz_rows[k]];
            }
            target[to + j] += factor * sum;
        }
    }

    /** Returns the largest magnitude in an array, or NaN if it holds one. */
    static double largest(double[] values) {
        double largest = 0;
        for (double value : values) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    /** Returns the inner product of two stretches. Four sums keep the processor from waiting for each addition. */
    static double dot(double[] one, int oneFrom, double[] other, int otherFrom, int count) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int k = 0;
        for (; k + 3 < count; k += 4) {
            first += one[oneFrom + k] * other[otherFrom + k];
            second += one[oneFrom + k + 1] * other[otherFrom + k + 1];
            third += one[oneFrom + k + 2] * other[otherFrom + k + 2];
            fourth += one[oneFrom + k + 3] * other[otherFrom + k + 3];
        }
        for (; k < count; k++) {
            first += one[oneFrom + k] * other[otherFrom + k];
        }
        return (first + second) + (third + fourth);
    }
}
