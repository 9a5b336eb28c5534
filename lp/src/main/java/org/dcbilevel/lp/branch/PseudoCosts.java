package org.dcbilevel.lp.branch;

/** The mean loss of bound for each unit of distance that a restriction moved the point (Bénichou et al., 1971). */
final class PseudoCosts {
    private final double[] sums;
    private final int[] counts;

    PseudoCosts(int sides) {
        sums = new double[sides];
        counts = new int[sides];
    }

    /** Learns from the bound under a restriction. One below the cutoff counts as the cutoff. */
    void learn(Restriction restriction, double bound, double cutoff) {
        double loss = restriction.parentBound - Math.max(bound, cutoff);
        if (restriction.side != Restriction.NO_SIDE
                && Double.isFinite(loss)
                && restriction.distance > Splitter.VIOLATION) {
            sums[restriction.side] += Math.max(0, loss) / restriction.distance;
            counts[restriction.side]++;
        }
    }

    int observations(Restriction restriction) {
        return counts[restriction.side];
    }

    double expectedLoss(Restriction restriction) {
        return sums[restriction.side] / Math.max(1, counts[restriction.side]) * restriction.distance;
    }
}
