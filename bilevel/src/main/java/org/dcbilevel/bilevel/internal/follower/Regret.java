package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.List;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;

/** Compares the follower's cost at a point with its cost at a best response to the same values of the leader. */
public final class Regret {
    /** The rounding of a sum, relative to its largest term. */
    private static final double ROUNDING = 1e-12;

    /** A computed value nearer to 0 still has the rounding of one of this size. */
    private static final double LEAST_VALUE = 1e-3;

    private Regret() {}

    /**
     * Returns whether no block of a scaled problem costs more than the allowed error above its best. The error is that
     * of the terms that differ, so a large cost that both points share hides nothing.
     */
    public static boolean isNone(Problem problem, List<Problem.Block> blocks, double[] point, double[] best) {
        double[] middle = new double[problem.columnCount()];
        Arrays.setAll(middle, j -> (point[j] + best[j]) / 2);
        // The slope at the middle gives the difference of a quadratic exactly.
        double[] slopes = problem.follower().costs().clone();
        double[] sizes = Arrays.stream(slopes).map(Math::abs).toArray();
        problem.follower().quadratic().addGradient(middle, slopes);
        for (QuadraticEntry entry : problem.follower().quadratic().entries()) {
            sizes[entry.row()] =
                    Math.max(sizes[entry.row()], Math.abs(entry.value()) * sizeOf(entry.column(), problem, middle));
            sizes[entry.column()] =
                    Math.max(sizes[entry.column()], Math.abs(entry.value()) * sizeOf(entry.row(), problem, middle));
        }
        for (Problem.Block block : blocks) {
            double regret = 0;
            double allowed = 0;
            for (int j : block.columns()) {
                double change = point[j] - best[j];
                regret += slopes[j] * change;
                allowed += sizes[j]
                        * (problem.isInteger(j) ? ROUNDING * Math.abs(change) : excused(Math.abs(change), middle[j]));
            }
            if (!(regret <= allowed)) {
                return false;
            }
        }
        return true;
    }

    /** Returns how much of a continuous column's change may be the solver's error. */
    private static double excused(double change, double value) {
        return Math.min(change, Tolerances.roundingError(Math.max(1, change)) + ROUNDING * Math.abs(value))
                + Math.ulp(value);
    }

    private static double sizeOf(int column, Problem problem, double[] point) {
        return Math.max(Math.abs(point[column]), problem.isInteger(column) || point[column] == 0 ? 0 : LEAST_VALUE);
    }
}
