package org.dcbilevel.lp.qp;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.internal.simplex.Triplets;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A quadratic program as the engines take it: minimised, without fixed columns and without rows that are empty or free,
 * and equilibrated. Its quantities are numbered with the columns first and the rows' activities after them.
 */
final class ReducedProgram {
    /** A bound of this magnitude is left out. The final check still holds the point to it. */
    private static final double NO_BOUND = 1e20;

    private static final int EQUILIBRATION_PASSES = 6;

    private final QuadraticProgram program;
    private final int[] columns;
    private final int[] rows;
    /** The original point with every column at zero that is not fixed. */
    private final double[] fixed;

    private final double[] fixedGradient;
    private final DMatrixSparseCSC matrix;
    private final DMatrixSparseCSC hessian;
    private final double[] lower;
    private final double[] upper;
    /** The original amount of each quantity that is 1 here. */
    private final double[] unit;

    ReducedProgram(QuadraticProgram program) {
        this.program = program;
        LinearProgram linear = program.linear();
        IntPredicate moves = j -> linear.columnLower(j) < linear.columnUpper(j);
        columns = IntStream.range(0, linear.columnCount()).filter(moves).toArray();
        rows = IntStream.range(0, linear.rowCount())
                .filter(i -> linear.rowLower(i) > -NO_BOUND || linear.rowUpper(i) < NO_BOUND)
                .filter(i -> Arrays.stream(linear.row(i).indices()).anyMatch(moves))
                .toArray();
        fixed = new double[linear.columnCount()];
        Arrays.setAll(fixed, j -> moves.test(j) ? 0 : linear.columnLower(j));
        fixedGradient = program.hessianTimes(fixed);
        matrix = part(linear.matrix(), rows, 1);
        hessian = part(program.hessian(), columns, linear.sense().sign());
        lower = new double[size()];
        upper = new double[size()];
        for (int j = 0; j < columns.length; j++) {
            setBounds(j, linear.columnLower(columns[j]), linear.columnUpper(columns[j]));
        }
        for (int i = 0; i < rows.length; i++) {
            double used = linear.row(rows[i]).dot(fixed);
            setBounds(columns.length + i, linear.rowLower(rows[i]) - used, linear.rowUpper(rows[i]) - used);
        }
        unit = new double[size()];
        Arrays.fill(unit, 1);
        equilibrate();
    }

    private DMatrixSparseCSC part(DMatrixSparseCSC whole, int[] keptRows, double factor) {
        Triplets entries = new Triplets();
        for (int j = 0; j < columns.length; j++) {
            for (int k = whole.col_idx[columns[j]]; k < whole.col_idx[columns[j] + 1]; k++) {
                int row = Arrays.binarySearch(keptRows, whole.nz_rows[k]);
                if (row >= 0) {
                    entries.add(row, j, factor * whole.nz_values[k]);
                }
            }
        }
        return entries.toMatrix(keptRows.length, columns.length);
    }

    private void setBounds(int quantity, double low, double high) {
        lower[quantity] = low > -NO_BOUND || low == high ? low : Double.NEGATIVE_INFINITY;
        upper[quantity] = high < NO_BOUND || low == high ? high : Double.POSITIVE_INFINITY;
    }

    /** Brings the largest entry of each row and column near 1 (Ruiz, 2001), and then the median bound. */
    private void equilibrate() {
        int n = columns.length;
        for (int pass = 0; pass < EQUILIBRATION_PASSES; pass++) {
            double[] largest = new double[size()];
            for (int j = 0; j < n; j++) {
                for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                    largest[j] = Math.max(largest[j], Math.abs(matrix.nz_values[k]));
                    int row = n + matrix.nz_rows[k];
                    largest[row] = Math.max(largest[row], Math.abs(matrix.nz_values[k]));
                }
            }
            rescale(q -> largest[q] == 0 ? 1 : Math.pow(largest[q], q < n ? -0.5 : 0.5));
        }
        double[] bounds = DoubleStream.concat(Arrays.stream(lower), Arrays.stream(upper))
                .map(Math::abs)
                .filter(bound -> bound > 0 && Double.isFinite(bound))
                .sorted()
                .toArray();
        if (bounds.length > 0) {
            rescale(q -> bounds[(bounds.length - 1) / 2]);
        }
    }

    private void rescale(IntToDoubleFunction factorOf) {
        double[] factor = new double[size()];
        Arrays.setAll(factor, factorOf);
        for (int q = 0; q < factor.length; q++) {
            unit[q] *= factor[q];
            lower[q] /= factor[q];
            upper[q] /= factor[q];
        }
        for (int j = 0; j < columns.length; j++) {
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                matrix.nz_values[k] *= factor[j] / factor[columns.length + matrix.nz_rows[k]];
            }
            for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1]; k++) {
                hessian.nz_values[k] *= factor[j] * factor[hessian.nz_rows[k]];
            }
        }
    }

    int columnCount() {
        return columns.length;
    }

    /** Returns the number of columns and rows together. */
    int size() {
        return columns.length + rows.length;
    }

    DMatrixSparseCSC matrix() {
        return matrix;
    }

    DMatrixSparseCSC hessian() {
        return hessian;
    }

    double lower(int quantity) {
        return lower[quantity];
    }

    double upper(int quantity) {
        return upper[quantity];
    }

    boolean isEquation(int quantity) {
        return lower[quantity] == upper[quantity];
    }

    /** Returns the linear objective here that stands for these costs of the original. */
    double[] costs(double[] original) {
        double sign = program.linear().sense().sign();
        double[] costs = new double[columns.length];
        Arrays.setAll(costs, j -> sign * unit[j] * (original[columns[j]] + fixedGradient[columns[j]]));
        return costs;
    }

    /** Returns the original point, within its columns' bounds. */
    double[] originalPoint(double[] point) {
        LinearProgram linear = program.linear();
        double[] original = fixed.clone();
        for (int j = 0; j < columns.length; j++) {
            int column = columns[j];
            original[column] =
                    Math.max(linear.columnLower(column), Math.min(linear.columnUpper(column), point[j] * unit[j]));
        }
        return original;
    }

    /** Returns the original rows' duals, given the dual of each row's quantity here. */
    double[] originalDuals(IntToDoubleFunction dualOfQuantity) {
        double[] duals = new double[program.linear().rowCount()];
        for (int i = 0; i < rows.length; i++) {
            int quantity = columns.length + i;
            duals[rows[i]] = program.linear().sense().sign() * dualOfQuantity.applyAsDouble(quantity) / unit[quantity];
        }
        return duals;
    }
}
