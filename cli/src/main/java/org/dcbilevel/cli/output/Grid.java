package org.dcbilevel.cli.output;

import java.io.PrintWriter;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table that the terminal, the report and a workbook all show. A cell is a {@code Double}, which is NaN if there is no
 * value, or a text.
 *
 * @param name a short name, as for a sheet
 * @param title what the table shows
 * @param header the headings
 * @param rows the rows
 * @param kinds tells what the numbers of a column are
 */
public record Grid(
        String name, String title, List<String> header, List<List<Object>> rows, IntFunction<NumberColumn.Kind> kinds) {
    /** Returns whether a column holds numbers. */
    public boolean isNumeric(int column) {
        return rows.stream().anyMatch(row -> row.get(column) instanceof Double);
    }

    /** Returns the cells as people read them, with the same decimals down each column. */
    public List<List<String>> texts() {
        List<NumberColumn> formats = IntStream.range(0, header.size())
                .mapToObj(column -> NumberColumn.of(
                        kinds.apply(column),
                        rows.stream()
                                .map(row -> row.get(column))
                                .filter(Double.class::isInstance)
                                .mapToDouble(Double.class::cast)))
                .toList();
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(column -> row.get(column) instanceof Double number
                                ? formats.get(column).format(number)
                                : row.get(column).toString())
                        .toList())
                .toList();
    }

    /** Prints the title and at most so many rows. */
    public void print(PrintWriter out, int most) {
        TextTable table = new TextTable(IntStream.range(0, header.size())
                        .mapToObj(column -> isNumeric(column) ? "r" : "l")
                        .collect(Collectors.joining()))
                .row(header);
        texts().stream().limit(most).forEach(table::row);
        out.println(title
                + (rows.size() > most
                        ? " (" + most + " of " + rows.size() + "; --json, --xlsx and --report hold all)"
                        : ""));
        table.print(out);
    }
}
