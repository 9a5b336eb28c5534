package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.ModelGenerator.Generated;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Makes linear bilevel problems with a known optimum, after the idea of Calamai and Vicente (1993): small kernels are
 * solved one by one, put side by side, and hidden by a linear change of variables.
 *
 * <p>In a kernel the leader sets u in [0, 1] and pays for v, which the follower pushes up to a roof of two lines. Both
 * ends of the interval are local optima, so k kernels give 2<sup>k</sup> of them, of which one is global. Which end is
 * better is drawn independently of the end that the leader would pick without a follower. Variables that one level has
 * more of than the other get an interval and a cost.
 */
final class LinearKernels {
    /** The limit on the number of variables times 2<sup>mixing</sup>. A problem has up to three times as many entries. */
    private static final int MAX_TERMS = 1 << 20;

    private static final int MAX_MIXING = 12;

    /** The most that one round stretches or shrinks a variable, which keeps the change well conditioned. */
    private static final double STRETCH = 1.25;

    private final SplittableRandom random;
    private final LinearProgram.Builder program = LinearProgram.builder();
    private final BitSet followerRows = new BitSet();
    private final double[] leaderCosts;
    private final double[] followerCosts;
    private double optimum;

    private LinearKernels(int variables, long seed) {
        random = new SplittableRandom(seed);
        leaderCosts = new double[variables];
        followerCosts = new double[variables];
    }

    static Generated generate(int leaderVariables, int followerVariables, int mixing, long seed) {
        if (leaderVariables < 1 || followerVariables < 1) {
            throw new IllegalArgumentException(
                    "each level needs at least 1 variable: " + leaderVariables + ", " + followerVariables);
        }
        if (mixing < 0 || mixing > MAX_MIXING) {
            throw new IllegalArgumentException("mixing must be from 0 to " + MAX_MIXING + ": " + mixing);
        }
        if ((long) leaderVariables + followerVariables > MAX_TERMS >> mixing) {
            throw new IllegalArgumentException("mixing " + mixing + " allows at most " + (MAX_TERMS >> mixing)
                    + " variables in all; each round less doubles that");
        }
        LinearKernels generator = new LinearKernels(leaderVariables + followerVariables, seed);
        return generator.build(leaderVariables, followerVariables, mixing);
    }

    private Generated build(int leaderVariables, int followerVariables, int mixing) {
        List<Sum> leaders = addVariables("x", leaderVariables, mixing);
        List<Sum> followers = addVariables("y", followerVariables, mixing);
        int kernels = Math.min(leaderVariables, followerVariables);
        for (int k = 0; k < kernels; k++) {
            addKernel(leaders.get(k), followers.get(k));
        }
        leaders.subList(kernels, leaderVariables).forEach(this::addSpareLeader);
        followers.subList(kernels, followerVariables).forEach(this::addSpareFollower);
        for (int j = 0; j < leaderCosts.length; j++) {
            program.setCost(j, leaderCosts[j]);
        }
        BitSet followerColumns = new BitSet();
        followerColumns.set(leaderVariables, leaderCosts.length);
        Problem.Objective follower = new Problem.Objective(Sense.MINIMIZE, followerCosts, QuadraticForm.ZERO);
        Problem problem =
                new Problem(program.build(), QuadraticForm.ZERO, new BitSet(), followerColumns, followerRows, follower);
        return new Generated(Translation.toModel(problem), optimum);
    }

    /** Adds free columns, and returns as many independent sums of them. */
    private List<Sum> addVariables(String prefix, int count, int mixing) {
        List<Sum> sums = new ArrayList<>();
        for (int j = 1; j <= count; j++) {
            int column = program.addColumn(prefix + j, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
            sums.add(new Sum(new int[] {column}, new double[] {1}));
        }
        for (int round = 0; round < mixing; round++) {
            for (int j = count - 1; j > 0; j--) {
                Collections.swap(sums, j, random.nextInt(j + 1));
            }
            for (int j = 0; j + 1 < count; j += 2) {
                double angle = random.nextDouble(Math.PI / 8, 3 * Math.PI / 8);
                double stretch = random.nextDouble(1 / STRETCH, STRETCH);
                double cos = StrictMath.cos(angle);
                double sin = StrictMath.sin(angle);
                Sum first = sums.get(j);
                Sum second = sums.get(j + 1);
                sums.set(j, Sum.of(cos * stretch, first, sin * stretch, second));
                sums.set(j + 1, Sum.of(-sin / stretch, first, cos / stretch, second));
            }
        }
        return sums;
    }

    /** The leader minimises weight·(v + slope·u). The roof runs from (0, left) over (ridge, top) to (1, right). */
    private void addKernel(Sum u, Sum v) {
        double weight = random.nextDouble(0.5, 2);
        double slope = random.nextDouble(-1, 1);
        double left = random.nextDouble(2.5, 3.5);
        double rightLessLeft = (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.1, 1);
        double right = left + rightLessLeft - slope;
        double ridge = random.nextDouble(0.2, 0.8);
        // More than |slope| above both ends, so that the leader's cost rises from either end.
        double top = Math.max(left, right) + random.nextDouble(1.1, 2);
        double rise = (top - left) / ridge;
        double fall = (top - right) / (1 - ridge);
        addRow(0, u, 1);
        followerRows.set(addRow(0, v, Double.POSITIVE_INFINITY));
        followerRows.set(addRow(Double.NEGATIVE_INFINITY, Sum.of(1, v, -rise, u), left));
        followerRows.set(addRow(Double.NEGATIVE_INFINITY, Sum.of(1, v, fall, u), right + fall));
        Sum.of(weight, v, weight * slope, u).addTo(leaderCosts, 1);
        v.addTo(followerCosts, -random.nextDouble(0.5, 2));
        optimum += weight * (left + Math.min(0, rightLessLeft));
    }

    private void addSpareLeader(Sum u) {
        double cost = random.nextDouble(-1, 1);
        addRow(0, u, 1);
        u.addTo(leaderCosts, cost);
        optimum += Math.min(0, cost);
    }

    private void addSpareFollower(Sum v) {
        double cost = random.nextDouble(-1, 1);
        followerRows.set(addRow(0, v, 1));
        v.addTo(followerCosts, -random.nextDouble(0.5, 2));
        v.addTo(leaderCosts, cost);
        optimum += cost;
    }

    private int addRow(double lower, Sum sum, double upper) {
        return program.addRow("r" + (program.rowCount() + 1), lower, upper, sum.columns, sum.coefficients);
    }

    /** A linear form, in which a column may occur more than once. */
    private static final class Sum {
        final int[] columns;
        final double[] coefficients;

        Sum(int[] columns, double[] coefficients) {
            this.columns = columns;
            this.coefficients = coefficients;
        }

        static Sum of(double a, Sum first, double b, Sum second) {
            return new Sum(
                    IntStream.concat(Arrays.stream(first.columns), Arrays.stream(second.columns))
                            .toArray(),
                    DoubleStream.concat(
                                    Arrays.stream(first.coefficients).map(value -> a * value),
                                    Arrays.stream(second.coefficients).map(value -> b * value))
                            .toArray());
        }

        void addTo(double[] dense, double factor) {
            for (int k = 0; k < columns.length; k++) {
                dense[columns[k]] += factor * coefficients[k];
            }
        }
    }
}
