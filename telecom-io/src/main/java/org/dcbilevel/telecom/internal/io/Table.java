package org.dcbilevel.telecom.internal.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;

/** The rows of a CSV file or of a workbook's sheet, without the empty ones. Going through them may throw an {@link InputException}. */
public interface Table extends Iterable<TableRow> {
    /** The most rows in a table, as in a spreadsheet. */
    int MAX_ROWS = 1_048_576;

    /** The most columns in a table, as in a spreadsheet. */
    int MAX_COLUMNS = 16_384;

    /** Returns what messages call the table. */
    Path name();

    /** Returns the character between cells, if the table is text. */
    default Optional<Character> separator() {
        return Optional.empty();
    }

    /** Returns the tables that the file may hold, of which the header picks one. */
    default List<Table> readings() {
        return List.of(this);
    }

    /** Returns the rows. */
    default Stream<TableRow> rows() {
        return StreamSupport.stream(spliterator(), false);
    }

    /** Returns a fault of a row. */
    default InputException fault(int row, String cause) {
        return new InputException(name(), "row " + row, cause);
    }

    /** Reads a CSV file, or the sheet with this name if the file is a workbook. */
    static Table read(Path file, String sheet, Consumer<String> warnings) {
        if (!isWorkbook(file)) {
            return new CsvTable(TextFile.read(file));
        }
        try (WorkbookReader book = WorkbookReader.open(file, warnings)) {
            return book.required(sheet);
        }
    }

    /** Tells a workbook by its name, without loading the libraries that read one. */
    static boolean isWorkbook(Path file) {
        return file.toString().matches("(?is).*\\.xls[xm]");
    }
}
