package org.dcbilevel.lp.branch;

/**
 * The mean loss of bound for each unit of distance by which a branch moved the point (Bénichou et al., 1971). A
 * branching rule numbers the sides of its candidates from 0. For one thread.
 */
public final class PseudoCosts {
    /** A side counts as losing at least this share of a typical loss, so that a free side does not hide the other. */
    private static final double LEAST_SHARE = 1e-3;

    private final double[] sums;
    private final int[] counts;

    /** Starts without observations. */
    public PseudoCosts(int sides) {
        sums = new double[sides];
        counts = new int[sides];
    }

    /** Returns the product score of a candidate whose sides lose this much. */
    public static double score(double one, double other, double typical) {
        return Math.max(LEAST_SHARE * typical, one) * Math.max(LEAST_SHARE * typical, other);
    }

    /** Records what a side lost, unless that is infinite or the point did not move. */
    public void learn(int side, double distance, double loss) {
        if (Double.isFinite(loss) && distance > 0) {
            sums[side] += Math.max(0, loss) / distance;
            counts[side]++;
        }
    }

    /** Returns how often a side was observed. */
    public int observations(int side) {
        return counts[side];
    }

    /** Returns a side's mean loss for a unit of distance, or a guess if it was never observed. */
    public double rate(int side, double guess) {
        return counts[side] > 0 ? sums[side] / counts[side] : guess;
    }
}
