package org.dcbilevel.lp.branch;

/** A source of cuts for a {@link BranchAndCut}. */
@FunctionalInterface
public interface Separator {
    /** Offers the node, which has just been solved, rows that its point may violate. It is solved again if any does. */
    void separate(Subproblem node);
}
