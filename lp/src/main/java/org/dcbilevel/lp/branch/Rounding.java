package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.RowCheck;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * Makes a solution of a mixed-integer program from a point of its relaxation: it rounds the integer columns, fits the others
 * to them, and checks the rows. For one thread.
 */
final class Rounding {
    private final LinearProgram program;
    private final QuadraticForm quadratic;
    private final BitSet integers;
    private @Nullable Completion completion;

    /** The program in its continuous columns. */
    private record Completion(Substitution rounded, ConvexSolver solver) {}

    Rounding(LinearProgram program, QuadraticForm quadratic, BitSet integers) {
        this.program = program;
        this.quadratic = quadratic;
        this.integers = integers;
    }

    /** Returns a checked solution near a point, if the rounding finds one. */
    Optional<double[]> round(double[] point, Budget budget) {
        double[] solution = point.clone();
        boolean moved = false;
        for (int j = integers.nextSetBit(0); j >= 0; j = integers.nextSetBit(j + 1)) {
            solution[j] = Math.rint(point[j]) + 0.0;
            if (Math.abs(solution[j] - point[j]) > Splitter.VIOLATION) {
                solution[j] = rounded(j, point[j]) + 0.0;
            }
            moved |= solution[j] != point[j];
        }
        boolean mixed = integers.cardinality() < point.length;
        if (!(mixed && moved) && satisfies(solution)) {
            return Optional.of(solution);
        }
        if (mixed) {
            complete(solution, budget);
        }
        return mixed && satisfies(solution) ? Optional.of(solution) : Optional.empty();
    }

    /** Rounds in the direction that fewer rows oppose, and else to the nearest. */
    private double rounded(int column, double value) {
        SparseVector entries = program.column(column);
        int downwards = 0;
        for (int k = 0; k < entries.size(); k++) {
            int sides = (Double.isFinite(program.rowUpper(entries.index(k))) ? 1 : 0)
                    - (Double.isFinite(program.rowLower(entries.index(k))) ? 1 : 0);
            downwards += entries.value(k) > 0 ? sides : -sides;
        }
        return downwards == 0 ? Math.rint(value) : downwards > 0 ? Math.floor(value) : Math.ceil(value);
    }

    /** Fits the continuous columns to the rounded ones, since a large coefficient can magnify the rounding. */
    private void complete(double[] solution, Budget budget) {
        if (completion == null) {
            Substitution rounded = new Substitution(program, integers::get);
            completion = new Completion(rounded, quadratic.solver(rounded.program()));
        }
        ConvexSolver solver = completion.solver();
        completion.rounded().apply(solution, solver);
        if (solver.solve(budget) == LpStatus.OPTIMAL) {
            Arrays.setAll(solution, j -> integers.get(j) ? solution[j] : solver.value(j));
        }
    }

    /** Moves the point into its bounds, and checks the rows. */
    private boolean satisfies(double[] point) {
        for (int j = 0; j < point.length; j++) {
            point[j] = Math.max(program.columnLower(j), Math.min(program.columnUpper(j), point[j]));
            if (integers.get(j) && point[j] != Math.rint(point[j])) {
                return false;
            }
        }
        IntPredicate isWhole = integers::get;
        for (int i = 0; i < program.rowCount(); i++) {
            if (!RowCheck.holds(program, i, point, isWhole, 0)
                    && !RowCheck.holds(program, i, point, isWhole, RowCheck.leastError(program.row(i), isWhole))) {
                return false;
            }
        }
        return true;
    }
}
