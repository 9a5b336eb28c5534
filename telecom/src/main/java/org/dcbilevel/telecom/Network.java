package org.dcbilevel.telecom;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.Words;

/**
 * An immutable pricing problem: nodes, arcs and demands, each indexed from 0 in the order given. Tariffs are listed
 * in the order of {@link #leaderArcs}.
 */
public final class Network {
    /** The most nodes in a network. */
    public static final int MAX_NODES = 200_000;

    /** The most arcs in a network. */
    public static final int MAX_ARCS = 500_000;

    /** The most demands in a network. */
    public static final int MAX_DEMANDS = 200_000;

    /** The largest finite cost, tariff, volume or capacity. Sums of their products cannot overflow. */
    public static final double MAX_QUANTITY = 1e30;

    /** The label that holds the name of an arc or a demand. */
    public static final String NAME = "name";

    /** The most prices in a network, and the most rules. */
    public static final int MAX_PRICES = 500_000;

    /** The largest size of a weight in a tariff or a rule. Its inverse is the smallest, other than 0. */
    public static final double MAX_WEIGHT = 1e15;

    /** The largest delay that all demands together may be able to cause on an arc. Its products cannot overflow. */
    private static final double MAX_DELAY = 1e150;

    private final List<Node> nodes;
    private final List<Arc> arcs;
    private final List<Demand> demands;
    private final List<Price> prices;
    private final List<Rule> rules;
    private final Map<Integer, Map<String, Double>> pricesOfArc;
    private final Map<Integer, Double> ownCosts;
    private final Map<Integer, Map<String, String>> arcLabels;
    private final Map<Integer, Map<String, String>> demandLabels;
    private final List<Integer> leaderArcs;
    private final boolean congested;
    private final boolean elastic;
    private final Map<String, Integer> indexByName = new HashMap<>();

    private Network(Builder builder) {
        nodes = List.copyOf(builder.nodes.values());
        arcs = List.copyOf(builder.arcs);
        demands = List.copyOf(builder.demands);
        prices = List.copyOf(builder.prices.values());
        rules = List.copyOf(builder.rules);
        pricesOfArc = new HashMap<>(builder.pricesOfArc);
        ownCosts = new HashMap<>(builder.ownCosts);
        arcLabels = new HashMap<>(builder.arcLabels);
        demandLabels = new HashMap<>(builder.demandLabels);
        leaderArcs = IntStream.range(0, arcs.size())
                .filter(arc -> arcs.get(arc).tariff().isPresent())
                .boxed()
                .toList();
        for (Node node : nodes) {
            indexByName.put(node.name(), indexByName.size());
        }
        congested = arcs.stream().anyMatch(arc -> arc.congestion().isPresent());
        elastic = demands.stream().anyMatch(Demand::isElastic);
        if (needsEquilibrium()) {
            checkEquilibrium();
        }
    }

    private void checkEquilibrium() {
        firstCapacity().ifPresent(limit -> {
            throw new IllegalArgumentException(limit + ", and hard capacities do not work with "
                    + (congested ? "congestion" : "a chokePrice")
                    + "; remove the capacity, or state it as the volume of a steep congestion");
        });
        double total = demands.stream().mapToDouble(Demand::volume).sum();
        for (int arc = 0; arc < arcs.size(); arc++) {
            if (!(arcs.get(arc).delay(total) <= MAX_DELAY)) {
                throw new IllegalArgumentException("the delay of " + arcName(arc) + " would pass " + MAX_DELAY
                        + " under all demands; raise its congestion volume or lower its power");
            }
        }
    }

    /** Names the first arc or demand that has a hard capacity, as in "arc 3 (A -> B) has a capacity". */
    public Optional<String> firstCapacity() {
        for (int arc = 0; arc < arcs.size(); arc++) {
            if (Double.isFinite(arcs.get(arc).capacity())) {
                return Optional.of(arcName(arc) + " has a capacity");
            }
            if (Double.isFinite(arcs.get(arc).sharedCapacity())) {
                return Optional.of(arcName(arc) + " has a sharedCapacity");
            }
        }
        return IntStream.range(0, demands.size())
                .filter(demand ->
                        demands.get(demand).capacities().values().stream().anyMatch(Double::isFinite))
                .mapToObj(demand -> "demand " + (demand + 1) + " has capacities")
                .findFirst();
    }

    private String arcName(int arc) {
        return "arc " + (arc + 1) + " (" + arcs.get(arc).from() + " -> "
                + arcs.get(arc).to() + ")";
    }

    /** Starts an empty network. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the nodes. */
    public List<Node> nodes() {
        return nodes;
    }

    /** Returns the arcs. */
    public List<Arc> arcs() {
        return arcs;
    }

    /** Returns the demands. */
    public List<Demand> demands() {
        return demands;
    }

    /** Returns the indices of the arcs that have a tariff, in rising order. */
    public List<Integer> leaderArcs() {
        return leaderArcs;
    }

    /** Returns the named prices. */
    public List<Price> prices() {
        return prices;
    }

    /** Returns the rules. */
    public List<Rule> rules() {
        return rules;
    }

    /** Returns the weights of the prices whose sum is an arc's tariff. There are none if it has a tariff of its own. */
    public Map<String, Double> pricesOf(int arc) {
        return pricesOfArc.getOrDefault(arc, Map.of());
    }

    /** Returns what a unit of volume on the arc with this index costs the leader. */
    public double ownCost(int arc) {
        return ownCosts.getOrDefault(arc, 0.0);
    }

    /** Returns the user's own texts about an arc, by heading. They reach the outputs, and change no result. */
    public Map<String, String> arcLabels(int arc) {
        return arcLabels.getOrDefault(arc, Map.of());
    }

    /** Returns the same about a demand. */
    public Map<String, String> demandLabels(int demand) {
        return demandLabels.getOrDefault(demand, Map.of());
    }

    /** Returns whether some arc has an own cost, so that profit and revenue differ. */
    public boolean hasOwnCosts() {
        return !ownCosts.isEmpty();
    }

    /** Returns whether there are prices, rules or own costs. */
    public boolean hasPriceList() {
        return hasOwnCosts() || !prices.isEmpty() || !rules.isEmpty();
    }

    /** Returns whether some arc slows down as it fills. */
    public boolean hasCongestion() {
        return congested;
    }

    /** Returns whether there is congestion or an elastic demand, so that traffic settles in a Wardrop equilibrium. */
    public boolean needsEquilibrium() {
        return congested || elastic;
    }

    /** Returns whether a tie rule can change what the leader gets. It cannot if every leader arc is congested. */
    public boolean tiesMatter() {
        return leaderArcs.stream().anyMatch(arc -> arcs.get(arc).congestion().isEmpty());
    }

    /** Returns a builder that holds all of this network. */
    public Builder toBuilder() {
        Builder builder = new Builder();
        nodes.forEach(builder::node);
        builder.arcs.addAll(arcs);
        builder.demands.addAll(demands);
        prices.forEach(builder::price);
        builder.rules.addAll(rules);
        builder.pricesOfArc.putAll(pricesOfArc);
        builder.ownCosts.putAll(ownCosts);
        builder.arcLabels.putAll(arcLabels);
        builder.demandLabels.putAll(demandLabels);
        return builder;
    }

    /** Returns the index of the node with this name. */
    public int nodeIndex(String name) {
        Integer index = indexByName.get(name);
        if (index == null) {
            throw new IllegalArgumentException("unknown node: " + name);
        }
        return index;
    }

    /** Collects a network. A node that is first named by an arc is added then. */
    public static final class Builder {
        private final Map<String, Node> nodes = new LinkedHashMap<>();
        private final List<Arc> arcs = new ArrayList<>();
        private final List<Demand> demands = new ArrayList<>();
        private final Map<String, Price> prices = new LinkedHashMap<>();
        private final List<Rule> rules = new ArrayList<>();
        private final Map<Integer, Map<String, Double>> pricesOfArc = new HashMap<>();
        private final Map<Integer, Double> ownCosts = new HashMap<>();

        private final Map<Integer, Map<String, String>> arcLabels = new HashMap<>();
        private final Map<Integer, Map<String, String>> demandLabels = new HashMap<>();

        private Builder() {}

        /** Adds a node, which must come before the arcs that name it. */
        public Builder node(Node node) {
            requireRoom(nodes.size(), MAX_NODES, "nodes");
            if (nodes.putIfAbsent(node.name(), node) != null) {
                throw new IllegalArgumentException("node \"" + node.name() + "\" is listed twice");
            }
            return this;
        }

        /** Adds an arc, and its ends if they are new. */
        public Builder arc(Arc arc) {
            requireRoom(arcs.size(), MAX_ARCS, "arcs");
            for (String end : List.of(arc.from(), arc.to())) {
                if (!nodes.containsKey(end)) {
                    node(Node.of(end));
                }
            }
            arcs.add(arc);
            return this;
        }

        /** Adds a demand, which must come after the nodes and arcs that it names. */
        public Builder demand(Demand demand) {
            requireRoom(demands.size(), MAX_DEMANDS, "demands");
            for (String end : List.of(demand.from(), demand.to())) {
                if (!nodes.containsKey(end)) {
                    throw new IllegalArgumentException("unknown node \"" + end + "\"");
                }
            }
            for (int arc : demand.capacities().keySet()) {
                if (arc < 0 || arc >= arcs.size()) {
                    throw new IllegalArgumentException("capacities name the arc index " + arc + ", which is unknown");
                }
            }
            demands.add(demand);
            return this;
        }

        /** Adds a price, which must come before the arcs and rules that use it. */
        public Builder price(Price price) {
            requireRoom(prices.size(), MAX_PRICES, "prices");
            if (prices.putIfAbsent(price.name(), price) != null) {
                throw new IllegalArgumentException("price " + Words.quote(price.name()) + " is listed twice");
            }
            return this;
        }

        /** Makes the tariff of a leader's arc a sum of prices with positive weights. The arc's own range still holds. */
        public Builder pricesOf(int arc, Map<String, Double> weights) {
            requireLeaders(arc, "prices");
            if (weights.isEmpty()) {
                throw new IllegalArgumentException("the tariff names no price");
            }
            weights.forEach((name, weight) -> {
                requirePrice(name);
                Quantities.weight(weight);
                if (!(weight > 0)) {
                    throw new IllegalArgumentException(
                            "the weight of " + Words.quote(name) + " in a tariff must be positive: " + weight);
                }
            });
            pricesOfArc.put(arc, Collections.unmodifiableMap(new TreeMap<>(weights)));
            return this;
        }

        /** Sets what a unit of volume on a leader's arc costs the leader. */
        public Builder ownCost(int arc, double cost) {
            if (Quantities.finite("ownCost", cost) > 0) {
                requireLeaders(arc, "own cost");
                ownCosts.put(arc, cost);
            } else {
                ownCosts.remove(arc);
            }
            return this;
        }

        /** Adds a rule, which must come after the prices and arcs that it names. */
        public Builder rule(Rule rule) {
            requireRoom(rules.size(), MAX_PRICES, "rules");
            if (rule.prices().isEmpty() && rule.arcs().isEmpty()) {
                throw new IllegalArgumentException("the rule names no price and no arc");
            }
            if (Double.isInfinite(rule.min()) && Double.isInfinite(rule.max())) {
                throw new IllegalArgumentException("the rule has neither a min nor a max");
            }
            rule.prices().keySet().forEach(this::requirePrice);
            rule.arcs().keySet().forEach(arc -> requireLeaders(arc, "place in a rule"));
            rules.add(rule);
            return this;
        }

        /** Sets the user's own texts about an arc that was added. */
        public Builder arcLabels(int arc, Map<String, String> labels) {
            return label(arcLabels, Objects.checkIndex(arc, arcs.size()), labels);
        }

        /** Sets the same about a demand. */
        public Builder demandLabels(int demand, Map<String, String> labels) {
            return label(demandLabels, Objects.checkIndex(demand, demands.size()), labels);
        }

        private Builder label(Map<Integer, Map<String, String>> all, int index, Map<String, String> labels) {
            if (labels.isEmpty()) {
                all.remove(index);
            } else {
                all.put(index, Collections.unmodifiableMap(new LinkedHashMap<>(labels)));
            }
            return this;
        }

        private void requirePrice(String name) {
            if (!prices.containsKey(name)) {
                throw new IllegalArgumentException("unknown price " + Words.quote(name)
                        + Words.meant(name, List.copyOf(prices.keySet()))
                                .map(meant -> "; did you mean " + Words.quote(meant) + "?")
                                .orElse(""));
            }
        }

        private void requireLeaders(int arc, String what) {
            if (arc < 0 || arc >= arcs.size()) {
                throw new IllegalArgumentException("there is no arc " + (arc + 1) + " among " + arcs.size() + " arcs");
            }
            if (arcs.get(arc).tariff().isEmpty()) {
                throw new IllegalArgumentException(
                        "arc " + (arc + 1) + " (" + arcs.get(arc).from() + " -> "
                                + arcs.get(arc).to() + ") has no tariff, so it can have no " + what);
            }
        }

        /**
         * Returns the network.
         *
         * @throws IllegalArgumentException if it has hard capacities beside congestion or an elastic demand
         */
        public Network build() {
            return new Network(this);
        }

        private static void requireRoom(int count, int limit, String what) {
            if (count >= limit) {
                throw new IllegalArgumentException("a network may have at most " + limit + " " + what);
            }
        }
    }
}
