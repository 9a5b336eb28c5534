package org.dcbilevel.lp.branch;

import org.dcbilevel.core.Tolerances;

/**
 * When a {@link BranchAndBound} drops a node, and how many it keeps.
 *
 * @param absoluteGap a node is dropped if its bound is at most this much above the best value
 * @param relativeGap or at most this fraction of the best value above it
 * @param storedNodes the nodes in memory, at about 100 bytes each, past which the tree is searched depth first
 */
public record TreeLimits(double absoluteGap, double relativeGap, int storedNodes) {
    /** Half of {@link Tolerances#OPTIMALITY_GAP}, which leaves room for rounding, and about 50 MB. */
    public static final TreeLimits DEFAULT =
            new TreeLimits(Tolerances.OPTIMALITY_GAP / 2, Tolerances.OPTIMALITY_GAP / 2, 500_000);

    /** No gap beyond rounding. */
    public static final TreeLimits EXACT = new TreeLimits(1e-12, 1e-12, DEFAULT.storedNodes);

    /** Checks the limits. */
    public TreeLimits {
        if (!(absoluteGap >= 0 && relativeGap >= 0)) {
            throw new IllegalArgumentException("gaps must not be negative: " + absoluteGap + ", " + relativeGap);
        }
        if (storedNodes < 1) {
            throw new IllegalArgumentException("storedNodes must be at least 1: " + storedNodes);
        }
    }

    double cutoff(double value) {
        return Double.isFinite(value) ? value + Math.max(absoluteGap, relativeGap * Math.abs(value)) : value;
    }
}
