package org.dcbilevel.telecom.internal.io;

import java.util.List;
import java.util.stream.Stream;

/**
 * A row of a {@link Table}.
 *
 * @param number its number as a spreadsheet shows it, from 1
 * @param cells its cells from the first column on
 */
public record TableRow(int number, List<TableCell> cells) {
    /** Returns a cell, which is empty outside the row. */
    public TableCell cell(int index) {
        return index >= 0 && index < cells.size() ? cells.get(index) : TableCell.EMPTY;
    }

    /** Returns the texts of the cells. */
    public List<String> texts() {
        return cells.stream().map(TableCell::text).toList();
    }

    Stream<TableCell> ownCells() {
        return cells.stream().filter(TableCell::isOwn);
    }
}
