package org.dcbilevel.lp.branch;

import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.internal.Incumbent;

/**
 * The state of a branch and bound: the optimum lies between {@code value} and {@code bound}.
 *
 * @param value the best verified objective: minus infinity without one, infinity if the problem is unbounded
 * @param bound a proved upper bound: infinity without one, minus infinity if the problem is infeasible
 * @param nodes the nodes evaluated so far
 * @param stop {@code FINISHED} if no node is left, otherwise the limit that was reached
 */
public record Proof(double value, double bound, long nodes, StopReason stop) {
    /** Returns what the value and the bound prove. */
    public Status status() {
        return Incumbent.status(value, bound);
    }
}
