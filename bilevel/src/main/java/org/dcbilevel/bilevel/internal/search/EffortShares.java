package org.dcbilevel.bilevel.internal.search;

import java.util.Arrays;

/**
 * Divides a search's effort among some options, such as kinds of move. One option can cost a hundred times the pivots of
 * another, so it is the effort that they share and not the moves. An option's share grows while it makes gains.
 */
final class EffortShares {
    /** What is left of an option's record after each of its moves. */
    private static final double MEMORY = 0.99;

    /** By how much a share grows if every move gains, at the usual effort. */
    private static final double REWARD = 100;

    private final double[] shares;
    private final double[] efforts;
    private final double[] gains;

    /** The effort of each option so far, over its share at the time. */
    private final double[] used;

    private long allEffort;
    private long allMoves;

    /** Takes the share of each option without gains. One of 0 is never chosen. */
    EffortShares(double... shares) {
        this.shares = shares.clone();
        efforts = new double[shares.length];
        gains = new double[shares.length];
        used = Arrays.stream(shares)
                .map(share -> share > 0 ? 0 : Double.POSITIVE_INFINITY)
                .toArray();
    }

    /** Returns the option that is furthest behind its share. */
    int next() {
        int next = 0;
        for (int option = 1; option < used.length; option++) {
            next = used[option] < used[next] ? option : next;
        }
        return next;
    }

    /** Records a move, whose effort must be positive. */
    void record(int option, long effort, boolean gained) {
        allEffort += effort;
        allMoves++;
        efforts[option] = MEMORY * efforts[option] + effort;
        gains[option] = MEMORY * gains[option] + (gained ? 1 : 0);
        double success = gains[option] / efforts[option] * allEffort / allMoves;
        used[option] += effort / (shares[option] * (1 + REWARD * success));
    }
}
