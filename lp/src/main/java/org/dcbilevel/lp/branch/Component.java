package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.dcbilevel.core.internal.DisjointSets;
import org.dcbilevel.core.internal.NumberKey;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Some columns of a program with the rows that hold them, numbered from 0, as a program of its own that maximises.
 *
 * @param columns their numbers in the whole program
 */
record Component(int[] columns, LinearProgram program, QuadraticForm quadratic, BitSet integers) {
    /** Returns the sets of open columns that share no row and no quadratic term, the smallest first. */
    static List<int[]> find(LinearProgram whole, QuadraticForm quadratic) {
        DisjointSets sets = new DisjointSets(whole.columnCount());
        for (int i = 0; i < whole.rowCount(); i++) {
            SparseVector row = whole.row(i);
            for (int k = 1; k < row.size(); k++) {
                sets.join(row.index(0), row.index(k));
            }
        }
        quadratic.entries().forEach(entry -> sets.join(entry.row(), entry.column()));
        BitSet curved = new BitSet();
        Arrays.stream(quadratic.columns()).forEach(curved::set);
        Map<Integer, BitSet> members = new LinkedHashMap<>();
        for (int j = 0; j < whole.columnCount(); j++) {
            if (whole.columnLower(j) < whole.columnUpper(j) || curved.get(j)) {
                members.computeIfAbsent(sets.find(j), root -> new BitSet()).set(j);
            }
        }
        return members.values().stream()
                .map(set -> set.stream().toArray())
                .sorted(Comparator.comparingInt(set -> set.length))
                .toList();
    }

    /** Takes rising columns that share no row and no quadratic term with any other. */
    static Component of(
            LinearProgram whole, QuadraticForm quadratic, IntPredicate isInteger, int[] columns, double constant) {
        LinearProgram.Builder builder =
                LinearProgram.builder().sense(Sense.MAXIMIZE).constant(constant);
        BitSet integers = new BitSet();
        int[] rows = new int[whole.rowCount()];
        for (int j : columns) {
            int place = builder.addColumn(
                    whole.columnLower(j), whole.columnUpper(j), -whole.sense().sign() * whole.cost(j));
            integers.set(place, isInteger.test(j));
            SparseVector column = whole.column(j);
            for (int k = 0; k < column.size(); k++) {
                int i = column.index(k);
                rows[i] = rows[i] > 0 ? rows[i] : 1 + builder.addRow(whole.rowLower(i), whole.rowUpper(i));
                builder.addCoefficient(rows[i] - 1, place, column.value(k));
            }
        }
        List<QuadraticEntry> entries = new ArrayList<>();
        for (QuadraticEntry entry : quadratic.entries()) {
            int row = Arrays.binarySearch(columns, entry.row());
            if (row >= 0) {
                entries.add(new QuadraticEntry(row, Arrays.binarySearch(columns, entry.column()), entry.value()));
            }
        }
        return new Component(
                columns, builder.build(), entries.isEmpty() ? QuadraticForm.ZERO : QuadraticForm.of(entries), integers);
    }

    /** Returns all its numbers but the constant. */
    NumberKey key() {
        DoubleStream.Builder numbers =
                DoubleStream.builder().add(columns.length).add(program.rowCount());
        for (int j = 0; j < columns.length; j++) {
            SparseVector column = program.column(j);
            numbers.add(program.columnLower(j))
                    .add(program.columnUpper(j))
                    .add(program.cost(j))
                    .add(integers.get(j) ? 1 : 0)
                    .add(column.size());
            for (int k = 0; k < column.size(); k++) {
                numbers.add(column.index(k)).add(column.value(k));
            }
        }
        for (int i = 0; i < program.rowCount(); i++) {
            numbers.add(program.rowLower(i)).add(program.rowUpper(i));
        }
        quadratic
                .entries()
                .forEach(entry -> numbers.add(entry.row()).add(entry.column()).add(entry.value()));
        return new NumberKey(numbers.build().toArray());
    }

    /** Writes a point of this program into one of the whole. */
    void place(double[] values, double[] point) {
        for (int k = 0; k < columns.length; k++) {
            point[columns[k]] = values[k];
        }
    }
}
