package org.dcbilevel.telecom.internal.io;

import java.util.HashSet;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one sheet. Most have one meaning. For those that have two, such as 1,234, the sheet's other
 * numbers decide, or else its separator; where neither does, the cell is refused.
 */
final class SheetNumbers {
    private static final Pattern CURRENCY = Pattern.compile("^\\p{Sc}|\\p{Sc}$");

    private final TextFile text;
    private final Header header;
    private final Consumer<String> warnings;
    private @Nullable Set<DecimalMark> marksInUse;
    private boolean warned;
    private String currency = "";

    SheetNumbers(TextFile text, Header header, Consumer<String> warnings) {
        this.text = text;
        this.header = header;
        this.warnings = warnings;
    }

    double read(String cell, String what, int row) {
        String digits = bare(cell);
        Matcher sign = CURRENCY.matcher(cell);
        if (digits.length() < cell.length() && sign.find()) {
            if (!currency.isEmpty() && !currency.equals(sign.group())) {
                throw new IllegalArgumentException(
                        what + " is in " + sign.group() + ", but earlier cells are in " + currency);
            }
            currency = sign.group();
        }
        OptionalDouble byPoint = DecimalMark.POINT.parse(digits);
        OptionalDouble byComma = DecimalMark.COMMA.parse(digits);
        if (byPoint.isEmpty() || byComma.isEmpty() || byPoint.equals(byComma)) {
            return (byPoint.isPresent() ? byPoint : byComma)
                    .orElseThrow(
                            () -> new IllegalArgumentException(what + " must be a number, not " + Words.quote(cell)));
        }
        DecimalMark written = digits.contains(",") ? DecimalMark.COMMA : DecimalMark.POINT;
        double asFraction = written.parse(digits).orElseThrow();
        double asThousands = (written == DecimalMark.COMMA ? byPoint : byComma).getAsDouble();
        Set<DecimalMark> marks = marksInUse();
        DecimalMark usual = header.separator() == ';' ? DecimalMark.COMMA : DecimalMark.POINT;
        if (marks.size() > 1 || (marks.isEmpty() && written != usual)) {
            throw new IllegalArgumentException(what + " " + Words.quote(cell) + " is ambiguous; write "
                    + Numbers.format(asThousands) + " or " + digits + "0");
        }
        boolean fraction = marks.isEmpty() || marks.contains(written);
        double value = fraction ? asFraction : asThousands;
        if (!warned && (!fraction || (marks.isEmpty() && header.separator() != ','))) {
            warned = true;
            warnings.accept(text.path() + ": row " + row + ": " + what + " " + Words.quote(cell) + " is read as "
                    + Numbers.format(value) + (fraction ? ", not as " + Numbers.format(asThousands) : "")
                    + ", and so are others like it");
        }
        return value;
    }

    /** Returns a cell without a currency sign, and with the wide digits of East Asian keyboards as ASCII. */
    private static String bare(String cell) {
        char[] chars = Words.trim(CURRENCY.matcher(cell).replaceFirst("")).toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] >= '\uff0c' && chars[i] <= '\uff19') {
                chars[i] = (char) (chars[i] - '\uff0c' + ',');
            }
        }
        return new String(chars);
    }

    /** Returns the marks that the numbers with only one meaning use. */
    private Set<DecimalMark> marksInUse() {
        if (marksInUse == null) {
            marksInUse = new HashSet<>();
            int[] numeric = header.matches().keySet().stream()
                    .filter(Column::isNumeric)
                    .mapToInt(header::indexOf)
                    .toArray();
            CsvRows rows = new CsvRows(text, header.separator());
            while (rows.next()) {
                for (int index : numeric) {
                    String digits = bare(rows.cell(index));
                    boolean point = DecimalMark.POINT.parse(digits).isPresent();
                    if (rows.number() > header.row()
                            && point != DecimalMark.COMMA.parse(digits).isPresent()) {
                        marksInUse.add(point ? DecimalMark.POINT : DecimalMark.COMMA);
                    }
                }
            }
        }
        return marksInUse;
    }
}
