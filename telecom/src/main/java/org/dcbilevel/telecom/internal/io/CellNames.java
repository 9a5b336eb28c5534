package org.dcbilevel.telecom.internal.io;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** The names of nodes on their way into and out of cells. */
public final class CellNames {
    private static final Pattern WHOLE_WITH_FRACTION = Pattern.compile("\\d++\\.0++");
    private static final Pattern FORMULA = Pattern.compile("['\\s\\h]*+[=+\\-@\uff1d\uff0b\uff0d\uff20]");

    private CellNames() {}

    /** Returns one spelling for the ways in which programs write the same name: plain spaces, accents composed, 7.0 as 7. */
    public static String canonical(String cell) {
        if (cell.endsWith("0") && WHOLE_WITH_FRACTION.matcher(cell).matches()) {
            return cell.substring(0, cell.indexOf('.'));
        }
        return Normalizer.normalize(cell.replace('\u00a0', ' '), Normalizer.Form.NFC);
    }

    /** Returns a name as a cell of a CSV file. An apostrophe keeps a spreadsheet from running it as a formula. */
    public static String escaped(String name) {
        String text = FORMULA.matcher(name).lookingAt() ? "'" + name : name;
        boolean plain = text.chars().noneMatch(c -> c <= ' ' || c == '"' || Header.SEPARATORS.indexOf(c) >= 0);
        return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
    }

    /** Returns what a name and its cell have in common, whether or not a spreadsheet has kept the apostrophe. */
    public static String key(String nameOrCell) {
        String text = nameOrCell;
        if (FORMULA.matcher(text).lookingAt()) {
            text = text.replaceFirst("^['\\s\\h]++", "");
        }
        return canonical(Words.trim(text));
    }
}
