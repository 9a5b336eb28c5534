package org.dcbilevel.lp.incremental;

/** A vector that lists its non-zero entries, and marks their positions in a bit set. */
final class IndexedVector {
    int[] index;
    double[] value;
    final long[] pattern;
    int size;

    IndexedVector(int dimension, int capacity) {
        index = new int[capacity];
        value = new double[capacity];
        pattern = new long[words(dimension)];
    }

    static int words(int dimension) {
        return (dimension + Long.SIZE - 1) / Long.SIZE;
    }

    void copyFrom(IndexedVector other) {
        size = other.size;
        if (index.length < size) {
            index = new int[Math.min(2 * size, pattern.length * Long.SIZE)];
            value = new double[index.length];
        }
        System.arraycopy(other.index, 0, index, 0, size);
        System.arraycopy(other.value, 0, value, 0, size);
        System.arraycopy(other.pattern, 0, pattern, 0, pattern.length);
    }
}
