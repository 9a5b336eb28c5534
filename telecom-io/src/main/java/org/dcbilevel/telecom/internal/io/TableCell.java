package org.dcbilevel.telecom.internal.io;

import java.util.regex.Pattern;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;

/**
 * A cell of a {@link Table}.
 *
 * @param kind what the file says that it holds. In a CSV that is text, or a spreadsheet's error
 * @param text its text without the space around it, which is that of a number's value unless it is formatted as a code
 * @param value its number, if it is of that kind
 * @param merged whether it only repeats the first cell of a merged range
 */
public record TableCell(Kind kind, String text, double value, boolean merged) {
    static final TableCell EMPTY = new TableCell(Kind.TEXT, "");

    /** As spreadsheets write them in any language, with the hashes of a column that is too narrow. */
    private static final Pattern ERROR = Pattern.compile(
            "#(N/[ADB]|NV|I/T|PUUTTUU|SAKNAS|\u041d/\u0414|#{2,}|GETTING_DATA|[\u00a1\u00bf]?[\\p{Lu}/0]{3,}[!?])|Err:\\d{3}");

    /** What a cell holds. */
    public enum Kind {
        TEXT,
        NUMBER,
        DATE,
        ERROR,
        /** A formula whose value the workbook does not hold. */
        UNCALCULATED,
        STRUCK_THROUGH
    }

    TableCell(Kind kind, String text) {
        this(kind, text, 0, false);
    }

    static TableCell of(String text) {
        String trimmed = Words.trim(text);
        return trimmed.isEmpty() ? EMPTY : new TableCell(isError(trimmed) ? Kind.ERROR : Kind.TEXT, trimmed);
    }

    /** Tells whether a text is a spreadsheet's error, such as #N/A. */
    public static boolean isError(String text) {
        return (text.startsWith("#") || text.startsWith("Err:"))
                && ERROR.matcher(text).matches();
    }

    /** A number's text is made on demand, which halves the memory of a large sheet. */
    @Override
    public String text() {
        return kind == Kind.NUMBER && text.isEmpty() ? Numbers.format(value) : text;
    }

    boolean isEmpty() {
        return kind == Kind.TEXT && text.isEmpty();
    }

    /** Tells whether the cell was filled in itself. */
    boolean isOwn() {
        return !merged && !isEmpty();
    }

    boolean isNumber() {
        return kind == Kind.NUMBER || (kind == Kind.TEXT && NumberReader.isNumber(text));
    }

    /** Returns this cell, or throws an {@link IllegalArgumentException} if what it shows cannot be relied on. */
    TableCell sound(String what) {
        return switch (kind) {
            case ERROR -> throw new IllegalArgumentException(what + " holds the error " + text);
            case UNCALCULATED ->
                throw new IllegalArgumentException(what + " is a formula without a calculated value; open the workbook"
                        + " in a spreadsheet program, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it");
            case STRUCK_THROUGH ->
                throw new IllegalArgumentException(
                        what + " " + Words.quote(text) + " is struck through; delete it, or remove the line");
            default -> this;
        };
    }

    /** The same, where a date can only be a spreadsheet's reading of something else, such as 1.5 or 1-2. */
    TableCell undated(String what) {
        if (kind == Kind.DATE) {
            throw new IllegalArgumentException(what + " is the date or time " + text
                    + "; format the cell as a number or as text, and enter it again");
        }
        return sound(what);
    }
}
