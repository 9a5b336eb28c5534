package org.dcbilevel.telecom;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/** The client of a network, who routes all demands at least cost. It shares no state with any search. */
public final class Follower {

    private final Instance instance;
    private final int threads;

    Follower(Instance instance, int threads) {
        this.instance = instance;
        this.threads = threads;
    }

    /** Returns the client of a network. */
    public static Follower of(Network network) {
        return new Follower(Instance.of(network), 1);
    }

    /**
     * Routes all demands.
     *
     * @param tariffs one for each leader arc, which may lie outside its range
     * @return the response, or nothing if the demands cannot be carried, which does not depend on the tariffs
     */
    public Optional<Response> respond(List<Double> tariffs, Ties ties) {
        if (tariffs.size() != instance.network().leaderArcs().size()) {
            throw new IllegalArgumentException(tariffs.size() + " tariffs for "
                    + instance.network().leaderArcs().size() + " leader arcs");
        }
        tariffs.forEach(tariff -> Quantities.finite("tariff", tariff));
        double[] perceived = TieRule.of(ties).perceived(instance.fromNetwork(tariffs));
        FollowerSolver solver = FollowerSolver.of(instance, threads);
        List<Route> routes = solver.alone(perceived);
        if (!routes.stream().allMatch(Route::isCarried)) {
            return Optional.empty();
        }
        if (!instance.hasSharedCapacities()) {
            return Optional.of(response(tariffs, routes));
        }
        Optional<List<Route>> together = solver.cheapest(perceived, Budget.unlimited());
        if (together.isEmpty() && solver.congestion().isEmpty()) {
            throw new IllegalStateException(
                    "rounding errors kept the simplex from routing under the shared capacities");
        }
        return together.map(found -> response(tariffs, found));
    }

    private Response response(List<Double> tariffs, List<Route> routes) {
        Network network = instance.network();
        List<Flow> flows = new ArrayList<>();
        double[] lostVolume = new double[routes.size()];
        for (int demand = 0; demand < routes.size(); demand++) {
            Route route = routes.get(demand);
            for (int i = 0; i < route.arcs().length; i++) {
                int arc = route.arcs()[i];
                double volume = route.volumes()[i] * instance.volumeUnit();
                if (arc < network.arcs().size()) {
                    flows.add(new Flow(demand, arc, volume));
                } else if (arc == instance.bypass(demand)) {
                    lostVolume[demand] = volume;
                }
            }
        }
        flows.sort(Comparator.comparingInt(Flow::demand).thenComparingInt(Flow::arc));
        return new Response(network, tariffs, flows, lostVolume);
    }
}
