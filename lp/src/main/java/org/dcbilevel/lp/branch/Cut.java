package org.dcbilevel.lp.branch;

import java.util.Arrays;

/** The row a·x ≤ b, scaled so that its largest coefficient is near 1. Immutable. */
public final class Cut {
    final int[] columns;
    final double[] coefficients;
    final double upper;
    private final double norm;

    private Cut(int[] columns, double[] coefficients, double upper) {
        double largest = 0;
        for (double coefficient : coefficients) {
            largest = Math.max(largest, Math.abs(coefficient));
        }
        double scale = largest == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(largest));
        double squares = 0;
        for (int k = 0; k < coefficients.length; k++) {
            coefficients[k] *= scale;
            squares += coefficients[k] * coefficients[k];
        }
        this.columns = columns;
        this.coefficients = coefficients;
        this.upper = scale * upper;
        this.norm = Math.sqrt(squares);
    }

    /** Returns the row with one coefficient for each column, from the first. */
    public static Cut atMost(double[] coefficients, double upper) {
        int count = 0;
        for (double coefficient : coefficients) {
            count += coefficient == 0 ? 0 : 1;
        }
        int[] columns = new int[count];
        double[] kept = new double[count];
        for (int j = coefficients.length - 1; j >= 0; j--) {
            if (coefficients[j] != 0) {
                columns[--count] = j;
                kept[count] = coefficients[j];
            }
        }
        return new Cut(columns, kept, upper);
    }

    /** Returns the row with these entries, whose columns must be distinct and rise. */
    public static Cut atMost(int[] columns, double[] coefficients, double upper) {
        return new Cut(columns.clone(), coefficients.clone(), upper);
    }

    /** Returns the rate of a·x along a direction, relative to the direction's largest entry. */
    double rate(double[] direction) {
        return dot(direction) / Arrays.stream(direction).map(Math::abs).max().orElseThrow();
    }

    /** Returns a·x - b, relative to the largest term or to 1. */
    double violation(double[] point) {
        double sum = -upper;
        double size = 1;
        for (int k = 0; k < columns.length; k++) {
            double term = coefficients[k] * point[columns[k]];
            sum += term;
            size = Math.abs(term) > size ? Math.abs(term) : size;
        }
        return sum / size;
    }

    /** Returns the distance by which a point is cut off. */
    double depth(double[] point) {
        return (dot(point) - upper) / norm;
    }

    /** Returns the cosine of the angle to another cut. */
    double parallelism(Cut other) {
        double sum = 0;
        for (int k = 0, l = 0; k < columns.length && l < other.columns.length; ) {
            int order = columns[k] - other.columns[l];
            sum += order == 0 ? coefficients[k] * other.coefficients[l] : 0;
            k += order <= 0 ? 1 : 0;
            l += order >= 0 ? 1 : 0;
        }
        return sum / (norm * other.norm);
    }

    private double dot(double[] point) {
        double sum = 0;
        for (int k = 0; k < columns.length; k++) {
            sum += coefficients[k] * point[columns[k]];
        }
        return sum;
    }
}
