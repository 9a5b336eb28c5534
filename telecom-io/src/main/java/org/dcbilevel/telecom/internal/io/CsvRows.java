package org.dcbilevel.telecom.internal.io;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;

/** The rows of a table with a given separator, numbered as a spreadsheet shows them. All tables are read here. */
public final class CsvRows {
    /** The characters that may separate cells. */
    public static final String SEPARATORS = ",;\t|";

    private static final int MAX_COLUMNS = 16_384;
    private static final int MAX_ROWS = 1_048_576;

    private static final CsvFactory FACTORY = CsvFactory.builder()
            .enable(CsvParser.Feature.TRIM_SPACES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Words.MAX_LENGTH)
                    .build())
            .build();

    private final Path file;
    private final JsonParser parser;
    private final List<String> cells = new ArrayList<>();
    private int number;

    /** Starts before the first row of a file. */
    public CsvRows(TextFile text, char separator) {
        this(text.path(), text.reader(), separator);
    }

    /** Starts before the first row of some text of a file. */
    public CsvRows(Path file, Reader text, char separator) {
        this.file = file;
        try {
            parser = FACTORY.createParser(text);
        } catch (IOException e) {
            throw new InputException(file, e);
        }
        parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
    }

    /** Moves to the next row that is not empty, if there is one. */
    public boolean next() {
        try {
            do {
                number++;
                if (parser.nextToken() == null) {
                    return false;
                }
                if (number > MAX_ROWS) {
                    throw fault("a sheet may have at most " + MAX_ROWS + " rows");
                }
            } while (!readCells());
            return true;
        } catch (StreamConstraintsException e) {
            throw fault("a cell may hold at most " + Words.MAX_LENGTH + " characters; is a quotation mark not closed?");
        } catch (JsonProcessingException e) {
            throw fault("a cell begins with a quotation mark and does not end with one; write those inside it twice");
        } catch (IOException e) {
            throw new InputException(file, e);
        }
    }

    /** Reads one row, and tells whether anything stands in it. */
    private boolean readCells() throws IOException {
        cells.clear();
        boolean filled = false;
        while (parser.nextToken() == JsonToken.VALUE_STRING) {
            if (cells.size() == MAX_COLUMNS) {
                throw fault("a sheet may have at most " + MAX_COLUMNS + " columns");
            }
            String cell = Words.trim(parser.getText());
            filled |= !cell.isEmpty();
            cells.add(cell);
        }
        return filled;
    }

    /** Returns the cells of the row, which the next row overwrites. */
    public List<String> cells() {
        return cells;
    }

    /** Returns a cell, which is empty past the end of the row. */
    public String cell(int index) {
        return index < cells.size() ? cells.get(index) : "";
    }

    /** Returns the number of the row, from 1. */
    public int number() {
        return number;
    }

    /** Returns a fault of this row. */
    public InputException fault(String cause) {
        return new InputException(file, "row " + number, cause);
    }
}
