package org.dcbilevel.lp.internal.simplex;

import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** Builds EJML's compressed column matrices. */
public final class Matrices {
    private static final int FIRST_CAPACITY = 8;

    private Matrices() {}

    /** Returns the next capacity of an array that is full at this size. */
    public static int grown(int size) {
        return size + size / 2 + FIRST_CAPACITY;
    }

    /** Returns the matrix with these entries: sorted, with repeats added up and zeros left out. */
    public static DMatrixSparseCSC fromEntries(
            int rowCount, int columnCount, int[] rows, int[] columns, double[] values, int count) {
        DMatrixSparseCSC byRow = new DMatrixSparseCSC(columnCount, rowCount, count);
        int[] next = new int[rowCount];
        for (int k = 0; k < count; k++) {
            next[rows[k]]++;
        }
        byRow.histogramToStructure(next);
        System.arraycopy(byRow.col_idx, 0, next, 0, rowCount);
        for (int k = 0; k < count; k++) {
            int place = next[rows[k]]++;
            byRow.nz_rows[place] = columns[k];
            byRow.nz_values[place] = values[k];
        }
        DMatrixSparseCSC matrix = transpose(byRow);
        mergeRepeats(matrix);
        return matrix;
    }

    /** Returns a larger matrix with the entries of a smaller one, which all lie above its own, put in. */
    static DMatrixSparseCSC extend(DMatrixSparseCSC small, DMatrixSparseCSC large) {
        DMatrixSparseCSC sum = new DMatrixSparseCSC(large.numRows, large.numCols, small.nz_length + large.nz_length);
        for (int j = 0; j < large.numCols; j++) {
            if (j < small.numCols) {
                appendColumn(small, j, sum);
            }
            appendColumn(large, j, sum);
            sum.col_idx[j + 1] = sum.nz_length;
        }
        return sum;
    }

    private static void appendColumn(DMatrixSparseCSC from, int column, DMatrixSparseCSC to) {
        int count = to.nz_length;
        for (int k = from.col_idx[column], stop = from.col_idx[column + 1]; k < stop; k++) {
            to.nz_rows[count] = from.nz_rows[k];
            to.nz_values[count++] = from.nz_values[k];
        }
        to.nz_length = count;
    }

    /** Returns the matrix with each row under its new number, without those whose new number is negative. */
    static DMatrixSparseCSC keepRows(DMatrixSparseCSC matrix, int[] numbers, int rowCount) {
        DMatrixSparseCSC kept = new DMatrixSparseCSC(rowCount, matrix.numCols, matrix.nz_length);
        int count = 0;
        for (int j = 0; j < matrix.numCols; j++) {
            for (int k = matrix.col_idx[j], stop = matrix.col_idx[j + 1]; k < stop; k++) {
                kept.nz_rows[count] = numbers[matrix.nz_rows[k]];
                kept.nz_values[count] = matrix.nz_values[k];
                count += kept.nz_rows[count] >= 0 ? 1 : 0;
            }
            kept.col_idx[j + 1] = count;
        }
        kept.nz_length = count;
        return kept;
    }

    /** Returns the transpose, whose columns are sorted. */
    public static DMatrixSparseCSC transpose(DMatrixSparseCSC matrix) {
        return CommonOps_DSCC.transpose(matrix, null, null);
    }

    /** Returns the inner product of a column and a dense vector. */
    static double dot(DMatrixSparseCSC matrix, int column, double[] dense) {
        double sum = 0;
        for (int k = matrix.col_idx[column], stop = matrix.col_idx[column + 1]; k < stop; k++) {
            sum += matrix.nz_values[k] * dense[matrix.nz_rows[k]];
        }
        return sum;
    }

    private static void mergeRepeats(DMatrixSparseCSC matrix) {
        int kept = 0;
        int k = 0;
        for (int j = 0; j < matrix.numCols; j++) {
            int end = matrix.col_idx[j + 1];
            while (k < end) {
                int row = matrix.nz_rows[k];
                double sum = 0;
                while (k < end && matrix.nz_rows[k] == row) {
                    sum += matrix.nz_values[k++];
                }
                if (sum != 0) {
                    matrix.nz_rows[kept] = row;
                    matrix.nz_values[kept++] = Arguments.finite("the sum of repeated coefficients", sum);
                }
            }
            matrix.col_idx[j + 1] = kept;
        }
        matrix.nz_length = kept;
    }
}
