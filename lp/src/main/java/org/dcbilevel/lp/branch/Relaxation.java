package org.dcbilevel.lp.branch;

import org.dcbilevel.core.Budget;

/**
 * What a {@link BranchAndBound} branches on: a relaxed maximisation problem that decisions narrow down. Decisions come
 * and go like a stack, so an implementation can keep one warm solver and change only its bounds.
 *
 * @param <D> the type of a decision, which should be small and immutable
 */
public interface Relaxation<D> {
    /** Narrows the problem by one more decision. */
    void impose(D decision);

    /** Takes back the latest decision that is still in force. */
    void retract(D decision);

    /**
     * Bounds the problem under the decisions in force, and splits it unless that settles it.
     *
     * @param cutoff a bound at or below this value closes the node, so it needs no branches
     * @param budget to be watched with {@link Budget#isOutOfTime}; the tree counts the work
     */
    Evaluation<D> evaluate(double cutoff, Budget budget);

    /** Returns whether a node is quickest to evaluate right after its parent. If not, the tree always takes its best node. */
    default boolean prefersDives() {
        return true;
    }
}
