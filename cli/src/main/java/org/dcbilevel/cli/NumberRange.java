package org.dcbilevel.cli;

import java.util.Optional;
import java.util.function.Supplier;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;

/** Finds the smallest and the largest number of a model, to warn if they lie further apart than the solvers promise. */
final class NumberRange {
    private static final double LARGEST_RATIO = 1e9;

    private double smallest = Double.POSITIVE_INFINITY;
    private double largest;
    private String smallestPlace = "";
    private String largestPlace = "";

    private NumberRange() {}

    static Optional<String> warning(MpsModel model) {
        NumberRange range = new NumberRange();
        LinearProgram program = model.program();
        for (int j = 0; j < program.columnCount(); j++) {
            String name = program.columnName(j);
            range.add(program.cost(j), () -> "the cost of column " + name);
            range.add(program.columnLower(j), () -> "the lower bound of column " + name);
            range.add(program.columnUpper(j), () -> "the upper bound of column " + name);
            SparseVector column = program.column(j);
            for (int k = 0; k < column.size(); k++) {
                int row = column.index(k);
                range.add(column.value(k), () -> "column " + name + " in row " + program.rowName(row));
            }
        }
        for (int i = 0; i < program.rowCount(); i++) {
            String name = program.rowName(i);
            range.add(program.rowLower(i), () -> "a side of row " + name);
            range.add(program.rowUpper(i), () -> "a side of row " + name);
        }
        for (QuadraticEntry entry : model.quadratic()) {
            range.add(entry.value(), () -> "a quadratic term of column " + program.columnName(entry.column()));
        }
        return range.largest <= LARGEST_RATIO * range.smallest
                ? Optional.empty()
                : Optional.of("the numbers lie more than 1e9 apart, from " + range.smallestPlace + " to "
                        + range.largestPlace + "; the answer may hold only for data that differ in the tenth digit");
    }

    private void add(double value, Supplier<String> place) {
        double size = Math.abs(value);
        if (size > 0 && size < smallest) {
            smallest = size;
            smallestPlace = value + " (" + place.get() + ")";
        }
        if (size > largest && Double.isFinite(size)) {
            largest = size;
            largestPlace = value + " (" + place.get() + ")";
        }
    }
}
