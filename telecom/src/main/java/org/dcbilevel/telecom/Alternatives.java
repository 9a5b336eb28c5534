package org.dcbilevel.telecom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.telecom.Explanation.Alternative;
import org.dcbilevel.telecom.internal.follower.Routes;
import org.dcbilevel.telecom.internal.graph.ResidualCycles;
import org.dcbilevel.telecom.internal.graph.ResidualCycles.Detour;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/** Finds the routes that an {@link Explanation} names. For one thread. */
final class Alternatives {
    /** The relative difference below which two volumes or two costs are the same. */
    private static final double NOISE = 1e-9;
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
    private final boolean congested;
    /** For each demand that was looked at, the extra cost of leaving each arc of its route, or NaN if not yet known. */
    private final Map<Integer, double[]> extraCosts = new HashMap<>();

    Alternatives(Network network, Response response) {
        this.network = network;
        this.response = response;
        instance = Instance.of(network);
        lengths = instance.lengths(response.tariffs().stream()
                .mapToDouble(tariff -> tariff / instance.costUnit())
                .toArray());
        routes = Routes.of(instance, response);
        usersOfArc = response.flows().stream()
                .filter(flow -> instance.tariffOfArc(flow.arc()) != Instance.NONE)
                .collect(Collectors.groupingBy(Flow::arc));
        double[] sharedRoom = new double[lengths.length];
        Arrays.setAll(sharedRoom, this::sharedRoom);
        congested = Arrays.stream(sharedRoom).anyMatch(room -> room == 0);
        detours = new ResidualCycles(instance, lengths, sharedRoom);
        paths = new ShortestPaths(instance.graph());
    }

    private double sharedRoom(int arc) {
        double capacity = instance.sharedCapacity(arc);
        if (Double.isInfinite(capacity)) {
            return capacity;
        }
        double room = capacity - response.traffic(arc) / instance.volumeUnit();
        return room > NOISE * capacity ? room : 0;
    }

    Optional<Alternative> nextBest(int demand) {
        return Arrays.stream(routes.get(demand).arcs())
                .boxed()
                .min(Comparator.comparingDouble(arc -> extraCost(demand, arc)))
                .flatMap(arc -> around(demand, arc));
    }

    /** Returns the volume that leaves a tariff's arc first as it rises. Of several, it is that of the largest user. */
    Optional<Alternative> firstToLeave(int tariff) {
        if (congested) {
            return firstToLeaveJointly(tariff);
        }
        int arc = instance.arcOfTariff(tariff);
        List<Flow> users = new ArrayList<>(usersOfArc.getOrDefault(arc, List.of()));
        users.sort(Comparator.comparingDouble(flow -> -flow.volume()));
        int first = Instance.NONE;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < users.size() && least > 0; i++) {
            double extra = extraCost(users.get(i).demand(), arc);
            if (extra < least - NOISE * lengths[arc]) {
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
        return detour.extraCost() > NOISE * scale ? detour.extraCost() : 0;
    }

    private Optional<Alternative> around(int demand, int arc) {
        detours.load(demand, routes.get(demand));
        return detours.around(arc)
                .map(detour -> gaining(demand, detours.flowAfter(detour), extraCost(detour) * instance.costUnit()));
    }

    /**
     * A demand that leaves a full arc makes room for another, so no single demand's detour tells when traffic goes. The
     * client's cost is concave and piecewise linear in the tariff: Newton's method finds its first kink from above.
     */
    private Optional<Alternative> firstToLeaveJointly(int tariff) {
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
            if (lost <= NOISE * traffic) {
                break;
            }
            double extra =
                    other.followerCost() - (raised.get(tariff) - value) * other.traffic(arc) - response.followerCost();
            double kink = extra > NOISE * response.followerCost() ? extra / lost : 0;
            boolean settled = leaving != null && kink >= rise * (1 - NOISE);
            leaving = other;
            rise = kink;
            if (settled) {
                break;
            }
        }
        if (leaving == null) {
            return Optional.empty();
        }
        List<Route> after = Routes.of(instance, leaving);
        int demand = usersOfArc.getOrDefault(arc, List.of()).stream()
                .map(Flow::demand)
                .max(Comparator.comparingDouble(
                        k -> Routes.volumeOn(routes.get(k), arc) - Routes.volumeOn(after.get(k), arc)))
                .orElseThrow();
        return Optional.of(gaining(demand, Routes.dense(instance, after.get(demand)), rise));
    }

    /** Returns a path of a demand's new flow that passes an arc on which its volume grew. */
    private Alternative gaining(int demand, double[] after, double extraCost) {
        double[] before = Routes.dense(instance, routes.get(demand));
        double noise = NOISE * instance.volume(demand);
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
        return new Alternative(demand, arcs, price, extraCost);
    }

    private int[] path(int from, int to, double[] hops) {
        return Double.isFinite(paths.between(from, to, hops)) ? paths.pathTo(to) : new int[0];
    }
}
