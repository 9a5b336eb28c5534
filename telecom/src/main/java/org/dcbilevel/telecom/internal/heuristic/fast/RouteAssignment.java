package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.incremental.IncrementalLp;

/**
 * The linearisation in the LP's objective: one route for each demand, and a penalty on its slack, which is what the route
 * costs more than the demand's cheapest. The objective is the sum over demands of volume times (least cost - the route's
 * own cost - penalty times slack). The penalty is the paper's μ - 1. For one thread.
 */
final class RouteAssignment {
    /** A route with less slack than this ties with the cheapest. It is above the LP's perturbation. */
    static final double TIE = Tolerances.allowedError(1);

    /** A slight cost on every tariff parks an unused one where it is about to win traffic. */
    private static final double PULL = 1e-4;

    final int[] route;

    private final RegionProblem problem;
    private final RoutePool pool;
    private final IncrementalLp lp;
    private final double[] volume;
    private final double[] weight;
    private final int[] savedRoute;
    private final double[] savedWeight;
    private final double[] objective;
    private int departures;
    private double penalisedRevenue;

    RouteAssignment(RegionProblem problem, RoutePool pool) {
        this.problem = problem;
        this.pool = pool;
        lp = pool.lp;
        int demands = problem.volume.length;
        volume = problem.volume.clone();
        route = new int[demands];
        weight = new double[demands];
        savedRoute = new int[demands];
        savedWeight = new double[demands];
        objective = new double[problem.region.size() + demands];
    }

    /** Leaves every demand without a route. Writing the objective afresh also clears its rounding errors. */
    void clear() {
        int tariffs = problem.region.size();
        Arrays.fill(objective, 0, tariffs, -PULL);
        System.arraycopy(volume, 0, objective, tariffs, volume.length);
        lp.setObjective(objective);
        Arrays.fill(route, RoutePool.NONE);
        Arrays.fill(savedRoute, RoutePool.NONE);
        departures = 0;
    }

    /** Multiplies the volumes by log-normal factors, before any demand has a route. */
    void reweigh(double deviation, RandomGenerator random) {
        for (int demand = 0; demand < volume.length; demand++) {
            setVolume(demand, problem.volume[demand] * Math.exp(deviation * random.nextGaussian()));
        }
    }

    /** Returns to the true volumes. */
    void restoreWeights(double penalty) {
        for (int demand = 0; demand < volume.length; demand++) {
            setVolume(demand, problem.volume[demand]);
            assign(demand, route[demand], penalty);
        }
    }

    private void setVolume(int demand, double value) {
        lp.addCost(problem.region.size() + demand, value - volume[demand]);
        volume[demand] = value;
    }

    void assign(int demand, int next, double penalty) {
        int old = route[demand];
        double nextWeight = penalty * volume[demand];
        if (next != old) {
            if (old != RoutePool.NONE) {
                lp.addRowToObjective(old, -weight[demand]);
            }
            lp.addRowToObjective(next, nextWeight);
            departures += (old == savedRoute[demand] ? 1 : 0) - (next == savedRoute[demand] ? 1 : 0);
            route[demand] = next;
        } else if (nextWeight != weight[demand]) {
            lp.addRowToObjective(next, nextWeight - weight[demand]);
        }
        weight[demand] = nextWeight;
    }

    /** Gives every demand the pool's best route at the LP's point, and returns whether any route changed. */
    boolean respond(double penalty) {
        boolean changed = false;
        double[] cost = pool.cost;
        penalisedRevenue = 0;
        for (int demand = 0; demand < route.length; demand++) {
            int best = route[demand];
            // The margin keeps the LP's perturbation from swapping equal routes for ever.
            double lowest = cost[best] + penalty * (lp.slack(best) - TIE) - TIE;
            int[] routes = pool.routes[demand];
            for (int i = 0, end = pool.count[demand]; i < end; i++) {
                double score = cost[routes[i]] + penalty * lp.slack(routes[i]);
                if (score < lowest) {
                    lowest = score;
                    best = routes[i];
                }
            }
            if (best != route[demand]) {
                changed = true;
                pool.touch(best);
            }
            assign(demand, best, penalty);
            penalisedRevenue += volume[demand] * (leastCost(demand) - lowest);
        }
        return changed;
    }

    /** Returns the objective after the last {@link #respond}: at that point, never below the revenue. */
    double penalisedRevenue() {
        return penalisedRevenue;
    }

    /** Returns the revenue at the LP's point if the pool misses no cheaper route, and notes the routes that tie. */
    double revenue() {
        double revenue = 0;
        for (int demand = 0; demand < route.length; demand++) {
            double lowest = Double.POSITIVE_INFINITY;
            int[] routes = pool.routes[demand];
            for (int i = 0, end = pool.count[demand]; i < end; i++) {
                if (lp.slack(routes[i]) < TIE || lp.isBasic(routes[i])) {
                    lowest = Math.min(lowest, pool.cost[routes[i]]);
                    pool.touch(routes[i]);
                }
            }
            revenue += Double.isFinite(lowest) ? volume[demand] * (leastCost(demand) - lowest) : 0;
        }
        return revenue;
    }

    double leastCost(int demand) {
        return lp.value(problem.region.size() + demand);
    }

    /** Returns whether every demand has the route that it had at the checkpoint. */
    boolean isUnchanged() {
        return departures == 0;
    }

    void checkpoint() {
        lp.checkpoint();
        System.arraycopy(route, 0, savedRoute, 0, route.length);
        System.arraycopy(weight, 0, savedWeight, 0, route.length);
        departures = 0;
    }

    void rollback() {
        lp.rollback();
        System.arraycopy(savedRoute, 0, route, 0, route.length);
        System.arraycopy(savedWeight, 0, weight, 0, route.length);
        departures = 0;
    }
}
