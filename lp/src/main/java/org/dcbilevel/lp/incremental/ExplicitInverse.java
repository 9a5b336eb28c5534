package org.dcbilevel.lp.incremental;

import java.util.Arrays;
import java.util.BitSet;

/** A square matrix that is read by column and by row at the cost of the non-zeros, and whose columns can be restored. */
final class ExplicitInverse {
    private final int size;
    private final int words;
    private final IndexedVector[] columns;
    private final double[] entries;
    private final long[] rowPatterns;
    private final IndexedVector[] savedColumns;
    private final BitSet isSaved;

    ExplicitInverse(int size) {
        this.size = size;
        words = IndexedVector.words(size);
        entries = new double[size * size];
        rowPatterns = new long[size * words];
        columns = new IndexedVector[size];
        savedColumns = new IndexedVector[size];
        Arrays.setAll(columns, slot -> new IndexedVector(size, 0));
        Arrays.setAll(savedColumns, slot -> new IndexedVector(size, 0));
        isSaved = new BitSet(size);
    }

    IndexedVector column(int slot) {
        return columns[slot];
    }

    void addRow(int row, double weight, Accumulator target) {
        double[] sum = target.sum;
        for (int word = 0; word < words; word++) {
            long bits = rowPatterns[row * words + word];
            target.pattern[word] |= bits;
            for (; bits != 0; bits &= bits - 1) {
                int slot = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                sum[slot] += weight * entries[row * size + slot];
            }
        }
    }

    void setColumn(int slot, IndexedVector column) {
        if (!isSaved.get(slot)) {
            isSaved.set(slot);
            savedColumns[slot].copyFrom(columns[slot]);
        }
        replace(slot, column);
    }

    private void replace(int slot, IndexedVector column) {
        IndexedVector old = columns[slot];
        int word = slot / Long.SIZE;
        for (int i = 0; i < old.size; i++) {
            rowPatterns[old.index[i] * words + word] &= ~(1L << slot);
        }
        for (int i = 0; i < column.size; i++) {
            rowPatterns[column.index[i] * words + word] |= 1L << slot;
            entries[column.index[i] * size + slot] = column.value[i];
        }
        old.copyFrom(column);
    }

    void commit() {
        isSaved.clear();
    }

    /** Restores the columns of the last commit. */
    void undo() {
        for (int slot = isSaved.nextSetBit(0); slot >= 0; slot = isSaved.nextSetBit(slot + 1)) {
            replace(slot, savedColumns[slot]);
        }
        isSaved.clear();
    }
}
