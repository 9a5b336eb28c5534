package org.dcbilevel.telecom.internal.io;

import java.text.Normalizer;
import java.util.regex.Pattern;
import org.dcbilevel.core.internal.Words;

/** The names of nodes on their way into and out of cells. */
public final class CellNames {
    private static final Pattern WHOLE_WITH_FRACTION = Pattern.compile("\\d++\\.0++");

    private static final Pattern WIDE_DIGITS = Pattern.compile("[\uff10-\uff19]++");

    private CellNames() {}

    /** Returns one spelling for the ways in which programs write the same name: plain spaces and digits, accents composed, 7.0 as 7. */
    public static String canonical(String cell) {
        if (WIDE_DIGITS.matcher(cell).matches()) {
            return Normalizer.normalize(cell, Normalizer.Form.NFKC);
        }
        if (cell.endsWith("0") && WHOLE_WITH_FRACTION.matcher(cell).matches()) {
            return cell.substring(0, cell.indexOf('.'));
        }
        return Normalizer.normalize(cell.replace('\u00a0', ' '), Normalizer.Form.NFC);
    }

    /** Returns what a name and its cell have in common, whether or not a spreadsheet has kept the apostrophe. */
    public static String key(String nameOrCell) {
        boolean formula = !CsvOutput.text(nameOrCell).equals(nameOrCell);
        return canonical(Words.trim(formula ? nameOrCell.replaceFirst("^['\\s\\h]++", "") : nameOrCell));
    }
}
