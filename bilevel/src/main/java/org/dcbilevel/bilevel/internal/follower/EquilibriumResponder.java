package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.branch.Slack;

/**
 * The {@link Responder} for continuous followers who play Nash. A point counts if each follower's best reply to the others
 * is its part of that point. If a proposal is none, the followers take turns, and the constraints that then bind are
 * imposed on the KKT conditions, whose solution is an equilibrium. That may miss one, and the proof does not rest on it.
 */
final class EquilibriumResponder implements Responder {
    /** The most rounds of turns between two guesses. They double from one. */
    private static final int MAX_ROUNDS = 64;

    private final Problem problem;
    private final ContinuousResponder replies;
    private final KktModel model;
    private final SimplexSolver piece;

    EquilibriumResponder(Scaling scaling) {
        problem = scaling.problem();
        replies = new ContinuousResponder(scaling, problem);
        model = new KktModel(problem);
        piece = new SimplexSolver(model.program());
    }

    @Override
    public Optional<FollowerResponse> respond(double[] proposal, Budget budget) {
        Optional<FollowerResponse> found = replies.respond(proposal, budget);
        double[] point = Responder.rounded(problem, proposal);
        ContinuousFollower follower = replies.follower();
        for (int rounds = 1; found.isEmpty() && rounds <= MAX_ROUNDS && !budget.isOutOfTime(); rounds *= 2) {
            double[] before = point.clone();
            follower.takeTurns(point, rounds, budget);
            if (follower.solve(point, budget) && solvePiece(point, follower, budget)) {
                found = replies.respond(piece.values(), budget);
            }
            if (Arrays.equals(before, point)) {
                break;
            }
        }
        return found;
    }

    private boolean solvePiece(double[] point, ContinuousFollower follower, Budget budget) {
        LinearProgram program = model.program();
        double[] costs = IntStream.range(0, program.columnCount())
                .mapToDouble(program::cost)
                .toArray();
        model.quadratic().addGradient(Arrays.copyOf(point, costs.length), costs);
        for (int j = 0; j < costs.length; j++) {
            boolean chosen = j < point.length && problem.isChoice(j);
            piece.setColumnBounds(
                    j, chosen ? point[j] : program.columnLower(j), chosen ? point[j] : program.columnUpper(j));
            piece.setCost(j, costs[j]);
        }
        Arrays.stream(problem.followerRows())
                .forEach(i -> piece.setRowBounds(i, program.rowLower(i), program.rowUpper(i)));
        for (int k = 0; k < model.sides().size(); k++) {
            Slack side = model.sides().get(k);
            double bound = side.bound(program);
            if (!follower.isBinding(side)) {
                piece.setColumnBounds(model.multiplierColumn(k), 0, 0);
            } else if (side.ofRow()) {
                piece.setRowBounds(side.index(), bound, bound);
            } else {
                piece.setColumnBounds(side.index(), bound, bound);
            }
        }
        LpStatus status = piece.solve(budget);
        return status == LpStatus.OPTIMAL || status == LpStatus.UNBOUNDED;
    }
}
