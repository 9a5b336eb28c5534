package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The {@link Responder} for a continuous follower. After the follower's own solve, a second one picks the leader's
 * favourite on the optimal face: there every constraint with a multiplier stays tight, and Hy stays as it is. A row that
 * limits the follower's cost instead would let the leader spend that row's tolerance. A nonconcave objective is replaced
 * by a concave one below it that is exact at the proposal.
 */
final class ContinuousResponder implements Responder {
    /** A Hessian that stays convex when its diagonal loses this share leaves the follower no choice. */
    private static final double DEFINITE = 1e-8;

    private final Scaling scaling;
    private final Problem problem;
    private final LinearProgram program;
    private final ContinuousFollower follower;
    private final List<Problem.Block> blocks;

    /** The columns that the second solve may change. */
    private final BitSet open = new BitSet();

    private final QuadraticForm settledTerms;
    private final ConcaveSplit openTerms;

    /** The program, and after its rows those of the Hessian where it is singular. */
    private final LinearProgram face;

    private final Substitution choices;
    private final ConvexSolver leader;

    /** Takes the scaled problem, or a relaxation of it in which the leader sets the follower's integer columns. */
    ContinuousResponder(Scaling scaling, Problem problem) {
        this.scaling = scaling;
        this.problem = problem;
        program = problem.program();
        follower = new ContinuousFollower(problem);
        blocks = problem.blocks();
        Arrays.stream(problem.followerColumns()).forEach(open::set);
        LinearProgram.Builder builder = program.toBuilder();
        for (QuadraticForm component : problem.followerHessian().components()) {
            if (component
                    .withValues(entry -> entry.value() * (entry.row() == entry.column() ? 1 - DEFINITE : 1))
                    .isConvex()) {
                Arrays.stream(component.columns()).forEach(open::clear);
            } else {
                addRows(component, builder);
            }
        }
        Predicate<QuadraticEntry> isOpen = entry -> open.get(entry.row()) && open.get(entry.column());
        settledTerms = problem.quadratic().filter(isOpen.negate());
        openTerms = ConcaveSplit.of(problem.quadratic().filter(isOpen));
        face = builder.build();
        choices = new Substitution(face, problem::isInteger);
        leader = openTerms.concave().solver(choices.program());
    }

    private static void addRows(QuadraticForm hessian, LinearProgram.Builder builder) {
        int[] columns = hessian.columns();
        int first = builder.rowCount();
        Arrays.stream(columns).forEach(j -> builder.addRow(0, 0));
        for (QuadraticEntry entry : hessian.entries()) {
            builder.addCoefficient(first + Arrays.binarySearch(columns, entry.row()), entry.column(), entry.value());
            if (entry.row() != entry.column()) {
                builder.addCoefficient(
                        first + Arrays.binarySearch(columns, entry.column()), entry.row(), entry.value());
            }
        }
    }

    @Override
    public Optional<Response> respond(double[] proposal, Budget budget) {
        double[] point = Responder.rounded(problem, proposal);
        if (!follower.solve(point, budget)) {
            return Optional.empty();
        }
        double[] best = Responder.rounded(problem, follower.values());
        return Stream.concat(favourite(point, best, budget).stream(), Stream.of(best))
                .filter(values -> scaling.isFeasible(values) && Regret.isNone(problem, blocks, values, best))
                .findFirst()
                .map(values -> new Response(
                        values, problem.objectiveAt(values), follower.multipliers(), follower.reducedCosts()));
    }

    private Optional<double[]> favourite(double[] proposal, double[] best, Budget budget) {
        if (open.isEmpty()) {
            return Optional.empty();
        }
        choices.apply(best, leader);
        double[] costs = openTerms.costsAt(program, proposal);
        settledTerms.addGradient(best, costs);
        for (int j = 0; j < costs.length; j++) {
            leader.setCost(j, open.get(j) ? costs[j] : 0);
            Slack lower = Slack.columnLower(j);
            Slack upper = Slack.columnUpper(j);
            leader.setColumnBounds(
                    j, open.get(j) ? held(lower, upper) : best[j], open.get(j) ? held(upper, lower) : best[j]);
        }
        for (int i : problem.followerRows()) {
            choices.setRowBounds(
                    leader,
                    i,
                    held(Slack.rowLower(i), Slack.rowUpper(i)),
                    held(Slack.rowUpper(i), Slack.rowLower(i)),
                    best);
        }
        for (int i = program.rowCount(); i < face.rowCount(); i++) {
            double activity = face.row(i).dot(best);
            leader.setRowBounds(i, activity, activity);
        }
        LpStatus status = leader.solve(budget);
        // Rounding alone can make so thin a face look empty, so the last point gets its check whatever the verdict.
        return status == LpStatus.STOPPED ? Optional.empty() : Optional.of(Responder.rounded(problem, leader.values()));
    }

    /** Returns what becomes of a bound: a multiplier that presses against the opposite bound pulls it over there. */
    private double held(Slack side, Slack opposite) {
        return (follower.presses(opposite) ? opposite : side).bound(program);
    }
}
