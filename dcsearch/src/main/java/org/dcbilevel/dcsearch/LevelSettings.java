package org.dcbilevel.dcsearch;

/**
 * The settings of a {@link LevelSurfaceSearch} on a {@link DcProblem}.
 *
 * @param penalties the values of μ, where the objective has a penalty
 * @param directions the directions of step 2
 * @param levelsOfG whether the levels are the paper's γ + ζ, from the least g up, and not even shares of the largest f
 * @param intervals M, the number of intervals between the levels
 * @param tolerances τ: where a local search ends, and the least gain that is accepted
 * @param accuracies ε: the accuracy of the linearised problems
 */
public record LevelSettings(
        PenaltySchedule penalties,
        UnitDirections directions,
        boolean levelsOfG,
        int intervals,
        AccuracySequence tolerances,
        AccuracySequence accuracies) {
    /** Refuses an M below 1. */
    public LevelSettings {
        if (intervals < 1) {
            throw new IllegalArgumentException("intervals must be at least 1: " + intervals);
        }
    }

    /** Returns μ from 20 by factors of 10 up to 2e6, wide directions, levels of f, M = 10 and τ = ε = 1e-4. */
    public static LevelSettings defaults() {
        AccuracySequence accuracy = AccuracySequence.constant(1e-4);
        return new LevelSettings(new PenaltySchedule(20, 10, 2e6), UnitDirections.WIDE, false, 10, accuracy, accuracy);
    }

    /** Returns a copy with other values of μ. */
    public LevelSettings withPenalties(PenaltySchedule value) {
        return new LevelSettings(value, directions, levelsOfG, intervals, tolerances, accuracies);
    }

    /** Returns a copy with other directions. */
    public LevelSettings withDirections(UnitDirections value) {
        return new LevelSettings(penalties, value, levelsOfG, intervals, tolerances, accuracies);
    }

    /** Returns a copy with other levels. */
    public LevelSettings withLevels(boolean ofG, int count) {
        return new LevelSettings(penalties, directions, ofG, count, tolerances, accuracies);
    }

    /** Returns a copy with another τ and ε. */
    public LevelSettings withAccuracies(AccuracySequence tau, AccuracySequence epsilon) {
        return new LevelSettings(penalties, directions, levelsOfG, intervals, tau, epsilon);
    }
}
