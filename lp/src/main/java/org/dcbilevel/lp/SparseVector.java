package org.dcbilevel.lp;

import java.util.Arrays;
import java.util.Objects;

/** The non-zero entries of a row or a column, by increasing index. Immutable. */
public final class SparseVector {
    private final int[] indices;
    private final double[] values;
    private final int start;
    private final int size;

    SparseVector(int[] indices, double[] values, int start, int end) {
        this.indices = indices;
        this.values = values;
        this.start = start;
        this.size = end - start;
    }

    /** Returns the number of entries. */
    public int size() {
        return size;
    }

    /** Returns the column (in a row) or the row (in a column) of an entry. */
    public int index(int entry) {
        return indices[start + Objects.checkIndex(entry, size)];
    }

    /** Returns the coefficient of an entry. */
    public double value(int entry) {
        return values[start + Objects.checkIndex(entry, size)];
    }

    /** Returns a copy of the indices. */
    public int[] indices() {
        return Arrays.copyOfRange(indices, start, start + size);
    }

    /** Returns a copy of the coefficients. */
    public double[] values() {
        return Arrays.copyOfRange(values, start, start + size);
    }

    /** Adds a multiple of this vector to a dense one. */
    public void addTo(double[] dense, double multiple) {
        for (int k = start; k < start + size; k++) {
            dense[indices[k]] += multiple * values[k];
        }
    }

    /** Returns the inner product with a dense vector. */
    public double dot(double[] dense) {
        double sum = 0;
        for (int k = start; k < start + size; k++) {
            sum += values[k] * dense[indices[k]];
        }
        return sum;
    }
}
