package org.dcbilevel.linear;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.solve.Result;
import org.dcbilevel.bilevel.internal.solve.Solver;
import org.dcbilevel.core.RunOptions;

/**
 * Solves linear bilevel problems. Whatever the method, the follower's LP is solved afresh at the leader's values before
 * a point is returned, and only the proof can say optimal, infeasible or unbounded.
 */
public final class BilevelSolver {
    private BilevelSolver() {}

    /** Solves a problem with {@link BilevelMethod#AUTO} and the default options. */
    public static BilevelResult solve(BilevelProblem problem) {
        return solve(problem, BilevelMethod.AUTO, RunOptions.defaults());
    }

    /**
     * Solves a problem. A local search and a node of the proof each count as one unit of work.
     * The listener hears values in the leader's own sense.
     */
    public static BilevelResult solve(BilevelProblem problem, BilevelMethod method, RunOptions options) {
        Problem general = problem.general();
        Solver solver = new Solver(general, options, 0);
        Result result = switch (method) {
            case AUTO -> solver.auto();
            case POPULATION -> solver.population();
            case MULTISTART -> solver.multistart();
            case EXACT -> solver.exact();
        };
        Map<String, Double> variables = new LinkedHashMap<>();
        result.values()
                .ifPresent(values -> IntStream.range(0, values.length)
                        .forEach(j -> variables.put(problem.program().columnName(j), values[j])));
        return new BilevelResult(
                result.status(),
                result.stop(),
                result.values().stream().mapToDouble(general::objectiveAt).findAny(),
                result.bound(),
                result.values().stream()
                        .mapToDouble(general.follower()::valueAt)
                        .findAny(),
                variables,
                result.localSearches(),
                result.nodes(),
                result.seconds());
    }
}
