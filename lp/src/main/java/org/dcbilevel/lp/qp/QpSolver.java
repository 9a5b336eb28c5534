package org.dcbilevel.lp.qp;

import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.internal.simplex.Arguments;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Solves a convex quadratic program, again and again under changing costs. Whatever method finds a point, it is called
 * optimal only after its {@link KktResiduals} were computed from the original data. Not safe to share among threads.
 */
public final class QpSolver {
    /** The gap that {@link #solve(QuadraticProgram, Budget)} aims for. */
    public static final double FULL_ACCURACY = 1e-9;

    private static final Logger LOG = LoggerFactory.getLogger(QpSolver.class);

    private final QuadraticProgram program;
    private final QpMethod method;
    private final double[] costs;
    private final Optional<QpEngine> library;
    private final Optional<QpEngine> interiorPoint;
    private QpCounts counts = QpCounts.NONE;

    /**
     * Loads a program, to be solved by this method where it can.
     *
     * @throws IllegalStateException if the method needs a library that is not on the class path
     */
    public QpSolver(QuadraticProgram program, QpMethod method) {
        if (method == QpMethod.JOPTIMIZER) {
            requireJOptimizer();
        }
        this.program = program;
        this.method = method;
        LinearProgram linear = program.linear();
        costs = IntStream.range(0, linear.columnCount())
                .mapToDouble(linear::cost)
                .toArray();
        Optional<ReducedProgram> reduced =
                boundsCross(linear) ? Optional.empty() : Optional.of(new ReducedProgram(program));
        library = reduced.filter(small -> method == QpMethod.JOPTIMIZER && small.size() <= JOptimizerEngine.MAX_SIZE)
                .map(small -> new JOptimizerEngine(program, small));
        interiorPoint = reduced.map(InteriorPointEngine::new);
    }

    /**
     * Solves a program once by the interior-point method, within the time of a budget. If that fails, or the numbers
     * lie so far apart that small residuals prove little, a small program is solved again in 100 digits, and a large
     * one is searched for a proof that it has no optimum. Past a ratio of 1e9, its point is only called feasible.
     */
    public static QpResult solve(QuadraticProgram program, Budget budget) {
        QpSolver solver = new QpSolver(program, QpMethod.INTERIOR_POINT);
        QpResult result = solver.solve(FULL_ACCURACY, budget);
        boolean doubted = result.status() == Status.OPTIMAL
                ? program.magnitudes().areWide()
                : result.status() == Status.UNKNOWN && result.stop() == StopReason.FINISHED;
        if (!doubted) {
            return result;
        }
        Optional<QpSolution> exact =
                DecimalKkt.solve(program, new KktCheck(program, solver.costs, FULL_ACCURACY), budget);
        Status status = exact.isPresent()
                ? Status.OPTIMAL
                : result.status() == Status.OPTIMAL ? NoOptimumProof.of(program, solver.costs, budget) : Status.UNKNOWN;
        if (status == Status.UNKNOWN
                && result.status() == Status.OPTIMAL
                && program.magnitudes().areVeryWide()) {
            return new QpResult(
                    Status.FEASIBLE, result.stop(), result.solution(), result.method(), result.iterations());
        }
        return status == Status.UNKNOWN
                ? result
                : new QpResult(status, StopReason.FINISHED, exact, result.method(), result.iterations());
    }

    /** Replaces a column's coefficient in the linear part of the objective. */
    public void setCost(int column, double cost) {
        costs[Arguments.index("column", column, costs.length)] = Arguments.finite("cost", cost);
    }

    /**
     * Solves within the time of a budget. No work is charged to the budget.
     *
     * @param accuracy the gap to reach, in the objective's units. Where rounding prevents that, a gap of up to
     *     1e-7·max(1, |objective|) is accepted
     */
    public QpResult solve(double accuracy, Budget budget) {
        if (!(accuracy > 0 && Double.isFinite(accuracy))) {
            throw new IllegalArgumentException("accuracy must be positive and finite: " + accuracy);
        }
        KktCheck check = new KktCheck(program, costs, accuracy);
        library.ifPresent(engine -> engine.solve(check, budget));
        QpMethod last = method;
        if (!check.isSatisfied()) {
            last = QpMethod.INTERIOR_POINT;
            interiorPoint.ifPresent(engine -> engine.solve(check, budget));
        }
        Optional<QpSolution> solution = check.accepted();
        Status status = solution.isPresent()
                ? Status.OPTIMAL
                : budget.isOutOfTime() ? Status.UNKNOWN : NoOptimumProof.of(program, costs, budget);
        if (status == Status.UNKNOWN && budget.isOutOfTime()) {
            return new QpResult(status, budget.stopReason(), solution, last, check.iterations());
        }
        counts = counts.plus(new QpCounts(1, last == method ? 0 : 1, solution.isPresent() ? 0 : 1));
        if (last != method) {
            LOG.debug("QP {} fell back to the interior-point method: {}", counts.programs(), status);
        }
        return new QpResult(status, StopReason.FINISHED, solution, last, check.iterations());
    }

    /** Returns what became of the solves so far. */
    public QpCounts counts() {
        return counts;
    }

    private static void requireJOptimizer() {
        try {
            Class.forName("com.joptimizer.optimizers.JOptimizer", false, QpSolver.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(
                    "the QP method joptimizer, which the paper's preset uses, needs com.joptimizer:joptimizer:5.0.0 on the"
                            + " class path; add that dependency, or choose QpMethod.INTERIOR_POINT",
                    e);
        }
    }

    private static boolean boundsCross(LinearProgram linear) {
        return IntStream.range(0, linear.columnCount()).anyMatch(j -> linear.columnLower(j) > linear.columnUpper(j))
                || IntStream.range(0, linear.rowCount()).anyMatch(i -> linear.rowLower(i) > linear.rowUpper(i));
    }
}
