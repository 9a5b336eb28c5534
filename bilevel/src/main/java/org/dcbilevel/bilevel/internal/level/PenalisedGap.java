package org.dcbilevel.bilevel.internal.level;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.branch.Slack;

/**
 * Φ = F - μ h on the polyhedron of a {@link KktModel}, where the duality gap h is the sum of each slack s times its
 * multiplier v, and the local search of Φ. Not safe to share among threads.
 *
 * <p>Orlov's local searches hold s or v in turn, which stalls where the follower's stationarity ties them together. This
 * one prices s by the old v and v by the old s in one convex problem, and moves to the best point on the way to its
 * solution: the conditional gradient method. Where nothing ties them, that problem falls into Orlov's two.
 */
final class PenalisedGap {
    /** The most convex problems of one climb, which ends one that zigzags by tiny gains. */
    private static final int MAX_SOLVES = 100;

    private final KktModel model;
    private final ConcaveSplit objective;
    private final List<Slack> sides;
    private final ConvexSolver solver;
    private final Budget budget;
    private double lastUnbounded;

    PenalisedGap(KktModel model, ConcaveSplit objective, Budget budget) {
        this.model = model;
        this.objective = objective;
        this.budget = budget;
        sides = model.sides();
        solver = objective.concave().solver(model.program());
    }

    /** Returns a point of the polyhedron with small multipliers, or nothing if it is empty or the time is up. */
    Optional<double[]> start() {
        for (int j = 0; j < solver.columnCount(); j++) {
            solver.setCost(j, 0);
        }
        for (int i = 0; i < sides.size(); i++) {
            solver.setCost(model.multiplierColumn(i), -1);
        }
        return solver.solve(budget) == LpStatus.OPTIMAL ? Optional.of(solver.values()) : Optional.empty();
    }

    double slack(int pair, double[] point) {
        Slack side = sides.get(pair);
        double value = side.ofRow() ? model.program().row(side.index()).dot(point) : point[side.index()];
        double excess = value - side.bound(model.program());
        return Math.max(0, side.toUpper() ? -excess : excess);
    }

    double multiplier(int pair, double[] point) {
        return Math.max(0, point[model.multiplierColumn(pair)]);
    }

    /** Returns h. */
    double gap(double[] point) {
        double sum = 0;
        for (int i = 0; i < sides.size(); i++) {
            sum += slack(i, point) * multiplier(i, point);
        }
        return sum;
    }

    double phi(double[] point, double penalty) {
        return model.objectiveAt(point) - penalty * gap(point);
    }

    /** Returns whether a climb met a ray along which this μ does not hold Φ down. */
    boolean isTooWeak(double penalty) {
        return penalty <= lastUnbounded;
    }

    /** Climbs from a point of the polyhedron until a step gains at most the tolerance. */
    CriticalPoint<double[]> climb(double[] start, double penalty, double tolerance) {
        CriticalPoint<double[]> reached = new CriticalPoint<>(start, phi(start, penalty));
        for (int solves = 0; solves < MAX_SOLVES; solves++) {
            CriticalPoint<double[]> from = reached;
            reached = step(from, penalty)
                    .filter(next -> next.value() > from.value())
                    .orElse(from);
            if (reached.value() - from.value() <= tolerance || !Tolerances.improves(reached.value(), from.value())) {
                break;
            }
        }
        return reached;
    }

    private Optional<CriticalPoint<double[]>> step(CriticalPoint<double[]> from, double penalty) {
        double[] costs = objective.costsAt(model.program(), from.point());
        for (int i = 0; i < sides.size(); i++) {
            double price = penalty * multiplier(i, from.point());
            model.forEachTerm(sides.get(i), (column, coefficient) -> costs[column] -= price * coefficient);
            costs[model.multiplierColumn(i)] -= penalty * slack(i, from.point());
        }
        for (int j = 0; j < costs.length; j++) {
            solver.setCost(j, costs[j]);
        }
        LpStatus status = solver.solve(budget);
        if (status != LpStatus.OPTIMAL && status != LpStatus.UNBOUNDED) {
            return Optional.empty();
        }
        double[] target = solver.values();
        if (status == LpStatus.UNBOUNDED) {
            // Far along the ray, the way there is all but the ray itself.
            double[] ray = solver.unboundedRay();
            double length = (1 + size(from.point()) + size(target)) / size(ray);
            Arrays.setAll(target, j -> target[j] + length * ray[j]);
        }
        CriticalPoint<double[]> end = new CriticalPoint<>(target, phi(target, penalty));
        CriticalPoint<double[]> best = bestBetween(from, end, penalty);
        if (status == LpStatus.UNBOUNDED && best.value() <= end.value()) {
            lastUnbounded = penalty;
            return Optional.empty();
        }
        return Optional.of(best);
    }

    /** Φ is a parabola on a line, so three values give its peak. */
    private CriticalPoint<double[]> bestBetween(
            CriticalPoint<double[]> from, CriticalPoint<double[]> to, double penalty) {
        double middle = phi(between(from.point(), to.point(), 0.5), penalty);
        double bend = 2 * (from.value() + to.value() - 2 * middle);
        double peak = (from.value() - to.value() + bend) / (2 * bend);
        if (!(bend < 0 && peak < 1)) {
            return to;
        }
        double[] point = between(from.point(), to.point(), Math.max(0, peak));
        return new CriticalPoint<>(point, phi(point, penalty));
    }

    private static double[] between(double[] from, double[] to, double share) {
        double[] point = new double[from.length];
        Arrays.setAll(point, j -> from[j] + share * (to[j] - from[j]));
        return point;
    }

    private static double size(double[] vector) {
        return Arrays.stream(vector).map(Math::abs).max().orElse(0);
    }
}
