package org.dcbilevel.bilevel.internal.model;

import java.util.BitSet;
import java.util.List;

/**
 * The columns of a {@link Problem} that count as the leader's, but that it does not choose. Immutable.
 *
 * <p>A follower who depends on another's column sees a copy of it, which a row of the leader holds equal to the original.
 * The followers are then independent, and the points at which all respond best and the copies are true are exactly the
 * Nash equilibria.
 */
public record DerivedColumns(List<RowDual> duals, List<Copy> copies) {
    /** No such columns. */
    public static final DerivedColumns NONE = new DerivedColumns(List.of(), List.of());

    /** A column that is a factor times the rate at which the follower's optimum changes with a row's side. */
    public record RowDual(int column, int row, double factor) {}

    /** A column that equals a follower's column, and the leader's row that says so. */
    public record Copy(int column, int original, int row) {}

    /** Copies the lists. */
    public DerivedColumns {
        duals = List.copyOf(duals);
        copies = List.copyOf(copies);
    }

    /** Returns the columns of both kinds. */
    public BitSet columns() {
        BitSet columns = new BitSet();
        duals.forEach(dual -> columns.set(dual.column()));
        copies.forEach(copy -> columns.set(copy.column()));
        return columns;
    }
}
