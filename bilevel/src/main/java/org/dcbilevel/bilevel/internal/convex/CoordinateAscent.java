package org.dcbilevel.bilevel.internal.convex;

import org.dcbilevel.bilevel.internal.calculus.Vectors;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;

/**
 * Climbs a difference of quadratics on a {@link Knapsack}. A coordinate outside the row is set to its best value, which may be a jump
 * to its other end that the d.c. algorithm would not see. Those in the row move in pairs that keep it, the steepest pair first, as
 * in sequential minimal optimisation. A move costs a column of Q, and finding a pair a test of each coordinate.
 */
final class CoordinateAscent {
    /** The most passes of one climb, which ends one that creeps along a flat ridge. */
    private static final int MAX_PASSES = 10_000;

    /** The share of τ that a pass must gain. What is left to gain is many times the last pass's gain. */
    private static final double PASS_SHARE = 1e-3;

    /** The share of τ that a move must gain, so that rounding does not decide a tie. */
    private static final double MOVE_SHARE = 1e-5;

    /** The share of two rates by which they may differ through rounding. */
    private static final double ROUNDING = 1e-11;

    /** Stands in a pair for the slack of the row. */
    private static final int SLACK = -1;

    private final Knapsack set;
    private final double[] lower;
    private final double[] upper;
    private final double[] row;
    private final QuadraticFunction f;
    private final QuadraticFunction g;
    private final Budget budget;

    CoordinateAscent(Knapsack set, QuadraticFunction f, QuadraticFunction g, Budget budget) {
        this.set = set;
        this.f = f;
        this.g = g;
        this.budget = budget;
        lower = set.lower;
        upper = set.upper;
        row = set.row;
    }

    /** Climbs from a point of the set, which it changes. */
    CriticalPoint<double[]> climb(double[] point, double tolerance) {
        f.moveTo(point);
        g.moveTo(point);
        double least = MOVE_SHARE * tolerance;
        for (int pass = 1;
                pass <= MAX_PASSES && pass(point, least) + exchanges(point) > PASS_SHARE * tolerance;
                pass++) {
            if ((pass % 16 == 0 || row.length > 0) && budget.isOutOfTime()) {
                break;
            }
        }
        return new CriticalPoint<>(point, f.value(point) - g.value(point));
    }

    /** Moves up to as many pairs as there are coordinates, and returns the gain. */
    private double exchanges(double[] point) {
        double activity = Vectors.dot(row, point);
        double total = 0;
        for (int count = 0; count < row.length; count++) {
            // The rates of gain for each unit that a coordinate adds to the row. The slack adds to it by letting the
            // others fall.
            double highest = activity > set.least ? 0 : Double.NEGATIVE_INFINITY;
            double lowest = activity < set.most ? 0 : Double.POSITIVE_INFINITY;
            int adds = SLACK;
            int takes = SLACK;
            for (int j = 0; j < row.length; j++) {
                double rate = (f.slope(j) - g.slope(j)) / row[j];
                if (rate > highest && room(j, 1, point) > 0) {
                    highest = rate;
                    adds = j;
                }
                if (rate < lowest && room(j, -1, point) > 0) {
                    lowest = rate;
                    takes = j;
                }
            }
            if (!(highest - lowest > ROUNDING * (Math.abs(highest) + Math.abs(lowest)))) {
                break;
            }
            double bend = bend(adds, adds) + bend(takes, takes) - 2 * bend(adds, takes);
            double room = Math.min(
                    adds == SLACK ? activity - set.least : room(adds, 1, point),
                    takes == SLACK ? set.most - activity : room(takes, -1, point));
            double step = bend < 0 ? Math.min(room, (lowest - highest) / bend) : room;
            activity += shift(adds, step, point) + shift(takes, -step, point);
            total += step * (highest - lowest + bend * step / 2);
        }
        return total;
    }

    /** Returns how much a coordinate can add to the row, or take from it. */
    private double room(int j, int sign, double[] point) {
        return Math.abs(row[j]) * (sign * row[j] > 0 ? upper[j] - point[j] : point[j] - lower[j]);
    }

    private double bend(int i, int j) {
        return i == SLACK || j == SLACK ? 0 : (f.entry(i, j) - g.entry(i, j)) / (row[i] * row[j]);
    }

    /** Lets a coordinate add to the row, and returns how much. One that uses up its room lands exactly on its bound. */
    private double shift(int j, double amount, double[] point) {
        if (j == SLACK) {
            return 0;
        }
        boolean toBound = Math.abs(amount) >= room(j, amount > 0 ? 1 : -1, point);
        double moved = Math.max(lower[j], Math.min(upper[j], point[j] + amount / row[j]));
        point[j] = toBound ? (amount * row[j] > 0 ? upper[j] : lower[j]) : moved;
        f.move(j, point[j]);
        g.move(j, point[j]);
        return amount;
    }

    private double pass(double[] point, double least) {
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
            if (gain > least && (row.length == 0 || row[j] == 0)) {
                point[j] = best;
                f.move(j, best);
                g.move(j, best);
                total += gain;
            }
        }
        return total;
    }
}
