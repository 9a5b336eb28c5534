package org.dcbilevel.lp.incremental;

import org.dcbilevel.lp.internal.simplex.Branchless;

/** A sum of sparse vectors, kept densely with a bit set of the positions that may be non-zero. */
final class Accumulator {
    /** Entries below this are what cancellation leaves of a zero. */
    static final double ZERO = 1e-11;

    final double[] sum;
    final long[] pattern;

    Accumulator(int dimension) {
        sum = new double[dimension];
        pattern = new long[IndexedVector.words(dimension)];
    }

    void add(double weight, IndexedVector vector) {
        int[] index = vector.index;
        double[] value = vector.value;
        for (int i = 0, end = vector.size; i < end; i++) {
            sum[index[i]] += weight * value[i];
        }
        for (int word = 0; word < pattern.length; word++) {
            pattern[word] |= vector.pattern[word];
        }
    }

    /** Moves the sum into a vector of full capacity, and starts again from zero. */
    void drainTo(IndexedVector result) {
        int[] index = result.index;
        double[] value = result.value;
        int found = 0;
        for (int word = 0; word < pattern.length; word++) {
            long kept = 0;
            for (long bits = pattern[word]; bits != 0; bits &= bits - 1) {
                int bit = Long.numberOfTrailingZeros(bits);
                int position = word * Long.SIZE + bit;
                double entry = sum[position];
                sum[position] = 0;
                index[found] = position;
                value[found] = entry;
                int isKept = Branchless.oneIfAbove(Math.abs(entry), ZERO);
                found += isKept;
                kept |= (long) isKept << bit;
            }
            pattern[word] = 0;
            result.pattern[word] = kept;
        }
        result.size = found;
    }
}
