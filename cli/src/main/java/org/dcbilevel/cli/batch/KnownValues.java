package org.dcbilevel.cli.batch;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.io.CsvRows;

/** Reads the best known objective of each instance from a table whose first column names the instance. */
public final class KnownValues {
    private KnownValues() {}

    /** Returns the numbers of the named column, or else of the second. A cell without digits, such as NA, has none. */
    public static Map<String, Double> read(Path file, Optional<String> column) {
        TextFile text = TextFile.read(file);
        String first = text.opening().lines().findFirst().orElse("");
        CsvRows rows = new CsvRows(text, first.contains("\t") ? '\t' : first.contains(";") ? ';' : ',');
        List<String> header = rows.next() ? List.copyOf(rows.cells()) : List.of();
        int index = column.map(
                        name -> header.indexOf(Words.closest(name, header).orElse(name)))
                .orElse(1);
        if (index < 1
                || index >= header.size()
                || Numbers.parse(header.get(index)).isPresent()) {
            throw rows.fault("expected a header with the instance first and then " + column.orElse("its value")
                    + ", but found " + header);
        }
        Map<String, Double> values = new HashMap<>();
        while (rows.next()) {
            if (rows.cells().size() > header.size()) {
                throw rows.fault("the row does not fit the " + header.size() + " columns of the header");
            }
            String cell = rows.cell(index);
            if (cell.chars().anyMatch(Character::isDigit)) {
                double value =
                        Numbers.parse(cell).orElseThrow(() -> rows.fault("not a number with a decimal point: " + cell));
                if (values.put(BatchInstance.stem(Row.asText(rows.cell(0))), value) != null) {
                    throw rows.fault(rows.cell(0) + " is listed twice");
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
