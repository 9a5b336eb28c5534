package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.ExactSum;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;

/** Narrows each integer column to what the bounds of the other columns of a row leave it, in one pass over the rows. */
final class RowPropagator implements Propagator {
    private final LinearProgram program;
    private final BitSet integers;
    private final int[] rows;

    /** The rows with an unbounded integer column, along which splitting alone would never end. */
    private final int[] openRows;

    RowPropagator(LinearProgram program, BitSet integers) {
        this.program = program;
        this.integers = integers;
        this.rows = IntStream.range(0, integers.isEmpty() ? 0 : program.rowCount())
                .filter(i -> Arrays.stream(program.row(i).indices()).anyMatch(integers::get))
                .toArray();
        this.openRows = Arrays.stream(rows)
                .filter(i -> Arrays.stream(program.row(i).indices())
                        .anyMatch(j ->
                                integers.get(j) && Double.isInfinite(program.columnUpper(j) - program.columnLower(j))))
                .toArray();
    }

    @Override
    public void propagate(Subproblem node) {
        for (int i : rows) {
            propagate(node, program.row(i), 1, node.upper(true, i));
            propagate(node, program.row(i), -1, -node.lower(true, i));
        }
        for (int i : openRows) {
            roundSides(node, i);
        }
    }

    /** A row whose open columns are all integer moves in steps of their coefficients' common divisor. */
    private void roundSides(Subproblem node, int i) {
        SparseVector row = program.row(i);
        ExactSum fixed = new ExactSum(0);
        double[] open = new double[row.size()];
        int count = 0;
        for (int k = 0; k < row.size(); k++) {
            int j = row.index(k);
            if (node.lower(j) == node.upper(j)) {
                fixed.add(row.value(k), node.lower(j));
            } else if (integers.get(j)) {
                open[count++] = row.value(k);
            } else {
                return;
            }
        }
        double step = Divisors.greatestCommon(Arrays.copyOf(open, count));
        if (step > 0) {
            node.narrow(
                    true,
                    i,
                    -roundDown(-node.lower(true, i), -fixed.value(), step),
                    roundDown(node.upper(true, i), fixed.value(), step));
        }
    }

    private static double roundDown(double side, double offset, double step) {
        double error = Tolerances.roundingError(step + Math.abs(side) + Math.abs(offset));
        double rounded = offset + step * Math.floor((side - offset + error) / step);
        return rounded < side - error ? rounded : side;
    }

    /** Draws on sign·row ≤ limit. */
    private void propagate(Subproblem node, SparseVector row, double sign, double limit) {
        double slack = limit;
        double size = Math.abs(limit);
        for (int k = 0; k < row.size() && Double.isFinite(slack); k++) {
            double coefficient = sign * row.value(k);
            double least = coefficient * (coefficient > 0 ? node.lower(row.index(k)) : node.upper(row.index(k)));
            slack -= least;
            size = Math.max(size, Math.abs(least));
        }
        slack += Tolerances.allowedError(size);
        for (int k = 0; k < row.size() && Double.isFinite(slack); k++) {
            int column = row.index(k);
            if (integers.get(column)) {
                double coefficient = sign * row.value(k);
                double reach = Math.floor(slack / Math.abs(coefficient) + Splitter.VIOLATION);
                if (coefficient > 0) {
                    node.narrow(column, Double.NEGATIVE_INFINITY, node.lower(column) + reach);
                } else {
                    node.narrow(column, node.upper(column) - reach, Double.POSITIVE_INFINITY);
                }
            }
        }
    }
}
