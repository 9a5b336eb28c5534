package org.dcbilevel.bilevel.internal.search;

import java.util.random.RandomGenerator;

/**
 * Chooses the first μ of each move. A low μ lets the leader roam, which pays on some problems and on others undoes the
 * whole point at a great cost in pivots. So each decade of μ gets an equal share of the effort, not of the moves.
 */
final class PenaltyBands {
    /** The lowest μ. */
    private static final double LOWEST = 0.3;

    private static final int DECADES = 4;

    private final PenalisedProblem problem;
    private final long[] efforts = new long[DECADES];
    private int band;
    private long charged;

    PenaltyBands(PenalisedProblem problem) {
        this.problem = problem;
    }

    /** Charges the effort since the last call to that call's decade, and draws from the one that has had least. */
    double next(RandomGenerator random) {
        efforts[band] += problem.effort() - charged;
        charged = problem.effort();
        for (int other = 0; other < DECADES; other++) {
            if (efforts[other] < efforts[band]) {
                band = other;
            }
        }
        return penalty(band + random.nextDouble());
    }

    double highest() {
        return penalty(DECADES);
    }

    private static double penalty(double decades) {
        return LOWEST * StrictMath.pow(10, decades);
    }
}
