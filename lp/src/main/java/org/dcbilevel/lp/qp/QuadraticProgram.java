package org.dcbilevel.lp.qp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.internal.simplex.Arguments;
import org.dcbilevel.lp.internal.simplex.Magnitudes;
import org.dcbilevel.lp.internal.simplex.Triplets;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.ejml.data.DMatrixSparseCSC;

/** A linear program with the term ½ xᵀQx added to its objective, where Q is symmetric. Immutable. */
public final class QuadraticProgram {
    /** How far below zero an eigenvalue of Q may lie, at a unit diagonal, and still count as rounding. */
    private static final double CURVATURE_NOISE = 1e-10;

    private final LinearProgram linear;
    private final DMatrixSparseCSC hessian;

    private QuadraticProgram(LinearProgram linear, DMatrixSparseCSC hessian) {
        this.linear = linear;
        this.hessian = hessian;
    }

    /**
     * Joins the two parts. An entry off the diagonal stands for its mirror image too, and repeated entries add up.
     *
     * @throws IllegalArgumentException if an entry is not finite or names no column, or if the objective is not convex
     *     (not concave, if it is maximised)
     */
    public static QuadraticProgram of(LinearProgram linear, List<QuadraticEntry> quadratic) {
        DMatrixSparseCSC hessian = symmetric(linear.columnCount(), quadratic);
        double sign = linear.sense().sign();
        for (int j = 0; j < hessian.numCols; j++) {
            if (lacksCurvature(hessian, sign, j)) {
                throw wrongCurvature(linear.sense(), " in column " + linear.columnName(j));
            }
        }
        if (!isSemidefinite(hessian, sign)) {
            throw wrongCurvature(linear.sense(), "");
        }
        return new QuadraticProgram(linear, hessian);
    }

    static boolean isConvex(int size, List<QuadraticEntry> quadratic) {
        DMatrixSparseCSC hessian = symmetric(size, quadratic);
        return IntStream.range(0, size).noneMatch(j -> lacksCurvature(hessian, 1, j)) && isSemidefinite(hessian, 1);
    }

    /** Returns the constraints and the linear part of the objective. */
    public LinearProgram linear() {
        return linear;
    }

    /** Returns the objective at a point, constant included. */
    public double objectiveAt(double[] point) {
        double[] product = hessianTimes(point);
        double sum = linear.objectiveAt(point);
        for (int j = 0; j < product.length; j++) {
            sum += point[j] * product[j] / 2;
        }
        return sum;
    }

    /** Returns both triangles of Q, which must not be changed. */
    DMatrixSparseCSC hessian() {
        return hessian;
    }

    Magnitudes magnitudes() {
        DMatrixSparseCSC matrix = linear.matrix();
        return new Magnitudes(Stream.of(
                        Arrays.stream(hessian.nz_values, 0, hessian.nz_length),
                        Arrays.stream(matrix.nz_values, 0, matrix.nz_length),
                        IntStream.range(0, linear.columnCount()).mapToDouble(linear::cost),
                        IntStream.range(0, linear.columnCount()).mapToDouble(linear::columnLower),
                        IntStream.range(0, linear.columnCount()).mapToDouble(linear::columnUpper),
                        IntStream.range(0, linear.rowCount()).mapToDouble(linear::rowLower),
                        IntStream.range(0, linear.rowCount()).mapToDouble(linear::rowUpper))
                .flatMapToDouble(numbers -> numbers));
    }

    double[] hessianTimes(double[] point) {
        double[] product = new double[linear.columnCount()];
        Products.addTransposed(hessian, 1, point, 0, product, 0);
        return product;
    }

    private static DMatrixSparseCSC symmetric(int size, List<QuadraticEntry> quadratic) {
        Triplets entries = new Triplets();
        for (QuadraticEntry entry : quadratic) {
            int row = Arguments.index("column", entry.row(), size);
            int column = Arguments.index("column", entry.column(), size);
            entries.add(row, column, Arguments.finite("quadratic coefficient", entry.value()));
            if (row != column) {
                entries.add(column, row, entry.value());
            }
        }
        return entries.toMatrix(size, size);
    }

    private static boolean lacksCurvature(DMatrixSparseCSC hessian, double sign, int column) {
        return hessian.col_idx[column] < hessian.col_idx[column + 1] && !(sign * hessian.get(column, column) > 0);
    }

    /** Factorises Q at a unit diagonal, slightly shifted: it is semidefinite if no pivot is negative. */
    private static boolean isSemidefinite(DMatrixSparseCSC hessian, double sign) {
        int size = hessian.numCols;
        double[] roots = new double[size];
        Arrays.setAll(roots, j -> Math.sqrt(sign * hessian.get(j, j)));
        Triplets scaled = new Triplets();
        for (int j = 0; j < size; j++) {
            for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1]; k++) {
                int i = hessian.nz_rows[k];
                if (i < j) {
                    scaled.add(i, j, sign * hessian.nz_values[k] / roots[i] / roots[j]);
                }
            }
        }
        double[] diagonal = new double[size];
        Arrays.fill(diagonal, 1 + CURVATURE_NOISE);
        SparseLdl factors = SparseLdl.analyse(scaled.toMatrix(size, size), size, Budget.unlimited())
                .orElseThrow(
                        () -> new IllegalArgumentException("the quadratic objective is too large: its factor has over "
                                + SparseLdl.MAX_ENTRIES + " entries"));
        return factors.factorise(diagonal, 1, Budget.unlimited()) && factors.repairedPivots() == 0;
    }

    private static IllegalArgumentException wrongCurvature(Sense sense, String place) {
        return new IllegalArgumentException(
                sense == Sense.MINIMIZE
                        ? "the quadratic objective is minimised but is not convex" + place
                        : "the quadratic objective is maximised but is not concave" + place);
    }
}
