package org.dcbilevel.bilevel.internal.calculus;

/** Arithmetic on dense vectors. */
public final class Vectors {
    private Vectors() {}

    /** Returns the inner product, over the length of the first. */
    public static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int j = 0; j < one.length; j++) {
            sum += one[j] * other[j];
        }
        return sum;
    }
}
