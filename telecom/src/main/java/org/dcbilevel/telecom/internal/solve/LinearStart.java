package org.dcbilevel.telecom.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Run;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.internal.equilibrium.FrozenNetwork;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.model.TieMargins;
import org.dcbilevel.telecom.internal.presolve.Presolve;

/**
 * Finds a start where there is little congestion. The best tariffs then sit on many ties, which an ascent finds badly and
 * the LPs of the fast search find exactly. So that search runs on a linear network: each delay is frozen, and each elastic
 * demand is cut into a few with a maximum price.
 */
final class LinearStart {
    /** The part of the total cost up to which the delays count as little. */
    private static final double LITTLE_DELAY = 0.2;

    /** The most demands of a network on which it is tried. */
    private static final int MOST_DEMANDS = 10_000;

    /** The parts into which a demand is cut if tariffs can drive all of it away, and the most for all demands. */
    private static final int SLICES = 10;

    private static final int ALL_SLICES = 2_000;

    private LinearStart() {}

    /** Returns whether the network is nearly linear at the traffic of some response. */
    static boolean suits(Instance instance, Response response) {
        Network network = instance.network();
        double delay = 0;
        for (int arc = 0; arc < network.arcs().size(); arc++) {
            delay += response.traffic(arc) * network.arcs().get(arc).delay(response.traffic(arc));
        }
        return instance.objective() == Objective.REVENUE
                && instance.demands() <= MOST_DEMANDS
                && delay <= LITTLE_DELAY * response.totalCost();
    }

    /** Returns tariffs in the instance's units, unless the linear network is one that its search refuses. */
    static Optional<double[]> find(Instance instance, Response response, SolveOptions options, Run given) {
        Run run = given.silentPhase(given.budget());
        SolveOptions plain =
                SolveOptions.defaults().withMethod(Method.POPULATION).withRun(options.run());
        try {
            Instance linear = Instance.of(
                    sliced(instance.network(), response),
                    Objective.REVENUE,
                    OptionalDouble.empty(),
                    instance.deadline());
            Presolve presolve = new Presolve(linear, run);
            if (presolve.diagnosis().isPresent()) {
                return Optional.empty();
            }
            TariffIncumbent incumbent =
                    new TariffIncumbent(linear, Follower.of(linear.network()), presolve.routingSeconds(), plain, run);
            TariffSchedule.run(linear, presolve, plain, incumbent, run);
            return Optional.of(
                    PriceSpace.times(instance.pointOf(incumbent.response().tariffs()), 1 / TieMargins.NARROW));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static Network sliced(Network network, Response response) {
        Instance whole = Instance.of(FrozenNetwork.of(
                network,
                response,
                network.demands().stream().map(FrozenNetwork::inelastic).toList()));
        FollowerSolver follower = FollowerSolver.of(whole, 1);
        List<Route> cheapest = follower.alone(whole.space().lower());
        List<Route> dearest = follower.alone(whole.space().upper());
        double[] lowest = whole.lengths(whole.space().lower());
        double[] highest = whole.lengths(whole.space().upper());
        int most = Math.max(2, Math.min(SLICES, ALL_SLICES / Math.max(1, whole.demands())));
        List<Demand> slices = new ArrayList<>();
        for (int k : whole.activeDemands()) {
            slice(
                    network.demands().get(k),
                    price(whole, k, cheapest.get(k), lowest),
                    price(whole, k, dearest.get(k), highest),
                    most,
                    slices);
        }
        return FrozenNetwork.of(network, response, slices);
    }

    private static double price(Instance instance, int demand, Route route, double[] lengths) {
        return route.isCarried()
                ? route.cost(lengths) / instance.volume(demand) * instance.costUnit()
                : Double.POSITIVE_INFINITY;
    }

    /** Adds the parts of a demand whose price lies between two. Each leaves in the middle of its own range of prices. */
    private static void slice(Demand demand, double lowest, double highest, int most, List<Demand> parts) {
        double choke = demand.chokePrice();
        Demand fixed = demand.withChokePrice(Double.POSITIVE_INFINITY);
        if (!demand.isElastic()) {
            parts.add(fixed);
        } else if (lowest < choke) {
            double top = Math.min(choke, highest);
            int slices = (int) Math.round(most * (top - lowest) / (choke - lowest));
            for (int i = 0; i < slices; i++) {
                parts.add(fixed.withVolume(demand.volume() * (top - lowest) / choke / slices)
                        .withMaxPrice(lowest + (top - lowest) * (i + 0.5) / slices));
            }
            if (top < choke) {
                parts.add(fixed.withVolume(demand.volume() * (1 - top / choke)));
            }
        }
    }
}
