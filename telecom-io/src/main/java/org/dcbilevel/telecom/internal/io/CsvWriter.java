package org.dcbilevel.telecom.internal.io;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Numbers;

/** Writes the rows of all tables, with commas between cells. */
public final class CsvWriter {
    private static final Pattern FORMULA = Pattern.compile("['\\s\\h]*+[=+\\-@\uff1d\uff0b\uff0d\uff20]");
    /** A spreadsheet may split at any of these, depending on its settings. */
    private static final Pattern SEPARATING = Pattern.compile("[\\x00-\\x20\"" + CsvRows.SEPARATORS + "]");

    private CsvWriter() {}

    /** Returns a row with its line end. A {@code Double} has full precision, and is empty unless it is finite. */
    public static String row(Stream<?> cells) {
        return cells.map(CsvWriter::cell).collect(Collectors.joining(",", "", "\n"));
    }

    /** Returns users' text as a cell. An apostrophe keeps a spreadsheet from running it as a formula. */
    public static String text(String text) {
        return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }

    private static String cell(Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number) ? Numbers.format(number) : "";
        }
        String text = value.toString();
        return SEPARATING.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
