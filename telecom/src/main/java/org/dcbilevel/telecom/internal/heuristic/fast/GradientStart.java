package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.model.AffineRoute;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.model.Tasks;

/**
 * Finds a start for a network too large for one LP, by stochastic gradient ascent on the penalised revenue while the
 * penalty rises. With L the client's least cost and θ = 1 - 1/μ, that revenue is μ(L(x) - L(θx)), so its gradient needs
 * only the routes at x and at θx. Unlike a region, it moves the tariffs along a whole route together. A step routes a
 * batch of demands twice, and scales each tariff's move by running means of its gradient and of the square of that.
 */
final class GradientStart {
    /** The first and the last μ. */
    private static final double FIRST_PENALTY = 1.2;

    private static final double LAST_PENALTY = 50;
    /** The first and the last step, as parts of the mean of the tariffs' ranges. */
    private static final double FIRST_STEP = 0.05;

    private static final double LAST_STEP = 0.0005;
    /** The weights of the newest gradient in its running mean and in that of its square. */
    private static final double MEAN_RATE = 0.3;

    private static final double SQUARE_RATE = 0.1;
    /** A tariff without traffic falls as if this part of a mean demand asked for it. */
    private static final double PULL = 1e-4;

    /** A range counts as at most this many mean arc costs, since capacities make the limits loose. */
    private static final double WIDEST_RANGE = 4;
    /** The demands that one step routes. */
    private static final int BATCH = 32;
    /** The most times that a demand is routed, on average. */
    private static final int PASSES = 300;

    private final Instance instance;
    private final PriceSpace space;
    private final Router[] routers;
    private double[] tariffs;
    private final double[] gradient;
    private final double[] mean;
    private final double[] square;

    private GradientStart(Instance instance, PriceSpace space, int threads) {
        this.instance = instance;
        this.space = space;
        routers = new Router[Math.min(threads, BATCH)];
        Arrays.setAll(routers, i -> new Router(instance));
        tariffs = space.anyPoint();
        gradient = new double[tariffs.length];
        mean = new double[tariffs.length];
        square = new double[tariffs.length];
    }

    /** Returns tariffs within the space. Each step counts as one local search. */
    static double[] find(Instance instance, PriceSpace space, Run run) {
        return new GradientStart(instance, space, run.options().threads())
                .ascend(new SplittableRandom(run.options().seed()), run.budget());
    }

    private double[] ascend(SplittableRandom random, Budget budget) {
        int demands = instance.demands();
        double range = usualRange();
        double pull = PULL * instance.meanVolume();
        long steps = (long) PASSES * (1 + demands / BATCH);
        int[] shuffled = random.ints(0, demands).distinct().limit(demands).toArray();
        double discount = 1;
        int next = 0;
        for (long step = 1; step <= steps && !budget.isExhausted(); step++) {
            double progress = Math.max(step / (double) steps, budget.fractionUsed());
            discount = 1 - 1 / (FIRST_PENALTY * Math.pow(LAST_PENALTY / FIRST_PENALTY, progress));
            int first = next;
            next = (next + BATCH) % demands;
            Arrays.fill(gradient, -pull * (1 - discount));
            addGradient(
                    IntStream.range(first, first + BATCH)
                            .map(i -> shuffled[i % demands])
                            .toArray(),
                    discount);
            climb(range * FIRST_STEP * Math.pow(LAST_STEP / FIRST_STEP, progress), step);
            budget.spend(1);
        }
        return space.clamp(PriceSpace.times(tariffs, discount));
    }

    private double usualRange() {
        double range = Arrays.stream(space.variableTariffs())
                .mapToDouble(space::width)
                .average()
                .orElse(0);
        double cost =
                Arrays.stream(instance.costs()).filter(own -> own > 0).average().orElse(range);
        return Math.min(range, WIDEST_RANGE * cost);
    }

    private void addGradient(int[] batch, double discount) {
        double[][] lengths = {instance.lengths(tariffs), instance.lengths(PriceSpace.times(tariffs, discount))};
        Route[] routes = new Route[2 * batch.length];
        Tasks.run(
                routes.length,
                routers.length,
                thread -> i -> routes[i] = routers[thread].route(batch[i / 2], lengths[i % 2]));
        for (int i = 0; i < routes.length; i++) {
            AffineRoute.of(instance, List.of(routes[i])).addTo(gradient, i % 2 == 0 ? 1 : -discount);
        }
    }

    /** Moves each tariff by its mean gradient over that gradient's usual size, so that busy and quiet arcs keep pace. */
    private void climb(double length, long step) {
        for (int i = 0; i < tariffs.length; i++) {
            mean[i] += Math.max(MEAN_RATE, 1.0 / step) * (gradient[i] - mean[i]);
            square[i] += Math.max(SQUARE_RATE, 1.0 / step) * (gradient[i] * gradient[i] - square[i]);
            tariffs[i] += square[i] > 0 ? length * mean[i] / Math.sqrt(square[i]) : 0;
        }
        tariffs = space.clamp(tariffs);
    }
}
