package org.dcbilevel.lp.branch;

import java.util.List;

/**
 * What the evaluation of a node found to hold in its subtree. Its branches carry this, so that it is not lost when the tree
 * leaves the subtree or another thread takes it. The arrays must not be changed.
 *
 * @param variables the columns and rows that were narrowed
 * @param bounds the lower and the upper bound of each, in turn
 */
record Deductions(int[] variables, double[] bounds, List<Cut> cuts) {
    static final Deductions NONE = new Deductions(new int[0], new double[0], List.of());
}
