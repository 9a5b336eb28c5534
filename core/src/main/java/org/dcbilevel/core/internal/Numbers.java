package org.dcbilevel.core.internal;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads and writes numbers with a decimal point, whatever the locale. */
public final class Numbers {
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final int MAX_LENGTH = 100;

    private static final double LARGEST_WHOLE = 1e15;

    private static final Set<String> MISSING =
            Set.of("", "-", "\u2013", "\u2014", "na", "n/a", "<na>", "nan", "-nan", "null", "none", "\\n");
    private static final Set<String> UNLIMITED = Set.of("inf", "+inf", "infinity", "+infinity", "unlimited", "\u221e");

    private Numbers() {}

    /** Tells whether text is empty, or one of the marks that people and programs write for a missing value. */
    public static boolean isMissing(String text) {
        return MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    /** Tells whether text stands for plus infinity. */
    public static boolean isUnlimited(String text) {
        return UNLIMITED.contains(text.toLowerCase(Locale.ROOT));
    }

    /** Returns the value of a finite decimal number. Unlike Java's own parser, it refuses 1d, 0x1p3 and NaN. */
    public static OptionalDouble parse(String text) {
        if (text.length() > MAX_LENGTH || !PLAIN.matcher(text).matches()) {
            return OptionalDouble.empty();
        }
        double value = Double.parseDouble(text);
        return finite(value);
    }

    /** Returns a value, unless it is infinite or NaN. */
    public static OptionalDouble finite(double value) {
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    /** Returns the value of a finite decimal number, or throws an {@link IllegalArgumentException} that names it. */
    public static double require(String what, String text) {
        return parse(text)
                .orElseThrow(() -> new IllegalArgumentException(what + " must be a number, not " + Words.quote(text)));
    }

    /** Returns text that reads back as exactly this value, without a fraction if it is whole. */
    public static String format(double value) {
        return isWhole(value) ? Long.toString((long) value) : Double.toString(value);
    }

    /** Tells whether a value is a whole number small enough to be exact. */
    public static boolean isWhole(double value) {
        return value == Math.rint(value) && Math.abs(value) < LARGEST_WHOLE;
    }
}
