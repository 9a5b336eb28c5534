package org.dcbilevel.telecom.internal.heuristic.fast;

import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.incremental.IncrementalLp;

/**
 * The local search: the LP and the follower's response in turn, first under a soft penalty and then under a hard one. It
 * works on the pool's routes, and looks for missing ones only when the result is good enough to keep. A round costs
 * a warm LP solve and a pass over the pool. It ends at a critical point, which need not be the optimum. For one thread.
 */
final class AlternatingSearch {
    /** The penalty under which slack practically never pays. */
    static final double HARD = 1e4;
    /** The value of a climb that was given up. */
    static final double FAILED = Double.NEGATIVE_INFINITY;

    private static final int MOST_ROUNDS = 200;
    private static final int SMOOTH_ROUNDS = 6;

    /** A trial ignores edges that gain less than this for a unit of slack. */
    private static final double ROUGH = 0.15;
    /** Trials that take more pivots than this are rarely accepted. */
    private static final int MOST_PIVOTS = 200;
    /** A demand that splits adds this many, since it changes its flow in many small steps. */
    private static final int PIVOTS_PER_FLOW = 4;

    private final RoutePool pool;
    private final RouteAssignment assignment;
    private final IncrementalLp lp;
    private final Budget budget;
    private final double[] tariffs;
    private final long trialPivots;

    AlternatingSearch(RegionProblem problem, RoutePool pool, RouteAssignment assignment, Budget budget) {
        this.pool = pool;
        this.assignment = assignment;
        this.budget = budget;
        lp = pool.lp;
        tariffs = new double[problem.region.size()];
        long flows = problem.demands.stream()
                .filter(RegionDemand.OnFlow.class::isInstance)
                .count();
        trialPivots = MOST_PIVOTS + PIVOTS_PER_FLOW * flows;
    }

    /** Climbs from the present routes. Returns the revenue if it is above the threshold and the routes are new. */
    double from(double softPenalty, double threshold) {
        if (!alternate(softPenalty, threshold != FAILED) || assignment.penalisedRevenue() <= threshold) {
            return FAILED;
        }
        assignment.respond(HARD);
        for (int round = 0; round < MOST_ROUNDS && alternate(HARD, false); round++) {
            if (assignment.revenue() <= threshold) {
                return FAILED;
            }
            if (!addMissingRoutes()) {
                return assignment.revenue();
            }
            if (budget.isOutOfTime()) {
                break;
            }
        }
        return FAILED;
    }

    /** Climbs under one penalty over all routes, not only the pool's. */
    void smoothly(double penalty) {
        assignment.respond(penalty);
        boolean changed = true;
        for (int round = 0;
                changed && round < SMOOTH_ROUNDS && lp.solve(budget) == IncrementalLp.Verdict.OPTIMAL;
                round++) {
            if (addMissingRoutes()) {
                lp.solve(budget);
            }
            for (int i = 0; i < tariffs.length; i++) {
                tariffs[i] = lp.value(i) * penalty / (penalty + 1);
            }
            pool.setTariffs(tariffs);
            for (int demand = 0; demand < assignment.route.length; demand++) {
                pool.cheapest(demand, Double.POSITIVE_INFINITY);
            }
            changed = assignment.respond(penalty);
        }
    }

    /** Finds the best tariffs for the present routes, over all routes. No demand responds to a point that is not real. */
    void holdRoutes() {
        boolean missed = true;
        for (int round = 0; missed && round < MOST_ROUNDS; round++) {
            missed = lp.solve(budget) == IncrementalLp.Verdict.OPTIMAL && addMissingRoutes();
        }
    }

    /** Alternates until the routes settle. A trial solves its LPs roughly, and is given up after too many pivots. */
    private boolean alternate(double penalty, boolean isTrial) {
        long lastPivot = lp.pivots() + trialPivots;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            IncrementalLp.Verdict verdict =
                    isTrial ? lp.improve(ROUGH, (int) (lastPivot - lp.pivots()), budget) : lp.solve(budget);
            if (verdict != IncrementalLp.Verdict.OPTIMAL) {
                return false;
            }
            boolean changed = assignment.respond(penalty);
            if (assignment.isUnchanged()) {
                return false;
            }
            if (!changed) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether some demand has a route that is cheaper than the LP believes. */
    private boolean addMissingRoutes() {
        for (int i = 0; i < tariffs.length; i++) {
            tariffs[i] = lp.value(i);
        }
        pool.setTariffs(tariffs);
        boolean missed = false;
        for (int demand = 0; demand < assignment.route.length; demand++) {
            int route = pool.cheapest(demand, assignment.leastCost(demand) - RouteAssignment.TIE);
            missed |= route != RoutePool.NONE && lp.slack(route) < -RouteAssignment.TIE;
        }
        return missed;
    }
}
