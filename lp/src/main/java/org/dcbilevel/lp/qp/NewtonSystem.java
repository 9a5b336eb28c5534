package org.dcbilevel.lp.qp;

import java.util.Arrays;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.internal.simplex.Triplets;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The equations of an interior-point step, with the matrix [wQ + D₁, Aᵀ; A, -D₂] for diagonal D₁ and D₂. A slightly
 * regularised copy is factorised, which copes with free columns and dependent rows, and iterative refinement takes the
 * regularisation out again. For one thread.
 */
final class NewtonSystem {
    private static final int MAX_REFINEMENTS = 6;

    /** The residual, relative to the right-hand side, at which a solution is not refined. */
    private static final double ACCURATE = 1e-10;

    /** Refinement goes on while it cuts the residual to this share. */
    private static final double WORTHWHILE = 0.3;

    private final ReducedProgram program;
    private final SparseLdl factors;
    private final double[] hessianDiagonal;
    private final double[] diagonal;
    private final double[] regularised;
    private final double[] residual;
    private final double[] trial;
    private double weight;

    private NewtonSystem(ReducedProgram program, SparseLdl factors) {
        this.program = program;
        this.factors = factors;
        hessianDiagonal = new double[program.columnCount()];
        Arrays.setAll(hessianDiagonal, j -> program.hessian().get(j, j));
        diagonal = new double[program.size()];
        regularised = new double[program.size()];
        residual = new double[program.size()];
        trial = new double[program.size()];
    }

    /** Returns the system, or nothing if its factor is too large or the time runs out. */
    static Optional<NewtonSystem> of(ReducedProgram program, Budget budget) {
        int n = program.columnCount();
        DMatrixSparseCSC hessian = program.hessian();
        DMatrixSparseCSC matrix = program.matrix();
        Triplets entries = new Triplets();
        for (int j = 0; j < n; j++) {
            for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1] && hessian.nz_rows[k] < j; k++) {
                entries.add(hessian.nz_rows[k], j, hessian.nz_values[k]);
            }
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                entries.add(j, n + matrix.nz_rows[k], matrix.nz_values[k]);
            }
        }
        return SparseLdl.analyse(entries.toMatrix(program.size(), program.size()), n, budget)
                .map(factors -> new NewtonSystem(program, factors));
    }

    /** Factorises with D₁ and D₂ in one array. Returns false if that fails or the time runs out. */
    boolean factorise(double[] barrier, double hessianWeight, double regularisation, Budget budget) {
        weight = hessianWeight;
        for (int q = 0; q < diagonal.length; q++) {
            boolean column = q < hessianDiagonal.length;
            diagonal[q] = column ? barrier[q] : -barrier[q];
            regularised[q] = diagonal[q] + (column ? weight * hessianDiagonal[q] + regularisation : -regularisation);
        }
        return factors.factorise(regularised, weight, budget);
    }

    void solve(double[] rightSide, double[] solution) {
        System.arraycopy(rightSide, 0, solution, 0, solution.length);
        factors.solve(solution);
        double error = computeResidual(rightSide, solution);
        double enough = ACCURATE * Products.largest(rightSide);
        for (int round = 0; round < MAX_REFINEMENTS && error > enough; round++) {
            factors.solve(residual);
            for (int q = 0; q < trial.length; q++) {
                trial[q] = solution[q] + residual[q];
            }
            double refined = computeResidual(rightSide, trial);
            if (refined < error) {
                System.arraycopy(trial, 0, solution, 0, solution.length);
            }
            if (!(refined < WORTHWHILE * error)) {
                return;
            }
            error = refined;
        }
    }

    private double computeResidual(double[] rightSide, double[] solution) {
        int n = hessianDiagonal.length;
        for (int q = 0; q < residual.length; q++) {
            residual[q] = rightSide[q] - diagonal[q] * solution[q];
        }
        Products.addTransposed(program.hessian(), -weight, solution, 0, residual, 0);
        Products.addTransposed(program.matrix(), -1, solution, n, residual, 0);
        Products.add(program.matrix(), -1, solution, 0, residual, n);
        return Products.largest(residual);
    }
}
