package org.dcbilevel.lp.qp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.DisjointSets;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.internal.simplex.Arguments;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;

/** The function ½ xᵀQx of a program's columns, for any sparse symmetric Q. Immutable. */
public final class QuadraticForm {
    /** The form without entries. */
    public static final QuadraticForm ZERO = new QuadraticForm(List.of());

    private final List<QuadraticEntry> entries;

    /** The same as arrays, for the loops that a search runs in every move. */
    private final int[] rows;

    private final int[] columns;
    private final double[] values;

    private QuadraticForm(List<QuadraticEntry> entries) {
        this.entries = entries;
        rows = new int[entries.size()];
        columns = new int[rows.length];
        values = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            rows[k] = entries.get(k).row();
            columns[k] = entries.get(k).column();
            values[k] = entries.get(k).value();
        }
    }

    /** Returns the form of these entries. One off the diagonal stands for its mirror image too, and repeats add up. */
    public static QuadraticForm of(List<QuadraticEntry> entries) {
        List<QuadraticEntry> merged = new ArrayList<>();
        entries.stream()
                .map(entry -> new QuadraticEntry(
                        Math.max(entry.row(), entry.column()),
                        Math.min(entry.row(), entry.column()),
                        Arguments.finite("quadratic coefficient", entry.value())))
                .sorted(Comparator.comparingInt(QuadraticEntry::row).thenComparingInt(QuadraticEntry::column))
                .forEachOrdered(entry -> {
                    int last = merged.size() - 1;
                    boolean repeats = last >= 0
                            && merged.get(last).row() == entry.row()
                            && merged.get(last).column() == entry.column();
                    double earlier = repeats ? merged.remove(last).value() : 0;
                    merged.add(new QuadraticEntry(entry.row(), entry.column(), earlier + entry.value()));
                });
        merged.removeIf(entry -> entry.value() == 0);
        return new QuadraticForm(List.copyOf(merged));
    }

    /** Returns the lower triangle of Q by rows, without zeros. */
    public List<QuadraticEntry> entries() {
        return entries;
    }

    /** Returns whether Q is zero. */
    public boolean isZero() {
        return entries.isEmpty();
    }

    /** Returns the columns that have an entry, in increasing order. */
    public int[] columns() {
        // Counting from the first keeps a small form among many columns cheap.
        int first = Arrays.stream(columns).min().orElse(0);
        BitSet held = new BitSet();
        for (int k = 0; k < rows.length; k++) {
            held.set(rows[k] - first);
            held.set(columns[k] - first);
        }
        return held.stream().map(column -> column + first).toArray();
    }

    /** Returns ½ xᵀQx. */
    public double valueAt(double[] point) {
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
            double term = values[k] * point[rows[k]] * point[columns[k]];
            sum += rows[k] == columns[k] ? term / 2 : term;
        }
        return sum;
    }

    /** Adds Qx to {@code sum}. */
    public void addGradient(double[] point, double[] sum) {
        for (int k = 0; k < values.length; ) {
            int row = rows[k];
            double own = 0;
            for (; k < values.length && rows[k] == row; k++) {
                own += values[k] * point[columns[k]];
                sum[columns[k]] += columns[k] == row ? 0 : values[k] * point[row];
            }
            sum[row] += own;
        }
    }

    /** Returns the sum of two forms. */
    public QuadraticForm plus(QuadraticForm other) {
        return of(Stream.concat(entries.stream(), other.entries.stream()).toList());
    }

    /** Returns a multiple. */
    public QuadraticForm times(double factor) {
        return withValues(entry -> factor * entry.value());
    }

    /** Returns the form with another value for each entry. */
    public QuadraticForm withValues(ToDoubleFunction<QuadraticEntry> value) {
        return new QuadraticForm(entries.stream()
                .map(entry -> new QuadraticEntry(
                        entry.row(),
                        entry.column(),
                        Arguments.finite("quadratic coefficient", value.applyAsDouble(entry))))
                .filter(entry -> entry.value() != 0)
                .toList());
    }

    /** Returns the form of the entries that pass a test. */
    public QuadraticForm filter(Predicate<QuadraticEntry> test) {
        return new QuadraticForm(entries.stream().filter(test).toList());
    }

    /** Returns the smallest forms that add up to this one and share no column. */
    public List<QuadraticForm> components() {
        DisjointSets sets = new DisjointSets(size());
        entries.forEach(entry -> sets.join(entry.row(), entry.column()));
        Map<Integer, List<QuadraticEntry>> parts = entries.stream()
                .collect(Collectors.groupingBy(entry -> sets.find(entry.row()), TreeMap::new, Collectors.toList()));
        return parts.values().stream()
                .map(part -> new QuadraticForm(List.copyOf(part)))
                .toList();
    }

    /** Returns whether Q is positive semidefinite, up to rounding. */
    public boolean isConvex() {
        if (entries.stream().allMatch(entry -> entry.row() == entry.column())) {
            return entries.stream().allMatch(entry -> entry.value() > 0);
        }
        int[] held = columns();
        List<QuadraticEntry> packed = entries.stream()
                .map(entry -> new QuadraticEntry(
                        Arrays.binarySearch(held, entry.row()),
                        Arrays.binarySearch(held, entry.column()),
                        entry.value()))
                .toList();
        return QuadraticProgram.isConvex(held.length, packed);
    }

    /**
     * Returns a warm solver for a program with this form added to its objective.
     *
     * @throws IllegalArgumentException if the sum is not convex (not concave, if it is maximised)
     */
    public ConvexSolver solver(LinearProgram program) {
        return isZero() ? new SimplexSolver(program) : new ActiveSetSolver(QuadraticProgram.of(program, entries));
    }

    private int size() {
        return isZero() ? 0 : entries.get(entries.size() - 1).row() + 1;
    }
}
