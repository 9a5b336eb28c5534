package org.dcbilevel.telecom.internal.model;

/**
 * The values that decisions may take under a price step, in the units of an {@link Instance}. The arrays must not be
 * changed.
 *
 * @param sizes what one step adds to each tariff, or 0 for a tariff that is a sum of prices
 * @param origins each tariff's value at no steps, which is minus its own cost
 */
public record Lattice(double[] sizes, double[] origins) {
    /** A value this near to a multiple, in steps, is that multiple. */
    private static final double NEAR = 1e-9;

    /** Returns whether a tariff must itself be on the step. */
    public boolean holds(int tariff) {
        return sizes[tariff] > 0;
    }

    /** Returns the steps in a value, which need not be whole. */
    public double count(int tariff, double value) {
        return holds(tariff) ? (value - origins[tariff]) / sizes[tariff] : 0;
    }

    public double value(int tariff, double count) {
        return origins[tariff] + count * sizes[tariff];
    }

    public double nearest(int tariff, double value) {
        return holds(tariff) ? value(tariff, Math.rint(count(tariff, value))) : value;
    }

    public double floor(int tariff, double value) {
        return holds(tariff) ? value(tariff, Math.floor(count(tariff, value) + NEAR)) : value;
    }

    public double ceiling(int tariff, double value) {
        return holds(tariff) ? value(tariff, Math.ceil(count(tariff, value) - NEAR)) : value;
    }
}
