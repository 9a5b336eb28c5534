package org.dcbilevel.dcsearch;

/** The values of f whose level surfaces a {@link LevelSurfaceSearch} visits. */
public interface LevelGrid {
    /** Returns the number of levels. */
    int size();

    /** Returns the value of f on a level, counted from 0, while the current point has the objective ζ. */
    double level(int index, double zeta);

    /** Returns whether the levels are reaches from the critical point, and not values of f. */
    default boolean areReaches() {
        return false;
    }

    /**
     * Returns M reaches t from 1 to 16. From the critical point z, a direction d then meets the level surfaces through z +
     * t(d - z). That needs no range of f, and leaves z as it is in the coordinates that d does not move.
     */
    static LevelGrid ofReaches(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("there must be at least 1 reach: " + count);
        }
        return new Reaches(count);
    }

    /** Returns the paper's levels γ + ζ, for γ from {@code lowest} to {@code highest} in M equal steps. */
    static LevelGrid ofG(double lowest, double highest, int intervals) {
        double step = step(highest - lowest, intervals);
        return new EvenLevels(lowest, step, intervals + 1, true);
    }

    /** Returns the levels j·highest/M for j from 1 to M, which do not depend on ζ. */
    static LevelGrid ofF(double highest, int intervals) {
        double step = step(highest, intervals);
        return new EvenLevels(step, step, intervals, false);
    }

    private static double step(double range, int intervals) {
        if (!(range >= 0 && Double.isFinite(range)) || intervals < 1 || intervals == Integer.MAX_VALUE) {
            throw new IllegalArgumentException("cannot cut a range of " + range + " into " + intervals + " intervals");
        }
        return range / intervals;
    }
}
