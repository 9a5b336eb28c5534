package org.dcbilevel.core.internal;

import java.util.Optional;
import java.util.function.Supplier;

/** Finds the smallest and the largest of some numbers, to warn if they lie further apart than the solvers promise. */
public final class NumberRange {
    private static final double LARGEST_RATIO = 1e9;

    private final String subject;
    private double smallest = Double.POSITIVE_INFINITY;
    private double largest;
    private Supplier<String> smallestPlace = () -> "";
    private Supplier<String> largestPlace = () -> "";

    /** Takes what the warning calls the numbers, as in "the volumes". */
    public NumberRange(String subject) {
        this.subject = subject;
    }

    /** Counts a number by its size, unless it is zero or infinite. */
    public void add(double value, Supplier<String> place) {
        double size = Math.abs(value);
        if (size > 0 && size < smallest) {
            smallest = size;
            smallestPlace = () -> value + " (" + place.get() + ")";
        }
        if (size > largest && Double.isFinite(size)) {
            largest = size;
            largestPlace = () -> value + " (" + place.get() + ")";
        }
    }

    /** Returns the warning, if one is due. */
    public Optional<String> warning() {
        return largest <= LARGEST_RATIO * smallest
                ? Optional.empty()
                : Optional.of(subject + " lie more than 1e9 apart, from " + smallestPlace.get() + " to "
                        + largestPlace.get() + "; the answer may hold only for data that differ in the tenth digit");
    }
}
