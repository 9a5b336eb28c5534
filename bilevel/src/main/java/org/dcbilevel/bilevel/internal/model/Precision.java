package org.dcbilevel.bilevel.internal.model;

import java.util.Arrays;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;

/**
 * Refuses a problem whose follower cannot be judged in doubles: one in which the numbers of a row, or the costs of a block of
 * the follower, lie too far apart in the user's units and in those of {@link Scaling} alike.
 */
final class Precision {
    /** Past this ratio, the tolerance on the large number's term can hide the whole of the small one's. */
    private static final double WIDEST = 1e10;

    /** An integer column's term has no tolerance, so a big-M may be this much larger again. */
    private static final double WHOLE_BONUS = 10;

    /** A number below this, and below this share of its line's largest, is the rounding of a computed zero. */
    private static final double NOISE = 1e-12;

    private Precision() {}

    /** Throws {@link IllegalArgumentException}, with the two numbers, if they lie too far apart. */
    static void require(Problem stated, Problem scaled) {
        LinearProgram program = stated.program();
        for (int i = 0; i < program.rowCount(); i++) {
            SparseVector row = program.row(i);
            require(
                    "the row '" + program.rowName(i) + "'",
                    row.indices(),
                    row.values(),
                    scaled.program().row(i).values(),
                    stated);
        }
        for (Problem.Block block : stated.blocks()) {
            int[] columns = block.columns().stream().mapToInt(Integer::intValue).toArray();
            require("the follower's objective", columns, costs(stated, columns), costs(scaled, columns), stated);
        }
    }

    private static double[] costs(Problem problem, int[] columns) {
        return Arrays.stream(columns)
                .mapToDouble(j -> problem.follower().costs()[j])
                .toArray();
    }

    private static void require(String line, int[] columns, double[] stated, double[] scaled, Problem problem) {
        int[] ends = ends(columns, stated, stated, problem);
        if (ends.length > 0 && ends(columns, scaled, stated, problem).length > 0) {
            LinearProgram program = problem.program();
            throw new IllegalArgumentException(
                    "the coefficients of " + line + " lie too far apart for a safe answer, from "
                            + stated[ends[0]] + " for '" + program.columnName(columns[ends[0]]) + "' to "
                            + stated[ends[1]] + " for '"
                            + program.columnName(columns[ends[1]])
                            + "'; the limit is a factor of 1e10, or 1e11 for a big-M on an integer variable");
        }
    }

    /** Returns the places of the smallest and the largest number if they are too far apart, and else none. */
    private static int[] ends(int[] columns, double[] numbers, double[] stated, Problem problem) {
        int largest = 0;
        double top = 0;
        for (int k = 0; k < numbers.length; k++) {
            double size = Math.abs(numbers[k]) / (problem.isInteger(columns[k]) ? WHOLE_BONUS : 1);
            largest = size > top ? k : largest;
            top = Math.max(top, size);
        }
        for (int k = 0; k < numbers.length; k++) {
            boolean counts = Math.abs(stated[k]) > NOISE * Math.min(1, Math.abs(stated[largest]));
            if (counts && Tolerances.improves(top, WIDEST * Math.abs(numbers[k]))) {
                return new int[] {k, largest};
            }
        }
        return new int[0];
    }
}
