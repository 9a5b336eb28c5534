package org.dcbilevel.dcsearch;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;

/**
 * Readings of Orlov's remark that directions are made from unit vectors e and the critical point. The point's
 * coordinates are two halves (x, Y), whose entries are multiplied in pairs in the objective.
 */
public enum UnitDirections implements DirectionFamily {
    /** (e, e). */
    PAIR,
    /** All (e, 0), then all (0, e). It needs no halves. */
    BASIS,
    /** All (e, Y), then all (x, e). */
    CROSS,
    /** (x + e, Y + e). */
    SHIFT,
    /** The point with one coordinate after another moved up and down by its range. It needs no halves. */
    WIDE;

    @Override
    public List<double[]> around(double[] critical, double[] lower, double[] upper, RandomGenerator random) {
        double[] ranges = new double[lower.length];
        Arrays.setAll(ranges, j -> upper[j] - lower[j]);
        return around(critical, ranges);
    }

    /**
     * Returns the directions from a critical point, in order.
     *
     * @param ranges the width of each coordinate that f depends on. Further coordinates of the point are left out
     */
    public List<double[]> around(double[] critical, double[] ranges) {
        int count = ranges.length;
        if (count % 2 != 0 && this != BASIS && this != WIDE) {
            throw new IllegalArgumentException(this + " needs pairs of coordinates, and there are " + count);
        }
        // Made one at a time: together they would take memory in the square of their number.
        return new AbstractList<>() {
            @Override
            public int size() {
                return switch (UnitDirections.this) {
                    case PAIR, SHIFT -> count / 2;
                    case BASIS, CROSS -> count;
                    case WIDE -> 2 * count;
                };
            }

            @Override
            public double[] get(int index) {
                return direction(critical, ranges, Objects.checkIndex(index, size()));
            }
        };
    }

    private double[] direction(double[] critical, double[] ranges, int index) {
        int p = ranges.length / 2;
        double[] direction =
                this == PAIR || this == BASIS ? new double[ranges.length] : Arrays.copyOf(critical, ranges.length);
        switch (this) {
            case PAIR, SHIFT -> {
                direction[index] += 1;
                direction[p + index] += 1;
            }
            case BASIS -> direction[index] = 1;
            case CROSS -> {
                int half = index < p ? 0 : p;
                Arrays.fill(direction, half, half + p, 0);
                direction[index] = 1;
            }
            case WIDE -> direction[index / 2] += index % 2 == 0 ? ranges[index / 2] : -ranges[index / 2];
        }
        return direction;
    }
}
