package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;

/** One thread's position in a region. Its points are all tariffs of the instance, and its values the region's revenue. */
public final class TariffWalker implements Walker<double[]> {
    /** A move's μ is drawn log-uniformly between these. */
    private static final double SOFTEST = 4;

    private static final double FIRMEST = 100;
    /** The usual first penalty of a random start. A softer penalty has fewer local optima, so it rises from there. */
    private static final double FIRST_PENALTY = 0.3;
    /** The same for a mixture, which must keep some of its parents. */
    private static final double MIXTURE_PENALTY = 1.2;
    /** A first penalty is up to this many times softer or firmer than usual. */
    private static final double PENALTY_SPREAD = 3;
    /** A start's penalty doubles until it passes this. */
    private static final double LAST_SMOOTH_PENALTY = 10;
    /** A start reaches between this part and the whole of each tariff's range. Low starts win traffic first. */
    private static final double LOWEST_START = 0.05;
    /** The largest deviation of the logarithms of the volumes during a start, without which all starts end alike. */
    private static final double VOLUME_NOISE = 0.8;
    /** The part of the tariffs that a mixture takes from its second point. */
    private static final double FEWEST_SWAPPED = 0.15;

    private static final double MOST_SWAPPED = 0.5;

    private final RegionProblem problem;
    private final RoutePool pool;
    private final RouteAssignment assignment;
    private final Moves moves;
    private final AlternatingSearch localSearch;

    private double revenue = AlternatingSearch.FAILED;

    TariffWalker(RegionProblem problem, Budget budget) {
        this.problem = problem;
        pool = new RoutePool(problem);
        assignment = new RouteAssignment(problem, pool);
        moves = new Moves(problem, pool, assignment);
        localSearch = new AlternatingSearch(problem, pool, assignment, budget);
    }

    /** Returns a walker with all tariffs free, for benchmarks. The network must have a positive, finite optimum. */
    public static TariffWalker on(Network network) {
        Instance instance = Instance.of(network);
        PriceSpace space = new Presolve(instance, Presolve.untimed()).space(Presolve.untimed());
        return new TariffWalker(
                RegionProblem.whole(instance, space, 1, Budget.unlimited()).orElseThrow(), Budget.unlimited());
    }

    /** Returns the pivots made so far. */
    public long pivots() {
        return pool.lp.pivots();
    }

    @Override
    public double restart(RandomGenerator random) {
        double height = Math.pow(LOWEST_START, random.nextDouble());
        return climbSoftly(problem.region.space.draw(height, random), FIRST_PENALTY, random);
    }

    @Override
    public double moveTo(double[] tariffs) {

        assignment.clear();
        return climbFrom(problem.region.freeOf(tariffs), AlternatingSearch.HARD);
    }

    @Override
    public double restartBetween(double[] one, double[] other, RandomGenerator random) {
        double[] start = problem.region.freeOf(one);
        if (random.nextBoolean()) {
            Arrays.setAll(start, i -> (start[i] + other[problem.region.free[i]]) / 2);
        } else {
            int[] near = problem.neighbours[random.nextInt(start.length)];
            for (int i = (int) (near.length * random.nextDouble(FEWEST_SWAPPED, MOST_SWAPPED)); i >= 0; i--) {
                start[near[i]] = other[problem.region.free[near[i]]];
            }
        }
        return climbSoftly(start, MIXTURE_PENALTY, random);
    }

    private double climbSoftly(double[] start, double usualPenalty, RandomGenerator random) {
        assignment.clear();
        assignment.reweigh(VOLUME_NOISE * random.nextDouble(), random);
        return climbFrom(start, usualPenalty * Math.pow(PENALTY_SPREAD, random.nextDouble(-1, 1)));
    }

    private double climbFrom(double[] start, double firstPenalty) {
        double penalty = firstPenalty;
        moves.forget();
        moves.routeAll(start, penalty);
        for (; penalty < LAST_SMOOTH_PENALTY; penalty *= 2) {
            localSearch.smoothly(penalty);
        }
        assignment.restoreWeights(penalty);
        localSearch.holdRoutes();
        revenue = localSearch.from(penalty, AlternatingSearch.FAILED);
        if (revenue == AlternatingSearch.FAILED) {
            // Time ran out on the way, and any tariffs are better than none.
            revenue = problem.revenueAt(point());
        }
        assignment.checkpoint();
        pool.tidy(assignment.route);
        return value();
    }

    @Override
    public double step(RandomGenerator random, double threshold) {
        double penalty = drawPenalty(random);
        return settle(moves.draw(random, penalty), penalty, threshold);
    }

    @Override
    public double stepTowards(double[] donor, RandomGenerator random, double threshold) {
        double penalty = drawPenalty(random);
        return settle(moves.borrow(donor, random, penalty), penalty, threshold);
    }

    private double drawPenalty(RandomGenerator random) {
        return SOFTEST * Math.pow(FIRMEST / SOFTEST, random.nextDouble()) - 1;
    }

    private double settle(boolean moved, double penalty, double threshold) {
        double least = threshold / problem.region.instance.revenueUnit() - problem.certainRevenue;
        double found = moved ? localSearch.from(penalty, least) : AlternatingSearch.FAILED;
        if (found > least) {
            revenue = found;
            assignment.checkpoint();
        } else {
            assignment.rollback();
        }
        pool.tidy(assignment.route);
        return value();
    }

    private double value() {
        return (revenue + problem.certainRevenue) * problem.region.instance.revenueUnit();
    }

    @Override
    public double[] point() {
        double[] point = problem.region.withoutNoise(pool.lp.exactPoint());
        return problem.region.withFree(problem.region.space.clamp(point));
    }
}
