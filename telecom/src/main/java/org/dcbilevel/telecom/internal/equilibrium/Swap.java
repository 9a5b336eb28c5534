package org.dcbilevel.telecom.internal.equilibrium;

import java.util.Arrays;

/**
 * A choice between two sets of links, such as the two ways round a block, with all pairs of paths that differ in just
 * those. Hundreds of demands may face the same choice, and the links see only the sum that moves. A positive volume moves
 * from the left side to the right one. For one thread.
 */
final class Swap {
    /** A difference in cost below this part of the costs compared is rounding. */
    private static final double ROUNDING = 4e-15;

    /** After a Newton step that leaves this part of the difference, emptying the dearer side is tried. */
    private static final double SLOW = 0.2;

    /** The most halvings of a Newton step that overshoots. */
    private static final int HALVINGS = 200;

    final int[] left;
    final int[] right;

    /** The pairs: a path with the left links at each even position, and its partner after it. */
    private LoadedPath[] paths = new LoadedPath[2];

    private int size;

    Swap(LoadedPath leftPath, LoadedPath rightPath, int[] marks) {
        left = without(leftPath.links, rightPath.links, marks);
        right = without(rightPath.links, leftPath.links, marks);
    }

    private static int[] without(int[] links, int[] removed, int[] marks) {
        for (int link : removed) {
            marks[link] = 1;
        }
        int[] kept = new int[links.length];
        int count = 0;
        for (int link : links) {
            kept[count] = link;
            count += 1 - marks[link];
        }
        for (int link : removed) {
            marks[link] = 0;
        }
        return Arrays.copyOf(kept, count);
    }

    boolean isEmpty() {
        return size == 0;
    }

    void clear() {
        size = 0;
    }

    void add(LoadedPath leftPath, LoadedPath rightPath) {
        if (size == paths.length) {
            paths = Arrays.copyOf(paths, 2 * size);
        }
        paths[size++] = leftPath;
        paths[size++] = rightPath;
    }

    /** Returns what the left side costs more than the right one, or 0 if that is rounding. */
    double difference(double[] costs) {
        return difference(sum(costs, left), sum(costs, right));
    }

    private static double difference(double onLeft, double onRight) {
        return Math.abs(onLeft - onRight) > ROUNDING * Math.abs(onLeft + onRight) ? onLeft - onRight : 0;
    }

    /** Returns how fast the difference falls with the volume moved. */
    double slope(double[] slopes) {
        return sum(slopes, left) + sum(slopes, right);
    }

    static double sum(double[] values, int[] links) {
        double sum = 0;
        for (int link : links) {
            sum += values[link];
        }
        return sum;
    }

    /** Returns the volume that can move in the direction of a sign. */
    private double room(double sign) {
        double room = 0;
        for (int i = sign > 0 ? 0 : 1; i < size; i += 2) {
            room += paths[i].volume;
        }
        return room;
    }

    /** Sets aside, and returns, the part of that which it can have even if all other swaps take theirs. */
    double ownRoom(double sign) {
        double room = 0;
        for (int i = sign > 0 ? 0 : 1; i < size; i += 2) {
            paths[i].share = paths[i].volume / paths[i].swaps;
            room += paths[i].share;
        }
        return room;
    }

    /** Balances the two sides by a Newton step. Returns what the dearer side paid above the other before. */
    double balance(LinkLoads loads) {
        double difference = difference(loads.cost);
        double room = difference == 0 ? 0 : room(difference);
        if (room == 0) {
            return 0;
        }
        double excess = Math.abs(difference);
        double sign = Math.signum(difference);
        double volume = Math.min(room, excess / slope(loads.slope));
        double after = sign * load(loads, sign * volume);
        // An empty link has no slope. So Newton's step would never empty one, and may go far too far as it fills one.
        if (after > SLOW * excess && volume < room) {
            if (sign * load(loads, sign * (room - volume)) >= 0) {
                volume = room;
            } else {
                load(loads, sign * (volume - room));
            }
        }
        for (int tries = HALVINGS; tries > 0 && after < -excess / 2; tries--) {
            volume /= 2;
            after = sign * load(loads, -sign * volume);
        }
        move(volume == room ? sign * Double.POSITIVE_INFINITY : sign * volume, false);
        return excess * room;
    }

    /** Moves volume on the links alone, and returns the new difference in cost. */
    private double load(LinkLoads loads, double volume) {
        double onLeft = 0;
        double onRight = 0;
        for (int link : left) {
            onLeft += loads.add(link, -volume);
        }
        for (int link : right) {
            onRight += loads.add(link, volume);
        }
        return difference(onLeft, onRight);
    }

    /**
     * Moves volume on the paths alone. It empties one after the other, so that few demands stay split.
     *
     * @param sharing whether to take no more than the {@link #ownRoom}
     */
    void move(double volume, boolean sharing) {
        double rest = Math.abs(volume);
        for (int i = volume > 0 ? 0 : 1; i < size && rest > 0; i += 2) {
            double part = Math.min(rest, sharing ? Math.min(paths[i].volume, paths[i].share) : paths[i].volume);
            paths[i].volume -= part;
            paths[i ^ 1].volume += part;
            rest -= part;
        }
    }
}
