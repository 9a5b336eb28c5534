package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;

/** Eliminates the part of a basis that has no singletons, by Markowitz's rule with threshold pivoting. */
final class Nucleus {
    /** The search ends after this many rows and columns that offer a pivot. */
    private static final int SEARCH_LENGTH = 4;

    private static final int NONE = CountBuckets.NONE;
    private static final double UNKNOWN = -1;

    private final int size;
    private final Lines columns;

    /** Only the pattern of the rows is kept up to date. */
    private final Lines rows;

    private final CountBuckets columnBuckets;
    private final CountBuckets rowBuckets;
    private final double[] columnMaxima;
    private final double[] multipliers;
    private final int[] lastSeen;
    private int visit;
    private double threshold;
    private int bestRow;
    private int bestColumn;
    private long bestMerit;

    Nucleus(int size) {
        this.size = size;
        columns = new Lines(size);
        rows = new Lines(size);
        columnBuckets = new CountBuckets(size);
        rowBuckets = new CountBuckets(size);
        columnMaxima = new double[size];
        multipliers = new double[size];
        lastSeen = new int[size];
    }

    /** Pivots until no acceptable entry is left. A pivot is at least {@code share} of its column's largest entry. */
    void eliminate(Elimination target, Triplets active, double share) {
        threshold = share;
        columns.load(active.columns, active.rows, active.values, active.count);
        rows.load(active.rows, active.columns, active.values, active.count);
        columnBuckets.clear();
        rowBuckets.clear();
        Arrays.fill(columnMaxima, UNKNOWN);
        Arrays.fill(lastSeen, 0);
        visit = 0;
        for (int i = 0; i < size; i++) {
            columnBuckets.add(i, columns.length(i));
            rowBuckets.add(i, rows.length(i));
        }
        while (findPivot()) {
            pivot(target, bestRow, bestColumn);
        }
    }

    private boolean findPivot() {
        bestMerit = Long.MAX_VALUE;
        int searched = 0;
        for (int count = 1; count <= size; count++) {
            long unbeatable = (long) (count - 1) * (count - 1);
            for (int j = columnBuckets.first(count); j != NONE; j = columnBuckets.next(j)) {
                searchColumn(j, count);
                if (bestMerit <= unbeatable || (bestMerit < Long.MAX_VALUE && ++searched >= SEARCH_LENGTH)) {
                    return true;
                }
            }
            for (int i = rowBuckets.first(count); i != NONE; i = rowBuckets.next(i)) {
                searchRow(i, count);
                if (bestMerit <= unbeatable || (bestMerit < Long.MAX_VALUE && ++searched >= SEARCH_LENGTH)) {
                    return true;
                }
            }
        }
        return bestMerit < Long.MAX_VALUE;
    }

    private void searchColumn(int column, int count) {
        double smallest = smallestPivot(column);
        for (int k = columns.start[column]; k < columns.end[column]; k++) {
            long merit = (long) (count - 1) * (rows.length(columns.indices[k]) - 1);
            if (merit < bestMerit && Math.abs(columns.values[k]) >= smallest) {
                bestMerit = merit;
                bestRow = columns.indices[k];
                bestColumn = column;
            }
        }
    }

    private void searchRow(int row, int count) {
        for (int k = rows.start[row]; k < rows.end[row]; k++) {
            int column = rows.indices[k];
            long merit = (long) (count - 1) * (columns.length(column) - 1);
            if (merit < bestMerit && Math.abs(columns.values[columns.find(column, row)]) >= smallestPivot(column)) {
                bestMerit = merit;
                bestRow = row;
                bestColumn = column;
            }
        }
    }

    private double smallestPivot(int column) {
        if (columnMaxima[column] == UNKNOWN) {
            double largest = 0;
            for (int k = columns.start[column]; k < columns.end[column]; k++) {
                double magnitude = Math.abs(columns.values[k]);
                if (magnitude > largest) {
                    largest = magnitude;
                }
            }
            columnMaxima[column] = largest;
        }
        return Math.max(Elimination.SMALLEST_PIVOT, threshold * columnMaxima[column]);
    }

    private void pivot(Elimination target, int pivotRow, int pivotColumn) {
        double pivot = columns.remove(pivotColumn, pivotRow);
        rows.remove(pivotRow, pivotColumn);
        columnBuckets.remove(pivotColumn);
        rowBuckets.remove(pivotRow);
        target.recordPivot(pivotRow, pivotColumn, pivot);
        Triplets lower = target.lower;
        int first = lower.count;
        for (int k = columns.start[pivotColumn]; k < columns.end[pivotColumn]; k++) {
            int row = columns.indices[k];
            multipliers[row] = columns.values[k] / pivot;
            lower.add(row, pivotRow, multipliers[row]);
            rows.remove(row, pivotColumn);
        }
        for (int k = rows.start[pivotRow]; k < rows.end[pivotRow]; k++) {
            int column = rows.indices[k];
            double entry = columns.remove(column, pivotRow);
            if (Math.abs(entry) > WorkVector.NOISE) {
                target.upper.add(pivotRow, column, entry);
                target.operations += columns.length(column);
                subtract(column, entry, lower, first);
            }
            columnMaxima[column] = UNKNOWN;
            columnBuckets.move(column, columns.length(column));
        }
        for (int k = first; k < lower.count; k++) {
            multipliers[lower.rows[k]] = 0;
            rowBuckets.move(lower.rows[k], rows.length(lower.rows[k]));
        }
    }

    /** Subtracts a multiple of the multipliers, which start at {@code first} in {@code lower}, from a column. */
    private void subtract(int column, double factor, Triplets lower, int first) {
        int stamp = ++visit;
        int[] indices = columns.indices;
        double[] values = columns.values;
        for (int k = columns.start[column], stop = columns.end[column]; k < stop; k++) {
            int row = indices[k];
            values[k] -= factor * multipliers[row];
            lastSeen[row] = stamp;
        }
        for (int k = first; k < lower.count; k++) {
            int row = lower.rows[k];
            if (lastSeen[row] != stamp) {
                columns.append(column, row, -factor * lower.values[k]);
                rows.append(row, column, 0);
            }
        }
    }
}
