package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The sparse LU factors of a basis, kept current by the update of Forrest and Tomlin.
 *
 * <p>EJML's sparse LU has neither an update nor a pivot order that limits fill, which is why this one exists. Each basic
 * variable stands at its pivot's row, so no solve permutes.
 */
final class BasisFactor {
    private static final int MIN_UPDATES = 10;
    private static final int BASE_UPDATES = 100;
    private static final int MAX_UPDATES = 400;
    private static final int ROWS_PER_UPDATE = 20;

    /** Building an entry of the factors takes about as long as using this many in a solve. */
    private static final long COST_PER_ENTRY = 60;

    private static final double FIRST_THRESHOLD = 0.1;
    private static final double LAST_THRESHOLD = 0.8;

    private final Elimination elimination;
    private final Triangle lowerColumns;
    private final Triangle lowerRows;
    private final Triangle upperColumns;
    private final Triangle upperRows;
    private final int updateLimit;

    /** The row operations of the updates, one after the other. */
    private final Triplets etas = new Triplets();

    private final int[] etaStarts;
    private final int[] etaPivots;
    private final Triplets spike = new Triplets();
    private final Triplets partialRow = new Triplets();
    private double threshold = FIRST_THRESHOLD;
    private int updates;
    private int addedEntries;
    private long freshCost;
    private final long recomputingCost;

    BasisFactor(DMatrixSparseCSC matrix) {
        int size = matrix.numRows;
        updateLimit = Math.min(MAX_UPDATES, BASE_UPDATES + size / ROWS_PER_UPDATE);
        recomputingCost = 2L * matrix.nz_length + COST_PER_ENTRY * matrix.numCols / 2;
        elimination = new Elimination(matrix);
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        lowerColumns = new Triangle(ones, 0, false);
        lowerRows = new Triangle(ones, 0, true);
        upperColumns = new Triangle(elimination.reciprocals, updateLimit, true);
        upperRows = new Triangle(elimination.reciprocals, updateLimit, false);
        etaStarts = new int[updateLimit + 1];
        etaPivots = new int[updateLimit];
    }

    /** Factorises anew; see {@link Elimination#run}. */
    int factorise(int[] basic) {
        int replaced = elimination.run(basic, threshold);
        load(elimination.lower, lowerColumns, lowerRows);
        load(elimination.upper, upperColumns, upperRows);
        updates = 0;
        etas.count = 0;
        addedEntries = 0;
        long entries = (long) elimination.lower.count + elimination.upper.count + basic.length;
        freshCost = COST_PER_ENTRY * entries + elimination.operations + recomputingCost;
        return replaced;
    }

    private void load(Triplets entries, Triangle byColumn, Triangle byRow) {
        byColumn.load(entries.columns, entries.rows, entries.values, entries.count);
        byRow.load(entries.rows, entries.columns, entries.values, entries.count);
        byColumn.setOrder(elimination.pivotRows);
        byRow.setOrder(elimination.pivotRows);
    }

    /** Makes later factorisations favour stability over sparsity. */
    void raiseThreshold() {
        threshold = Math.min(LAST_THRESHOLD, 2 * threshold);
    }

    int updates() {
        return updates;
    }

    /** Returns whether the updates have filled their room, or cost more than new factors would. */
    boolean isWornOut() {
        return updates == updateLimit || (updates >= MIN_UPDATES && (long) updates * addedEntries > freshCost);
    }

    /** Replaces v by B⁻¹v. */
    void solve(WorkVector vector) {
        solveLower(vector);
        upperColumns.solve(vector);
        vector.recordDensity();
    }

    /** Solves for the entering column, and keeps what {@link #update} needs. */
    void solveEntering(WorkVector vector) {
        solveLower(vector);
        keep(vector, spike);
        upperColumns.solve(vector);
        vector.recordDensity();
    }

    /** Replaces v by B⁻ᵀv. */
    void solveTransposed(WorkVector vector) {
        upperRows.solve(vector);
        solveLowerTransposed(vector);
    }

    /** Computes a row of B⁻¹, and keeps what {@link #update} needs. */
    void solveLeaving(int position, WorkVector vector) {
        vector.clear();
        vector.add(position, 1);
        upperRows.solve(vector);
        keep(vector, partialRow);
        solveLowerTransposed(vector);
    }

    private static void keep(WorkVector vector, Triplets copy) {
        copy.count = 0;
        for (int k = 0; k < vector.count; k++) {
            int i = vector.indices[k];
            if (Math.abs(vector.values[i]) > WorkVector.NOISE) {
                copy.add(i, 0, vector.values[i]);
            }
        }
    }

    private void solveLower(WorkVector vector) {
        if (elimination.lower.count > 0) {
            lowerColumns.solve(vector);
        }
        double[] x = vector.values;
        int[] indices = etas.columns;
        double[] values = etas.values;
        for (int eta = 0; eta < updates; eta++) {
            double sum = 0;
            for (int k = etaStarts[eta], stop = etaStarts[eta + 1]; k < stop; k++) {
                sum += values[k] * x[indices[k]];
            }
            if (sum != 0) {
                vector.add(etaPivots[eta], sum);
            }
        }
    }

    private void solveLowerTransposed(WorkVector vector) {
        for (int eta = updates - 1; eta >= 0; eta--) {
            double value = vector.values[etaPivots[eta]];
            if (Math.abs(value) > WorkVector.NOISE) {
                for (int k = etaStarts[eta], stop = etaStarts[eta + 1]; k < stop; k++) {
                    vector.add(etas.columns[k], value * etas.values[k]);
                }
            }
        }
        lowerRows.solve(vector);
        vector.recordDensity();
    }

    /** Puts the last entering column at the last leaving position, where the solved column holds {@code pivot}. */
    void update(int position, double pivot) {
        detach(position, upperColumns, upperRows);
        detach(position, upperRows, upperColumns);
        upperColumns.reserve(position, spike.count);
        for (int k = 0; k < spike.count; k++) {
            if (spike.rows[k] != position) {
                upperColumns.append(position, spike.rows[k], spike.values[k]);
                upperRows.append(spike.rows[k], position, spike.values[k]);
            }
        }
        double oldDiagonal = 1 / elimination.reciprocals[position];
        for (int k = 0; k < partialRow.count; k++) {
            if (partialRow.rows[k] != position) {
                etas.add(position, partialRow.rows[k], oldDiagonal * partialRow.values[k]);
            }
        }
        elimination.reciprocals[position] /= pivot;
        upperColumns.moveToEnd(position);
        upperRows.moveToEnd(position);
        etaPivots[updates++] = position;
        etaStarts[updates] = etas.count;
        addedEntries += spike.count + partialRow.count;
    }

    private static void detach(int line, Triangle from, Triangle mirror) {
        for (int k = from.start[line]; k < from.end[line]; k++) {
            mirror.remove(from.indices[k], line);
        }
        from.end[line] = from.start[line];
    }
}
