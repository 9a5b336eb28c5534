package org.dcbilevel.bilevel.internal.convex;

import java.util.Arrays;
import java.util.Optional;
import org.dcbilevel.bilevel.internal.calculus.Vectors;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;

/**
 * The spectral projected gradient method (Birgin, Martínez and Raydan, 2000), for a smooth convex function on a {@link Knapsack}.
 * It keeps its step length from one solve to the next, and ends when the tangent proves the accuracy.
 */
final class ProjectedGradient {
    private static final int MAX_STEPS = 2000;
    private static final int MAX_HALVINGS = 30;

    /** A step may end above the last value, but not above the highest of so many. */
    private static final int MEMORY = 10;

    /** The share of the tangent's promise that a step must keep. */
    private static final double SUFFICIENT = 1e-4;

    /** The steps without a lower value after which it is taken to be stuck, as at a kink. */
    private static final int PATIENCE = 30;

    /** The longest step, in widths of the box. Past it a projection loses its digits. */
    private static final double LONGEST = 1e3;

    private final Knapsack set;
    private final double[] widths;
    private final Budget budget;
    private double length = Double.POSITIVE_INFINITY;
    private boolean solved;

    ProjectedGradient(Knapsack set, double[] widths, Budget budget) {
        this.set = set;
        this.widths = widths;
        this.budget = budget;
    }

    /** Returns the lowest point that it finds of g less a slope, from a point of the set. */
    double[] minimise(ConvexFunction<double[]> g, double[] slope, double[] start, double accuracy) {
        double[] point = start;
        double[] best = start;
        double least = g.value(point) - Vectors.dot(slope, point);
        double[] recent = new double[MEMORY];
        Arrays.fill(recent, least);
        double[] gradient = ConvexSet.gradient(g, slope, point);
        solved = false;
        for (int step = 0, idle = 0; step < MAX_STEPS && idle < PATIENCE && !budget.isOutOfTime(); step++, idle++) {
            double[] target = project(point, gradient).orElse(point);
            if (set.gap(gradient, point) <= accuracy) {
                solved = true;
                break;
            }
            double promise = Vectors.dot(gradient, target) - Vectors.dot(gradient, point);
            double ceiling = Arrays.stream(recent).max().orElseThrow();
            double value = g.value(target) - Vectors.dot(slope, target);
            for (int halving = 0; halving < MAX_HALVINGS && !(value <= ceiling + SUFFICIENT * promise); halving++) {
                promise /= 2;
                for (int j = 0; j < target.length; j++) {
                    target[j] = (target[j] + point[j]) / 2;
                }
                value = g.value(target) - Vectors.dot(slope, target);
            }
            if (!(promise < 0 && value <= ceiling)) {
                break;
            }
            double[] next = ConvexSet.gradient(g, slope, target);
            length = spectralLength(point, target, gradient, next);
            point = target;
            gradient = next;
            recent[step % MEMORY] = value;
            if (value < least) {
                idle = least - value > SUFFICIENT * accuracy ? 0 : idle;
                least = value;
                best = point;
            }
        }
        length = solved ? length : Double.POSITIVE_INFINITY;
        return best;
    }

    /** Returns whether the last point was proved to be within the accuracy. */
    boolean wasSolved() {
        return solved;
    }

    private Optional<double[]> project(double[] point, double[] gradient) {
        double steepest = 0;
        for (int j = 0; j < point.length; j++) {
            steepest = Math.max(steepest, Math.abs(gradient[j]) * widths[j]);
        }
        double step = Math.min(length, steepest > 0 ? LONGEST / steepest : 1);
        double[] curvatures = new double[point.length];
        double[] costs = new double[point.length];
        for (int j = 0; j < point.length; j++) {
            curvatures[j] = 1 / (step * widths[j] * widths[j]);
            costs[j] = gradient[j] - curvatures[j] * point[j];
        }
        return set.minimise(curvatures, costs);
    }

    /** Returns the inverse of the curvature along the last step (Barzilai and Borwein, 1988). */
    private double spectralLength(double[] from, double[] to, double[] gradient, double[] next) {
        double squares = 0;
        double bend = 0;
        for (int j = 0; j < from.length; j++) {
            double step = to[j] - from[j];
            squares += step * step / (widths[j] * widths[j]);
            bend += step * (next[j] - gradient[j]);
        }
        return bend > 0 ? squares / bend : Double.POSITIVE_INFINITY;
    }
}
