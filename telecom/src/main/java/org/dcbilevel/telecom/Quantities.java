package org.dcbilevel.telecom;

/** The checks that the model's numbers share. */
final class Quantities {
    private Quantities() {}

    static double finite(String name, double value) {
        if (!(value >= 0 && value <= Network.MAX_QUANTITY)) {
            throw new IllegalArgumentException(name + " must be from 0 to " + Network.MAX_QUANTITY + ": " + value);
        }
        return value + 0.0; // Turns -0.0 into 0.0.
    }

    static double limit(String name, double value) {
        return value == Double.POSITIVE_INFINITY ? value : finite(name, value);
    }

    static double positive(String name, double value) {
        if (!(value >= 1 / Network.MAX_QUANTITY)) {
            throw new IllegalArgumentException(name + " must be above 0, and at least 1e-30: " + value);
        }
        return value;
    }

    static double signed(String name, double value) {
        if (!(Math.abs(value) <= Network.MAX_QUANTITY)) {
            throw new IllegalArgumentException(
                    name + " must be at most " + Network.MAX_QUANTITY + " in size: " + value);
        }
        return value + 0.0;
    }

    static void weight(double value) {
        if (value != 0 && !(Math.abs(value) >= 1 / Network.MAX_WEIGHT && Math.abs(value) <= Network.MAX_WEIGHT)) {
            throw new IllegalArgumentException("a weight must be from " + 1 / Network.MAX_WEIGHT + " to "
                    + Network.MAX_WEIGHT + " in size: " + value);
        }
    }
}
