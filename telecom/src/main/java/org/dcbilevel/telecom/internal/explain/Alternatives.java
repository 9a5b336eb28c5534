package org.dcbilevel.telecom.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Flow;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.equilibrium.FrozenNetwork;
import org.dcbilevel.telecom.internal.graph.ResidualCycles;
import org.dcbilevel.telecom.internal.graph.ResidualCycles.Detour;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.AffineRoute;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/** Finds where volume goes when it leaves its route, at about one shortest path for each demand. For one thread. */
public final class Alternatives {
    /** A demand's new arcs, their price for a unit, and what that costs more than now, in the network's units. */
    public record Rerouting(int demand, List<Integer> arcs, double price, double extraCost) {}

    /** Newton's method meets a new linear piece in each round, and seldom needs more than five. */
    private static final int MAX_ROUNDS = 50;
    /** The relative rise above a tie at which a tie rule no longer decides. */
    private static final double PAST_A_TIE = 1e-6;

    private final Network network;
    private final Response response;
    private final Instance instance;
    private final double[] lengths;
    private final List<Route> routes;
    private final Map<Integer, List<Flow>> usersOfArc;
    private final ResidualCycles detours;
    private final ShortestPaths paths;
    private final boolean bottlenecked;
    /** For each demand that was looked at, the extra cost of leaving each arc of its route, or NaN if not yet known. */
    private final Map<Integer, double[]> extraCosts = new HashMap<>();

    public Alternatives(Network network, Response response) {
        this.network = network;
        this.response = response;
        instance = Instance.of(network.needsEquilibrium() ? frozen() : network);
        lengths = instance.lengths(instance.fromNetwork(response.tariffs()));
        routes = routesOf(response);
        usersOfArc = response.flows().stream()
                .filter(flow -> instance.tariffOfArc(flow.arc()) != Instance.NONE)
                .collect(Collectors.groupingBy(Flow::arc));
        double[] sharedRoom = new double[lengths.length];
        Arrays.setAll(sharedRoom, this::sharedRoom);
        bottlenecked = Arrays.stream(sharedRoom).anyMatch(room -> room == 0);
        detours = new ResidualCycles(instance, lengths, sharedRoom);
        paths = new ShortestPaths(instance.graph());
    }

    /** Until some volume moves, the delays stay as they are, and so does what an elastic demand sends. */
    private Network frozen() {
        return FrozenNetwork.of(
                network,
                response,
                IntStream.range(0, network.demands().size())
                        .mapToObj(k -> {
                            Demand demand = network.demands().get(k);
                            return FrozenNetwork.inelastic(
                                    isPartlySent(k)
                                            ? demand.withVolume(demand.volume() - response.lostVolume(k))
                                            : demand);
                        })
                        .toList());
    }

    private boolean isPartlySent(int demand) {
        Demand stated = network.demands().get(demand);
        return stated.isElastic() && response.lostVolume(demand) < stated.volume();
    }

    /** Returns whether a demand with a choke price uses a tariff's arc, so that any rise loses some of it. */
    public boolean hasElasticUser(int tariff) {
        return usersOfArc.getOrDefault(instance.arcOfTariff(tariff), List.of()).stream()
                .anyMatch(flow -> network.demands().get(flow.demand()).isElastic());
    }

    /** Returns each demand's route, with the arcs that stand for its maximum price. */
    private List<Route> routesOf(Response routed) {
        List<Map<Integer, Double>> flows = Stream.<Map<Integer, Double>>generate(TreeMap::new)
                .limit(instance.demands())
                .toList();
        routed.flows().forEach(flow -> flows.get(flow.demand()).put(flow.arc(), flow.volume() / instance.volumeUnit()));
        for (int demand = 0; demand < flows.size(); demand++) {
            int bypass = instance.bypass(demand);
            double lost = isPartlySent(demand) ? 0 : routed.lostVolume(demand) / instance.volumeUnit();
            if (bypass != Instance.NONE && !flows.get(demand).isEmpty()) {
                // The arc that joins the demand's private node to the network comes just before the bypass.
                flows.get(demand).put(bypass - 1, instance.volume(demand) - lost);
            }
            if (lost > 0) {
                flows.get(demand).put(bypass, lost);
            }
        }
        return flows.stream().map(Route::of).toList();
    }

    private double sharedRoom(int arc) {
        double capacity = instance.sharedCapacity(arc);
        if (Double.isInfinite(capacity)) {
            return capacity;
        }
        double room = capacity - response.traffic(arc) / instance.volumeUnit();
        return room > Tolerances.roundingError(capacity) ? room : 0;
    }

    public Optional<Rerouting> nextBest(int demand) {
        return Arrays.stream(routes.get(demand).arcs())
                .boxed()
                .min(Comparator.comparingDouble(arc -> extraCost(demand, arc)))
                .flatMap(arc -> around(demand, arc));
    }

    /** Returns the volume that leaves a tariff's arc first as it rises. Of several, it is that of the largest user. */
    public Optional<Rerouting> firstToLeave(int tariff) {
        if (bottlenecked) {
            return firstToLeaveJointly(tariff);
        }
        int arc = instance.arcOfTariff(tariff);
        List<Flow> users = new ArrayList<>(usersOfArc.getOrDefault(arc, List.of()));
        users.sort(Comparator.comparingDouble(flow -> -flow.volume()));
        int first = Instance.NONE;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < users.size() && least > 0; i++) {
            double extra = extraCost(users.get(i).demand(), arc);
            if (extra < least - Tolerances.roundingError(lengths[arc])) {
                least = extra;
                first = users.get(i).demand();
            }
        }
        return first == Instance.NONE ? Optional.empty() : around(first, arc);
    }

    private double extraCost(int demand, int arc) {
        int[] arcs = routes.get(demand).arcs();
        double[] known = extraCosts.computeIfAbsent(demand, unused -> {
            double[] unknown = new double[arcs.length];
            Arrays.fill(unknown, Double.NaN);
            return unknown;
        });
        int position = IntStream.range(0, arcs.length)
                .filter(i -> arcs[i] == arc)
                .findFirst()
                .orElseThrow();
        if (Double.isNaN(known[position])) {
            detours.load(demand, routes.get(demand));
            // Loading is the dear part, so the demand's other tariffs are served with it.
            for (int i = 0; i < arcs.length; i++) {
                if (Double.isNaN(known[i]) && (i == position || instance.tariffOfArc(arcs[i]) != Instance.NONE)) {
                    known[i] = detours.around(arcs[i]).map(this::extraCost).orElse(Double.POSITIVE_INFINITY);
                }
            }
        }
        return known[position];
    }

    private double extraCost(Detour detour) {
        double scale = Arrays.stream(detour.steps())
                .mapToDouble(step -> lengths[Math.max(step, ~step)])
                .sum();
        return detour.extraCost() > Tolerances.roundingError(scale) ? detour.extraCost() : 0;
    }

    private Optional<Rerouting> around(int demand, int arc) {
        detours.load(demand, routes.get(demand));
        return detours.around(arc)
                .map(detour -> gaining(demand, detours.flowAfter(detour), extraCost(detour) * instance.costUnit()));
    }

    /**
     * A demand that leaves a full arc makes room for another, so no single demand's detour tells when traffic goes. The
     * client's cost is concave and piecewise linear in the tariff: Newton's method finds its first kink from above.
     */
    private Optional<Rerouting> firstToLeaveJointly(int tariff) {
        int arc = instance.arcOfTariff(tariff);
        Follower follower = Follower.of(network);
        double traffic = response.traffic(arc);
        double value = response.tariffs().get(tariff);
        double rise = Arrays.stream(lengths).sum() * instance.costUnit() * instance.demands() + instance.costUnit();
        Response leaving = null;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            List<Double> raised = new ArrayList<>(response.tariffs());
            raised.set(
                    tariff,
                    Math.min(Network.MAX_QUANTITY, value + rise + PAST_A_TIE * (value + rise + instance.costUnit())));
            Response other = follower.respond(raised, Ties.PESSIMISTIC).orElseThrow();
            double lost = traffic - other.traffic(arc);
            if (lost <= Tolerances.roundingError(traffic)) {
                break;
            }
            double extra =
                    other.followerCost() - (raised.get(tariff) - value) * other.traffic(arc) - response.followerCost();
            double kink = extra > Tolerances.roundingError(response.followerCost()) ? extra / lost : 0;
            boolean settled = leaving != null && kink >= rise - Tolerances.roundingError(rise);
            leaving = other;
            rise = kink;
            if (settled) {
                break;
            }
        }
        if (leaving == null) {
            return Optional.empty();
        }
        List<Route> after = routesOf(leaving);
        int demand = usersOfArc.getOrDefault(arc, List.of()).stream()
                .map(Flow::demand)
                .max(Comparator.comparingDouble(k -> AffineRoute.of(instance, List.of(routes.get(k)))
                                .volumeOn(tariff)
                        - AffineRoute.of(instance, List.of(after.get(k))).volumeOn(tariff)))
                .orElseThrow();
        return Optional.of(gaining(demand, after.get(demand).dense(instance.graph()), rise));
    }

    /** Returns a path of a demand's new flow that passes an arc on which its volume grew. */
    private Rerouting gaining(int demand, double[] after, double extraCost) {
        double[] before = routes.get(demand).dense(instance.graph());
        double noise = Tolerances.roundingError(instance.volume(demand));
        IntPredicate grew = arc -> after[arc] > before[arc] + noise;
        double[] hops = new double[after.length];
        Arrays.setAll(hops, arc -> after[arc] <= noise ? Double.POSITIVE_INFINITY : grew.test(arc) ? 0 : 1);
        int origin = instance.origin(demand);
        int destination = instance.destination(demand);
        int[] path = path(origin, destination, hops);
        OptionalInt grown = IntStream.range(0, after.length).filter(grew).findFirst();
        if (Arrays.stream(path).noneMatch(grew) && grown.isPresent()) {
            int arc = grown.getAsInt();
            path = Stream.of(
                            path(origin, instance.graph().tail(arc), hops),
                            new int[] {arc},
                            path(instance.graph().head(arc), destination, hops))
                    .flatMapToInt(Arrays::stream)
                    .toArray();
        }
        double price = Arrays.stream(path).mapToDouble(arc -> lengths[arc]).sum() * instance.costUnit();
        List<Integer> arcs = Arrays.stream(path)
                .filter(arc -> arc < network.arcs().size())
                .boxed()
                .toList();
        return new Rerouting(demand, arcs, price, extraCost);
    }

    private int[] path(int from, int to, double[] hops) {
        return Double.isFinite(paths.between(from, to, hops)) ? paths.pathTo(to) : new int[0];
    }
}
