package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * Powers of two that bring a program's numbers near 1, so that scaling itself rounds nothing.
 *
 * <p>The matrix is scaled once, by geometric means. Bounds and costs each get one more common unit, which is chosen
 * again for every solve because they change.
 */
final class Equilibration {
    private static final int PASSES = 4;

    /** A matrix whose entries all lie within this factor of 1 is left alone. */
    private static final double WELL_SCALED = 8;

    /** Bounds or costs below this are small; if a quarter of them are, they set the unit. */
    private static final double SMALL = 0x1p-10;

    /** A number this far below the largest is taken for the caller's rounding noise, and sets no unit. */
    private static final double NEGLIGIBLE = 0x1p-50;

    /** No factor goes beyond two to this power, so that products of factors stay finite. */
    private static final int MAX_EXPONENT = 200;

    final DMatrixSparseCSC matrix;

    /** A variable's original value is its scaled one times its factor times the primal unit. */
    final double[] factors;

    double primalUnit = 1;
    double dualUnit = 1;
    private final double[] magnitudes;
    private final boolean[] inMatrix;

    /** The lines that were scaled one by one since the whole matrix was. */
    private int appendedLines;

    /** Keeps the factors of an earlier scaling of the model, if there is one and few lines were added since. */
    Equilibration(Model model, @Nullable Equilibration earlier) {
        matrix = model.matrix().copy();
        factors = new double[matrix.numCols + matrix.numRows];
        magnitudes = new double[2 * factors.length];
        Arrays.fill(factors, 1);
        inMatrix = new boolean[factors.length];
        for (int j = 0; j < matrix.numCols; j++) {
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                inMatrix[j] = true;
                inMatrix[matrix.numCols + matrix.nz_rows[k]] = true;
            }
        }
        if (isWellScaled()) {
            return;
        }
        if (earlier == null || !inherit(earlier, model.origin)) {
            IntPredicate all = line -> true;
            for (int pass = 0; pass < PASSES; pass++) {
                scaleRows(true, all);
                scaleColumns(all);
            }
            scaleRows(false, all);
        }
        Arrays.setAll(factors, j -> powerOfTwo(factors[j]));
        for (int j = 0; j < matrix.numCols; j++) {
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                matrix.nz_values[k] *= factors[j] / factors[matrix.numCols + matrix.nz_rows[k]];
            }
        }
    }

    private boolean inherit(Equilibration earlier, int[] origin) {
        IntPredicate isNew = j -> origin[j] == Model.NEW || !earlier.inMatrix[origin[j]];
        int lines = earlier.appendedLines;
        for (int j = 0; j < factors.length; j++) {
            lines += inMatrix[j] && isNew.test(j) ? 1 : 0;
        }
        if (lines > factors.length / 2) {
            return false;
        }
        appendedLines = lines;
        Arrays.setAll(factors, j -> isNew.test(j) ? 1 : earlier.factors[origin[j]]);
        scaleRows(false, isNew);
        scaleColumns(isNew);
        return true;
    }

    private boolean isWellScaled() {
        for (int k = 0; k < matrix.nz_length; k++) {
            double magnitude = Math.abs(matrix.nz_values[k]);
            if (magnitude > WELL_SCALED || magnitude < 1 / WELL_SCALED) {
                return false;
            }
        }
        return true;
    }

    private void scaleRows(boolean geometric, IntPredicate chosen) {
        double[] smallest = new double[matrix.numRows];
        double[] largest = new double[matrix.numRows];
        Arrays.fill(smallest, Double.POSITIVE_INFINITY);
        for (int j = 0; j < matrix.numCols; j++) {
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                int i = matrix.nz_rows[k];
                double magnitude = Math.abs(matrix.nz_values[k]) * factors[j];
                smallest[i] = magnitude < smallest[i] ? magnitude : smallest[i];
                largest[i] = magnitude > largest[i] ? magnitude : largest[i];
            }
        }
        for (int i = 0; i < matrix.numRows; i++) {
            if (largest[i] > 0 && chosen.test(matrix.numCols + i)) {
                factors[matrix.numCols + i] = geometric ? middle(smallest[i], largest[i]) : largest[i];
            }
        }
    }

    private void scaleColumns(IntPredicate chosen) {
        for (int j = 0; j < matrix.numCols; j++) {
            if (!chosen.test(j)) {
                continue;
            }
            double smallest = Double.POSITIVE_INFINITY;
            double largest = 0;
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                double magnitude = Math.abs(matrix.nz_values[k]) / factors[matrix.numCols + matrix.nz_rows[k]];
                smallest = Math.min(smallest, magnitude);
                largest = Math.max(largest, magnitude);
            }
            if (largest > 0) {
                factors[j] = 1 / middle(smallest, largest);
            }
        }
    }

    /** The geometric mean, in which a stray tiny entry cannot drag the others far from 1. */
    private static double middle(double smallest, double largest) {
        return largest * Math.sqrt(Math.max(smallest / largest, SMALL * SMALL));
    }

    private static double powerOfTwo(double value) {
        int exponent = Math.getExponent(value * Math.sqrt(2));
        return Math.scalb(1.0, Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, exponent)));
    }

    void chooseUnits(Model model) {
        int count = 0;
        for (int j = 0; j < factors.length; j++) {
            if (inMatrix[j]) {
                count = collect(model.lower[j] / factors[j], count);
                count = collect(model.upper[j] / factors[j], count);
            }
        }
        primalUnit = unit(count);
        count = 0;
        for (int j = 0; j < model.columns; j++) {
            count = inMatrix[j] ? collect(model.cost[j] * factors[j], count) : count;
        }
        dualUnit = unit(count);
        for (int j = 0; j < factors.length; j++) {
            if (!inMatrix[j]) {
                factors[j] = emptyLineFactor(model, j);
            }
        }
    }

    /** The matrix says nothing of an empty line, so the one number that decides its fate is scaled to 1. */
    private double emptyLineFactor(Model model, int variable) {
        if (variable < model.columns) {
            return model.cost[variable] == 0 ? 1 : powerOfTwo(dualUnit / Math.abs(model.cost[variable]));
        }
        double violation = Math.max(model.lower[variable], -model.upper[variable]);
        return violation > 0 ? powerOfTwo(violation / primalUnit) : 1;
    }

    private int collect(double value, int count) {
        if (value == 0 || Double.isInfinite(value)) {
            return count;
        }
        magnitudes[count] = Math.abs(value);
        return count + 1;
    }

    /** A unit above 1 loosens the tolerances, so it is never above the smallest number. */
    private double unit(int count) {
        double smallest = Double.POSITIVE_INFINITY;
        double largest = 0;
        for (int k = 0; k < count; k++) {
            smallest = magnitudes[k] < smallest ? magnitudes[k] : smallest;
            largest = magnitudes[k] > largest ? magnitudes[k] : largest;
        }
        if (smallest >= SMALL) {
            return count > 0 && smallest > 1 ? powerOfTwo(smallest) : 1;
        }
        int smallCount = 0;
        long exponents = 0;
        for (int k = 0; k < count; k++) {
            if (magnitudes[k] < SMALL && magnitudes[k] > NEGLIGIBLE * largest) {
                smallCount++;
                exponents += Math.getExponent(magnitudes[k]);
            }
        }
        return 4L * smallCount >= count ? powerOfTwo(Math.scalb(1.0, (int) (exponents / smallCount))) : 1;
    }
}
