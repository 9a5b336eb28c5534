package org.dcbilevel.bilevel.internal.level;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.dcbilevel.bilevel.internal.follower.ContinuousFollower;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.branch.Slack;

/**
 * Clears the duality gap of a critical point: it sets one member of each pair to zero, and maximises F on that face. No
 * finite μ does this where a slack and its multiplier are both zero at the optimum, as their product is flat there.
 */
final class FaceSearch {
    /** The most tangents of the convex part of F, which can creep towards an interior optimum for ever. */
    private static final int MAX_TANGENTS = 200;

    private final KktModel model;
    private final ConcaveSplit objective;
    private final PenalisedGap gap;
    private final ConvexSolver solver;
    private final ContinuousFollower follower;
    private final Budget budget;

    FaceSearch(KktModel model, ConcaveSplit objective, PenalisedGap gap, Budget budget) {
        this.model = model;
        this.objective = objective;
        this.gap = gap;
        this.budget = budget;
        solver = objective.concave().solver(model.program());
        follower = new ContinuousFollower(model.problem());
    }

    /** Returns the best points of two faces: that of each pair's smaller member, and that of the follower's response. */
    List<double[]> near(double[] point) {
        List<double[]> points = new ArrayList<>();
        bestOnFace(point, i -> gap.slack(i, point) < gap.multiplier(i, point)).ifPresent(points::add);
        if (follower.solve(point, budget)) {
            bestOnFace(point, i -> follower.isBinding(model.sides().get(i))).ifPresent(points::add);
        }
        return points;
    }

    private Optional<double[]> bestOnFace(double[] start, IntPredicate isTight) {
        restrict(isTight);
        Optional<double[]> best = Optional.empty();
        double value = Double.NEGATIVE_INFINITY;
        for (int solves = objective.convex().isZero() ? 1 : MAX_TANGENTS; solves > 0; solves--) {
            double[] costs = objective.costsAt(model.program(), best.orElse(start));
            for (int j = 0; j < costs.length; j++) {
                solver.setCost(j, costs[j]);
            }
            if (solver.solve(budget) != LpStatus.OPTIMAL
                    || !Tolerances.improves(model.objectiveAt(solver.values()), value)) {
                break;
            }
            best = Optional.of(solver.values());
            value = model.objectiveAt(best.get());
        }
        return best;
    }

    private void restrict(IntPredicate isTight) {
        LinearProgram program = model.program();
        List<Slack> sides = model.sides();
        for (Slack side : sides) {
            setBounds(
                    side,
                    new Slack(side.ofRow(), side.index(), false).bound(program),
                    new Slack(side.ofRow(), side.index(), true).bound(program));
        }
        for (int i = 0; i < sides.size(); i++) {
            boolean tight = isTight.test(i);
            solver.setColumnBounds(model.multiplierColumn(i), 0, tight ? Double.POSITIVE_INFINITY : 0);
            if (tight) {
                double bound = sides.get(i).bound(program);
                setBounds(sides.get(i), bound, bound);
            }
        }
    }

    private void setBounds(Slack side, double lower, double upper) {
        if (side.ofRow()) {
            solver.setRowBounds(side.index(), lower, upper);
        } else {
            solver.setColumnBounds(side.index(), lower, upper);
        }
    }
}
