package org.dcbilevel.bilevel.internal.nlp;

/**
 * Where a local solve ended. Its arrays must not be changed.
 *
 * @param size what the rounding of the objective is relative to
 * @param multipliers the rate at which the objective changes with each row's side
 * @param reducedCosts likewise for the bound at which each variable stands
 * @param feasible whether all rows hold
 * @param critical whether it is feasible, its steps died away, and its multipliers show that no direction gains. In a convex program that
 *     proves the point optimal.
 */
public record LocalOptimum(
        double[] point,
        double objective,
        double size,
        double[] multipliers,
        double[] reducedCosts,
        boolean feasible,
        boolean critical) {}
