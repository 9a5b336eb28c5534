package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The row a·x ≤ b, scaled so that its largest coefficient is near 1. Immutable. */
public final class Cut {
    final int[] columns;
    final double[] coefficients;
    final double upper;

    private Cut(int[] columns, double[] coefficients, double upper) {
        this.columns = columns;
        this.coefficients = coefficients;
        this.upper = upper;
    }

    /** Returns the row with one coefficient for each column, from the first. */
    public static Cut atMost(double[] coefficients, double upper) {
        int[] columns = IntStream.range(0, coefficients.length)
                .filter(j -> coefficients[j] != 0)
                .toArray();
        int exponent = IntStream.of(columns)
                .map(j -> Math.getExponent(coefficients[j]))
                .max()
                .orElse(0);
        return new Cut(
                columns,
                IntStream.of(columns)
                        .mapToDouble(j -> Math.scalb(coefficients[j], -exponent))
                        .toArray(),
                Math.scalb(upper, -exponent));
    }

    /** Returns the rate of a·x along a direction, relative to the direction's largest entry. */
    double rate(double[] direction) {
        double rate = IntStream.range(0, columns.length)
                .mapToDouble(k -> coefficients[k] * direction[columns[k]])
                .sum();
        return rate / Arrays.stream(direction).map(Math::abs).max().orElseThrow();
    }

    /** Returns a·x - b, relative to the largest term or to 1. */
    double violation(double[] point) {
        double sum = -upper;
        double size = 1;
        for (int k = 0; k < columns.length; k++) {
            double term = coefficients[k] * point[columns[k]];
            sum += term;
            size = Math.max(size, Math.abs(term));
        }
        return sum / size;
    }
}
