package org.dcbilevel.lp.qp;

import java.util.Optional;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.ejml.data.DMatrixSparseCSC;

/** Checks the points that engines offer for one solve against the original program, and keeps the best that passes. */
final class KktCheck {
    /** A gap of this share of the objective is always small enough to stop at. */
    private static final double ROUNDING = 1e-10;

    /** The gap, relative to max(1, |objective|), that is accepted when no engine gets to the accuracy asked. */
    private static final double ACCEPTABLE = Tolerances.OPTIMALITY_GAP / 10;

    /** A reduced cost whose terms all vanish is measured against this share of the largest gradient's terms. */
    private static final double VANISHING = 1e-6;

    private final QuadraticProgram program;
    private final LinearProgram linear;
    private final double[] costs;
    private final double accuracy;
    private Optional<QpSolution> accepted = Optional.empty();
    private long iterations;

    KktCheck(QuadraticProgram program, double[] costs, double accuracy) {
        this.program = program;
        this.costs = costs;
        this.accuracy = accuracy;
        linear = program.linear();
    }

    /** Returns the linear objective, which must not be changed. */
    double[] costs() {
        return costs;
    }

    double accuracy() {
        return accuracy;
    }

    Optional<QpSolution> accepted() {
        return accepted;
    }

    void countIteration() {
        iterations++;
    }

    long iterations() {
        return iterations;
    }

    double acceptedGapAt(double[] point) {
        return Math.max(accuracy, ACCEPTABLE * Math.max(1, Math.abs(objectiveAt(point))));
    }

    /** Checks a point, and returns whether it is a solution to the accuracy asked. */
    boolean offer(double[] point, double[] duals) {
        KktResiduals residuals = residuals(point, duals);
        if (!(residuals.primal() <= KktResiduals.TOLERANCE
                && residuals.dual() <= KktResiduals.TOLERANCE
                && residuals.gap() <= acceptedGapAt(point))) {
            return false;
        }
        double objective = objectiveAt(point);
        if (accepted.isEmpty() || residuals.gap() < accepted.get().residuals().gap()) {
            accepted = Optional.of(new QpSolution(objective, point, duals, residuals));
        }
        return isSatisfied();
    }

    /** Returns whether some point was a solution to the accuracy asked. */
    boolean isSatisfied() {
        return accepted.filter(
                        best -> best.residuals().gap() <= Math.max(accuracy, ROUNDING * Math.abs(best.objective())))
                .isPresent();
    }

    double objectiveAt(double[] point) {
        double[] product = program.hessianTimes(point);
        double sum = linear.constant();
        for (int j = 0; j < costs.length; j++) {
            sum += point[j] * (costs[j] + product[j] / 2);
        }
        return sum;
    }

    KktResiduals residuals(double[] point, double[] duals) {
        double[] reduced = program.hessianTimes(point);
        double[] terms = gradientTerms(point);
        double largest = Products.largest(terms);
        double floor = largest > 0 ? VANISHING * largest : 1;
        double sign = linear.sense().sign();
        double primal = 0;
        double gap = 0;
        for (int i = 0; i < duals.length; i++) {
            double lower = linear.rowLower(i);
            double upper = linear.rowUpper(i);
            // A dual that leans on a missing bound proves nothing. Dropping it shows up in the reduced costs.
            double held = sign * duals[i] > 0 ? lower : upper;
            double dual = Double.isFinite(held) ? duals[i] : 0;
            SparseVector row = linear.row(i);
            double activity = 0;
            double magnitude = 0;
            double norm = 0;
            for (int k = 0; k < row.size(); k++) {
                int j = row.index(k);
                activity += row.value(k) * point[j];
                magnitude += Math.abs(row.value(k) * point[j]);
                norm += Math.abs(row.value(k));
                reduced[j] -= row.value(k) * dual;
                terms[j] += Math.abs(row.value(k) * dual);
            }
            double violation = Math.max(lower - activity, activity - upper);
            primal = violation <= 0 ? primal : Math.max(primal, violation / Math.max(Math.min(1, norm), magnitude));
            gap += dual == 0 ? 0 : Math.abs(dual * (activity - held));
        }
        double dual = 0;
        for (int j = 0; j < costs.length; j++) {
            double lower = linear.columnLower(j);
            double upper = linear.columnUpper(j);
            double reach = Math.max(1, Math.abs(point[j]));
            primal = Math.max(primal, Math.max(lower - point[j], point[j] - upper) / reach);
            double price = sign * (reduced[j] + costs[j]);
            double distance = Math.abs(point[j] - (price > 0 ? lower : upper));
            double relative = Math.abs(price) / Math.max(floor, terms[j]);
            if (Double.isInfinite(distance) || (distance > reach && relative <= KktResiduals.TOLERANCE)) {
                dual = Math.max(dual, relative);
                distance = reach;
            }
            gap += Math.abs(price) * distance;
        }
        return new KktResiduals(primal, dual, gap);
    }

    /** Returns the sum of the magnitudes that make up each entry of the gradient. */
    private double[] gradientTerms(double[] point) {
        DMatrixSparseCSC hessian = program.hessian();
        double[] terms = new double[costs.length];
        for (int j = 0; j < terms.length; j++) {
            terms[j] = Math.abs(costs[j]);
            for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1]; k++) {
                terms[j] += Math.abs(hessian.nz_values[k]) * Math.max(1, Math.abs(point[hessian.nz_rows[k]]));
            }
        }
        return terms;
    }
}
