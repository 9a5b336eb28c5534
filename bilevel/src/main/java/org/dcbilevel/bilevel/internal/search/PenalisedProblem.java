package org.dcbilevel.bilevel.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.ContinuousFollower;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.branch.Slack;

/**
 * Maximise Φ = F - μ Σ min(slack, multiplier) over the polyhedron of a {@link KktModel}. The penalty is concave, so a
 * linearisation picks one member of each pair, its <em>side</em>. With the tangent of the convex part of F, what is left
 * is an LP or convex QP in which only linear costs change between solves. Not safe to share among threads.
 */
final class PenalisedProblem {
    private static final double PENALTY_FACTOR = 5;

    /** Past this μ, a climb that stalls with a violated pair takes its sides from the follower's own response. */
    private static final double STALLED_PENALTY = 200;

    /** The largest μ. Past it rounding hides the leader's objective. */
    private static final double LAST_PENALTY = 1e7;

    private static final double ZERO = KktPoint.ZERO;

    /** The most solves of a climb. Tangents of F can creep towards an interior optimum for ever. */
    private static final int MAX_SOLVES = 100;

    /** Turning ties gains little, so it is tried only within this share of the value that a move must reach. */
    private static final double NEAR = 0.01;

    /** What it costs to start and check a solve, in pivots. */
    private static final int SOLVE_EFFORT = 5;

    /** The rounds in which the followers of a game reply to each other before their sides are taken. */
    private static final int TURNS = 4;

    private final KktModel model;
    private final ConcaveSplit objective;
    private final List<Slack> sides;
    private final double[] lengths;
    private final ConvexSolver solver;

    /** A linear follower's multipliers share no row with the other columns. They then have a solver of their own. */
    private final Optional<ConvexSolver> dualSolver;

    private final ContinuousFollower follower;
    private final Budget budget;

    /** What μ = 1 charges for a unit of slack, and for a unit of a multiplier. */
    private double slackPrice = 1;

    private double multiplierPrice = 1;
    private double[] lastMultipliers = {};
    private long effort;

    PenalisedProblem(KktModel model, ConcaveSplit objective, Budget budget) {
        this.model = model;
        this.objective = objective;
        this.budget = budget;
        sides = model.sides();
        lengths = KktPoint.lengths(model);
        boolean separate = model.problem().follower().quadratic().isZero()
                && model.problem().derived().duals().isEmpty();
        solver = objective.concave().solver(separate ? model.problem().program() : model.program());
        dualSolver = separate ? Optional.of(new SimplexSolver(model.multiplierProgram())) : Optional.empty();
        follower = new ContinuousFollower(model.problem());
    }

    /** Returns the work of all solves so far, in pivots. Unlike time, it is the same in every run. */
    long effort() {
        return effort + follower.iterations();
    }

    int[] convexColumns() {
        return objective.convex().columns();
    }

    void setColumnBounds(int column, double lower, double upper) {
        solver.setColumnBounds(column, lower, upper);
    }

    /** Sets the scale of μ by a point: at μ = 1 a typical slack and a typical multiplier cost what a typical step earns. */
    void calibrate(KktPoint point) {
        double[] slopes = objective.costsAt(model.program(), point.values());
        objective.concave().addGradient(point.values(), slopes);
        slackPrice = typical(Arrays.copyOf(slopes, model.problem().columnCount()), slackPrice);
        multiplierPrice = slackPrice * typical(point.slacks(), 1) / typical(point.multipliers(), 1);
    }

    static double typical(double[] numbers, double otherwise) {
        return Arrays.stream(numbers)
                .map(Math::abs)
                .filter(size -> size > ZERO)
                .average()
                .orElse(otherwise);
    }

    /** Returns the weights of a point's smaller sides: 1 for the slack and -1 for the multiplier. Ties keep the old. */
    double[] sidesAt(KktPoint point, double[] old) {
        double[] weights = new double[old.length];
        for (int i = 0; i < weights.length; i++) {
            double excess = multiplierPrice * point.multipliers()[i] - slackPrice * point.slacks()[i];
            weights[i] = Math.signum(excess == 0 ? old[i] : excess);
        }
        return weights;
    }

    /**
     * Solves once for the multipliers, or else for the slacks. The others stay as they are at a point, if they can. It
     * returns nothing if the solve failed.
     */
    Optional<KktPoint> solveOnce(KktPoint from, double[] weights, double penalty, boolean forMultipliers) {
        double[] costs = costs(from.values(), weights, penalty);
        boolean dual = forMultipliers && dualSolver.isPresent();
        LpStatus status = dual ? solveDual(dualSolver.get(), costs) : solve(solver, costs, 0);
        if (status != LpStatus.OPTIMAL && status != LpStatus.UNBOUNDED) {
            return Optional.empty();
        }
        double[] values = from.values().clone();
        double[] solved = (dual ? dualSolver.get() : solver).values();
        System.arraycopy(solved, 0, values, dual ? solver.columnCount() : 0, solved.length);
        return Optional.of(new KktPoint(values, dual ? from.slacks() : slacks(), multipliers(values)));
    }

    /**
     * Solves for some weights, picks the sides anew, and repeats, with a larger μ whenever they stay and a pair is
     * violated. It gives up when they stay and Φ is at or below the threshold, since a larger μ only lowers Φ.
     *
     * @param from where the first tangent of F is taken
     */
    Optional<CriticalPoint<KktPoint>> climb(
            double[] from, double[] firstWeights, double firstPenalty, double threshold) {
        double[] weights = firstWeights;
        double[] tangent = from;
        double penalty = firstPenalty;
        double last = Double.NEGATIVE_INFINITY;
        double turnedAt = last;
        int turns = 0;
        Optional<CriticalPoint<KktPoint>> found = Optional.empty();
        for (int solves = 0; solves < MAX_SOLVES && penalty <= LAST_PENALTY; solves++) {
            LpStatus status = solve(costs(tangent, weights, penalty));
            if (status == LpStatus.UNBOUNDED && penalty * PENALTY_FACTOR <= LAST_PENALTY) {
                // Too weak a penalty lets the leader run off along a ray of the relaxation.
                penalty *= PENALTY_FACTOR;
                continue;
            }
            if (status != LpStatus.OPTIMAL && status != LpStatus.UNBOUNDED) {
                break;
            }
            KktPoint point = point();
            tangent = point.values();
            double[] next = sidesAt(point, weights);
            boolean stays = Arrays.equals(next, weights);
            double value = model.objectiveAt(tangent) - penalty * violation(point);
            boolean settled = objective.convex().isZero() || !gains(value, last, threshold);
            weights = next;
            last = value;
            if (point.isComplementary()) {
                if (value > threshold && value > found.map(CriticalPoint::value).orElse(threshold)) {
                    found = Optional.of(new CriticalPoint<>(point, Math.abs(value) < ZERO * ZERO ? 0 : value));
                }
                if (settled && (stays || value <= threshold)) {
                    boolean promising =
                            Tolerances.improves(value, turnedAt) && value >= threshold - NEAR * Math.abs(threshold);
                    turnedAt = value;
                    if (!promising || !turnTies(point, weights, ++turns % 2 == 0 ? 1 : -1)) {
                        break;
                    }
                }
            } else if (stays && settled) {
                if (value <= threshold) {
                    break;
                }
                penalty *= PENALTY_FACTOR;
                last = Double.NEGATIVE_INFINITY;
                weights = penalty > STALLED_PENALTY ? sidesOfResponse(tangent).orElse(weights) : weights;
            }
        }
        return found;
    }

    /** Gives all pairs with two zeros one side, which frees their other member. Returns whether there is such a pair. */
    private static boolean turnTies(KktPoint point, double[] weights, double side) {
        boolean any = false;
        for (int i = 0; i < weights.length; i++) {
            if (point.slacks()[i] == 0 && point.multipliers()[i] == 0) {
                weights[i] = side;
                any = true;
            }
        }
        return any;
    }

    /** Returns whether another tangent is worth taking: the last one gained, and enough to reach the threshold soon. */
    private static boolean gains(double value, double last, double threshold) {
        return Tolerances.improves(value, last) && value + PENALTY_FACTOR * (value - last) > threshold;
    }

    /** Returns the sides of the follower's own response to the leader's values of a point. */
    Optional<double[]> sidesOfResponse(double[] point) {
        effort += SOLVE_EFFORT;
        double[] choice = Arrays.copyOf(point, model.problem().columnCount());
        follower.takeTurns(choice, TURNS, budget);
        return follower.solve(choice, budget)
                ? Optional.of(sides.stream()
                        .mapToDouble(side -> follower.isBinding(side) ? 1 : -1)
                        .toArray())
                : Optional.empty();
    }

    private double violation(KktPoint point) {
        double sum = 0;
        for (int i = 0; i < lengths.length; i++) {
            sum += Math.min(slackPrice * point.slacks()[i], multiplierPrice * point.multipliers()[i]);
        }
        return sum;
    }

    private double[] costs(double[] tangent, double[] weights, double penalty) {
        double[] costs = objective.costsAt(model.program(), tangent);
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0) {
                model.addSlack(sides.get(i), -penalty * weights[i] * slackPrice / lengths[i], costs);
            } else {
                costs[model.multiplierColumn(i)] += penalty * weights[i] * multiplierPrice * lengths[i];
            }
        }
        return costs;
    }

    private LpStatus solve(double[] costs) {
        // Multipliers that pay no penalty are still optimal.
        boolean stale = lastMultipliers.length == 0
                || IntStream.range(0, lengths.length)
                        .anyMatch(i -> lastMultipliers[i] * lengths[i] > ZERO && costs[model.multiplierColumn(i)] != 0);
        boolean failed = dualSolver.isPresent() && stale && solveDual(dualSolver.get(), costs) != LpStatus.OPTIMAL;
        return failed ? LpStatus.STOPPED : solve(solver, costs, 0);
    }

    private LpStatus solveDual(ConvexSolver dual, double[] costs) {
        LpStatus status = solve(dual, costs, solver.columnCount());
        lastMultipliers = status == LpStatus.OPTIMAL ? dual.values() : new double[0];
        return status;
    }

    private LpStatus solve(ConvexSolver part, double[] costs, int firstColumn) {
        for (int j = 0; j < part.columnCount(); j++) {
            part.setCost(j, costs[firstColumn + j]);
        }
        LpStatus status = part.solve(budget);
        effort += SOLVE_EFFORT + part.iterations();
        return status;
    }

    private KktPoint point() {
        double[] values = Arrays.copyOf(solver.values(), model.program().columnCount());
        dualSolver.ifPresent(
                part -> System.arraycopy(part.values(), 0, values, solver.columnCount(), part.columnCount()));
        return new KktPoint(values, slacks(), multipliers(values));
    }

    private double[] slacks() {
        return cleared(i -> sides.get(i).at(solver, model.program()) / lengths[i]);
    }

    private double[] multipliers(double[] values) {
        return cleared(i -> values[model.multiplierColumn(i)] * lengths[i]);
    }

    private double[] cleared(IntToDoubleFunction member) {
        double[] members = new double[lengths.length];
        for (int i = 0; i < members.length; i++) {
            members[i] = KktPoint.cleared(member.applyAsDouble(i));
        }
        return members;
    }
}
