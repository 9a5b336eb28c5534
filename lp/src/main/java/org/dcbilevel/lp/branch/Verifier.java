package org.dcbilevel.lp.branch;

import java.util.OptionalDouble;

/** Turns points of a relaxation into solutions of the real problem, and remembers the best of them. */
@FunctionalInterface
public interface Verifier {
    /**
     * Returns the objective of a solution that was made from the point and checked on the original data, or nothing.
     * It is called for every point that meets all conditions, and now and then for one that does not, in case it can be
     * repaired.
     *
     * @param point the value of each column; the array is the callee's to keep
     */
    OptionalDouble verify(double[] point);

    /**
     * Returns whether an unbounded node, whose pairs are all decided and whose point gave a solution, proves the real
     * problem unbounded. It does unless that problem has conditions which the program does not state.
     */
    default boolean confirmsRay(Subproblem node) {
        return true;
    }
}
