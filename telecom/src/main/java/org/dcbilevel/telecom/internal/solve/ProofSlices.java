package org.dcbilevel.telecom.internal.solve;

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
    private final DoubleSupplier gap;
    private int slices;
    private double gapBefore;

    /** Takes the whole budget, the network's demands times arcs, and the distance from the proof's best value to its bound. */
    ProofSlices(Budget budget, long size, DoubleSupplier gap) {
        this.budget = budget;
        this.size = size;
        this.gap = gap;
    }

    /** Returns whether the proof deserves another slice. */
    boolean arePromising() {
        if (slices < FREE_SLICES) {
            return slices > 0 || mayBegin();
        }
        double now = gap.getAsDouble();
        double slicesLeft = Math.min(SLICES - slices, SLICES * (1 - budget.fractionUsed()));
        return Double.isFinite(gapBefore) && (gapBefore - now) * slicesLeft >= now;
    }

    boolean mayBegin() {
        return budget.fractionUsed() < LATEST_START;
    }

    /** Returns all that is left. Under a work limit that is fewer nodes than local searches, since they cost more. */
    Budget rest(Budget left) {
        return left.hasWorkLimit() ? left.withWork(1 + left.remainingWork() / (1 + size / SIZE_PER_WORK)) : left;
    }

    /** Begins a slice. */
    Budget next(Budget left) {
        slices++;
        gapBefore = gap.getAsDouble();
        if (budget.hasWorkLimit()) {
            long whole = budget.workDone() + budget.remainingWork();
            return left.withWork(1 + whole / SLICES / (1 + size / SIZE_PER_WORK));
        }
        return left.share(Math.min(1, 1 / (SLICES * (1 - budget.fractionUsed()))));
    }
}
