package org.dcbilevel.bilevel.internal.calculus;

import java.util.List;
import org.dcbilevel.core.Tolerances;

/** A node that must have a value, and have it in a range. */
public record Condition(int node, Interval range) {
    /** The error of a condition that holds, relative to the {@link Tape#size} of its node. */
    public static final double ERROR = 1e-10;

    /** Returns the nodes of some conditions. */
    public static int[] nodes(List<Condition> conditions) {
        return conditions.stream().mapToInt(Condition::node).toArray();
    }

    /** Returns whether this holds at a tape's point, but for a relative error. */
    public boolean holds(Tape tape, double error) {
        return holds(range, tape.value(node), tape.size(node), error);
    }

    /** Returns whether a value of some size lies in a range. However large the size, only rounding excuses a large miss. */
    public static boolean holds(Interval range, double value, double size, double error) {
        double most = Tolerances.allowedError(Math.max(1, Math.abs(range.clamp(value))));
        double distance = range.distance(value);
        return distance == 0
                || (Double.isFinite(distance)
                        && distance <= Math.max(Interval.ROUNDING / 4 * size, Math.min(error * size, most)));
    }

    /** Returns by how much a value misses, as a share of a size. It is at most 1. */
    public double miss(double value, double size) {
        double distance = range.distance(value);
        return distance == 0 ? 0 : distance < size ? distance / size : 1;
    }
}
