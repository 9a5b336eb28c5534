package org.dcbilevel.lp.qp;

import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpResult;
import org.dcbilevel.lp.SimplexSolver;
import org.ejml.data.DMatrixSparseCSC;

/** Proves by the simplex method that a convex quadratic program has no solution. */
final class NoOptimumProof {
    private NoOptimumProof() {}

    /** Returns infeasible or unbounded if that can be proved in time, and otherwise unknown. */
    static Status of(QuadraticProgram program, double[] costs, Budget budget) {
        LinearProgram.Builder points = program.linear().toBuilder();
        for (int j = 0; j < costs.length; j++) {
            points.setCost(j, 0);
        }
        LpResult feasible = SimplexSolver.solve(points.build(), budget);
        if (feasible.status() != Status.OPTIMAL) {
            return feasible.status() == Status.INFEASIBLE ? Status.INFEASIBLE : Status.UNKNOWN;
        }
        return SimplexSolver.solve(flatRays(program, costs), budget).status() == Status.UNBOUNDED
                ? Status.UNBOUNDED
                : Status.UNKNOWN;
    }

    /** Returns the LP over the directions that stay feasible for ever and along which the objective is linear. */
    private static LinearProgram flatRays(QuadraticProgram program, double[] costs) {
        LinearProgram linear = program.linear();
        LinearProgram.Builder rays = linear.toBuilder();
        for (int i = 0; i < linear.rowCount(); i++) {
            rays.setRowBounds(i, atOrigin(linear.rowLower(i)), atOrigin(linear.rowUpper(i)));
        }
        DMatrixSparseCSC hessian = program.hessian();
        for (int j = 0; j < costs.length; j++) {
            rays.setCost(j, costs[j])
                    .setColumnBounds(j, atOrigin(linear.columnLower(j)), atOrigin(linear.columnUpper(j)));
            double diagonal = Math.abs(hessian.get(j, j));
            if (diagonal > 0) {
                int row = rays.addRow(0, 0);
                for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1]; k++) {
                    rays.addCoefficient(row, hessian.nz_rows[k], hessian.nz_values[k] / diagonal);
                }
            }
        }
        return rays.build();
    }

    private static double atOrigin(double bound) {
        return Double.isFinite(bound) ? 0 : bound;
    }
}
