package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/**
 * Makes dense problems with a known optimum and 2ⁿ local ones, after Calamai and Vicente (1994). A problem is a sum of n
 * kernels in scalars (u, v), each with its own t and two local minima. The substitutions u = Mx and v = Py hide them.
 */
public final class ModelGenerator {
    /** The most variables per level. The problem is dense, and its KKT model has five times as many columns. */
    public static final int MAX_SIZE = 500;

    /** The entries of M and P are whole thousandths, so that a file holds the problem with few digits. */
    private static final double THOUSAND = 1000;

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private ModelGenerator() {}

    /** The kinds of kernel. Both levels minimise. */
    public enum Family {
        /** A convex leader, u² - 6u + v² with 1 ≤ u ≤ 3, and a linear follower: -v with v ≤ 2u, u + v ≤ t, v ≥ 0. */
        QL,
        /** The leader ((u - 1)² + v²)/2, and the follower v²/2 - uv with u - v ≤ 1 and 1 ≤ u + v ≤ t. */
        QQ,
        /** As {@link #QL}, with the nonconvex leader uv - 3u. */
        BL
    }

    /**
     * A generated problem.
     *
     * @param model the problem
     * @param optimum the leader's least objective
     */
    public record Generated(BilevelModel model, double optimum) {}

    /**
     * Returns the problem of a seed, with {@code size} variables at each level.
     *
     * @throws IllegalArgumentException unless the size is from 1 to {@link #MAX_SIZE}
     */
    public static Generated generate(Family family, int size, long seed) {
        if (size < 1 || size > MAX_SIZE) {
            throw new IllegalArgumentException("the size must be from 1 to " + MAX_SIZE + ": " + size);
        }
        Random random = new Random(new SplittableRandom(seed).nextLong());
        DMatrixRMaj forms = new DMatrixRMaj(2 * size, 2 * size);
        CommonOps_DDRM.insert(mixing(size, random), forms, 0, 0);
        CommonOps_DDRM.insert(mixing(size, random), forms, size, size);
        LinearProgram.Builder program = LinearProgram.builder().constant(family == Family.QQ ? size / 2.0 : 0);
        double[] costs = linear(forms, family == Family.QL ? -6 : family == Family.BL ? -3 : -1, 0);
        for (int j = 0; j < 2 * size; j++) {
            program.addColumn((j < size ? "x" : "y") + (j % size + 1), -INFINITY, INFINITY, costs[j]);
        }
        List<Row> rows = new ArrayList<>();
        double optimum = 0;
        for (int k = 0; k < size; k++) {
            optimum += addKernel(family, k, random, rows);
        }
        Collections.shuffle(rows, random);
        BitSet followerRows = new BitSet();
        for (Row row : rows) {
            int i = program.addRow((row.follows() ? "L" : "U") + (program.rowCount() + 1), -INFINITY, row.upper());
            followerRows.set(i, row.follows());
            for (int j = 0; j < size; j++) {
                program.addCoefficient(i, j, row.u() * forms.get(row.kernel(), j) / THOUSAND);
                program.addCoefficient(i, size + j, row.v() * forms.get(size + row.kernel(), size + j) / THOUSAND);
            }
        }
        BitSet followerColumns = new BitSet();
        followerColumns.set(size, 2 * size);
        QuadraticForm leader = switch (family) {
            case QL -> quadratic(forms, 2, 0, 2);
            case QQ -> quadratic(forms, 1, 0, 1);
            case BL -> quadratic(forms, 0, 1, 0);
        };
        Problem.Objective follower = family == Family.QQ
                ? new Problem.Objective(Sense.MINIMIZE, linear(forms, 0, 0), quadratic(forms, 0, -1, 1))
                : new Problem.Objective(Sense.MINIMIZE, linear(forms, 0, -1), QuadraticForm.ZERO);
        return new Generated(
                Translation.toModel(
                        new Problem(program.build(), leader, new BitSet(), followerColumns, followerRows, follower)),
                Math.rint(optimum * THOUSAND * THOUSAND) / (THOUSAND * THOUSAND));
    }

    /**
     * Returns the linear problem of a seed, in which both levels minimise.
     *
     * @param mixing the rounds, from 0 to 12, in which each level's variables are paired at random and rotated; each doubles
     *     the entries of a row until it is dense
     * @throws IllegalArgumentException if a level has no variable, or the variables times 2<sup>mixing</sup> exceed 1,048,576
     */
    public static Generated linear(int leaderVariables, int followerVariables, int mixing, long seed) {
        return LinearKernels.generate(leaderVariables, followerVariables, mixing, seed);
    }

    /** A row of one kernel: a multiple of its u plus a multiple of its v is at most a number. */
    private record Row(int kernel, boolean follows, int u, int v, double upper) {}

    /** Adds a kernel's rows and returns its optimum. Every other one has its global minimum far from the first. */
    private static double addKernel(Family family, int k, Random random, List<Row> rows) {
        boolean far = k % 2 == 0;
        if (family == Family.QQ) {
            double t = ((far ? 140 : 210) + random.nextInt(51)) / 100.0;
            rows.addAll(List.of(new Row(k, true, 1, -1, 1), new Row(k, true, 1, 1, t), new Row(k, true, -1, -1, -1)));
            return Math.min(0.25, (t - 1) * (t - 1) / 4);
        }
        double t = (far ? 480 + random.nextInt(81) : 590 + random.nextInt(71)) / 100.0;
        rows.addAll(List.of(new Row(k, false, 1, 0, 3), new Row(k, false, -1, 0, -1)));
        rows.addAll(List.of(new Row(k, true, -2, 1, 0), new Row(k, true, 1, 1, t), new Row(k, true, 0, -1, 0)));
        return Math.min(-1, family == Family.QL ? (t - 3) * (t - 3) - 9 : 3 * t - 18);
    }

    /** Returns a thousand times a matrix with singular values from 0.5 to 2, in whole numbers. */
    private static DMatrixRMaj mixing(int size, Random random) {
        double[] singularValues = random.doubles(size, 0.5, 2).toArray();
        DMatrixRMaj matrix = RandomMatrices_DDRM.singular(size, size, random, singularValues);
        Arrays.setAll(matrix.data, i -> Math.rint(THOUSAND * matrix.data[i]));
        return matrix;
    }

    /** Returns the costs of the sum of a·u + b·v over all kernels. */
    private static double[] linear(DMatrixRMaj forms, int a, int b) {
        double[] sums = CommonOps_DDRM.sumCols(forms, null).data;
        Arrays.setAll(sums, j -> (j < sums.length / 2 ? a : b) * sums[j] / THOUSAND + 0.0);
        return sums;
    }

    /** Returns the sum of a·u²/2 + b·uv + c·v²/2 over all kernels. */
    private static QuadraticForm quadratic(DMatrixRMaj forms, int a, int b, int c) {
        DMatrixRMaj kernel = new DMatrixRMaj(new double[][] {{a, b}, {b, c}});
        DMatrixRMaj all = CommonOps_DDRM.kron(kernel, CommonOps_DDRM.identity(forms.numRows / 2), null);
        DMatrixRMaj hessian = CommonOps_DDRM.multTransA(forms, CommonOps_DDRM.mult(all, forms, null), null);
        List<QuadraticEntry> entries = new ArrayList<>();
        for (int i = 0; i < hessian.numRows; i++) {
            for (int j = 0; j <= i; j++) {
                entries.add(new QuadraticEntry(i, j, hessian.get(i, j) / (THOUSAND * THOUSAND)));
            }
        }
        return QuadraticForm.of(entries);
    }
}
