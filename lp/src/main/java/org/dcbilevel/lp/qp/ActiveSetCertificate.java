package org.dcbilevel.lp.qp;

import java.util.Arrays;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.qp.Constraints.Constraint;

/** Checks the verdicts of an {@link ActiveSetSolver} on the program's data. The directions only propose multipliers. */
final class ActiveSetCertificate {
    /** The violation that steps tolerate, for a constraint whose largest coefficient is 1, at values near 1. */
    private static final double VIOLATION = 1e-10;

    /** What rounding leaves of a sum that should be zero, relative to the largest number that went into it. */
    private static final double NOISE = 1e-12;

    /** The most that a residual may be, relative to the gradient, even where its own terms are all small. */
    private static final double LEAST_RESIDUAL = 1e-10;

    /** A point nearer to 0 keeps the rounding of the steps that led there, so its gradient is measured as if at this. */
    private static final double LEAST_VALUE = 1e-3;

    private final Constraints constraints;
    private final WorkingSet working;
    private final double[] costs;
    private final double[] gradient;
    private final double[] residuals;
    private final double[] terms;
    private double gradientSize;
    private double shortfall;

    ActiveSetCertificate(Constraints constraints, WorkingSet working, double[] costs) {
        this.constraints = constraints;
        this.working = working;
        this.costs = costs;
        gradient = new double[costs.length];
        residuals = new double[costs.length];
        terms = new double[costs.length];
    }

    /** Recomputes the gradient at the point. The array is reused. */
    double[] gradient() {
        working.hessianTimes(working.point, gradient);
        gradientSize = WorkingSet.largest(costs);
        double curved = LEAST_VALUE;
        for (int j = 0; j < costs.length; j++) {
            curved = gradient[j] == 0 ? curved : Math.max(curved, Math.abs(working.point[j]));
            gradient[j] += costs[j];
        }
        gradientSize = Math.max(gradientSize, curved * working.hessianNorm());
        return gradient;
    }

    /** Returns the size of the terms of the last gradient. */
    double gradientSize() {
        return gradientSize;
    }

    double allowedViolation() {
        return Math.max(VIOLATION, NOISE * WorkingSet.largest(working.point));
    }

    double objective() {
        gradient();
        double sum = 0;
        for (int j = 0; j < costs.length; j++) {
            sum += working.point[j] * (costs[j] + gradient[j]) / 2;
        }
        return sum;
    }

    /** After {@link #provesOptimal}, returns the objective less what the residuals could be worth. */
    double bound() {
        return objective() - shortfall;
    }

    /** Checks the KKT conditions, and leaves the multipliers with the constraints. */
    boolean provesOptimal() {
        if (!isFeasible()) {
            return false;
        }
        working.rates(gradient(), working.slopes);
        shortfall = 0;
        for (Constraint constraint : constraints.all()) {
            int slot = constraint.slot;
            constraint.multiplier = slot == Constraint.NO_SLOT ? 0 : constraint.allowed(working.slopes[slot]);
            shortfall += Math.abs(constraint.multiplier * (constraint.activity - constraint.heldAt));
        }
        sumMultiples(0);
        for (int j = 0; j < costs.length; j++) {
            double residual = Math.abs(gradient[j] - residuals[j]);
            if (!(residual <= Tolerances.roundingError(terms[j]) + LEAST_RESIDUAL * gradientSize)) {
                return false;
            }
            shortfall += residual * Math.max(1, Math.abs(working.point[j]));
        }
        return true;
    }

    /** Returns whether the objective falls along a flat direction by more than rounding. */
    boolean descends(double[] direction) {
        double slope = 0;
        double size = 0;
        for (int j = 0; j < costs.length; j++) {
            slope += costs[j] * direction[j];
            size = Math.max(size, Math.abs(costs[j] * direction[j]));
        }
        return slope
                < -Tolerances.roundingError(size) - NOISE * WorkingSet.largest(costs) * WorkingSet.largest(direction);
    }

    /** Checks that no constraint and no curvature ends a descent from the point. */
    boolean provesRay(double[] ray) {
        double noise = NOISE * WorkingSet.largest(ray);
        for (Constraint constraint : constraints.all()) {
            double rate = constraint.dot(ray);
            if (Double.isFinite(rate > 0 ? constraint.upper : constraint.lower)
                    && Math.abs(rate) > noise * constraint.norm) {
                return false;
            }
        }
        working.hessianTimes(ray, residuals);
        return isFeasible() && WorkingSet.largest(residuals) <= noise * working.hessianNorm();
    }

    /** Checks the Farkas proof that says a violated constraint is a sum of held ones with these rates. */
    boolean provesInfeasible(Constraint violated, double side, double[] rates) {
        double largest = 0;
        for (Constraint constraint : constraints.all()) {
            int slot = constraint.slot;
            constraint.multiplier = slot == Constraint.NO_SLOT ? 0 : constraint.allowed(-side * rates[slot]);
            largest = Math.max(largest, Math.abs(constraint.multiplier) * constraint.norm);
        }
        violated.multiplier += side;
        sumMultiples(costs.length);
        double margin = 0;
        double size = 0;
        for (int i = 0; i < constraints.count(); i++) {
            Constraint constraint = constraints.get(i);
            double multiplier = i < costs.length ? -residuals[i] : constraint.multiplier;
            double bound = multiplier > 0 ? constraint.lower : constraint.upper;
            if (Double.isFinite(bound)) {
                margin += multiplier * bound;
                size = Math.max(size, Math.abs(multiplier * bound));
            } else if (Math.abs(multiplier) * constraint.norm > NOISE * Math.max(largest, violated.norm)) {
                return false;
            }
        }
        return margin > NOISE * size;
    }

    private boolean isFeasible() {
        double allowed = 2 * allowedViolation();
        for (Constraint constraint : constraints.all()) {
            double violation = constraint.violation();
            if (!(violation <= allowed * constraint.norm
                    || violation <= Tolerances.roundingError(constraint.largestTerm(working.point)))) {
                return false;
            }
        }
        return true;
    }

    /** Sums the constraints from one on, each times its multiplier, and keeps each column's largest term. */
    private void sumMultiples(int first) {
        Arrays.fill(residuals, 0);
        Arrays.fill(terms, 0);
        for (Constraint constraint : constraints.all().subList(first, constraints.count())) {
            for (int k = 0; constraint.multiplier != 0 && k < constraint.columns.length; k++) {
                int j = constraint.columns[k];
                double term = constraint.multiplier * constraint.coefficients[k];
                residuals[j] += term;
                if (Math.abs(term) > terms[j]) {
                    terms[j] = Math.abs(term);
                }
            }
        }
    }
}
