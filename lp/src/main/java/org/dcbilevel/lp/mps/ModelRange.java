package org.dcbilevel.lp.mps;

import java.util.List;
import org.dcbilevel.core.internal.NumberRange;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;

/** The range of the numbers in a model. */
final class ModelRange {
    private ModelRange() {}

    /** Returns the range of the costs, coefficients, bounds and sides. */
    static NumberRange of(LinearProgram program, List<QuadraticEntry> quadratic) {
        NumberRange range = new NumberRange("the numbers");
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
        for (QuadraticEntry entry : quadratic) {
            range.add(entry.value(), () -> "a quadratic term of column " + program.columnName(entry.column()));
        }
        return range;
    }
}
