package org.dcbilevel.core.internal;

/** Common divisors of doubles, which tell in what steps a sum over whole numbers moves. */
public final class Divisors {
    private Divisors() {}

    /** Returns the largest number of which both are whole multiples. The remainder of doubles is exact, so this is too. */
    public static double greatestCommon(double one, double other) {
        return other == 0 ? Math.abs(one) : greatestCommon(other, one % other);
    }
}
