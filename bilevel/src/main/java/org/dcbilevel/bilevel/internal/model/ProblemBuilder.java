package org.dcbilevel.bilevel.internal.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dcbilevel.bilevel.internal.model.DerivedColumns.Copy;
import org.dcbilevel.bilevel.internal.model.DerivedColumns.RowDual;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/** Collects the columns and rows of a {@link Problem}, and makes the copies through which followers see each other. */
final class ProblemBuilder {
    final LinearProgram.Builder program;
    final BitSet integers = new BitSet();
    final BitSet followerColumns = new BitSet();
    final BitSet followerRows = new BitSet();
    final List<RowDual> duals = new ArrayList<>();

    /** The copy of each column that has one. */
    private final Map<Integer, Integer> copies = new LinkedHashMap<>();

    private final List<Range> ranges = new ArrayList<>();

    private record Range(String name, double lower, double upper) {}

    ProblemBuilder(Sense leaderSense) {
        program = LinearProgram.builder().sense(leaderSense);
    }

    int addColumn(String name, double lower, double upper, boolean integer, boolean follows) {
        int column = program.addColumn(name, lower, upper, 0);
        ranges.add(new Range(name, lower, upper));
        integers.set(column, integer);
        followerColumns.set(column, follows);
        return column;
    }

    int addRow(String name, double lower, double upper, int[] columns, double[] coefficients, boolean follows) {
        int row = program.addRow(name, lower, upper, columns, coefficients);
        followerRows.set(row, follows);
        return row;
    }

    /** Returns the copy of a follower's column. Its row comes after all others. */
    int copyOf(int column) {
        Range range = ranges.get(column);
        return copies.computeIfAbsent(
                column,
                any -> addColumn("copy_of_" + range.name(), range.lower(), range.upper(), integers.get(column), false));
    }

    Problem build(QuadraticForm leader, Sense followerSense, Map<Integer, Double> costs, List<QuadraticEntry> terms) {
        List<Copy> made = new ArrayList<>();
        copies.forEach((original, column) -> made.add(new Copy(
                column,
                original,
                addRow(
                        "same_" + ranges.get(original).name(),
                        0,
                        0,
                        new int[] {column, original},
                        new double[] {1, -1},
                        false))));
        double[] dense = new double[program.columnCount()];
        costs.forEach((column, cost) -> dense[column] = cost);
        return new Problem(
                        program.build(),
                        leader,
                        integers,
                        followerColumns,
                        followerRows,
                        new Problem.Objective(followerSense, dense, QuadraticForm.of(terms)))
                .withDerived(new DerivedColumns(duals, made));
    }
}
