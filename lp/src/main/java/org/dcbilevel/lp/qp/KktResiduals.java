package org.dcbilevel.lp.qp;

/**
 * How far a point and its duals are from the Karush-Kuhn-Tucker conditions, on the original data.
 *
 * @param primal the largest violation of a bound, relative to the sum of its row's terms. That sum counts as at least
 *     1, or the sum of the row's coefficients if that is less
 * @param dual the largest reduced cost that no bound accounts for, relative to the sum of its terms
 * @param gap the sum of each multiplier times the distance from its bound. Where the other two are zero, no point is
 *     better by more than this
 */
public record KktResiduals(double primal, double dual, double gap) {
    /** The largest primal and dual residual of a solution. */
    public static final double TOLERANCE = 1e-8;
}
