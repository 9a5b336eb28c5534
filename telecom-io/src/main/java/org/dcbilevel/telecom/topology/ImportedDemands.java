package org.dcbilevel.telecom.topology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.equilibrium.FrozenNetwork;
import org.dcbilevel.telecom.internal.random.Draws;

/** Settles the demands of an imported network, so that each can be carried and none is captive. */
final class ImportedDemands {
    private static final int DEFAULT_COUNT = 50;
    private static final double CAPTIVE_FACTOR = 2;

    private final Network network;
    private final ImportOptions options;
    private final List<String> notes;
    private final RouteCosts cheapest;

    /** Takes the network without its demands. */
    ImportedDemands(Network network, ImportOptions options, List<String> notes) {
        this.network = network;
        this.options = options;
        this.notes = notes;
        cheapest = atLowestTariffs(network);
    }

    private static RouteCosts atLowestTariffs(Network linear) {
        return new RouteCosts(
                linear, arc -> arc.cost() + arc.tariff().map(TariffRange::min).orElse(0.0));
    }

    List<Demand> from(DemandPool given) {
        DemandPool pool = given;
        if (options.randomDemands.isPresent() || given.count() == 0) {
            pool = drawn(options.randomDemands.orElse(DEFAULT_COUNT));
            notes.add((given.count() == 0 ? "The files give no demands. " : "The files' demands are not used. ")
                    + pool.count() + " are drawn at random, with volumes from 1 to " + Draws.MAX_VOLUME
                    + " (seed " + options.seed + ").");
        } else if (given.idle() > 0) {
            notes.add("Demands that end where they begin (" + given.idle() + ") are left out.");
        }
        List<Demand> demands =
                pool.entries().stream().map(DemandPool.NumberedDemand::demand).toList();
        if (demands.size() < pool.count()) {
            double share = demands.stream().mapToDouble(Demand::volume).sum() / pool.totalVolume();
            notes.add(String.format(
                    Locale.ROOT,
                    "The largest %d of %d demands are kept, with %.1f%% of the volume.",
                    demands.size(),
                    pool.count(),
                    100 * share));
        }
        return withMaxPrices(demands);
    }

    /** Origins take turns, so that one search serves all the demands of each. */
    private DemandPool drawn(int count) {
        Draws draws = new Draws(options.seed);
        List<Integer> origins = draws.shuffled(network.arcs().stream()
                .filter(arc -> !arc.from().equals(arc.to()))
                .mapToInt(arc -> network.nodeIndex(arc.from()))
                .distinct());
        DemandPool pool = new DemandPool(options.largestDemands);
        for (int i = 0; i < origins.size() && pool.count() < count; i++) {
            int origin = origins.get(i);
            double[] costs = cheapest.from(origin);
            int[] targets = IntStream.range(0, costs.length)
                    .filter(node -> node != origin && Double.isFinite(costs[node]))
                    .toArray();
            int turn = (int) Math.ceil((count - pool.count()) / (double) (origins.size() - i));
            for (int left = targets.length; left > Math.max(0, targets.length - turn); left--) {
                int pick = draws.index(left);
                pool.add(Demand.of(name(origin), name(targets[pick]), draws.volume()), 0);
                targets[pick] = targets[left - 1];
            }
        }
        return pool;
    }

    private List<Demand> withMaxPrices(List<Demand> demands) {
        // With capacities a way round may be full, so any demand may be captive or blocked.
        boolean all = options.maxPriceFactor.isPresent() || options.sharedCapacity.isPresent();
        double factor = options.maxPriceFactor.orElse(CAPTIVE_FACTOR);
        double[] least = routeCosts(demands, cheapest);
        double[] escape = all || Double.isFinite(options.tariffs.max())
                ? least
                : routeCosts(
                        demands,
                        new RouteCosts(network, arc -> arc.tariff().isPresent() ? Double.POSITIVE_INFINITY : 0));
        List<Demand> settled = new ArrayList<>();
        List<Integer> priced = new ArrayList<>();
        for (int i = 0; i < demands.size(); i++) {
            Demand demand = demands.get(i);
            if (Double.isFinite(least[i])) {
                if (Double.isInfinite(demand.maxPrice())
                        && (all || (Double.isInfinite(escape[i]) && !demand.isElastic()))) {
                    priced.add(settled.size());
                }
                settled.add(demand);
            }
        }
        double[] prices = priced.isEmpty() ? least : routeCosts(settled, withDelays(settled));
        priced.forEach(i ->
                settled.set(i, settled.get(i).withMaxPrice(Math.min(Network.MAX_QUANTITY, factor * prices[i]))));
        if (settled.size() < demands.size()) {
            notes.add("Demands that have no route (" + (demands.size() - settled.size()) + ") are left out.");
        }
        if (!priced.isEmpty()) {
            notes.add((all ? "Demands without a maximum price (" : "Demands that cannot avoid the leader (")
                    + priced.size() + ") pay at most " + Numbers.format(factor)
                    + " times the cost of their cheapest route"
                    + (network.hasCongestion() ? ", with its delays." : "."));
        }
        return settled;
    }

    /** A limit on the price without delays would keep traffic away that pays no tariff at all. */
    private RouteCosts withDelays(List<Demand> demands) {
        if (!network.hasCongestion()) {
            return cheapest;
        }
        Network.Builder loaded = network.toBuilder();
        demands.forEach(loaded::demand);
        Response response = Follower.of(loaded.build())
                .respond(Collections.nCopies(network.leaderArcs().size(), options.tariffs.min()), Ties.OPTIMISTIC)
                .orElseThrow();
        return atLowestTariffs(FrozenNetwork.of(network, response, List.of()));
    }

    private double[] routeCosts(List<Demand> demands, RouteCosts routes) {
        double[] costs = new double[demands.size()];
        IntStream.range(0, demands.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        demand -> network.nodeIndex(demands.get(demand).from())))
                .forEach((origin, indices) -> {
                    double[] distances = routes.from(origin);
                    indices.forEach(i -> costs[i] =
                            distances[network.nodeIndex(demands.get(i).to())]);
                });
        return costs;
    }

    private String name(int node) {
        return network.nodes().get(node).name();
    }
}
