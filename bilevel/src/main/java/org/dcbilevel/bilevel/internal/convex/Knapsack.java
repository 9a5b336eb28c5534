package org.dcbilevel.bilevel.internal.convex;

import java.util.Arrays;
import java.util.Optional;
import org.dcbilevel.bilevel.internal.calculus.Vectors;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;

/**
 * Minimises separable quadratics over a finite box with at most one row, such as a simplex. Each coordinate has a formula in the
 * row's multiplier, which Newton's method finds from its last value (Cominetti, Mascarenhas and Silva, 2014).
 */
final class Knapsack {
    private static final int MAX_STEPS = 200;

    /** The row's error, relative to its terms, at which the multiplier is found. */
    private static final double PRECISION = 1e-13;

    final double[] lower;
    final double[] upper;

    /** The coefficients, which are none on a box, and the range of their sum. */
    final double[] row;

    final double least;
    final double most;
    private double multiplier;

    /** Takes a program with finite bounds and no more than one row. */
    Knapsack(LinearProgram program, double[] lower, double[] upper) {
        this.lower = lower;
        this.upper = upper;
        boolean free = program.rowCount() == 0;
        row = new double[free ? 0 : lower.length];
        if (!free) {
            program.row(0).addTo(row, 1);
        }
        least = free ? 0 : program.rowLower(0);
        most = free ? 0 : program.rowUpper(0);
    }

    /** Returns whether it takes these curvatures. With a row, a flat coordinate would jump with the multiplier. */
    boolean takes(double[] curvatures) {
        return row.length == 0 || Arrays.stream(curvatures).allMatch(curvature -> curvature > 0);
    }

    /** Returns the minimiser of Σ (½ curvature·x² + cost·x), or nothing if the row was not met. */
    Optional<double[]> minimise(double[] curvatures, double[] costs) {
        double[] point = new double[lower.length];
        double last = multiplier;
        multiplier = 0;
        place(curvatures, costs, point);
        double activity = Vectors.dot(row, point);
        if (activity >= least && activity <= most) {
            return Optional.of(point);
        }
        double target = activity > most ? most : least;
        double below = activity > most ? 0 : Double.NEGATIVE_INFINITY;
        double above = activity > most ? Double.POSITIVE_INFINITY : 0;
        multiplier = last > below && last < above ? last : 0;
        for (int step = 0; step < MAX_STEPS; step++) {
            place(curvatures, costs, point);
            double excess = -target;
            double size = Math.abs(target);
            double rate = 0;
            for (int j = 0; j < row.length; j++) {
                excess += row[j] * point[j];
                size += Math.abs(row[j] * point[j]);
                rate += point[j] > lower[j] && point[j] < upper[j] ? row[j] * row[j] / curvatures[j] : 0;
            }
            below = excess > 0 ? multiplier : below;
            above = excess > 0 ? above : multiplier;
            double next = multiplier + excess / rate;
            if (!(next > below && next < above)) {
                next = Double.isFinite(above - below)
                        ? (below + above) / 2
                        : multiplier + Math.copySign(Math.max(1, 4 * Math.abs(multiplier)), excess);
            }
            boolean stuck = next == below || next == above;
            if (Math.abs(excess) <= PRECISION * size || stuck) {
                return Math.abs(excess) <= Tolerances.roundingError(size) ? Optional.of(point) : Optional.empty();
            }
            multiplier = next;
        }
        return Optional.empty();
    }

    private void place(double[] curvatures, double[] costs, double[] point) {
        for (int j = 0; j < point.length; j++) {
            double cost = row.length == 0 ? costs[j] : costs[j] + multiplier * row[j];
            double best = curvatures[j] > 0 ? -cost / curvatures[j] : cost < 0 ? upper[j] : lower[j];
            point[j] = best < lower[j] ? lower[j] : best > upper[j] ? upper[j] : best;
        }
    }

    /** Returns a limit on what a linear function can fall from a point of the set, by the last multiplier. */
    double gap(double[] gradient, double[] point) {
        double gap = multiplier == 0 ? 0 : multiplier * ((multiplier > 0 ? most : least) - Vectors.dot(row, point));
        for (int j = 0; j < point.length; j++) {
            double cost = row.length == 0 ? gradient[j] : gradient[j] + multiplier * row[j];
            gap += cost * (point[j] - (cost > 0 ? lower[j] : upper[j]));
        }
        return gap;
    }
}
