package org.dcbilevel.bilevel.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/** Some rows of a program with the columns that they hold, numbered from 0 in their order. It has no costs. Immutable. */
public final class Subprogram {
    private final int[] columns;
    private final int[] rows;
    private final LinearProgram program;

    /** Takes some rows, and the columns that belong to the part whether the rows hold them or not. */
    public Subprogram(LinearProgram whole, Sense sense, List<Integer> ownColumns, List<Integer> ownRows) {
        rows = ownRows.stream().mapToInt(Integer::intValue).toArray();
        columns = IntStream.concat(
                        ownColumns.stream().mapToInt(Integer::intValue),
                        Arrays.stream(rows)
                                .flatMap(i -> Arrays.stream(whole.row(i).indices())))
                .distinct()
                .sorted()
                .toArray();
        LinearProgram.Builder builder = LinearProgram.builder().sense(sense);
        Arrays.stream(columns).forEach(j -> builder.addColumn(whole.columnLower(j), whole.columnUpper(j), 0));
        for (int i : rows) {
            SparseVector row = whole.row(i);
            builder.addRow(
                    whole.rowLower(i),
                    whole.rowUpper(i),
                    Arrays.stream(row.indices()).map(this::place).toArray(),
                    row.values());
        }
        program = builder.build();
    }

    /** Returns the part as a program. */
    public LinearProgram program() {
        return program;
    }

    /** Returns the whole program's number of one of these columns. */
    public int column(int place) {
        return columns[place];
    }

    /** Returns the whole program's number of one of these rows. */
    public int row(int place) {
        return rows[place];
    }

    /** Returns the number here of one of the whole program's columns. */
    public int place(int column) {
        return Arrays.binarySearch(columns, column);
    }

    /** Returns the values of these columns at a point of the whole program. */
    public double[] gather(double[] point) {
        double[] values = new double[columns.length];
        for (int k = 0; k < values.length; k++) {
            values[k] = point[columns[k]];
        }
        return values;
    }

    /** Returns terms in these columns under their numbers here. */
    public QuadraticForm renumber(List<QuadraticEntry> terms) {
        return QuadraticForm.of(terms.stream()
                .map(entry -> new QuadraticEntry(place(entry.row()), place(entry.column()), entry.value()))
                .toList());
    }
}
