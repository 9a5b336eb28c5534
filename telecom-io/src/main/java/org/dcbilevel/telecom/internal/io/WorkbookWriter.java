package org.dcbilevel.telecom.internal.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes .xlsx files. POI's streaming writer is not used: it needs fonts, and copies the data into temporary files. */
public final class WorkbookWriter {
    private static final int MOST_IN_CELL = 32_767;

    /** The start of what a reader would take for an escaped character. */
    private static final Pattern ESCAPE = Pattern.compile("_(?=x\\p{XDigit}{4}_)");

    private WorkbookWriter() {}

    /** Replaces a file by a workbook with a sheet for each table. Text is stored as text, so it never runs as a formula. */
    public static void write(Path file, List<OutputTable> tables) {
        AtomicFiles.writeBytes(file, bytes -> {
            OutputStream out = new BufferedOutputStream(bytes);
            Workbook book = new Workbook(out, "DCBilevel", null);
            for (OutputTable table : tables) {
                fill(file, book.newWorksheet(table.name()), table);
            }
            book.finish();
            out.flush();
        });
    }

    private static void fill(Path file, Worksheet sheet, OutputTable table) throws IOException {
        Iterator<List<Object>> rows = Stream.concat(
                        Stream.of(List.<Object>copyOf(table.header())),
                        table.rows().get())
                .iterator();
        for (int row = 0; rows.hasNext(); row++) {
            List<Object> cells = rows.next();
            if (row == Table.MAX_ROWS
                    || cells.stream().anyMatch(cell -> cell instanceof String text && text.length() > MOST_IN_CELL)) {
                throw new InputException(
                        file,
                        "the " + table.name()
                                + " have more rows, or a longer text, than a sheet holds; use CSV or JSON");
            }
            for (int column = 0; column < cells.size(); column++) {
                if (cells.get(column) instanceof Number number && Double.isFinite(number.doubleValue())) {
                    sheet.value(row, column, number);
                } else if (cells.get(column) instanceof String text && !text.isEmpty()) {
                    sheet.value(row, column, ESCAPE.matcher(text).replaceAll("_x005F_"));
                }
            }
        }
        sheet.range(0, 0, 0, table.header().size() - 1).style().bold().set();
        sheet.freezePane(0, 1);
        sheet.finish();
    }
}
