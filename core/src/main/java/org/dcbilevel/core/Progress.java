package org.dcbilevel.core;

import java.util.OptionalDouble;

/**
 * The state of a run at one moment.
 *
 * @param seconds the time since the run began
 * @param localSearches the work done so far
 * @param objective the best value so far, not yet verified
 * @param bound the best proved limit on the optimum so far
 */
public record Progress(double seconds, long localSearches, OptionalDouble objective, OptionalDouble bound) {
    /** Returns this state with its values multiplied by a factor, as by -1 for a run that minimises. */
    public Progress times(double factor) {
        return new Progress(seconds, localSearches, times(objective, factor), times(bound, factor));
    }

    private static OptionalDouble times(OptionalDouble value, double factor) {
        return value.stream().map(own -> factor * own + 0.0).findAny();
    }
}
