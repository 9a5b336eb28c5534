package org.dcbilevel.telecom.internal.io;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.StringWriter;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Numbers;

/** Writes the rows of all tables, with commas between cells. */
public final class CsvOutput {
    private static final Pattern FORMULA = Pattern.compile("['\\s\\h]*+[=+\\-@\uff1d\uff0b\uff0d\uff20]");

    /** A spreadsheet may split at any of these, depending on its settings. */
    private static final Pattern SEPARATING = Pattern.compile("[\\x00-\\x20" + CsvTable.SEPARATORS + "]");

    private static final QuoteStrategy QUOTES = new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
            return SEPARATING.matcher(value).find();
        }
    };

    private CsvOutput() {}

    /** Returns a row with its line end. A {@code Double} has full precision, and is empty unless it is finite. */
    public static String row(Stream<?> cells) {
        StringWriter line = new StringWriter();
        CsvWriter.builder()
                .quoteStrategy(QUOTES)
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(0)
                .build(line)
                .writeRecord(cells.map(CsvOutput::cell).toList());
        return line.toString();
    }

    /** Returns users' text as a cell. An apostrophe keeps a spreadsheet from running it as a formula. */
    public static String text(String text) {
        return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }

    private static String cell(Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number) ? Numbers.format(number) : "";
        }
        return value.toString();
    }
}
