package org.dcbilevel.lp;

import java.util.List;
import java.util.Objects;

/** A simplex basis, from which a {@link SimplexSolver} can start. Immutable; one byte for each row and column. */
public final class Basis {
    private static final List<BasisStatus> BY_CODE =
            List.of(BasisStatus.BASIC, BasisStatus.AT_LOWER, BasisStatus.AT_UPPER, BasisStatus.FREE);

    private final int columnCount;
    private final byte[] codes;

    Basis(int columnCount, byte[] codes) {
        this.columnCount = columnCount;
        this.codes = codes;
    }

    /** Returns the basis with these places. A solver mends one that is singular or has the wrong size. */
    public static Basis of(List<BasisStatus> columns, List<BasisStatus> rows) {
        byte[] codes = new byte[columns.size() + rows.size()];
        for (int j = 0; j < codes.length; j++) {
            codes[j] = (byte) BY_CODE.indexOf(j < columns.size() ? columns.get(j) : rows.get(j - columns.size()));
        }
        return new Basis(columns.size(), codes);
    }

    /** Returns the number of columns. */
    public int columnCount() {
        return columnCount;
    }

    /** Returns the number of rows. */
    public int rowCount() {
        return codes.length - columnCount;
    }

    /** Returns the place of a column. */
    public BasisStatus columnStatus(int column) {
        return decode(codes[Objects.checkIndex(column, columnCount)]);
    }

    /** Returns the place of a row's activity. */
    public BasisStatus rowStatus(int row) {
        return decode(codes[columnCount + Objects.checkIndex(row, rowCount())]);
    }

    static BasisStatus decode(byte code) {
        return BY_CODE.get(code);
    }

    byte[] codes() {
        return codes;
    }
}
