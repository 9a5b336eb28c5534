package org.dcbilevel.lp.branch;

/** Draws conclusions from the bounds of a node of a {@link BranchAndCut}, before it is solved. */
@FunctionalInterface
public interface Propagator {
    /** Narrows columns by {@link Subproblem#narrow}. The node has no point yet. Crossed bounds close it. */
    void propagate(Subproblem node);
}
