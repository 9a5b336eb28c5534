package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.Optional;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;

/**
 * Turns a proposal into a bilevel feasible point by solving the follower's own problem. It shares no solve with the
 * searches or the proof, so it can judge the points that they produce. Not safe to share among threads.
 */
public interface Responder {
    /** Returns the responder that fits a problem. */
    static Responder of(Scaling scaling) {
        Problem problem = scaling.problem();
        if (problem.hasIntegerFollower()) {
            return new IntegerResponder(scaling, new IntegerFollower(IntegerFollower.presolve(problem)));
        }
        return problem.derived().copies().isEmpty()
                ? new ContinuousResponder(scaling, problem)
                : new EquilibriumResponder(scaling);
    }

    /**
     * Returns a point with the follower's optimistic response to the leader's values of a proposal, whose integer columns
     * are rounded first. It is empty if the follower has no best response, none was found that satisfies the leader's
     * rows, or the time ran out.
     */
    Optional<FollowerResponse> respond(double[] proposal, Budget budget);

    /** Returns whether the last response is proved to be the leader's favourite among all to the same choices. */
    default boolean wasFavourite() {
        return false;
    }

    /** Returns the problem's columns of a point, rounded where they are integer and moved into their bounds. */
    static double[] rounded(Problem problem, double[] point) {
        LinearProgram program = problem.program();
        double[] values = new double[problem.columnCount()];
        Arrays.setAll(
                values,
                j -> problem.isInteger(j)
                        ? Math.max(
                                        Math.ceil(program.columnLower(j)),
                                        Math.min(Math.floor(program.columnUpper(j)), Math.rint(point[j])))
                                + 0.0
                        : Math.max(program.columnLower(j), Math.min(program.columnUpper(j), point[j])));
        return values;
    }
}
