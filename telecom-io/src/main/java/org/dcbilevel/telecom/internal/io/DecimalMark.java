package org.dcbilevel.telecom.internal.io;

import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;

/** The two ways to write a fraction. Each uses the other's mark, a space or an apostrophe between thousands. */
enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final int SHORTEST_GROUPED = "1,000".length();
    private static final int LONGEST_GROUPED = 60;

    /** Groups of three, or of two before the last as in India. */
    private static final Pattern GROUPED = Pattern.compile(
            "([+-]?[1-9]\\d{0,2}(?:([.,'\u2019\\h])\\d{3}(?:\\2\\d{3})*|(?:,\\d{2})+,\\d{3}))([.,]\\d*)?");

    private final char mark;
    private final char other;

    DecimalMark(char mark, char other) {
        this.mark = mark;
        this.other = other;
    }

    /** Returns what a text means to someone who writes this mark. */
    OptionalDouble parse(String text) {
        if (text.indexOf(other) < 0) {
            OptionalDouble plain = Numbers.parse(text.replace(mark, '.'));
            if (plain.isPresent()) {
                return plain;
            }
        }
        if (text.length() > LONGEST_GROUPED || text.length() < SHORTEST_GROUPED) {
            return OptionalDouble.empty();
        }
        Matcher parts = GROUPED.matcher(text);
        if (!parts.matches()) {
            return OptionalDouble.empty();
        }
        String whole = parts.group(1);
        String fraction = Objects.requireNonNullElse(parts.group(3), "");
        if (whole.indexOf(mark) >= 0 || fraction.indexOf(other) >= 0) {
            return OptionalDouble.empty();
        }
        return Numbers.parse((whole.startsWith("-") ? "-" : "") + Words.fold(whole) + fraction.replace(mark, '.'));
    }
}
