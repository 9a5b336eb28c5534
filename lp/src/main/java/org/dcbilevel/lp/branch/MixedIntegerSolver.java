package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.RowCheck;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * Solves a mixed-integer program with a linear or convex quadratic objective by {@link BranchAndCut}. A solution has
 * whole numbers in its integer columns, and its rows are checked after that rounding. There is no presolve and there are
 * no general cuts, so it suits programs of tens of integer columns, not thousands.
 */
public final class MixedIntegerSolver {
    private final LinearProgram program;
    private final QuadraticForm quadratic;
    private final List<Integer> integers;
    private final Run run;
    private final Incumbent<double[]> incumbent;
    private final BitSet whole = new BitSet();
    private @Nullable Completion completion;

    /** The program in its continuous columns. */
    private record Completion(Substitution rounded, ConvexSolver solver) {}

    /**
     * The answer, in the program's own sense.
     *
     * @param status what is known
     * @param stop why the solve ended
     * @param objective the objective of the solution
     * @param bound a proved limit on the optimum, if there is a finite one
     * @param values the solution, if the status is optimal or feasible; the array is the caller's
     * @param nodes the nodes that were solved
     * @param iterations the simplex or active-set iterations of those
     */
    public record Result(
            Status status,
            StopReason stop,
            OptionalDouble objective,
            OptionalDouble bound,
            Optional<double[]> values,
            long nodes,
            long iterations) {}

    private MixedIntegerSolver(LinearProgram program, QuadraticForm quadratic, List<Integer> integers, Budget budget) {
        this.program = program;
        this.quadratic = quadratic;
        this.integers = integers;
        integers.forEach(whole::set);
        this.run = Run.start(RunOptions.defaults()).silentPhase(budget);
        this.incumbent = new Incumbent<>(run);
    }

    /**
     * Solves a program with a quadratic form added to its objective. Each node counts as one unit of work.
     *
     * @throws IllegalArgumentException if the objective is not convex (not concave, if it is maximised)
     */
    public static Result solve(
            LinearProgram program, QuadraticForm quadratic, List<Integer> integers, TreeLimits limits, Budget budget) {
        double sign = -program.sense().sign();
        LinearProgram.Builder maximised =
                program.toBuilder().sense(Sense.MAXIMIZE).constant(sign * program.constant());
        for (int j = 0; j < program.columnCount(); j++) {
            maximised.setCost(j, sign * program.cost(j));
        }
        if (!quadratic.times(-sign).isConvex()) {
            throw new IllegalArgumentException("the quadratic objective is "
                    + (sign < 0 ? "minimised but is not convex" : "maximised but is not concave"));
        }
        MixedIntegerSolver solver = new MixedIntegerSolver(maximised.build(), quadratic.times(sign), integers, budget);
        BranchAndCut nodes = BranchAndCut.builder(solver.program, solver::verify)
                .quadratic(solver.quadratic)
                .integers(integers)
                .build(budget);
        Proof proof = new BranchAndBound<>(nodes, limits).explore(solver.run);
        return new Result(
                proof.status(),
                proof.stop(),
                finite(sign * proof.value()),
                finite(sign * proof.bound()),
                solver.incumbent.solution().filter(any -> Double.isFinite(proof.value())),
                proof.nodes(),
                nodes.iterations());
    }

    private static OptionalDouble finite(double value) {
        return Double.isFinite(value) ? OptionalDouble.of(value + 0.0) : OptionalDouble.empty();
    }

    private OptionalDouble verify(double[] point) {
        double[] solution = point.clone();
        integers.forEach(j -> solution[j] = Math.rint(point[j]) + 0.0);
        if (integers.size() < point.length && !(Arrays.equals(solution, point) && satisfies(solution))) {
            complete(solution);
        }
        if (!satisfies(solution)) {
            integers.forEach(j -> solution[j] = Math.floor(point[j] + Splitter.VIOLATION) + 0.0);
            if (!satisfies(solution)) {
                return OptionalDouble.empty();
            }
        }
        double value = program.objectiveAt(solution) + quadratic.valueAt(solution);
        incumbent.offer(solution, value);
        return OptionalDouble.of(value);
    }

    /** Fits the continuous columns to the rounded ones, since a large coefficient can magnify the rounding. */
    private void complete(double[] solution) {
        if (completion == null) {
            Substitution rounded = new Substitution(program, whole::get);
            completion = new Completion(rounded, quadratic.solver(rounded.program()));
        }
        ConvexSolver solver = completion.solver();
        completion.rounded().apply(solution, solver);
        LpStatus status = solver.solve(run.budget());
        if (status == LpStatus.OPTIMAL) {
            Arrays.setAll(solution, solver::value);
            integers.forEach(j -> solution[j] = solver.columnLower(j));
        }
    }

    /** Returns the error that a row may have however small its terms are. */
    private static double leastError(SparseVector row) {
        double unit = Double.POSITIVE_INFINITY;
        for (int k = 0; k < row.size(); k++) {
            unit = Math.min(unit, Math.abs(row.value(k)));
        }
        return row.size() == 0 ? 0 : Tolerances.roundingError(unit);
    }

    /** Moves the point into its bounds, and checks the rows. */
    private boolean satisfies(double[] point) {
        Arrays.setAll(point, j -> Math.max(program.columnLower(j), Math.min(program.columnUpper(j), point[j])));
        for (int i = 0; i < program.rowCount(); i++) {
            if (!RowCheck.holds(program, i, point, whole::get, leastError(program.row(i)))) {
                return false;
            }
        }
        return integers.stream().allMatch(j -> point[j] == Math.rint(point[j]));
    }
}
