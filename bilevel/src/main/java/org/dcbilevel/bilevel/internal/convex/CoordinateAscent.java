package org.dcbilevel.bilevel.internal.convex;

import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;

/**
 * Climbs a difference of quadratics on a box, by setting one coordinate after another to its best value. A pass costs a test
 * for each coordinate and a column for each that moves. It ends at a critical point that no single coordinate can leave even by
 * a jump to its other end, which the d.c. algorithm would not see.
 */
final class CoordinateAscent {
    /** The most passes of one climb, which ends one that creeps along a flat ridge. */
    private static final int MAX_PASSES = 10_000;

    /** The share of τ that a pass must gain. What is left to gain is many times the last pass's gain. */
    private static final double PASS_SHARE = 1e-3;

    /** The share of τ that a move must gain, so that rounding does not decide a tie. */
    private static final double MOVE_SHARE = 1e-5;

    private final double[] lower;
    private final double[] upper;
    private final Budget budget;

    CoordinateAscent(double[] lower, double[] upper, Budget budget) {
        this.lower = lower;
        this.upper = upper;
        this.budget = budget;
    }

    CriticalPoint<double[]> climb(QuadraticFunction f, QuadraticFunction g, double[] start, double tolerance) {
        double[] point = new double[lower.length];
        for (int j = 0; j < point.length; j++) {
            point[j] = Math.max(lower[j], Math.min(upper[j], start[j]));
        }
        f.moveTo(point);
        g.moveTo(point);
        for (int pass = 1;
                pass <= MAX_PASSES && pass(f, g, point, MOVE_SHARE * tolerance) > PASS_SHARE * tolerance;
                pass++) {
            if (pass % 16 == 0 && budget.isOutOfTime()) {
                break;
            }
        }
        return new CriticalPoint<>(point, f.value(point) - g.value(point));
    }

    private double pass(QuadraticFunction f, QuadraticFunction g, double[] point, double least) {
        double[] up = f.diagonal();
        double[] down = g.diagonal();
        double total = 0;
        for (int j = 0; j < point.length; j++) {
            double slope = f.slope(j) - g.slope(j);
            double bend = up[j] - down[j];
            double best;
            if (bend < 0) {
                best = point[j] - slope / bend;
                best = best < lower[j] ? lower[j] : best > upper[j] ? upper[j] : best;
            } else {
                best = slope + bend * ((lower[j] + upper[j]) / 2 - point[j]) > 0 ? upper[j] : lower[j];
            }
            double step = best - point[j];
            double gain = step * (slope + bend * step / 2);
            if (gain > least) {
                point[j] = best;
                f.move(j, best);
                g.move(j, best);
                total += gain;
            }
        }
        return total;
    }
}
