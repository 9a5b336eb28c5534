package org.dcbilevel.lp.branch;

import java.util.List;

/** Splits nodes of a {@link BranchAndCut} on a condition that the program does not state. */
@FunctionalInterface
public interface BranchingRule {
    /**
     * Returns parts that together hold every solution of the node, the most promising first, or none to leave the node
     * to the built-in rule. The node has a point, but may be unbounded.
     */
    List<Restriction> split(Subproblem node);
}
