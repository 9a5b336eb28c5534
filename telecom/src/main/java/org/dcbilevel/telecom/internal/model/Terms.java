package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.dcbilevel.telecom.Ties;

/**
 * The problem that was asked for.
 *
 * @param ties the client's tie rule
 * @param step the size, in the instance's units, of which all tariffs must be multiples
 */
public record Terms(Ties ties, OptionalDouble step) {
    /** Optimistic ties, and any tariffs. */
    public static final Terms PLAIN = new Terms(Ties.OPTIMISTIC, OptionalDouble.empty());

    /** Returns the nearest multiples of the step, or the tariffs themselves without one. */
    public double[] round(double[] tariffs) {
        return step.isEmpty()
                ? tariffs
                : Arrays.stream(tariffs)
                        .map(tariff -> Math.rint(tariff / step.getAsDouble()) * step.getAsDouble())
                        .toArray();
    }
}
