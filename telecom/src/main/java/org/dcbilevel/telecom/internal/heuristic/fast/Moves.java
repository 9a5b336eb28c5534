package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.dcbilevel.lp.incremental.IncrementalLp;
import org.dcbilevel.telecom.internal.model.PriceRules;

/**
 * The source of linearisations: each move gives some demands other routes. A draw costs at most one routing, or one
 * pass over the pool. For one thread.
 */
final class Moves {
    /** The shares of the kinds of move. The rest shake several tariffs. */
    private static final double WIN = 0.36;

    private static final double FORCE = 0.37;
    private static final double SHIFT = 0.18;
    private static final double CROSS = 0.05;
    /** A demand to be won is routed at tariffs cut to at most this part. */
    private static final double DISCOUNT = 0.9;
    /** A demand that is given a route weighs this many times its volume in the first LP. */
    private static final double INSISTENCE = 2;

    /** The chance that such a demand is the larger of two. */
    private static final double BY_VOLUME = 0.6;

    private static final int MOST_SHAKEN = 6;
    private static final int ATTEMPTS = 20;
    /** The changes that are remembered: a power of two. */
    private static final int REMEMBERED = 1 << 14;
    /** A change is not tried again for this many moves per variable. */
    private static final int TABU = 2;
    /** Tariffs, duals and scores that differ by less than this are not worth a move. */
    private static final double SLIGHT = 0.01;
    /** The longest step past a tie, as a multiple of the shortest. */
    private static final double LONGEST_CROSSING = 1000;
    /** The largest part of the tariffs that a move borrows, and the smallest as a power of their number. */
    private static final double MOST_BORROWED = 0.7;

    private static final double LEAST_BORROWED_POWER = 0.3;

    private final RegionProblem problem;
    private final RoutePool pool;
    private final RouteAssignment assignment;
    private final IncrementalLp lp;
    private final int tariffs;
    private final int demands;
    private final double[] shift;
    private final int[] wanted;
    private final long[] retryAt = new long[REMEMBERED];
    private final Map<Integer, PriceRules.Sum> sumOfTariff = new TreeMap<>();
    private int insisting;
    private long clock;
    private double[] slackShift = new double[0];

    Moves(RegionProblem problem, RoutePool pool, RouteAssignment assignment) {
        this.problem = problem;
        this.pool = pool;
        this.assignment = assignment;
        lp = pool.lp;
        tariffs = problem.region.size();
        demands = problem.volume.length;
        wanted = new int[demands];
        problem.region.space.rules().sums().forEach(sum -> sumOfTariff.put(sum.tariff(), sum));
        shift = new double[tariffs + demands];
    }

    /** Changes some routes and sets the penalty. Returns false if several attempts changed none. */
    boolean draw(RandomGenerator random, double penalty) {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            System.arraycopy(assignment.route, 0, wanted, 0, demands);
            insisting = RoutePool.NONE;
            clock += attempt == 0 ? 1 : 0;
            double kind = random.nextDouble();
            if (kind < WIN) {
                winDemand(random);
            } else if (kind < WIN + FORCE) {
                forceRoute(random);
            } else if (kind < WIN + FORCE + SHIFT) {
                shiftTariffs(1, random);
            } else if (kind < WIN + FORCE + SHIFT + CROSS) {
                crossTie(random);
            } else {
                shiftTariffs(2 + random.nextInt(MOST_SHAKEN - 1), random);
            }
            if (isFresh()) {
                for (int demand = 0; demand < demands; demand++) {
                    assignment.assign(demand, wanted[demand], demand == insisting ? INSISTENCE * penalty : penalty);
                }
                return true;
            }
        }
        return false;
    }

    /** Returns whether the wanted routes are a change, and one that was not tried a short while ago. */
    private boolean isFresh() {
        long hash = 0;
        for (int demand = 0; demand < demands; demand++) {
            hash += wanted[demand] == assignment.route[demand]
                    ? 0
                    : pool.key(wanted[demand]) * (2L * demand + 1) + demand;
        }
        int place = Long.hashCode(hash * 0x9e3779b97f4a7c15L) & (retryAt.length - 1);
        if (hash == 0 || clock < retryAt[place]) {
            return false;
        }
        retryAt[place] = clock + (long) TABU * (tariffs + demands);
        return true;
    }

    /** Forgets which changes were tried. */
    void forget() {
        Arrays.fill(retryAt, 0);
    }

    /** Takes the tariffs around a random one from another point, and routes all demands there. */
    boolean borrow(double[] donor, RandomGenerator random, double penalty) {
        int centre = random.nextInt(tariffs);
        for (int attempt = 0;
                attempt < ATTEMPTS && Math.abs(donor[problem.region.free[centre]] - lp.value(centre)) < SLIGHT;
                attempt++) {
            centre = random.nextInt(tariffs);
        }
        int[] near = problem.neighbours[centre];
        int count = (int) Math.ceil(Math.pow(near.length, random.nextDouble(LEAST_BORROWED_POWER, 1)) * MOST_BORROWED);
        for (int i = 0; i < tariffs; i++) {
            shift[i] = lp.value(i);
        }
        for (int i = 0; i < count; i++) {
            shift[near[i]] = donor[problem.region.free[near[i]]];
        }
        routeAll(shift, penalty);
        return !assignment.isUnchanged();
    }

    /** Gives every demand its cheapest route at these free tariffs. */
    void routeAll(double[] values, double penalty) {
        pool.setTariffs(values);
        for (int demand = 0; demand < demands; demand++) {
            assignment.assign(demand, pool.cheapest(demand, Double.POSITIVE_INFINITY), penalty);
        }
    }

    private void winDemand(RandomGenerator random) {
        for (int i = 0; i < tariffs; i++) {
            shift[i] = lp.value(i) * DISCOUNT * random.nextDouble();
        }
        pool.setTariffs(shift);
        int demand = drawDemand(random);
        insist(demand, pool.cheapest(demand, assignment.leastCost(demand) + 1));
    }

    private void forceRoute(RandomGenerator random) {
        int demand = drawDemand(random);
        int one = pool.routes[demand][random.nextInt(pool.count[demand])];
        int other = pool.routes[demand][random.nextInt(pool.count[demand])];
        insist(demand, lp.slack(one) < lp.slack(other) && one != assignment.route[demand] ? one : other);
    }

    private int drawDemand(RandomGenerator random) {
        int one = random.nextInt(demands);
        int other = random.nextDouble() < BY_VOLUME ? random.nextInt(demands) : one;
        return problem.volume[other] > problem.volume[one] ? other : one;
    }

    private void insist(int demand, int route) {
        if (route != RoutePool.NONE && route != assignment.route[demand]) {
            wanted[demand] = route;
            insisting = demand;
        }
    }

    private void shiftTariffs(int count, RandomGenerator random) {
        Arrays.fill(shift, 0);
        int[] near = problem.neighbours[random.nextInt(tariffs)];
        for (int i = 0; i < Math.min(count, near.length); i++) {
            int tariff = decisionBehind(near[i], random);
            double end = random.nextBoolean()
                    ? problem.region.space.lower()[tariff]
                    : problem.region.space.upper()[tariff];

            shift[tariff] = (end - lp.value(tariff)) * random.nextDouble();
        }
        for (PriceRules.Sum sum : sumOfTariff.values()) {
            shift[sum.tariff()] = sum.at(shift) - sum.constant();
        }
        respondToShift();
    }

    private int decisionBehind(int tariff, RandomGenerator random) {
        PriceRules.Sum sum = sumOfTariff.isEmpty() ? null : sumOfTariff.get(tariff);
        return sum == null ? tariff : sum.prices()[random.nextInt(sum.prices().length)];
    }

    /** Steps past a tie that holds the revenue back, along its edge of the LP. */
    private void crossTie(RandomGenerator random) {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            int demand = random.nextInt(demands);
            int[] routes = pool.routes[demand];
            for (int i = 0, start = random.nextInt(pool.count[demand]); i < pool.count[demand]; i++) {
                int route = routes[(start + i) % pool.count[demand]];
                if (route != assignment.route[demand] && lp.dual(route) > SLIGHT) {
                    Arrays.fill(shift, 0);
                    lp.addEdge(route, SLIGHT * Math.pow(LONGEST_CROSSING, random.nextDouble()), shift);
                    respondToShift();
                    return;
                }
            }
        }
    }

    /** Gives every demand the pool's cheapest route at the shifted tariffs. */
    private void respondToShift() {
        if (slackShift.length < lp.rowLimit()) {
            slackShift = new double[2 * lp.rowLimit()];
        }
        Arrays.fill(slackShift, 0, lp.rowLimit(), 0);
        for (int i = 0; i < tariffs; i++) {
            if (shift[i] != 0) {
                lp.addColumn(i, -shift[i], slackShift);
            }
        }
        for (int demand = 0; demand < demands; demand++) {
            int best = assignment.route[demand];
            double lowest = shiftedScore(best) - SLIGHT;
            for (int i = 0; i < pool.count[demand]; i++) {
                int route = pool.routes[demand][i];
                if (shiftedScore(route) < lowest) {
                    lowest = shiftedScore(route);
                    best = route;
                }
            }
            wanted[demand] = best;
        }
    }

    private double shiftedScore(int route) {
        return pool.cost[route] + AlternatingSearch.HARD * (lp.slack(route) + slackShift[route]);
    }
}
