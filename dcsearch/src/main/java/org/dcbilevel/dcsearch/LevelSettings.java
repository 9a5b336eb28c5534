package org.dcbilevel.dcsearch;

/**
 * The settings of a {@link LevelSurfaceSearch} on a {@link DcProblem}.
 *
 * @param penalties the values of μ, where the objective has a penalty
 * @param directions the directions of step 2
 * @param levels how the directions meet the level surfaces
 * @param intervals M: the number of levels, or for those of g the intervals between them
 * @param tolerances τ: where a local search ends, and the least gain that is accepted
 * @param accuracies ε: the accuracy of the linearised problems
 * @param confirmations as in {@link LevelSurfaceSearch#confirmations}
 */
public record LevelSettings(
        PenaltySchedule penalties,
        DirectionFamily directions,
        LevelKind levels,
        int intervals,
        AccuracySequence tolerances,
        AccuracySequence accuracies,
        int confirmations) {
    private static final PenaltySchedule PENALTIES = new PenaltySchedule(20, 10, 2e6);
    private static final AccuracySequence COARSE = AccuracySequence.constant(1e-4);

    /** Refuses an M below 1, and negative confirmations. */
    public LevelSettings {
        if (intervals < 1 || confirmations < 0) {
            throw new IllegalArgumentException(
                    "intervals must be at least 1, and confirmations at least 0: " + intervals + ", " + confirmations);
        }
    }

    /** Returns random subsets as directions, 3 reaches, 30 confirmations, μ from 20 up to 2e6, τ = 1e-6 and ε = 1e-4. */
    public static LevelSettings defaults() {
        return new LevelSettings(
                PENALTIES, RandomDirections.SUBSET, LevelKind.REACH, 3, AccuracySequence.constant(1e-6), COARSE, 30);
    }

    /** Returns the paper's steps, which draw no random numbers: wide directions, levels of f, M = 10 and τ = ε = 1e-4. */
    public static LevelSettings classic() {
        return new LevelSettings(PENALTIES, UnitDirections.WIDE, LevelKind.F, 10, COARSE, COARSE, 0);
    }

    /** Returns the baseline: the defaults' local search, after a tangent at a uniform point of the box each time. */
    public static LevelSettings restarts() {
        return defaults().withDirections(RandomDirections.UNIFORM).withLevels(LevelKind.REACH, 1);
    }

    /** Returns a copy with other values of μ. */
    public LevelSettings withPenalties(PenaltySchedule value) {
        return new LevelSettings(value, directions, levels, intervals, tolerances, accuracies, confirmations);
    }

    /**
     * Returns a copy with other directions. {@link UnitDirections} are rays from the origin, so they replace reaches and
     * confirmations by those of {@link #classic}.
     */
    public LevelSettings withDirections(DirectionFamily value) {
        LevelSettings base = value instanceof UnitDirections && levels == LevelKind.REACH ? classic() : this;
        return new LevelSettings(
                penalties, value, base.levels, base.intervals, tolerances, accuracies, base.confirmations);
    }

    /** Returns a copy with other levels. */
    public LevelSettings withLevels(LevelKind kind, int count) {
        return new LevelSettings(penalties, directions, kind, count, tolerances, accuracies, confirmations);
    }

    /** Returns a copy with another τ and ε. */
    public LevelSettings withAccuracies(AccuracySequence tau, AccuracySequence epsilon) {
        return new LevelSettings(penalties, directions, levels, intervals, tau, epsilon, confirmations);
    }

    /** Returns a copy with another stop rule. With {@link Integer#MAX_VALUE}, only the budget ends a search. */
    public LevelSettings withConfirmations(int count) {
        return new LevelSettings(penalties, directions, levels, intervals, tolerances, accuracies, count);
    }
}
