package org.dcbilevel.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;
import org.dcbilevel.core.Tolerances;

/** Numbers and names for people to read, the same in every locale. */
public final class Text {
    private static final MathContext DIGITS = new MathContext(8);

    /** So many digits move a price far less than the tie rule does, so it wins the ties that it won. */
    static final MathContext PRICE_DIGITS = new MathContext(12);

    private static final MathContext FEW_DIGITS = new MathContext(4);
    private static final double SMALLEST_PLAIN = 1e-6;
    private static final double LARGEST_PLAIN = 1e15;

    private Text() {}

    /** Returns a number to eight significant digits, without trailing zeros. */
    public static String number(double value) {
        return number(value, DIGITS);
    }

    /** Returns a price with the digits that it needs to earn what it does. */
    public static String price(double value) {
        return number(value, PRICE_DIGITS);
    }

    /** Returns a difference, which is 0 if it is only rounding. */
    public static double difference(double before, double after) {
        return Math.abs(after - before) <= Tolerances.roundingError(before) ? 0 : after - before;
    }

    private static String number(double value, MathContext digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(digits).stripTrailingZeros();
        double size = Math.abs(value);
        return size >= SMALLEST_PLAIN && size < LARGEST_PLAIN ? rounded.toPlainString() : rounded.toString();
    }

    /** Returns a number to four significant digits, for a label. */
    public static String rounded(double value) {
        return number(
                Double.isFinite(value)
                        ? BigDecimal.valueOf(value).round(FEW_DIGITS).doubleValue()
                        : value);
    }

    /** Returns a number, or a dash if there is none. */
    public static String number(OptionalDouble value) {
        return value.isPresent() ? number(value.getAsDouble()) : "-";
    }

    /** Returns a change with its sign. */
    public static String signed(double change) {
        return (change > 0 ? "+" : "") + number(change);
    }

    /** Returns a fraction as a percentage with two decimals. */
    public static String percent(double fraction) {
        return String.format(Locale.ROOT, "%.2f%%", 100 * fraction);
    }

    /** Returns a duration with its unit. */
    public static String seconds(double seconds) {
        return String.format(Locale.ROOT, "%.2f s", seconds);
    }

    /** Returns a count with its noun, as in "1 arc" and "2 arcs". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : noun.endsWith("ch") ? "es" : "s");
    }

    /** Returns a user's text on one line, without the control characters that a terminal would obey. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }
}
