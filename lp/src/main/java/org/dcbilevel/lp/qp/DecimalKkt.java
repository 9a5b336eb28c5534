package org.dcbilevel.lp.qp;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.internal.simplex.CrissCross;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Solves the Karush-Kuhn-Tucker conditions of a small program in 100 digits, as a linear complementarity problem.
 *
 * <p>Its variables are the positive and the negative part of each column, and a multiplier for each finite bound.
 */
final class DecimalKkt {
    /** The most columns and rows together. */
    private static final int MAX_SIZE = 100;

    private static final int NO_ROW = -1;

    /** The condition {@code sign (coefficients·x - bound) ≥ 0}, from a row or from a column's bound. */
    private record Side(int row, int[] columns, double[] coefficients, double sign, double bound) {}

    private final QuadraticProgram program;
    private final LinearProgram linear;
    private final int parts;
    private final List<Side> sides = new ArrayList<>();

    private DecimalKkt(QuadraticProgram program) {
        this.program = program;
        linear = program.linear();
        parts = 2 * linear.columnCount();
        for (int j = 0; j < linear.columnCount(); j++) {
            addSides(NO_ROW, new int[] {j}, new double[] {1}, linear.columnLower(j), linear.columnUpper(j));
        }
        for (int i = 0; i < linear.rowCount(); i++) {
            addSides(i, linear.row(i).indices(), linear.row(i).values(), linear.rowLower(i), linear.rowUpper(i));
        }
    }

    /** Returns the optimum, or nothing if there is none or the program is too large. */
    static Optional<QpSolution> solve(QuadraticProgram program, KktCheck check, Budget budget) {
        if (program.linear().columnCount() + program.linear().rowCount() > MAX_SIZE) {
            return Optional.empty();
        }
        DecimalKkt kkt = new DecimalKkt(program);
        return CrissCross.solve(kkt.system(), budget)
                .map(z -> kkt.solution(z, check))
                .filter(solution -> Double.isFinite(solution.objective())
                        && solution.residuals().primal() <= KktResiduals.TOLERANCE);
    }

    private void addSides(int row, int[] columns, double[] coefficients, double lower, double upper) {
        if (Double.isFinite(lower)) {
            sides.add(new Side(row, columns, coefficients, 1, lower));
        }
        if (Double.isFinite(upper)) {
            sides.add(new Side(row, columns, coefficients, -1, upper));
        }
    }

    private double[][] system() {
        int size = parts + sides.size();
        double[][] system = new double[size][size + 1];
        DMatrixSparseCSC hessian = program.hessian();
        for (int p = 0; p < parts; p++) {
            double weight = signOf(p) * linear.sense().sign();
            system[p][size] = weight * linear.cost(p / 2);
            for (int q = 0; q < parts; q++) {
                system[p][q] = weight * signOf(q) * hessian.get(p / 2, q / 2);
            }
        }
        for (int s = 0; s < sides.size(); s++) {
            Side side = sides.get(s);
            system[parts + s][size] = -side.sign * side.bound;
            for (int k = 0; k < 2 * side.columns.length; k++) {
                int p = 2 * side.columns[k / 2] + k % 2;
                system[parts + s][p] = side.sign * signOf(p) * side.coefficients[k / 2];
                system[p][parts + s] = -system[parts + s][p];
            }
        }
        return system;
    }

    private static int signOf(int part) {
        return part % 2 == 0 ? 1 : -1;
    }

    private QpSolution solution(BigDecimal[] z, KktCheck check) {
        BigDecimal[] x = new BigDecimal[linear.columnCount()];
        Arrays.setAll(x, j -> z[2 * j].subtract(z[2 * j + 1]));
        // At such a point the objective is half of c·x plus half of the multipliers times their bounds.
        BigDecimal twice = BigDecimal.valueOf(2 * linear.constant());
        for (int j = 0; j < x.length; j++) {
            twice = twice.add(x[j].multiply(BigDecimal.valueOf(linear.cost(j))));
        }
        double[] duals = new double[linear.rowCount()];
        for (int s = 0; s < sides.size(); s++) {
            Side side = sides.get(s);
            BigDecimal dual = z[parts + s].multiply(
                    BigDecimal.valueOf(side.sign * linear.sense().sign()));
            twice = twice.add(dual.multiply(BigDecimal.valueOf(side.bound)));
            if (side.row != NO_ROW) {
                duals[side.row] += dual.doubleValue();
            }
        }
        double[] point = Arrays.stream(x).mapToDouble(BigDecimal::doubleValue).toArray();
        return new QpSolution(twice.doubleValue() / 2, point, duals, check.residuals(point, duals));
    }
}
