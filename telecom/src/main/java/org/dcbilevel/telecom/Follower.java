package org.dcbilevel.telecom;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.equilibrium.WardropSolver;
import org.dcbilevel.telecom.internal.follower.ExactRouting;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.NumberSpread;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * The client of a network, who routes all demands at least cost. It shares no state with any search. Where rounding could
 * hide a flow or a tie, it routes again in exact arithmetic. Under congestion or elastic demand, its response is the
 * Wardrop equilibrium, in which no unit of volume has a cheaper route.
 */
public final class Follower {

    private final Instance instance;
    private final int threads;

    Follower(Instance instance, int threads) {
        this.instance = instance;
        this.threads = threads;
    }

    /** Returns the client of a network. */
    public static Follower of(Network network) {
        return new Follower(
                Instance.of(network),
                network.needsEquilibrium() ? RunOptions.defaults().threads() : 1);
    }

    /**
     * Returns this client for a leader with another objective, which says what a tie in the leader's favour is.
     *
     * @throws IllegalArgumentException if that is the total cost, and there are hard capacities
     */
    public Follower withObjective(Objective objective) {
        return objective == instance.objective()
                ? this
                : new Follower(Instance.of(instance.stated(), objective), threads);
    }

    /** Returns this client on so many threads, which changes no response. By default an equilibrium takes all cores. */
    public Follower withThreads(int count) {
        return new Follower(instance, RunOptions.defaults().withThreads(count).threads());
    }

    /**
     * Routes all demands.
     *
     * @param tariffs one for each leader arc, which may lie outside its range
     * @return the response, or nothing if the demands cannot be carried, which does not depend on the tariffs
     * @throws IllegalArgumentException if the numbers of a large network lie so far apart that rounding would decide
     */
    public Optional<Response> respond(List<Double> tariffs, Ties ties) {
        if (tariffs.size() != instance.network().leaderArcs().size()) {
            throw new IllegalArgumentException(tariffs.size() + " tariffs for "
                    + instance.network().leaderArcs().size() + " leader arcs");
        }
        tariffs.forEach(tariff -> Quantities.finite("tariff", tariff));
        double[] margins = instance.fromNetwork(tariffs);
        return instance.network().needsEquilibrium()
                ? settle(tariffs, margins, TieRule.of(ties))
                : route(tariffs, margins, ties);
    }

    private Optional<Response> settle(List<Double> tariffs, double[] margins, TieRule rule) {
        Links links = new Links(instance);
        if (links.firstWithoutPath(instance.costs()).isPresent()) {
            return Optional.empty();
        }
        WardropSolver solver = WardropSolver.exact(links, threads);
        if (!solver.verify(instance.costs(), margins, rule, instance.deadline())) {
            instance.requireTime();
        }
        return Optional.of(new Response(
                instance.stated(),
                tariffs,
                solver.traffic(),
                solver.lostVolumes(),
                solver.assignment().gap(),
                solver::flows));
    }

    private Optional<Response> route(List<Double> tariffs, double[] margins, Ties ties) {
        TieRule rule = TieRule.of(ties);
        FollowerSolver solver = FollowerSolver.of(instance, threads);
        List<Route> alone = solver.alone(rule.perceived(margins));
        if (!alone.stream().allMatch(Route::isCarried)) {
            return Optional.empty();
        }
        Optional<List<Route>> routes = instance.hasSharedCapacities()
                ? solver.cheapest(rule.perceived(margins), instance.deadline())
                : Optional.of(alone);
        List<Route> inDoubles = routes.orElse(alone);
        NumberSpread spread = new NumberSpread(instance, margins, inDoubles);
        double revenue = inDoubles.stream()
                .mapToDouble(route -> route.revenue(instance, margins))
                .sum();
        boolean fits = ExactRouting.fits(instance);
        if (rule.makesLengthNegative(instance, margins) || (fits && (routes.isEmpty() || spread.isDoubtful(revenue)))) {
            routes = ExactRouting.solve(instance, exactLengths(tariffs, rule));
        } else if (routes.isEmpty() && solver.bottleneck().isEmpty()) {
            instance.requireTime();
            throw new IllegalStateException(
                    "rounding errors kept the simplex from routing under the shared capacities");
        } else if (!fits) {
            spread.spoilsRouting(revenue).ifPresent(cause -> refuse(cause, tariffs, ties));
        }
        return routes.map(found -> response(tariffs, found));
    }

    /** What the ties lose is judged against the optimistic revenue, since little may be left without them. */
    private void refuse(String cause, List<Double> tariffs, Ties ties) {
        if (ties == Ties.OPTIMISTIC) {
            throw new IllegalArgumentException(
                    cause + ", so rounding would decide the revenue, and the network is too large"
                            + " for exact arithmetic; round the small numbers to 0 or lower the large ones");
        }
        respond(tariffs, Ties.OPTIMISTIC);
    }

    /** Reads each number as the decimal that a file shows for it. */
    private BigDecimal[] exactLengths(List<Double> tariffs, TieRule rule) {
        Network network = instance.network();
        BigDecimal[] lengths = new BigDecimal[instance.graph().arcs()];
        Arrays.setAll(
                lengths,
                arc -> BigDecimal.valueOf(
                        arc < network.arcs().size()
                                ? network.arcs().get(arc).cost()
                                : instance.cost(arc) * instance.costUnit()));
        for (int i = 0; i < tariffs.size(); i++) {
            int arc = network.leaderArcs().get(i);
            BigDecimal own = BigDecimal.valueOf(network.ownCost(arc));
            BigDecimal margin = BigDecimal.valueOf(tariffs.get(i)).subtract(own);
            lengths[arc] = lengths[arc].add(own).add(margin.multiply(BigDecimal.valueOf(rule.perceived(1))));
        }
        return lengths;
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
        double[] traffic = new double[network.arcs().size()];
        flows.forEach(flow -> traffic[flow.arc()] += flow.volume());
        return new Response(instance.stated(), tariffs, traffic, lostVolume, 0, () -> flows);
    }
}
