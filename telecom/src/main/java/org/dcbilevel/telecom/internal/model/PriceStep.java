package org.dcbilevel.telecom.internal.model;

import java.math.BigDecimal;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.TariffRange;

/**
 * The multiples of a price step. They are formed in decimal, so three steps of 0.1 are the number that prints as 0.3.
 *
 * @param size the step, in the network's units
 */
public record PriceStep(double size) {
    /** The most steps in one tariff. Up to here a multiple keeps its digits in a double. */
    private static final long MAX_STEPS = 1_000_000_000_000_000L;

    /**
     * Narrows the range of a named tariff or price to its first and last multiple.
     *
     * @throws IllegalArgumentException if it has none
     */
    TariffRange narrow(TariffRange range, String name) {
        requireCountable(name, range.min());
        double min = times(ceiling(range.min()));
        if (min > Math.min(range.max(), Network.MAX_QUANTITY)) {
            throw new IllegalArgumentException("no multiple of the step " + Numbers.format(size) + " lies between "
                    + Numbers.format(range.min()) + " and " + Numbers.format(range.max()) + ", the range of " + name
                    + "; choose another step or widen the range");
        }
        long last = floor(range.max());
        return new TariffRange(min, last < MAX_STEPS ? times(last) : range.max());
    }

    /** Refuses a step of which a named tariff may need too many. */
    public void requireCountable(String name, double tariff) {
        if (tariff * TieMargins.CLEAR / size >= MAX_STEPS) {
            throw new IllegalArgumentException("the step " + size + " is too small: " + name + " can reach "
                    + Numbers.format(tariff) + ", and the limit is 1e15 steps");
        }
    }

    /** Returns a multiple of the step. */
    public double times(long count) {
        return BigDecimal.valueOf(size).multiply(BigDecimal.valueOf(count)).doubleValue();
    }

    /** Returns the most steps that do not exceed a value, but no more than {@link #MAX_STEPS}. */
    public long floor(double value) {
        long count = nearest(value);
        return times(count) > value ? count - 1 : count;
    }

    /** Returns the fewest steps that reach a value, or more than {@link #MAX_STEPS}. */
    public long ceiling(double value) {
        long count = nearest(value);
        return times(count) < value ? count + 1 : count;
    }

    /** Returns the count of the multiple nearest to a value, but no more than {@link #MAX_STEPS}. */
    private long nearest(double value) {
        return Math.min(MAX_STEPS, Math.round(value / size));
    }

    /** Returns the multiple nearest to a value. */
    public double round(double value) {
        return times(nearest(value));
    }

    /** Returns whether a value is a multiple, up to rounding. */
    public boolean divides(double value) {
        return Math.abs(round(value) - value) <= Tolerances.roundingError(value);
    }
}
