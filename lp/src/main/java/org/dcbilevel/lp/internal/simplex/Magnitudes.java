package org.dcbilevel.lp.internal.simplex;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;

/** What the sizes and digits of a program's numbers say about the precision that it needs. */
public final class Magnitudes {
    /** From this ratio on, products of a few numbers outgrow the digits of a double. */
    private static final double WIDE = 1e6;

    private static final double VERY_WIDE = 1e9;

    /** A number of at most these digits is taken as exact; a longer one was probably rounded. */
    private static final MathContext EXACT_DIGITS = new MathContext(10);

    private final double[] sizes;

    /** Keeps the numbers that are neither zero nor infinite. */
    public Magnitudes(DoubleStream numbers) {
        sizes = numbers.map(Math::abs)
                .filter(size -> size > 0 && Double.isFinite(size))
                .toArray();
    }

    /** Returns whether the numbers lie far apart. */
    public boolean areWide() {
        DoubleSummaryStatistics range = Arrays.stream(sizes).summaryStatistics();
        return range.getMax() >= WIDE * range.getMin();
    }

    /** Returns whether they lie so far apart that a relative tolerance can hide a whole term. */
    public boolean areVeryWide() {
        DoubleSummaryStatistics range = Arrays.stream(sizes).summaryStatistics();
        return range.getMax() > VERY_WIDE * range.getMin();
    }

    boolean areExact() {
        return Arrays.stream(sizes).allMatch(size -> new BigDecimal(size, EXACT_DIGITS).doubleValue() == size);
    }
}
