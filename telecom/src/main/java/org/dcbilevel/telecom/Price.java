package org.dcbilevel.telecom;

/**
 * An entry of a price list, such as a rate per km or an entry fee. The tariffs of many arcs may be made of it.
 *
 * @param name what arcs and rules call it
 * @param min the lowest
 * @param max the highest, or infinity
 */
public record Price(String name, double min, double max) {
    /** Refuses an empty name, negative limits and an empty range. */
    public Price {
        if (name.isEmpty()) {
            throw new IllegalArgumentException("a price needs a name");
        }
        min = Quantities.finite("price min", min);
        max = Quantities.limit("price max", max);
        if (min > max) {
            throw new IllegalArgumentException("price min " + min + " is above its max " + max);
        }
    }

    /** Returns a price from 0 upwards. */
    public static Price of(String name) {
        return new Price(name, 0, Double.POSITIVE_INFINITY);
    }
}
