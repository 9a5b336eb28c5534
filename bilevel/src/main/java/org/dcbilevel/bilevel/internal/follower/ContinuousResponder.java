package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;

/**
 * The {@link Responder} for a continuous follower. After the follower's own solve, a second one picks the leader's
 * favourite on the {@link OptimalFace}. In a game, each follower replies to the proposal's copies of the others' columns.
 */
final class ContinuousResponder implements Responder {
    private final Scaling scaling;
    private final Problem problem;
    private final ContinuousFollower follower;
    private final List<Problem.Block> blocks;
    private final OptimalFace face;
    private boolean exact;

    /** Takes the scaled problem, or a relaxation of it in which the leader sets the follower's integer columns. */
    ContinuousResponder(Scaling scaling, Problem problem) {
        this.scaling = scaling;
        this.problem = problem;
        follower = new ContinuousFollower(problem);
        blocks = problem.blocks();
        face = new OptimalFace(problem, follower);
    }

    @Override
    public Optional<FollowerResponse> respond(double[] proposal, Budget budget) {
        exact = false;
        if (!follower.solve(Responder.rounded(problem, proposal), budget)) {
            return Optional.empty();
        }
        FollowerResponse own = follower.response();
        FollowerResponse favourite = face.favourite(proposal, own, budget);
        if (scaling.isFeasible(favourite.values())
                && (Arrays.equals(favourite.values(), own.values())
                        || Regret.isNone(problem, blocks, favourite.values(), own.values()))) {
            exact = face.wasExact();
            return Optional.of(favourite);
        }
        return Optional.of(own).filter(response -> scaling.isFeasible(response.values()));
    }

    @Override
    public boolean wasFavourite() {
        return exact;
    }

    ContinuousFollower follower() {
        return follower;
    }
}
