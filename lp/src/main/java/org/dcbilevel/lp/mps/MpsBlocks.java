package org.dcbilevel.lp.mps;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.Sos1Set;

/**
 * A model that is made one block at a time, so that it need not fit into memory. The blocks share their first columns, and
 * nothing else. The first block gives those their bounds and costs, and the model its name, sense and constant. The model's
 * rows and columns are those of the blocks in turn.
 *
 * @param count the number of blocks, at least 1
 * @param linking the number of shared columns
 * @param maker makes a block, the same each time. Names that it gives must differ between blocks, and there is no quadratic term
 */
public record MpsBlocks(int count, int linking, IntFunction<MpsModel> maker) {
    /** Returns the first column of a block that no earlier block has. */
    public int firstOwnColumn(int block) {
        return block == 0 ? 0 : linking;
    }

    /** Returns the name in the model of a column of a block's program. */
    public static String columnName(int block, LinearProgram program, int column) {
        return distinct(block, program.columnName(column), 'C', column);
    }

    static String rowName(int block, LinearProgram program, int row) {
        return distinct(block, program.rowName(row), 'R', row);
    }

    /** Each block numbers its unnamed lines from 0. */
    private static String distinct(int block, String name, char letter, int index) {
        return block > 0 && name.charAt(0) == letter && name.substring(1).equals(Integer.toString(index))
                ? name + "_" + block
                : name;
    }

    /** Returns the whole model, in memory. */
    public MpsModel join() {
        MpsModel head = maker.apply(0);
        if (count == 1) {
            return head;
        }
        LinearProgram.Builder whole = head.program().toBuilder();
        List<Integer> integers = new ArrayList<>(head.integerColumns());
        List<Sos1Set> sets = new ArrayList<>(head.sos1Sets());
        for (int block = 1; block < count; block++) {
            MpsModel next = maker.apply(block);
            int shift = whole.columnCount() - linking;
            IntUnaryOperator place = column -> column < linking ? column : column + shift;
            append(block, next.program(), place, whole);
            next.integerColumns().forEach(column -> integers.add(place.applyAsInt(column)));
            next.sos1Sets()
                    .forEach(set -> sets.add(new Sos1Set(
                            set.name(),
                            set.columns().stream().map(place::applyAsInt).toList())));
        }
        return MpsModel.of(whole.build(), integers, sets);
    }

    private void append(int block, LinearProgram program, IntUnaryOperator place, LinearProgram.Builder whole) {
        for (int j = linking; j < program.columnCount(); j++) {
            whole.addColumn(
                    columnName(block, program, j), program.columnLower(j), program.columnUpper(j), program.cost(j));
        }
        for (int i = 0; i < program.rowCount(); i++) {
            int row = whole.addRow(rowName(block, program, i), program.rowLower(i), program.rowUpper(i));
            SparseVector entries = program.row(i);
            for (int k = 0; k < entries.size(); k++) {
                whole.addCoefficient(row, place.applyAsInt(entries.index(k)), entries.value(k));
            }
        }
    }
}
