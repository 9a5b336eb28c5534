package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dcbilevel.lp.incremental.IncrementalLp;

/**
 * The routes known so far, each a row of the LP: a demand's least cost is at most the route's cost plus its tariffs. The
 * LP's variables are the free tariffs and then the demands' least costs, all per unit of volume. The rules are further rows. A route is known by its
 * row number. For one thread.
 */
final class RoutePool {
    static final int NONE = -1;

    /** Every pivot visits every row, so the pool is kept small. */
    private static final int ROUTES_PER_PATH = 7;
    /** A demand that splits has a route for each combination of paths. */
    private static final int ROUTES_PER_FLOW = 32;
    /** The part of a full pool that stays when the routes unused for longest are dropped. */
    private static final double KEPT_SHARE = 0.8;
    /** Routes whose data agree to about the inverse of this count as the same. */
    private static final double RESOLUTION = 0x1p30;

    final IncrementalLp lp;
    /** The routes of each demand: the first {@link #count} entries. */
    final int[][] routes;

    final int[] count;
    /** Each route's cost without any tariff, fixed or free. */
    double[] cost = new double[0];

    private final RegionProblem problem;
    private final RegionRouter router;
    private final long[] keyOfTariff;
    private final int[] columns;
    private final double[] coefficients;
    private final int capacity;
    private long[] key = new long[0];
    private long[] lastUsed = new long[0];
    private long clock;
    private int size;

    RoutePool(RegionProblem problem) {
        this.problem = problem;
        int tariffs = problem.region.size();
        int demands = problem.volume.length;
        capacity = 2 * tariffs
                + problem.demands.stream()
                        .mapToInt(member -> member instanceof RegionDemand.OnPath ? ROUTES_PER_PATH : ROUTES_PER_FLOW)
                        .sum();
        router = new RegionRouter(problem);
        router.setTariffs(problem.region.space.upper());
        keyOfTariff = new SplittableRandom(0).longs(tariffs).toArray();
        columns = new int[tariffs + 1];
        coefficients = new double[tariffs + 1];
        routes = new int[demands][8];
        count = new int[demands];
        // The least costs get bounds that never bind.
        double[] lower = Arrays.copyOf(problem.region.space.lower(), tariffs + demands);
        double[] upper = Arrays.copyOf(problem.region.space.upper(), tariffs + demands);
        for (int demand = 0; demand < demands; demand++) {
            router.route(demand, Double.POSITIVE_INFINITY);
            lower[tariffs + demand] = -1;
            upper[tariffs + demand] = 1 + 2 * Math.abs(router.ownCost + router.paid(problem.region.space.upper()));
        }
        lp = new IncrementalLp(lower, upper);
        problem.region.space.rules().rows().stream()
                .flatMap(row -> row.upperLimits().stream())
                .forEach(row -> lp.addRow(row.tariffs(), row.weights(), row.tariffs().length, row.upper()));
    }

    /** Sets the free tariffs at which {@link #cheapest} routes. */
    void setTariffs(double[] tariffs) {
        router.setTariffs(tariffs);
    }

    /** Returns a demand's cheapest route, added if it is new. It may be {@link #NONE} if that costs the limit or more. */
    int cheapest(int demand, double limit) {
        if (!router.route(demand, limit)) {
            return NONE;
        }
        double own = router.ownCost;
        double fixed = router.fixedPaid;
        long hash = Math.round(own * RESOLUTION) + Long.reverse(Math.round(fixed * RESOLUTION));
        int entries = router.size;
        for (int i = 0; i < entries; i++) {
            hash += keyOfTariff[router.tariffs[i]] * Math.round(router.shares[i] * RESOLUTION + 1);
            columns[i] = router.tariffs[i];
            coefficients[i] = -router.shares[i];
        }
        for (int i = 0; i < count[demand]; i++) {
            if (key[routes[demand][i]] == hash) {
                return routes[demand][i];
            }
        }
        columns[entries] = problem.region.size() + demand;
        coefficients[entries++] = 1;
        return enter(demand, lp.addRow(columns, coefficients, entries, own + fixed), own, hash);
    }

    private int enter(int demand, int route, double ownCost, long hash) {
        if (route >= cost.length) {
            cost = Arrays.copyOf(cost, 2 * route);
            key = Arrays.copyOf(key, cost.length);
            lastUsed = Arrays.copyOf(lastUsed, cost.length);
        }
        if (count[demand] == routes[demand].length) {
            routes[demand] = Arrays.copyOf(routes[demand], 2 * count[demand]);
        }
        routes[demand][count[demand]++] = route;
        cost[route] = ownCost;
        key[route] = hash;
        lastUsed[route] = clock;
        size++;
        return route;
    }

    long key(int route) {
        return key[route];
    }

    /** Notes that a route matters, so that it stays. */
    void touch(int route) {
        lastUsed[route] = clock;
    }

    /** Ends a move. If the pool is full, drops the routes unused for longest, except the chosen and the basic ones. */
    void tidy(int[] chosen) {
        clock++;
        if (size <= capacity) {
            return;
        }
        for (int route : chosen) {
            touch(route);
        }
        long cutoff = 0;
        for (long step = Long.highestOneBit(clock); step > 0; step /= 2) {
            if (cutoff + step <= clock && usedSince(cutoff + step) >= KEPT_SHARE * capacity) {
                cutoff += step;
            }
        }
        for (int demand = 0; demand < count.length; demand++) {
            for (int i = count[demand] - 1; i >= 0; i--) {
                int route = routes[demand][i];
                if (lastUsed[route] <= cutoff && route != chosen[demand] && lp.dropRow(route)) {
                    routes[demand][i] = routes[demand][--count[demand]];
                    size--;
                }
            }
        }
    }

    private int usedSince(long time) {
        int used = 0;
        for (int demand = 0; demand < count.length; demand++) {
            for (int i = 0; i < count[demand]; i++) {
                used += lastUsed[routes[demand][i]] >= time ? 1 : 0;
            }
        }
        return used;
    }
}
