package org.dcbilevel.telecom;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.explain.Alternatives;
import org.dcbilevel.telecom.internal.explain.RuleValues;
import org.dcbilevel.telecom.internal.model.Instance;
import org.jspecify.annotations.Nullable;

/**
 * Why tariffs stand where they do: what stops each from rising, and where each demand would go next. All indices count
 * from 0, and all prices are per unit of volume.
 *
 * <p>Answers are worked out when first asked for, at about one shortest path search for each demand involved. While a
 * shared capacity is full, a tariff takes a few routings of all demands. It is safe to share among threads.
 */
public final class Explanation {
    /** What a tariff meets first when it rises alone. */
    public enum Obstacle {
        /** The top of its range. */
        MAXIMUM,
        /** Another route, to which a demand moves. */
        ALTERNATIVE_ROUTE,
        /** The maximum price of a demand, which then stays away. */
        MAX_PRICE,
        /** The choke price of a demand, which sends less after any rise. */
        CHOKE_PRICE,
        /** Nothing matters, because the arc has no traffic. */
        NO_TRAFFIC,
        /** Nothing: its traffic cannot leave and its range has no top. */
        NONE;

        /** Returns the word used in result files. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /**
     * Where a demand's volume goes when it leaves its route.
     *
     * @param demand the demand's index
     * @param arcs the arcs from its origin to its destination, or none if it stays away
     * @param price the costs and tariffs along those arcs, or the demand's maximum price if it stays away
     * @param extraCost what the client pays more than now for each unit that moves
     */
    public record Alternative(int demand, List<Integer> arcs, double price, double extraCost) {
        /** Copies the arcs. */
        public Alternative {
            arcs = List.copyOf(arcs);
        }

        /** Returns whether the volume is not sent at all. */
        public boolean staysAway() {
            return arcs.isEmpty();
        }
    }

    /**
     * One tariff's part in the result.
     *
     * @param arc the index of its arc
     * @param value the tariff
     * @param traffic the volume of all demands on the arc
     * @param revenue the tariff times the traffic
     * @param obstacle what stops it from rising
     * @param headroom how far it can rise alone before it meets the obstacle; infinite for {@code NO_TRAFFIC} and
     *     {@code NONE}
     * @param alternative for {@code ALTERNATIVE_ROUTE} and {@code MAX_PRICE}, the demand that leaves first and where it
     *     goes
     */
    public record Tariff(
            int arc,
            double value,
            double traffic,
            double revenue,
            Obstacle obstacle,
            double headroom,
            Optional<Alternative> alternative) {}

    private final Network network;
    private final Response response;
    private final Map<Integer, Tariff> tariffs = new HashMap<>();
    private @Nullable Alternatives alternatives;

    private Explanation(Network network, Response response) {
        this.network = network;
        this.response = response;
    }

    /** Explains a response of this network's client, under either tie rule. */
    public static Explanation of(Network network, Response response) {
        if (response.tariffs().size() != network.leaderArcs().size()) {
            throw new IllegalArgumentException(
                    "the response has " + response.tariffs().size() + " tariffs for "
                            + network.leaderArcs().size() + " leader arcs");
        }
        return new Explanation(network, response);
    }

    /** Explains the tariff at this position of {@link Network#leaderArcs}. */
    public synchronized Tariff tariff(int index) {
        return tariffs.computeIfAbsent(index, this::explain);
    }

    /**
     * Returns a demand's next best route, if it has one. For a demand that stays away, that is its cheapest route. For
     * one that capacities split, it is the route that gains in the cheapest change of its flow, with all other demands
     * left where they are.
     */
    public synchronized Optional<Alternative> nextBest(int demand) {
        return alternatives()
                .nextBest(Objects.checkIndex(demand, network.demands().size()))
                .map(Explanation::alternative);
    }

    /**
     * Returns the arcs that carry more in total than their {@link Arc#capacity}, which limits each demand alone, and
     * that have no {@link Arc#sharedCapacity}.
     */
    public List<Integer> overloadedArcs() {
        return IntStream.range(0, network.arcs().size())
                .filter(index -> {
                    Arc arc = network.arcs().get(index);
                    return Double.isInfinite(arc.sharedCapacity())
                            && Tolerances.improves(response.traffic(index), arc.capacity());
                })
                .boxed()
                .toList();
    }

    /**
     * Returns, for the rules that bind, about what the leader would earn more for each unit by which one of them is
     * loosened with its {@link PriceList#twins twins}, if every demand kept its route and prices were on no step. Each costs an LP, and those that the time does
     * not allow are left out. There are none if the list breaks a rule.
     *
     * @param list the response's tariffs with their prices
     * @return the gains by the index of the rule
     */
    public Map<Integer, Double> ruleValues(PriceList list, Budget budget) {
        return ruleValues(list, Objective.REVENUE, budget);
    }

    /**
     * The same for any objective, where a gain in the total cost is a saving. Under that objective, congestion or elastic
     * demand, traffic may move, and each costs a local search.
     */
    public Map<Integer, Double> ruleValues(PriceList list, Objective objective, Budget budget) {
        Map<Integer, Double> gains = new TreeMap<>();
        List<PriceList.RuleCheck> binding =
                list.rules().stream().filter(PriceList.RuleCheck::binds).toList();
        if (!binding.isEmpty() && list.keepsRules()) {
            RuleValues values = new RuleValues(Instance.of(network, objective), list, response);
            binding.stream()
                    .takeWhile(check -> !budget.isOutOfTime())
                    .forEach(check -> values.of(check.rule(), budget).ifPresent(gain -> gains.put(check.rule(), gain)));
        }
        return Collections.unmodifiableMap(gains);
    }

    private Tariff explain(int index) {
        int arc = network.leaderArcs().get(index);
        double value = response.tariffs().get(index);
        double traffic = response.traffic(arc);
        if (traffic == 0) {
            return new Tariff(arc, value, 0, 0, Obstacle.NO_TRAFFIC, Double.POSITIVE_INFINITY, Optional.empty());
        }
        double toMaximum =
                Math.max(0, network.arcs().get(arc).tariff().orElseThrow().max() - value);
        if (toMaximum > 0 && network.needsEquilibrium() && alternatives().hasElasticUser(index)) {
            return new Tariff(arc, value, traffic, value * traffic, Obstacle.CHOKE_PRICE, 0, Optional.empty());
        }
        Optional<Alternative> first = toMaximum == 0
                ? Optional.empty()
                : alternatives()
                        .firstToLeave(index)
                        .map(Explanation::alternative)
                        .filter(found -> found.extraCost() < toMaximum);
        Obstacle obstacle = first.map(found -> found.staysAway() ? Obstacle.MAX_PRICE : Obstacle.ALTERNATIVE_ROUTE)
                .orElse(Double.isFinite(toMaximum) ? Obstacle.MAXIMUM : Obstacle.NONE);
        double headroom = first.map(Alternative::extraCost).orElse(toMaximum);
        return new Tariff(arc, value, traffic, value * traffic, obstacle, headroom, first);
    }

    private static Alternative alternative(Alternatives.Rerouting found) {
        return new Alternative(found.demand(), found.arcs(), found.price(), found.extraCost());
    }

    private Alternatives alternatives() {
        if (alternatives == null) {
            alternatives = new Alternatives(network, response);
        }
        return alternatives;
    }
}
