package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Gaussian elimination of a basis: logicals, then singletons, then the {@link Nucleus} that is left.
 *
 * <p>Variables below the matrix's column count are its columns; the logical of row i follows them and is -eᵢ.
 */
final class Elimination {
    /** A smaller pivot makes the basis singular. */
    static final double SMALLEST_PIVOT = 1e-11;

    private static final int OPEN = -1;

    /** The multipliers; their column is the pivot's row. */
    final Triplets lower = new Triplets();

    /** The entries above the diagonal; their column is the position in the basis until the end, then the pivot's row. */
    final Triplets upper = new Triplets();

    /** One over the pivot of each row. */
    final double[] reciprocals;

    final int[] pivotRows;

    /** The multiplications of the last run. */
    long operations;

    private final DMatrixSparseCSC matrix;
    private final int size;
    private final int[] rowOfPosition;
    private final int[] variableOfRow;
    private final int[] rowCounts;
    private final int[] columnCounts;
    private final int[] stack;
    private final Triplets active = new Triplets();
    private final Lines byRow;
    private final Nucleus nucleus;
    private int[] basic = {};
    private int pivotCount;

    Elimination(DMatrixSparseCSC matrix) {
        this.matrix = matrix;
        size = matrix.numRows;
        reciprocals = new double[size];
        pivotRows = new int[size];
        rowOfPosition = new int[size];
        variableOfRow = new int[size];
        rowCounts = new int[size];
        columnCounts = new int[size];
        stack = new int[size];
        byRow = new Lines(size);
        nucleus = new Nucleus(size);
    }

    /**
     * Factorises, and reorders the variables so that each stands at its pivot's row. Dependent columns are replaced by
     * logicals; returns how many.
     */
    int run(int[] variables, double threshold) {
        basic = variables;
        lower.count = 0;
        upper.count = 0;
        pivotCount = 0;
        operations = 0;
        Arrays.fill(rowOfPosition, OPEN);
        Arrays.fill(variableOfRow, OPEN);
        for (int position = 0; position < size; position++) {
            if (basic[position] >= matrix.numCols) {
                recordPivot(basic[position] - matrix.numCols, position, -1);
            }
        }
        collectActive(false);
        byRow.load(active.rows, active.columns, active.values, active.count);
        eliminateColumnSingletons();
        eliminateRowSingletons();
        if (pivotCount < size) {
            collectActive(true);
            nucleus.eliminate(this, active, threshold);
        }
        int replaced = size - pivotCount;
        for (int row = 0; row < size; row++) {
            if (variableOfRow[row] == OPEN) {
                variableOfRow[row] = matrix.numCols + row;
                reciprocals[row] = -1;
                pivotRows[pivotCount++] = row;
            }
        }
        upper.renumberColumns(rowOfPosition);
        System.arraycopy(variableOfRow, 0, basic, 0, size);
        return replaced;
    }

    void recordPivot(int row, int position, double value) {
        rowOfPosition[position] = row;
        variableOfRow[row] = basic[position];
        reciprocals[row] = 1 / value;
        pivotRows[pivotCount++] = row;
    }

    private void collectActive(boolean moveOthersToUpper) {
        active.count = 0;
        for (int position = 0; position < size; position++) {
            if (rowOfPosition[position] != OPEN) {
                continue;
            }
            int before = active.count;
            for (int k = matrix.col_idx[basic[position]]; k < matrix.col_idx[basic[position] + 1]; k++) {
                int row = matrix.nz_rows[k];
                if (variableOfRow[row] == OPEN) {
                    active.add(row, position, matrix.nz_values[k]);
                } else if (moveOthersToUpper) {
                    upper.add(row, position, matrix.nz_values[k]);
                }
            }
            columnCounts[position] = active.count - before;
        }
    }

    private void eliminateColumnSingletons() {
        int top = 0;
        for (int position = 0; position < size; position++) {
            if (rowOfPosition[position] == OPEN && columnCounts[position] == 1) {
                stack[top++] = position;
            }
        }
        for (int next = 0; next < top; next++) {
            int position = stack[next];
            if (columnCounts[position] != 1) {
                continue;
            }
            int k = matrix.col_idx[basic[position]];
            while (variableOfRow[matrix.nz_rows[k]] != OPEN) {
                k++;
            }
            int row = matrix.nz_rows[k];
            if (pivotOnSingleton(row, position, matrix.nz_values[k])) {
                for (int e = byRow.start[row]; e < byRow.end[row]; e++) {
                    if (--columnCounts[byRow.indices[e]] == 1) {
                        stack[top++] = byRow.indices[e];
                    }
                }
            }
        }
    }

    private void eliminateRowSingletons() {
        int top = 0;
        for (int row = 0; row < size; row++) {
            rowCounts[row] = byRow.length(row);
            if (variableOfRow[row] == OPEN && rowCounts[row] == 1) {
                stack[top++] = row;
            }
        }
        for (int next = 0; next < top; next++) {
            int row = stack[next];
            if (rowCounts[row] != 1) {
                continue;
            }
            int e = byRow.start[row];
            while (rowOfPosition[byRow.indices[e]] != OPEN) {
                e++;
            }
            int before = lower.count;
            pivotOnSingleton(row, byRow.indices[e], byRow.values[e]);
            for (int k = before; k < lower.count; k++) {
                if (--rowCounts[lower.rows[k]] == 1) {
                    stack[top++] = lower.rows[k];
                }
            }
        }
    }

    private boolean pivotOnSingleton(int pivotRow, int position, double pivot) {
        if (Math.abs(pivot) < SMALLEST_PIVOT) {
            return false;
        }
        for (int k = matrix.col_idx[basic[position]]; k < matrix.col_idx[basic[position] + 1]; k++) {
            int row = matrix.nz_rows[k];
            if (variableOfRow[row] != OPEN) {
                upper.add(row, position, matrix.nz_values[k]);
            } else if (row != pivotRow) {
                lower.add(row, pivotRow, matrix.nz_values[k] / pivot);
            }
        }
        recordPivot(pivotRow, position, pivot);
        return true;
    }
}
