package org.dcbilevel.telecom.internal.model;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The multiples of a price step. They are formed in decimal, so three steps of 0.1 are the number that prints as 0.3.
 *
 * @param size the step, in the network's units
 */
public record PriceStep(double size) {
    /** The most steps in one tariff. Up to here a multiple keeps its digits in a double. */
    public static final long MAX_STEPS = 1_000_000_000_000_000L;

    /** The relative error that a tariff on the grid may carry from floating-point arithmetic. */
    private static final double NOISE = 1e-12;

    /** Returns the step of a size that may be absent. */
    public static Optional<PriceStep> of(OptionalDouble size) {
        return size.stream().mapToObj(PriceStep::new).findAny();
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
    public long nearest(double value) {
        return Math.min(MAX_STEPS, Math.round(value / size));
    }

    /** Returns the multiple nearest to a value. */
    public double round(double value) {
        return times(nearest(value));
    }

    /** Returns whether a value is a multiple, up to rounding. */
    public boolean divides(double value) {
        return Math.abs(round(value) - value) <= NOISE * value;
    }
}
