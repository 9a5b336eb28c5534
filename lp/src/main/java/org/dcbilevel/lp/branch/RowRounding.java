package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.BitSet;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.ExactSum;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;

/**
 * Rounds the sides of a row whose open columns are all integer to a multiple of their coefficients' common divisor. It watches
 * only the rows with an unbounded integer column, along which splitting alone would never end.
 */
final class RowRounding implements Propagator {
    private final LinearProgram program;
    private final BitSet integers;
    private final BitSet rows = new BitSet();

    RowRounding(LinearProgram program, BitSet integers) {
        this.program = program;
        this.integers = integers;
        for (int j = integers.nextSetBit(0); j >= 0; j = integers.nextSetBit(j + 1)) {
            if (Double.isInfinite(program.columnUpper(j) - program.columnLower(j))) {
                Arrays.stream(program.column(j).indices()).forEach(rows::set);
            }
        }
    }

    /** Returns the highest value up to a side that is an offset plus a multiple of a step. */
    static double roundDown(double side, double offset, double step) {
        double error = Tolerances.roundingError(step + Math.abs(side) + Math.abs(offset));
        double rounded = offset + step * Math.floor((side - offset + error) / step);
        return rounded < side - error ? rounded : side;
    }

    @Override
    public void propagate(Subproblem node) {
        for (int i = rows.nextSetBit(0); i >= 0; i = rows.nextSetBit(i + 1)) {
            roundSides(node, i);
        }
    }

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
        int variable = node.columnCount() + i;
        if (step > 0) {
            node.narrowRow(
                    i,
                    -roundDown(-node.lower(variable), -fixed.value(), step),
                    roundDown(node.upper(variable), fixed.value(), step));
        }
    }
}
