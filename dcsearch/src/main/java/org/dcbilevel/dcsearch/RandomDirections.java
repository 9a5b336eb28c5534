package org.dcbilevel.dcsearch;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Directions that are drawn afresh for each critical point, one for each coordinate. */
public enum RandomDirections implements DirectionFamily {
    /**
     * The critical point with a random subset of its coordinates drawn anew in the box. Their number is on a log scale from one to
     * all. With reaches, a search learns which numbers and reaches lead to new and good points, so none has to be guessed.
     */
    SUBSET,
    /** Uniform points of the box. They ignore the critical point, so each is a restart. */
    UNIFORM;

    /** The fewest directions, however few coordinates there are. */
    private static final int FEWEST = 10;

    /** The most coordinates in a subset for a long reach, as a share. With all, each such move would end at the opposite corner. */
    private static final double FAR_SHARE = 0.4;

    @Override
    public List<double[]> around(double[] critical, double[] lower, double[] upper, RandomGenerator random) {
        return new Drawn(this == SUBSET, critical, lower, upper, random.nextLong());
    }

    static double[] uniform(double[] lower, double[] upper, RandomGenerator random) {
        double[] point = new double[lower.length];
        for (int j = 0; j < point.length; j++) {
            point[j] = lower[j] + random.nextDouble() * (upper[j] - lower[j]);
        }
        return point;
    }

    /** Makes its directions one at a time: most lists are dropped after a few, at the next gain. */
    static final class Drawn extends AbstractList<double[]> {
        final boolean ofSubsets;
        private final double[] critical;
        private final double[] lower;
        private final double[] upper;
        private final long seed;

        private Drawn(boolean ofSubsets, double[] critical, double[] lower, double[] upper, long seed) {
            this.ofSubsets = ofSubsets;
            this.critical = critical;
            this.lower = lower;
            this.upper = upper;
            this.seed = seed;
        }

        @Override
        public int size() {
            return critical.length == 0 ? 0 : Math.max(FEWEST, critical.length);
        }

        @Override
        public double[] get(int index) {
            RandomGenerator own = new SplittableRandom(seed + Objects.checkIndex(index, size()));
            return ofSubsets ? subset(own.nextDouble(), 1, own) : uniform(lower, upper, own);
        }

        /** Draws anew as many coordinates as a size from 0 to 1 stands for, on a log scale. */
        double[] subset(double size, double reach, RandomGenerator random) {
            double[] point = critical.clone();
            int left = (int) Math.round(StrictMath.pow(Math.max(1, (reach > 1 ? FAR_SHARE : 1) * point.length), size));
            for (int j = 0; left > 0; j++) {
                if (random.nextInt(point.length - j) < left) {
                    point[j] = lower[j] + random.nextDouble() * (upper[j] - lower[j]);
                    left--;
                }
            }
            return point;
        }
    }
}
