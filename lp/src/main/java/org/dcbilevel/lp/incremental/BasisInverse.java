package org.dcbilevel.lp.incremental;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The inverse of the matrix of basic rows. Entry (variable, slot) is how the variable moves when the right-hand side of
 * the row in that slot rises. It is an explicit matrix minus one outer product for each recent pivot. A search takes most
 * pivots back, and those never touch the explicit matrix.
 */
final class BasisInverse {
    /** Past this many pending pivots, reading through them costs more than writing them out. */
    private static final int MOST_PENDING = 128;

    private final int size;
    private final ExplicitInverse explicit;
    private final Accumulator accumulator;
    private final IndexedVector scratch;
    private final IndexedVector[] pivotColumn = new IndexedVector[MOST_PENDING];
    private final IndexedVector[] pivotRow = new IndexedVector[MOST_PENDING];
    private final int[] pivotSlot = new int[MOST_PENDING];
    private final double[] pivotValue = new double[MOST_PENDING];
    /** A slot's column is its explicit one, unless replaced, plus these multiples of the pending pivot columns. */
    private final int[] termPivot;

    private final double[] termWeight;
    private final int[] termCount;
    private final boolean[] isReplaced;
    private int pending;

    BasisInverse(int size) {
        this.size = size;
        explicit = new ExplicitInverse(size);
        accumulator = new Accumulator(size);
        scratch = new IndexedVector(size, size);
        Arrays.setAll(pivotColumn, i -> new IndexedVector(size, size));
        Arrays.setAll(pivotRow, i -> new IndexedVector(size, size));
        termPivot = new int[size * MOST_PENDING];
        termWeight = new double[termPivot.length];
        termCount = new int[size];
        isReplaced = new boolean[size];
    }

    /** Makes this the diagonal matrix of the given entries. */
    void reset(IntToDoubleFunction diagonal) {
        dropPending();
        for (int i = 0; i < size; i++) {
            accumulator.sum[i] = diagonal.applyAsDouble(i);
            accumulator.pattern[i / Long.SIZE] = 1L << i;
            accumulator.drainTo(scratch);
            explicit.setColumn(i, scratch);
        }
    }

    /** Reads the column of a slot. */
    void column(int slot, IndexedVector result) {
        if (termCount[slot] == 0) {
            result.copyFrom(explicit.column(slot));
            return;
        }
        if (!isReplaced[slot]) {
            accumulator.add(1, explicit.column(slot));
        }
        for (int term = slot * MOST_PENDING, end = term + termCount[slot]; term < end; term++) {
            accumulator.add(termWeight[term], pivotColumn[termPivot[term]]);
        }
        accumulator.drainTo(result);
    }

    /** Multiplies a row vector by the inverse, which writes it as a combination of the basic rows. */
    void express(int[] variables, double[] values, int count, IndexedVector result) {
        for (int i = 0; i < count; i++) {
            explicit.addRow(variables[i], values[i], accumulator);
        }
        double[] sum = accumulator.sum;
        for (int i = 0; i < pending; i++) {
            if (Math.abs(sum[pivotSlot[i]]) > Accumulator.ZERO) {
                double weight = sum[pivotSlot[i]] / pivotValue[i];
                accumulator.add(-weight, pivotRow[i]);
                sum[pivotSlot[i]] = weight;
            }
        }
        accumulator.drainTo(result);
    }

    /** Puts a row into a slot, given the slot's {@link #column}, the row as {@link #express}ed, and their pivot. */
    void exchange(int slot, IndexedVector column, IndexedVector row, double pivot) {
        pivotColumn[pending].copyFrom(column);
        pivotRow[pending].copyFrom(row);
        pivotSlot[pending] = slot;
        pivotValue[pending] = pivot;
        double inverse = 1 / pivot;
        for (int i = 0; i < row.size; i++) {
            addTerm(row.index[i], -row.value[i] * inverse);
        }
        isReplaced[slot] = true;
        termCount[slot] = 0;
        addTerm(slot, inverse);
        if (++pending == MOST_PENDING) {
            writeOut();
        }
    }

    private void addTerm(int slot, double weight) {
        int term = slot * MOST_PENDING + termCount[slot]++;
        termPivot[term] = pending;
        termWeight[term] = weight;
    }

    private void writeOut() {
        for (int slot = 0; slot < size; slot++) {
            if (termCount[slot] > 0) {
                column(slot, scratch);
                explicit.setColumn(slot, scratch);
            }
        }
        dropPending();
    }

    private void dropPending() {
        pending = 0;
        Arrays.fill(termCount, 0);
        Arrays.fill(isReplaced, false);
    }

    void commit() {
        writeOut();
        explicit.commit();
    }

    /** Returns to the last commit. */
    void undo() {
        dropPending();
        explicit.undo();
    }
}
