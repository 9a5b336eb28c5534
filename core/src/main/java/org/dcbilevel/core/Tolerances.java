package org.dcbilevel.core;

/** The tolerances that give results their meaning. Those of one algorithm's arithmetic stand beside it. */
public final class Tolerances {
    /** The largest gap, relative to max(1, |objective|), at which a point is called optimal. */
    public static final double OPTIMALITY_GAP = 1e-6;

    /** The relative gain below which two objective values differ only by rounding. */
    public static final double IMPROVEMENT = 1e-9;

    /** The error that a verified answer may have in a row or a value, relative to the size of its own terms. */
    public static final double FEASIBILITY = 1e-7;

    private Tolerances() {}

    /** Returns the most by which a verified answer may miss a condition whose largest term has this size. */
    public static double allowedError(double size) {
        return FEASIBILITY * Math.abs(size);
    }

    /** Returns the difference below which two computed numbers of this size count as equal. */
    public static double roundingError(double size) {
        return IMPROVEMENT * Math.abs(size);
    }

    /** Returns the distance from an objective value to a bound, relative to max(1, |objective|). */
    public static double gap(double objective, double bound) {
        return Math.abs(bound - objective) / Math.max(1, Math.abs(objective));
    }

    /** Returns whether a proved bound is close enough to an objective value to call it optimal. */
    public static boolean gapClosed(double objective, double bound) {
        return gap(objective, bound) <= OPTIMALITY_GAP;
    }

    /** Returns whether {@code candidate} is above {@code incumbent}, which may be minus infinity, beyond rounding. */
    public static boolean improves(double candidate, double incumbent) {
        return candidate > incumbent
                && (Double.isInfinite(incumbent) || candidate - incumbent > roundingError(incumbent));
    }
}
