package org.dcbilevel.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.dcbilevel.core.Tolerances;

/** Writes the numbers of one column with thousands separators and, where that loses nothing, the same decimals. */
public final class NumberColumn {
    /** What the numbers of a column are. */
    public enum Kind {
        /** They are only read, so they are rounded. */
        AMOUNT,
        /** The same, with a sign. */
        CHANGE,
        /** They may be copied, so they keep the digits by which they win their ties. */
        PRICE
    }

    /** The digits that the largest amount keeps, and those of one that would otherwise read 0. */
    private static final int READABLE_DIGITS = 5;

    private static final MathContext LEAST_DIGITS = new MathContext(2);

    /** The most decimals to which prices are padded. */
    private static final int MOST_PADDED = 4;

    private final Kind kind;
    private final int decimals;
    private final double negligible;

    private NumberColumn(Kind kind, DoubleStream values) {
        this.kind = kind;
        List<BigDecimal> finite =
                values.filter(Double::isFinite).mapToObj(BigDecimal::valueOf).toList();
        BigDecimal largest = finite.stream()
                .map(BigDecimal::abs)
                .max(Comparator.naturalOrder())
                .orElse(BigDecimal.ONE);
        negligible = Tolerances.roundingError(largest.doubleValue());
        int most = Math.max(0, READABLE_DIGITS - (largest.precision() - largest.scale()));
        int needed = finite.stream()
                .map(value -> kind == Kind.PRICE
                        ? value.round(Text.PRICE_DIGITS)
                        : value.setScale(most, RoundingMode.HALF_EVEN))
                .mapToInt(value -> Math.max(0, value.stripTrailingZeros().scale()))
                .max()
                .orElse(0);
        decimals = kind == Kind.PRICE && needed > MOST_PADDED ? 0 : needed;
    }

    /** Returns the format for some numbers. */
    public static NumberColumn of(Kind kind, DoubleStream values) {
        return new NumberColumn(kind, values);
    }

    /** Returns a number, or a dash if it is not finite. */
    public String format(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        BigDecimal shown =
                kind == Kind.PRICE ? exact.round(Text.PRICE_DIGITS) : exact.setScale(decimals, RoundingMode.HALF_EVEN);
        if (shown.signum() == 0 && Math.abs(value) > negligible) {
            shown = exact.round(LEAST_DIGITS);
        }
        return (kind == Kind.CHANGE && shown.signum() > 0 ? "+" : "")
                + String.format(
                        Locale.ROOT,
                        "%,." + Math.max(decimals, shown.stripTrailingZeros().scale()) + "f",
                        shown);
    }
}
