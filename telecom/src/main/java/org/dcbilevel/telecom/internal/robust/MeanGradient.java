package org.dcbilevel.telecom.internal.robust;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.graph.Landmarks;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.scenario.ScenarioFollower;
import org.dcbilevel.telecom.internal.scenario.Scenarios;
import org.dcbilevel.telecom.internal.tolls.PenalisedValue;

/**
 * Samples the gradient of the mean revenue. With L the client's mean least cost, that revenue is the derivative of L(θx)
 * at θ = 1. The difference (L((1 + h)x) - L((1 - h)x)) / 2h smooths it, and is a difference of concave functions whose
 * gradient needs only the traffic at those two points. Each sample takes a fresh scenario, so nothing is fitted to a few.
 * For one thread.
 */
final class MeanGradient {
    /** The demands of one sample, unless they share capacities. */
    private static final int BATCH = 64;

    /** The samples after which the landmarks are made afresh. Until then a route may be a little off. */
    private static final int LANDMARK_LIFE = 8;

    private final Instance instance;
    private final Scenarios scenarios;
    private final Router router;

    /** One for each of the two points, since a joint routing starts from the last. */
    private final List<ScenarioFollower> joint;

    private final int[] demands;
    private final RecentRoutes[] recent;
    private final Optional<PenalisedValue> equilibria;
    private Landmarks landmarks = Landmarks.NONE;
    private long samples;

    MeanGradient(Scenarios scenarios) {
        this.scenarios = scenarios;
        instance = scenarios.instance();
        router = new Router(instance);
        joint = List.of(new ScenarioFollower(instance), new ScenarioFollower(instance));
        equilibria = Optional.of(instance)
                .filter(Instance::usesEquilibria)
                .map(own -> new PenalisedValue(new Links(own), 1));
        int[] active = instance.activeDemands();
        demands = new SplittableRandom(scenarios.seed())
                .ints(0, Math.max(1, active.length))
                .distinct()
                .limit(active.length)
                .map(i -> active[i])
                .toArray();
        recent = new RecentRoutes[instance.demands()];
        Arrays.setAll(recent, demand -> new RecentRoutes());
    }

    /** Returns the samples in which each demand has one turn. */
    static int samplesPerPass(Instance instance) {
        return instance.hasSharedCapacities() || instance.usesEquilibria()
                ? 1
                : 1 + (instance.activeDemands().length - 1) / BATCH;
    }

    /** Writes a sample by tariff, at a smoothing h below 1. Returns false if the time is up first. */
    boolean sample(double[] tariffs, double smoothing, double[] gradient, Budget budget) {
        double[] costs = scenarios.costs(samples);
        double[] below = PriceSpace.times(tariffs, 1 - smoothing);
        double[] above = PriceSpace.times(tariffs, 1 + smoothing);
        double belowWeight = -(1 - smoothing) / (2 * smoothing);
        double aboveWeight = (1 + smoothing) / (2 * smoothing);
        if (equilibria.isPresent()) {
            samples++;
            // Under this penalty, the discounted tariffs are those below.
            equilibria.get().at(costs, above, aboveWeight, gradient, budget);
            return !budget.isOutOfTime();
        }
        Arrays.fill(gradient, 0);
        if (instance.hasSharedCapacities()) {
            samples++;
            return addJoint(0, costs, below, belowWeight, gradient, budget)
                    && addJoint(1, costs, above, aboveWeight, gradient, budget);
        }
        if (samples % LANDMARK_LIFE == 0) {
            CostError error = scenarios.error();
            double[] least = instance.costs();
            double factor = Math.min((1 - error.arcs()) * (1 - error.rivals()), 1 - error.maxPrices());
            Arrays.setAll(least, arc -> factor * (least[arc] - instance.ownCost(arc)) + instance.ownCost(arc));
            landmarks = Landmarks.of(instance.graph(), instance.lengths(least, below), LANDMARK_LIFE * BATCH);
        }
        double[] lower = instance.lengths(costs, below);
        double[] higher = instance.lengths(costs, above);
        int size = Math.min(BATCH, demands.length);
        for (int i = 0; i < size; i++) {
            int demand = demands[(int) ((samples * size + i) % demands.length)];
            RecentRoutes known = recent[demand];
            boolean due = known.isDue();
            Route one = due ? router.route(demand, lower, landmarks) : known.cheapest(lower);
            Route other = due ? router.route(demand, higher, landmarks) : known.cheapest(higher);
            if (due) {
                known.learn(one, other);
            }
            add(one, belowWeight, gradient);
            add(other, aboveWeight, gradient);
        }
        samples++;
        return true;
    }

    private boolean addJoint(
            int side, double[] costs, double[] tariffs, double weight, double[] gradient, Budget budget) {
        Optional<List<Route>> routes = joint.get(side).route(costs, tariffs, budget.timeOnly());
        routes.ifPresent(found -> found.forEach(route -> add(route, weight, gradient)));
        return routes.isPresent();
    }

    private void add(Route route, double weight, double[] gradient) {
        for (int i = 0; i < route.arcs().length; i++) {
            int tariff = instance.tariffOfArc(route.arcs()[i]);
            if (tariff != Instance.NONE) {
                gradient[tariff] += weight * route.volumes()[i];
            }
        }
    }
}
