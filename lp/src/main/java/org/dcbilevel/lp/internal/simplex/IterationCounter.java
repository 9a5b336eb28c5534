package org.dcbilevel.lp.internal.simplex;

import org.dcbilevel.core.Budget;
import org.dcbilevel.core.StopReason;

/** Counts the iterations of one solve against its limits. */
public final class IterationCounter {
    private static final int ITERATIONS_PER_CLOCK_READING = 16;

    private final Budget budget;
    private final long limit;
    private long iterations;

    /** Starts at zero iterations. */
    public IterationCounter(Budget budget, long limit) {
        this.budget = budget;
        this.limit = limit;
    }

    /** Returns the iterations so far. */
    public long iterations() {
        return iterations;
    }

    /** Returns which limit ended a solve that was stopped. */
    public StopReason stopReason() {
        return iterations >= limit ? StopReason.WORK_LIMIT : budget.stopReason();
    }

    void count() {
        iterations++;
    }

    boolean isOutOfTime() {
        return budget.isOutOfTime();
    }

    boolean isSpent() {
        return iterations >= limit || (iterations % ITERATIONS_PER_CLOCK_READING == 0 && budget.isOutOfTime());
    }
}
