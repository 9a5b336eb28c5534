package org.dcbilevel.lp.qp;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.qp.Constraints.Constraint;

/** Checks the verdicts of an {@link ActiveSetSolver} on the program's data. The factors only propose multipliers. */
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
    private final Hessian hessian;
    private final double[] point;
    private final double[] costs;
    private final double[] gradient;
    private final double[] residuals;

    private double gradientSize;
    private double shortfall;

    ActiveSetCertificate(Constraints constraints, Hessian hessian, double[] point, double[] costs) {
        this.constraints = constraints;
        this.hessian = hessian;
        this.point = point;
        this.costs = costs;
        gradient = new double[costs.length];
        residuals = new double[costs.length];
    }

    /** Recomputes the gradient at the point. The array is reused. */
    double[] gradient() {
        hessian.times(point, gradient);
        gradientSize = Products.largest(costs);
        double curved = LEAST_VALUE;
        for (int j = 0; j < costs.length; j++) {
            curved = gradient[j] == 0 ? curved : Math.max(curved, Math.abs(point[j]));
            gradient[j] += costs[j];
        }
        gradientSize = Math.max(gradientSize, curved * hessian.norm);
        return gradient;
    }

    /** Returns the size of the terms of the last gradient. */
    double gradientSize() {
        return gradientSize;
    }

    double allowedViolation() {
        return Math.max(VIOLATION, NOISE * Products.largest(point));
    }

    double objective() {
        gradient();
        double sum = 0;
        for (int j = 0; j < costs.length; j++) {
            sum += point[j] * (costs[j] + gradient[j]) / 2;
        }
        return sum;
    }

    /** After {@link #provesOptimal}, returns the objective less what the residuals could be worth. */
    double bound() {
        return objective() - shortfall;
    }

    /** Checks the KKT conditions with the multipliers that the constraints hold. */
    boolean provesOptimal() {
        if (!isFeasible()) {
            return false;
        }
        gradient();
        shortfall = 0;
        for (Constraint constraint : constraints.all()) {

            shortfall += Math.abs(constraint.multiplier * (constraint.activity - constraint.heldAt));
        }
        sumMultiples(0);
        double[] terms = null;
        for (int j = 0; j < costs.length; j++) {
            double residual = Math.abs(gradient[j] - residuals[j]);
            if (!(residual <= LEAST_RESIDUAL * gradientSize)) {
                terms = terms == null ? largestTerms() : terms;
                if (!(residual <= Tolerances.roundingError(terms[j]) + LEAST_RESIDUAL * gradientSize)) {
                    return false;
                }
            }
            shortfall += residual * Math.max(1, Math.abs(point[j]));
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
        return slope < -Tolerances.roundingError(size) - NOISE * Products.largest(costs) * Products.largest(direction);
    }

    /** Checks that no constraint and no curvature ends a descent from the point. */
    boolean provesRay(double[] ray) {
        double noise = NOISE * Products.largest(ray);
        for (Constraint constraint : constraints.all()) {
            double rate = constraint.dot(ray);
            if (Double.isFinite(rate > 0 ? constraint.upper : constraint.lower)
                    && Math.abs(rate) > noise * constraint.norm) {
                return false;
            }
        }
        hessian.times(ray, residuals);
        return isFeasible() && Products.largest(residuals) <= noise * hessian.norm;
    }

    /** Checks the Farkas proof that says a violated constraint is a sum of held ones with these rates, by slot. */
    boolean provesInfeasible(Constraint violated, double side, IntToDoubleFunction rates) {
        double largest = 0;
        for (Constraint constraint : constraints.all()) {
            int slot = constraint.slot;
            constraint.multiplier =
                    slot == Constraint.NO_SLOT ? 0 : constraint.allowed(-side * rates.applyAsDouble(slot));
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
                    || violation <= Tolerances.roundingError(constraint.largestTerm(point)))) {
                return false;
            }
        }
        return true;
    }

    /** Sums the constraints from one on, each times its multiplier. */
    private void sumMultiples(int first) {
        Arrays.fill(residuals, 0);
        for (Constraint constraint : constraints.all().subList(first, constraints.count())) {
            constraint.addTo(residuals, constraint.multiplier);
        }
    }

    /** Returns each column's largest term in that sum. */
    private double[] largestTerms() {
        double[] terms = new double[costs.length];
        for (Constraint constraint : constraints.all()) {
            for (int k = 0; constraint.multiplier != 0 && k < constraint.columns.length; k++) {
                terms[constraint.columns[k]] = Math.max(
                        terms[constraint.columns[k]], Math.abs(constraint.multiplier * constraint.coefficients[k]));
            }
        }
        return terms;
    }
}
