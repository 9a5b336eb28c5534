package org.dcbilevel.telecom.internal.heuristic;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.graph.Landmarks;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.model.Tasks;

/**
 * Finds a start for a large network, by stochastic gradient ascent on the penalised revenue while the penalty rises. With L
 * the client's least cost and θ = 1 - 1/μ, that revenue is μ(L(x) - L(θx)), so its gradient needs only the routes at x and
 * at θx. Unlike a region, it moves the tariffs along a whole route together. A step routes a batch of demands twice, and
 * moves by a {@link ScaledAscent}. Under shared capacities the batch
 * is all demands, and {@link CapacityPrices} stand in for the joint routing. Its tariffs rest on no ties.
 */
public final class GradientStart {
    /** The first tariffs, as a part of the usual range. */
    private static final double LEVEL = 0.25;
    /** The first and the last μ. */
    private static final double FIRST_PENALTY = 1.2;

    private static final double LAST_PENALTY = 50;
    /** The first and the last step, as parts of the usual range. */
    private static final double FIRST_STEP = 0.1;

    private static final double LAST_STEP = 0.0004;
    /** The weights of the newest gradient in its running mean and in that of its square. */
    private static final double MEAN_RATE = 0.5;

    private static final double SQUARE_RATE = 0.1;
    /** A tariff without traffic falls as if this part of a mean demand asked for it. */
    private static final double PULL = 0.005;

    /** A range counts as at most this many mean arc costs, since capacities make the limits loose. */
    private static final double WIDEST_RANGE = 4;
    /** The demands that one step routes. */
    private static final int BATCH = 32;
    /** The demands that are routed before the landmarks are made afresh. Until then a route may be a little off. */
    private static final int LANDMARK_LIFE = 256;

    /** The most times that a demand is routed, on average. */
    private static final int MOST_PASSES = 300;
    /** Up to this many, the ascent gains faster than any search, so it may take all the time. */
    private static final int ENOUGH_PASSES = 64;
    /** Under shared capacities the search that follows is slow, and both numbers are this many times larger. */
    private static final int SHARED_FACTOR = 20;
    /** The part of the budget that further passes may take. */
    private static final double SHARE = 0.3;

    private final Instance instance;
    private final PriceSpace space;
    private final Router[] routers;
    private final double meanVolume;
    private double[] tariffs;
    private final double[] gradient;
    private final ScaledAscent ascent;
    /** The prices at x and at θx. */
    private final List<CapacityPrices> prices;

    private Landmarks landmarks = Landmarks.NONE;
    private int landmarkLife;

    private GradientStart(Instance instance, PriceSpace space, int threads) {
        this.instance = instance;
        this.space = space;
        routers = new Router[Math.min(threads, BATCH)];
        Arrays.setAll(routers, i -> new Router(instance));
        meanVolume = instance.meanVolume();
        tariffs = uniform(instance, space);
        gradient = new double[tariffs.length];
        ascent = new ScaledAscent(instance, space, MEAN_RATE, SQUARE_RATE);
        prices = List.of(new CapacityPrices(instance), new CapacityPrices(instance));
    }

    /** Returns the tariffs from which the ascent begins: one level for all, as far as the space allows. */
    public static double[] uniform(Instance instance, PriceSpace space) {
        double[] level = new double[space.size()];
        Arrays.fill(level, LEVEL * usualRange(instance, space));
        return space.project(level);
    }

    /** Returns tariffs within the space. Each step counts as one local search. */
    public static double[] find(Instance instance, PriceSpace space, Run run) {
        return new GradientStart(instance, space, run.options().threads())
                .ascend(new SplittableRandom(run.options().seed()), run.budget().share(1));
    }

    private double[] ascend(SplittableRandom random, Budget budget) {
        int demands = instance.demands();
        boolean shared = instance.hasSharedCapacities();
        int size = shared ? demands : BATCH;
        double stepsPerPass = shared ? SHARED_FACTOR : 1 + demands / (double) BATCH;
        double range = usualRange(instance, space);
        int[] shuffled = random.ints(0, demands).distinct().limit(demands).toArray();
        double discount = 1;
        for (long step = 0; !budget.isExhausted(); step++) {
            double progress = progress(step / stepsPerPass, budget);
            if (progress >= 1) {
                break;
            }
            discount = 1 - 1 / (FIRST_PENALTY * Math.pow(LAST_PENALTY / FIRST_PENALTY, progress));
            double length = range * FIRST_STEP * Math.pow(LAST_STEP / FIRST_STEP, progress);
            int first = (int) (step * size % demands);
            int[] batch = IntStream.range(first, first + size)
                    .map(i -> shuffled[i % demands])
                    .toArray();
            findGradient(batch, discount, length);
            tariffs = ascent.step(tariffs, gradient, length);
            budget.spend(1);
        }
        // The routes at θx pay more than those at x, and most of them hold halfway there.
        return space.project(PriceSpace.times(tariffs, (1 + discount) / 2));
    }

    /** Returns the part of the schedule that is gone. Under a work limit a step is as cheap as a move, so it keeps its share. */
    private static double progress(double passes, Budget budget) {
        double used = budget.fractionUsed();
        double ofShare = budget.hasWorkLimit() ? used / SHARE : Math.min(used / SHARE, passes / ENOUGH_PASSES);
        return Math.max(passes / MOST_PASSES, Math.max(used, ofShare));
    }

    private static double usualRange(Instance instance, PriceSpace space) {
        double range = Arrays.stream(space.variableTariffs())
                .mapToDouble(space::width)
                .average()
                .orElse(0);
        double cost =
                Arrays.stream(instance.costs()).filter(own -> own > 0).average().orElse(range);
        return Math.min(range, WIDEST_RANGE * cost);
    }

    private void findGradient(int[] batch, double discount, double length) {
        double[][] lengths = {prices.get(0).lengths(tariffs), prices.get(1).lengths(PriceSpace.times(tariffs, discount))
        };
        if (landmarkLife <= 0) {
            landmarks = Landmarks.of(instance.graph(), lengths[1], LANDMARK_LIFE);
            landmarkLife = LANDMARK_LIFE;
        }
        landmarkLife -= batch.length;
        Route[][] routes = new Route[lengths.length][batch.length];
        Tasks.run(batch.length, routers.length, thread -> i -> {
            for (int side = 0; side < lengths.length; side++) {
                routes[side][i] = routers[thread].route(batch[i], lengths[side], landmarks);
            }
        });
        Arrays.fill(gradient, -PULL * meanVolume * (1 - discount));
        for (int side = 0; side < lengths.length; side++) {
            for (Route route : routes[side]) {
                addTraffic(route, side == 0 ? 1 : -discount);
            }
            prices.get(side).adjust(List.of(routes[side]), length);
        }
    }

    private void addTraffic(Route route, double weight) {
        for (int i = 0; i < route.arcs().length; i++) {
            int tariff = instance.tariffOfArc(route.arcs()[i]);
            if (tariff != Instance.NONE) {
                gradient[tariff] += weight * route.volumes()[i];
            }
        }
    }
}
