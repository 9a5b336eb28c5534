package org.dcbilevel.core.internal;

import java.util.Arrays;

/** Common divisors of doubles, which tell in what steps a sum over whole numbers moves. */
public final class Divisors {
    /** The most decimal places that a divisor may have. */
    private static final int PLACES = 6;

    /** The last bits of a double, which hold only rounding if the number was a short decimal. */
    private static final double LAST_BITS = 0x1p12;

    private Divisors() {}

    /** Returns the largest number of which all are whole multiples, up to the rounding of decimals, or 0 if there is none. */
    public static double greatestCommon(double... numbers) {
        double fives = 1;
        for (int places = 0; places <= PLACES; places++, fives *= 5) {
            double divisor = 0;
            for (int k = 0; k < numbers.length && !Double.isNaN(divisor); k++) {
                double multiple = numbers[k] * fives;
                double grid = LAST_BITS * Math.ulp(multiple);
                double plain = Math.rint(multiple / grid) * grid;
                divisor = Math.abs(plain - multiple) <= Math.ulp(multiple) ? ofTwo(divisor, plain) : Double.NaN;
            }
            if (!Double.isNaN(divisor)) {
                return divisor / fives;
            }
        }
        double size = numbers.length == 0 ? 0 : Math.abs(numbers[0]);
        return Arrays.stream(numbers).allMatch(number -> Math.abs(number) == size) ? size : 0;
    }

    /** The remainder of doubles is exact, so this is too. */
    private static double ofTwo(double one, double other) {
        return other == 0 ? Math.abs(one) : ofTwo(other, one % other);
    }
}
