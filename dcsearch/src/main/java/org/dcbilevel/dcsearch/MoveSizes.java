package org.dcbilevel.dcsearch;

import java.util.random.RandomGenerator;

/**
 * Draws the size and the level of each move along {@link RandomDirections#SUBSET} from what the earlier ones found, as a reactive
 * search does (Battiti and Tecchiolli, 1994). A move that ends at a known critical point was too small, so the least size rises. One
 * that ends at a new point lowers it. The first moves are restarts, which are as good as anything where there are few critical points.
 */
final class MoveSizes {
    /** The share of its way to 1 by which the least size rises, and the step by which it falls. */
    private static final double RISE = 0.15;

    private static final double FALL = 0.07;

    /** The share of that rise after a known value other than ζ. It may be that of another point, where a problem is symmetric. */
    private static final double OTHER_SHARE = 0.3;

    /** Sizes are drawn up to this and cut at 1, which keeps some moves of the largest size at all times. */
    private static final double CEILING = 1.25;

    /** A level is rewarded for a new value that is among this best share of the recent ones. */
    private static final double BEST_SHARE = 0.3;

    private static final int MEMORY = 100;

    private final long[] tried;
    private final long[] rewarded;
    private final double[] recent = new double[MEMORY];
    private long seen;
    private double least = 1;

    MoveSizes(int levels) {
        tried = new long[levels];
        rewarded = new long[levels];
    }

    /** Returns a size from 0 to 1, which is mostly near the least. */
    double size(RandomGenerator random) {
        double share = random.nextDouble();
        return Math.min(1, least + (CEILING - least) * share * share);
    }

    /** Returns a level's number from 0, with a chance in the square of its rate of rewards. */
    int level(RandomGenerator random) {
        int chosen = 0;
        double total = 0;
        for (int k = 0; k < tried.length; k++) {
            double rate = (rewarded[k] + 1.0) / (tried[k] + 1 / BEST_SHARE);
            total += rate * rate;
            chosen = random.nextDouble() * total < rate * rate ? k : chosen;
        }
        return chosen;
    }

    /** Takes the value at which a move from ζ ended. Values within the noise stand for one point. */
    void record(int level, double value, double zeta, double noise) {
        int count = (int) Math.min(seen, MEMORY);
        int better = 0;
        boolean isNew = Math.abs(value - zeta) > noise;
        for (int k = 0; k < count; k++) {
            isNew &= !(Math.abs(recent[k] - value) <= noise);
            better += recent[k] > value ? 1 : 0;
        }
        if (isNew && Double.isFinite(value)) {
            recent[(int) (seen++ % MEMORY)] = value;
            rewarded[level] += better <= BEST_SHARE * count ? 1 : 0;
        }
        least = isNew
                ? Math.max(0, least - FALL)
                : least + (Math.abs(value - zeta) > noise ? OTHER_SHARE : 1) * RISE * (1 - least);
        tried[level]++;
    }
}
