package org.dcbilevel.telecom.internal.io;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.jspecify.annotations.Nullable;

/** A text whose cells stand between separators. It is parsed each time that its rows are read. */
public final class CsvTable implements Table {
    /** The characters that may separate cells. */
    static final String SEPARATORS = ",;\t|";

    private final Path name;
    private final String text;
    private final char separator;

    /** Takes a file whose separator its header will tell. */
    public CsvTable(TextFile file) {
        this(file.path(), file.text(), ',');
    }

    /** Takes some text of a file. */
    public CsvTable(Path name, String text, char separator) {
        this.name = name;
        this.text = text;
        this.separator = separator;
    }

    @Override
    public Path name() {
        return name;
    }

    @Override
    public Optional<Character> separator() {
        return Optional.of(separator);
    }

    @Override
    public List<Table> readings() {
        return SEPARATORS
                .chars()
                .<Table>mapToObj(other -> new CsvTable(name, text, (char) other))
                .toList();
    }

    @Override
    public Iterator<TableRow> iterator() {
        return rows().iterator();
    }

    @Override
    public Stream<TableRow> rows() {
        Iterator<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(separator)
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(text)
                .iterator();
        return Stream.iterate(next(records, 1), Objects::nonNull, row -> next(records, row.number() + 1))
                .filter(row -> row.ownCells().findAny().isPresent());
    }

    private @Nullable TableRow next(Iterator<CsvRecord> records, int number) {
        List<String> fields;
        try {
            if (!records.hasNext()) {
                return null;
            }
            fields = records.next().getFields();
        } catch (CsvParseException e) {
            String cause =
                    String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage());
            throw fault(
                    number,
                    cause.contains("maximum limit of")
                            ? "a sheet may have at most " + MAX_COLUMNS + " columns"
                            : cause.contains("exceed")
                                    ? "a cell may hold at most " + Words.MAX_LENGTH + " characters"
                                    : "a cell begins with a quotation mark and does not end with one; write those inside it twice");
        }
        if (number > MAX_ROWS) {
            throw fault(number, "a sheet may have at most " + MAX_ROWS + " rows");
        }
        List<TableCell> cells = new ArrayList<>(fields.size());
        for (String field : fields) {
            if (field.length() > Words.MAX_LENGTH) {
                throw fault(number, "a cell may hold at most " + Words.MAX_LENGTH + " characters");
            }
            cells.add(TableCell.of(field));
        }
        return new TableRow(number, cells);
    }
}
