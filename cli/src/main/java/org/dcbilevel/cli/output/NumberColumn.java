package org.dcbilevel.cli.output;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Writes the numbers of one column with thousands separators and the same decimals, the same in every locale. */
public final class NumberColumn {
    /** The digits that the largest number keeps when a column is only read, and when it is copied. */
    private static final int READABLE_DIGITS = 5;

    private static final int EXACT_DIGITS = 11;

    private final int decimals;

    private NumberColumn(DoubleStream values, int digits) {
        List<BigDecimal> finite =
                values.filter(Double::isFinite).mapToObj(BigDecimal::valueOf).toList();
        int whole = finite.stream()
                .filter(value -> value.signum() != 0)
                .mapToInt(value -> value.precision() - value.scale())
                .max()
                .orElse(1);
        int most = Math.max(0, digits - whole);
        decimals = finite.stream()
                .mapToInt(value -> Math.max(
                        0,
                        value.setScale(most, RoundingMode.HALF_EVEN)
                                .stripTrailingZeros()
                                .scale()))
                .max()
                .orElse(0);
    }

    /** Returns the format for amounts, which rounds. */
    public static NumberColumn readable(DoubleStream values) {
        return new NumberColumn(values, READABLE_DIGITS);
    }

    /** Returns the format for prices that may be copied: it keeps the margin by which they win their ties. */
    public static NumberColumn exact(DoubleStream values) {
        return new NumberColumn(values, EXACT_DIGITS);
    }

    /** Returns a number, or a dash if it is not finite. */
    public String format(double value) {
        return Double.isFinite(value)
                ? String.format(
                        Locale.ROOT,
                        "%,." + decimals + "f",
                        BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN))
                : "-";
    }
}
