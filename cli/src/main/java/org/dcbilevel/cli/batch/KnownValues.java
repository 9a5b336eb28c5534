package org.dcbilevel.cli.batch;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.io.CsvTable;
import org.dcbilevel.telecom.internal.io.Table;
import org.dcbilevel.telecom.internal.io.TableRow;

/** Reads the best known objective of each instance from a table whose first column names the instance. */
public final class KnownValues {
    private KnownValues() {}

    /** Returns the numbers of the named column, or else of the second. A cell without digits, such as NA, has none. */
    public static Map<String, Double> read(Path file, Optional<String> column) {
        TextFile text = TextFile.read(file);
        String first = text.opening().lines().findFirst().orElse("");
        Table table = new CsvTable(file, text.text(), first.contains("\t") ? '\t' : first.contains(";") ? ';' : ',');
        Iterator<TableRow> rows = table.iterator();
        List<String> header = rows.hasNext() ? rows.next().texts() : List.of();
        int index = column.map(
                        name -> header.indexOf(Words.closest(name, header).orElse(name)))
                .orElse(1);
        if (index < 1
                || index >= header.size()
                || Numbers.parse(header.get(index)).isPresent()) {
            throw table.fault(
                    1,
                    "expected a header with the instance first and then " + column.orElse("its value") + ", but found "
                            + header);
        }
        Map<String, Double> values = new HashMap<>();
        while (rows.hasNext()) {
            TableRow row = rows.next();
            if (row.cells().size() > header.size()) {
                throw table.fault(row.number(), "the row does not fit the " + header.size() + " columns of the header");
            }
            String cell = row.cell(index).text();
            if (cell.chars().anyMatch(Character::isDigit)) {
                double value = Numbers.parse(cell)
                        .orElseThrow(() -> table.fault(row.number(), "not a number with a decimal point: " + cell));
                if (values.put(BatchInstance.stem(RunRow.asText(row.cell(0).text())), value) != null) {
                    throw table.fault(row.number(), row.cell(0).text() + " is listed twice");
                }
            }
        }
        if (values.isEmpty()) {
            throw new InputException(
                    file,
                    "its column " + header.get(index) + " holds no numbers; choose one of "
                            + header.subList(1, header.size()) + " with --known-column");
        }
        return values;
    }
}
