package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;

/**
 * Finite limits on the tariffs, in the units of an {@link Instance}. The arrays must not be changed.
 *
 * @param lower each tariff's lowest value
 * @param upper each tariff's highest value
 */
public record PriceSpace(double[] lower, double[] upper) {
    /** Returns the nearest tariffs within the limits. */
    public double[] clamp(double[] tariffs) {
        double[] clamped = new double[lower.length];
        Arrays.setAll(clamped, i -> Math.max(lower[i], Math.min(upper[i], tariffs[i])));
        return clamped;
    }
}
