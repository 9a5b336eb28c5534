package org.dcbilevel.telecom.internal.follower;

import java.util.Optional;
import java.util.function.Supplier;

/** Finds the smallest and the largest of some numbers, to name them if they lie far apart. */
final class NumberRange {
    private static final double LARGEST_RATIO = 1e9;

    private final String subject;
    private double smallest = Double.POSITIVE_INFINITY;
    private double largest;
    private Supplier<String> smallestPlace = () -> "";
    private Supplier<String> largestPlace = () -> "";

    /** Takes what a message calls the numbers, as in "the volumes". */
    NumberRange(String subject) {
        this.subject = subject;
    }

    /** Counts a number by its size, unless it is zero or infinite. */
    void add(double value, Supplier<String> place) {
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

    /** Returns the largest size over the smallest, or 0 without numbers. */
    double ratio() {
        return largest / smallest;
    }

    /** Names the two, if they lie more than 1e9 apart. */
    Optional<String> excess() {
        return largest <= LARGEST_RATIO * smallest
                ? Optional.empty()
                : Optional.of(subject + " lie more than 1e9 apart, from " + smallestPlace.get() + " to "
                        + largestPlace.get());
    }
}
