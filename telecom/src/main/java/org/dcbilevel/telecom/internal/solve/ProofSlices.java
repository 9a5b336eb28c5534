package org.dcbilevel.telecom.internal.solve;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.dcbilevel.core.Budget;

/** Gives a proof the budget in slices, for as long as it narrows the gap fast enough to close it in what is left. */
final class ProofSlices {
    /** The slices in the whole budget. */
    private static final int SLICES = 40;

    /** The slices that a proof gets whatever it achieves. With one more, for a root that misled, they are a tenth. */
    private static final int FREE_SLICES = 3;

    /** No proof begins later, since loading its LP cannot be interrupted. */
    private static final double LATEST_START = 0.8;

    /** Demands times arcs for each local search that one node is taken to cost under a work limit. */
    private static final long SIZE_PER_WORK = 200;

    private final Budget budget;
    private final long size;
    private int slices;

    /** Takes the whole budget, and the network's demands times arcs. */
    ProofSlices(Budget budget, long size) {
        this.budget = budget;
        this.size = size;
    }

    /**
     * Advances a proof slice by slice. One that was given up is not taken up again.
     *
     * @param open whether there is work left, and budget for it
     * @param range the distance from the best value to the bound
     */
    void run(BooleanSupplier open, DoubleSupplier range, Consumer<Budget> advance) {
        boolean promising = slices < FREE_SLICES && mayBegin();
        while (promising && open.getAsBoolean()) {
            double before = range.getAsDouble();
            advance.accept(slice());
            slices++;
            double after = range.getAsDouble();
            double slicesLeft = Math.min(SLICES - slices, SLICES * (1 - budget.fractionUsed()));
            promising = slices < FREE_SLICES || (Double.isFinite(before) && (before - after) * slicesLeft >= after);
        }
    }

    boolean mayBegin() {
        return budget.fractionUsed() < LATEST_START;
    }

    /** Returns all that is left. Under a work limit that is fewer nodes than local searches, since they cost more. */
    Budget rest() {
        return budget.hasWorkLimit()
                ? budget.withWork(1 + budget.remainingWork() / (1 + size / SIZE_PER_WORK))
                : budget;
    }

    private Budget slice() {
        if (budget.hasWorkLimit()) {
            long whole = budget.workDone() + budget.remainingWork();
            return budget.withWork(1 + whole / SLICES / (1 + size / SIZE_PER_WORK));
        }
        return budget.share(Math.min(1, 1 / (SLICES * (1 - budget.fractionUsed()))));
    }
}
