package org.dcbilevel.lp;

/**
 * A sum of products whose large terms may cancel, as those of a big-M row do. It is added in twice the precision (Ogita, Rump
 * and Oishi, 2005), so its only error is the one that its numbers bring. A number with few binary digits is taken as meant,
 * and any other as rounded.
 */
public final class ExactSum {
    /** The last bits of a double. They are zero in a whole number below 2^41, and in its multiples by a power of two. */
    private static final long LAST_BITS = 0xFFF;

    /** The relative error of a value that a solver computed. */
    private static final double COMPUTED = 1e-14;

    /** The most decimal places that a sum is restored to. */
    private static final int PLACES = 7;

    /** The last digit of a decimal must be worth this many errors, or every sum would look like one. */
    private static final double SHORTER_BY = 256;

    private double high;
    private double low;
    private double error;

    /** Starts at a finite number of the data. */
    public ExactSum(double start) {
        add(start, 1);
    }

    /** Adds a coefficient of the data times the value of a column, and returns this sum. */
    public ExactSum add(double coefficient, double value) {
        double term = coefficient * value;
        double sum = high + term;
        double taken = sum - high;
        low += (high - (sum - taken)) + (term - taken);
        high = sum;
        if (!isShort(coefficient) || !isShort(value) || !isShort(term)) {
            low += Math.fma(coefficient, value, -term);
            error += (isShort(coefficient) ? 0 : Math.ulp(term)) + (isShort(value) ? 0 : COMPUTED * Math.abs(term));
        }
        return this;
    }

    /** Returns the sum of the numbers as they are. */
    public double value() {
        return high + low;
    }

    /** Returns the most by which the sum that was meant differs from that. */
    public double error() {
        return error;
    }

    /** Returns the sum that was meant, if that is plain, and else a number above it. */
    public double atMost() {
        return restored(error);
    }

    /** Returns the sum that was meant, if that is plain, and else a number below it. */
    public double atLeast() {
        return restored(-error);
    }

    /** A decimal becomes short in binary when multiplied by fives. So 1000000000.3 - 1e9 is 0.3 again, in any binary unit. */
    private double restored(double margin) {
        double sum = value();
        if (Math.abs(sum) <= error) {
            return 0;
        }
        double best = sum + margin;
        double shorterBy = SHORTER_BY;
        double fives = 1;
        for (int places = 0; places <= PLACES && error > 0; places++, fives *= 5) {
            double unit = Math.scalb(1.0, Math.getExponent(error * fives));
            for (double grid = shorterBy * unit; ; grid *= 2) {
                double decimal = Math.rint(sum * fives / grid) * grid / fives;
                if (!(Math.abs(decimal - sum) <= error)) {
                    break;
                }
                best = decimal;
                shorterBy *= 2;
            }
        }
        return best;
    }

    private static boolean isShort(double number) {
        return (Double.doubleToRawLongBits(number) & LAST_BITS) == 0;
    }
}
