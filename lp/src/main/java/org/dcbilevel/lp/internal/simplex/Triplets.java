package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/** Collects the entries of a sparse matrix in any order. Repeats add up. */
public final class Triplets {
    int[] rows = {};
    int[] columns = {};
    double[] values = {};
    int count;

    /** Adds a value to an entry. */
    public void add(int row, int column, double value) {
        if (count == rows.length) {
            rows = Arrays.copyOf(rows, Matrices.grown(2 * count));
            columns = Arrays.copyOf(columns, rows.length);
            values = Arrays.copyOf(values, rows.length);
        }
        rows[count] = row;
        columns[count] = column;
        values[count++] = value;
    }

    /** Returns the matrix of the entries so far. */
    public DMatrixSparseCSC toMatrix(int rowCount, int columnCount) {
        return Matrices.fromEntries(rowCount, columnCount, rows, columns, values, count);
    }

    /** Gives each column its new number, and drops those whose new number is negative. */
    void renumberColumns(int[] numbers) {
        int kept = 0;
        for (int k = 0; k < count; k++) {
            if (numbers[columns[k]] >= 0) {
                rows[kept] = rows[k];
                columns[kept] = numbers[columns[k]];
                values[kept++] = values[k];
            }
        }
        count = kept;
    }
}
