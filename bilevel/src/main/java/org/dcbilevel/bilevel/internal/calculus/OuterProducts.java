package org.dcbilevel.bilevel.internal.calculus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcbilevel.bilevel.internal.calculus.Tape.Gradient;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the outer products of gradients that make a Hessian. A row is held dense once a long gradient meets it. Of a product
 * that would not fit in memory only the diagonal is kept, which only makes a Newton step worse.
 */
final class OuterProducts {
    /** A gradient is long if it holds this share of the variables. */
    private static final double LONG = 0.1;

    /** The most variables of dense rows, and the most entries outside them. */
    private static final int MAX_DENSE = 1500;

    private static final int MAX_ENTRIES = 1_000_000;

    private final double[] @Nullable [] rows;
    private final List<QuadraticEntry> entries = new ArrayList<>();

    OuterProducts(int size) {
        rows = new double[size][];
    }

    void addSquare(double weight, Gradient gradient) {
        add(weight, gradient, gradient);
    }

    /** Adds the second derivatives of a product, as far as they come from the factors' gradients. */
    void addProduct(double weight, Gradient one, Gradient other) {
        add(weight, one, other);
        add(weight, other, one);
    }

    private void add(double weight, Gradient left, Gradient right) {
        int[] places = right.places();
        double[] values = right.values();
        boolean fits = entries.size() + (long) left.places().length * places.length / 2 <= MAX_ENTRIES;
        boolean dense = rows.length <= MAX_DENSE && (places.length >= LONG * rows.length || !fits);
        for (int a = 0; a < left.places().length; a++) {
            int i = left.places()[a];
            double factor = weight * left.values()[a];
            if (!dense) {
                int first = fits ? 0 : Arrays.binarySearch(places, i);
                for (int b = first; b >= 0 && b < places.length && places[b] <= i; b++) {
                    keep(i, places[b], factor * values[b]);
                }
                continue;
            }
            double[] row = rows[i] == null ? new double[i + 1] : rows[i];
            rows[i] = row;
            if (places.length > i && places[i] == i) {
                for (int j = 0; j <= i; j++) {
                    row[j] += factor * values[j];
                }
            } else {
                for (int b = 0; b < places.length && places[b] <= i; b++) {
                    row[places[b]] += factor * values[b];
                }
            }
        }
    }

    /** An entry that overflows is left out too. */
    private void keep(int row, int column, double value) {
        if (value != 0 && Math.abs(value) < Float.MAX_VALUE * (double) Float.MAX_VALUE) {
            entries.add(new QuadraticEntry(row, column, value));
        }
    }

    QuadraticForm form() {
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            for (int j = 0; row != null && j <= i; j++) {
                keep(i, j, row[j]);
            }
        }
        return QuadraticForm.of(entries);
    }
}
