package org.dcbilevel.lp.qp;

import java.util.Arrays;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.internal.simplex.Triplets;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.IGrowArray;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/**
 * The factors L D Lᵀ of a sparse quasi-definite matrix: one whose leading block is positive definite and whose trailing
 * block is negative definite. Such a matrix needs no pivoting (Vanderbei, 1995), so the order and the pattern are found
 * once, on EJML's elimination tree, and only the diagonal changes between factorisations. For one thread.
 */
final class SparseLdl {
    /** The most entries of L, at 16 bytes each. */
    static final int MAX_ENTRIES = 30_000_000;

    /** A pivot that rounding has left with the wrong sign is replaced by this, which drops its equation. */
    private static final double REPAIRED_PIVOT = 1e30;

    private static final int ROWS_BETWEEN_CLOCK_READS = 64;

    private final int size;
    private final int positives;
    private final int[] order;
    private final DMatrixSparseCSC upper;
    /** The columns of each row of L, in an order in which they can be eliminated. */
    private final int[][] rowPatterns;

    private final int[] columnStart;
    private final int[] columnEnd;
    private final int[] rows;
    private final double[] values;
    private final double[] pivots;
    private final double[] work;
    private int repairedPivots;

    private SparseLdl(DMatrixSparseCSC upper, int positives, int[] order, int[][] rowPatterns) {
        this.upper = upper;
        this.positives = positives;
        this.order = order;
        this.rowPatterns = rowPatterns;
        size = order.length;
        columnStart = new int[size + 1];
        for (int[] pattern : rowPatterns) {
            for (int column : pattern) {
                columnStart[column + 1]++;
            }
        }
        for (int column = 0; column < size; column++) {
            columnStart[column + 1] += columnStart[column];
        }
        columnEnd = new int[size];
        rows = new int[columnStart[size]];
        values = new double[rows.length];
        pivots = new double[size];
        work = new double[size];
    }

    /**
     * Finds the order and the pattern, or nothing if the factor is too large or the time runs out.
     *
     * @param offDiagonal the entries above the diagonal
     * @param positives the size of the leading block
     */
    static Optional<SparseLdl> analyse(DMatrixSparseCSC offDiagonal, int positives, Budget budget) {
        return MinimumDegree.order(offDiagonal, MAX_ENTRIES, budget).flatMap(order -> {
            DMatrixSparseCSC upper = permuted(offDiagonal, order);
            return rowPatterns(upper).map(patterns -> new SparseLdl(upper, positives, order, patterns));
        });
    }

    private static DMatrixSparseCSC permuted(DMatrixSparseCSC matrix, int[] order) {
        int[] place = new int[order.length];
        for (int k = 0; k < order.length; k++) {
            place[order[k]] = k;
        }
        Triplets entries = new Triplets();
        for (int j = 0; j < order.length; j++) {
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                int other = place[matrix.nz_rows[k]];
                entries.add(Math.min(other, place[j]), Math.max(other, place[j]), matrix.nz_values[k]);
            }
        }
        return entries.toMatrix(order.length, order.length);
    }

    private static Optional<int[][]> rowPatterns(DMatrixSparseCSC upper) {
        int size = upper.numCols;
        int[] parent = new int[size];
        TriangularSolver_DSCC.eliminationTree(upper, false, parent, new IGrowArray());
        int[] stack = new int[size];
        int[] marks = new int[size];
        int[][] patterns = new int[size][];
        long entries = 0;
        for (int row = 0; row < size; row++) {
            int top = TriangularSolver_DSCC.searchNzRowsElim(upper, row, parent, stack, marks);
            patterns[row] = Arrays.copyOfRange(stack, top, size);
            entries += size - top;
            if (entries > MAX_ENTRIES) {
                return Optional.empty();
            }
        }
        return Optional.of(patterns);
    }

    /**
     * Factorises the matrix with this diagonal. Returns false if the time runs out or a pivot is not finite.
     *
     * @param leadingWeight what the entries off the diagonal of the leading block are multiplied by
     */
    boolean factorise(double[] diagonal, double leadingWeight, Budget budget) {
        System.arraycopy(columnStart, 0, columnEnd, 0, size);
        Arrays.fill(work, 0);
        repairedPivots = 0;
        for (int row = 0; row < size; row++) {
            boolean positive = order[row] < positives;
            for (int k = upper.col_idx[row]; k < upper.col_idx[row + 1]; k++) {
                int column = upper.nz_rows[k];
                work[column] = upper.nz_values[k] * (positive && order[column] < positives ? leadingWeight : 1);
            }
            double pivot = diagonal[order[row]] - eliminate(row);
            if (!Double.isFinite(pivot) || (row % ROWS_BETWEEN_CLOCK_READS == 0 && budget.isOutOfTime())) {
                return false;
            }
            if (positive ? pivot <= 0 : pivot >= 0) {
                pivot = positive ? REPAIRED_PIVOT : -REPAIRED_PIVOT;
                repairedPivots++;
            }
            pivots[row] = pivot;
        }
        return true;
    }

    /** Computes a row of L from the scattered row of the matrix, and returns what it takes off the pivot. */
    private double eliminate(int row) {
        double taken = 0;
        for (int column : rowPatterns[row]) {
            double entry = work[column];
            work[column] = 0;
            int end = columnEnd[column]++;
            for (int k = columnStart[column]; k < end; k++) {
                work[rows[k]] -= values[k] * entry;
            }
            rows[end] = row;
            values[end] = entry / pivots[column];
            taken += values[end] * entry;
        }
        return taken;
    }

    /** Returns how many pivots of the last factorisation had the wrong sign. */
    int repairedPivots() {
        return repairedPivots;
    }

    /** Replaces a right-hand side by the solution. */
    void solve(double[] vector) {
        for (int k = 0; k < size; k++) {
            work[k] = vector[order[k]];
        }
        for (int column = 0; column < size; column++) {
            double entry = work[column];
            for (int k = columnStart[column]; k < columnStart[column + 1]; k++) {
                work[rows[k]] -= values[k] * entry;
            }
        }
        for (int column = size - 1; column >= 0; column--) {
            double entry = work[column] / pivots[column];
            for (int k = columnStart[column]; k < columnStart[column + 1]; k++) {
                entry -= values[k] * work[rows[k]];
            }
            work[column] = entry;
            vector[order[column]] = entry;
        }
    }
}
