package org.dcbilevel.telecom.io;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Congestion;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.io.JsonInput.Entry;

/** Reads the project's JSON and that of the public pricing benchmark. Keys may come in any order. */
final class NetworkJsonReader {
    static final List<String> ARC_KEYS =
            List.of("from", "to", "cost", "capacity", "sharedCapacity", "congestion", "tariff", "ownCost", "labels");
    static final List<String> DEMAND_KEYS =
            List.of("from", "to", "volume", "maxPrice", "chokePrice", "capacities", "labels");
    static final List<String> CONGESTION_KEYS = List.of("cost", "volume", "power");
    private static final List<String> ROOT_KEYS =
            List.of("formatVersion", "nodes", "arcs", "demands", "prices", "rules", "problem");
    private static final List<String> BENCHMARK_KEYS = List.of("V", "A", "K");
    private static final int MAX_OWN_CAPACITIES = 1_000_000;

    private final JsonInput json;
    private final Network.Builder network = Network.builder();
    private final Set<String> nodes = new HashSet<>();
    private final NodeNames unlisted = new NodeNames();
    private final Set<String> parts = new HashSet<>();
    private final PriceListJson priceList;
    private List<Entry<PricedArc>> arcs = List.of();
    private List<Entry<Rule>> rules = List.of();
    private List<Entry<LabelledDemand>> demands = List.of();
    private int ownCapacities;
    private int addedArcs;
    private int addedDemands;

    private record PricedArc(
            Arc arc, Optional<Map<String, Double>> prices, double ownCost, Map<String, String> labels) {}

    private record LabelledDemand(Demand demand, Map<String, String> labels) {}

    private NetworkJsonReader(JsonInput json) {
        this.json = json;
        priceList = new PriceListJson(json);
    }

    static Network read(TextFile text, Consumer<String> warnings) {
        return JsonInput.read(text, warnings, json -> {
            NetworkJsonReader reader = new NetworkJsonReader(json);
            reader.readObject("a network", ROOT_KEYS);
            Network network = reader.assemble();
            if (!reader.parts.contains("nodes")) {
                reader.unlisted.checkDeadEnds(text.path(), network, warnings);
            }
            return network;
        });
    }

    private void readObject(String what, List<String> keys) throws IOException {
        json.requireObject(what);
        for (String key = json.nextKey(); key != null; key = json.nextKey()) {
            switch (keys.contains(key) ? key : "") {
                case "formatVersion" -> json.checkFormatVersion(JsonInput.EQUILIBRIUM_VERSION);
                case "problem" -> readObject(key, BENCHMARK_KEYS);
                case "nodes", "V" -> readNodes();
                case "arcs" -> arcs = list("arc", Network.MAX_ARCS, this::arc);
                case "A" -> arcs = list("arc", Network.MAX_ARCS, this::benchmarkArc);
                case "prices" ->
                    json.revisit("price", list("price", Network.MAX_PRICES, priceList::price), network::price);
                case "rules" -> rules = list("rule", Network.MAX_PRICES, priceList::rule);
                case "demands" ->
                    demands = list(
                            "demand", Network.MAX_DEMANDS, entry -> new LabelledDemand(demand(entry), labels(entry)));
                case "K" ->
                    demands = list(
                            "demand",
                            Network.MAX_DEMANDS,
                            entry -> new LabelledDemand(benchmarkDemand(entry), Map.of()));
                default -> json.unknownKey(key, json.value(key).value(), keys);
            }
        }
    }

    private <T> List<Entry<T>> list(String kind, int limit, Function<JsonValue, T> convert) throws IOException {
        begin(kind + "s");
        return json.entries(kind, limit, convert);
    }

    private void begin(String part) {
        if (!parts.add(part)) {
            throw new IllegalArgumentException("the " + part + " are given twice, inside \"problem\" and outside it");
        }
    }

    private void readNodes() throws IOException {
        if (json.isList()) {
            json.revisit("node", list("node", Network.MAX_NODES, this::node), this::add);
            return;
        }
        JsonValue count = json.value("the number of nodes");
        if (!count.isMissing()) {
            begin("nodes");
            for (int node = 1, last = count.whole(0, Network.MAX_NODES); node <= last; node++) {
                add(Node.of(Integer.toString(node)));
            }
        }
    }

    private void add(Node node) {
        network.node(node);
        nodes.add(node.name());
    }

    private void add(PricedArc priced) {
        for (String end : List.of(priced.arc().from(), priced.arc().to())) {
            if (!parts.contains("nodes")) {
                unlisted.add(end);
            } else if (!nodes.contains(end)) {
                throw new IllegalArgumentException("unknown node " + Words.quote(end));
            }
        }
        int index = addedArcs++;
        network.arc(priced.arc()).ownCost(index, priced.ownCost()).arcLabels(index, priced.labels());
        priced.prices().ifPresent(weights -> network.pricesOf(index, weights));
    }

    private static Map<String, String> labels(JsonValue entry) {
        Map<String, String> labels = new LinkedHashMap<>();
        if (!entry.get("labels").isMissing()) {
            entry.get("labels").object().forEach((heading, given) -> {
                JsonValue label = new JsonValue("the label " + Words.quote(heading.toString()), given);
                if (!label.isMissing() && !"".equals(given)) {
                    labels.put(heading.toString(), label.text());
                }
            });
        }
        return labels;
    }

    private Node node(JsonValue entry) {
        if (!(entry.value() instanceof Map)) {
            return Node.of(entry.name());
        }
        json.checkKeys(entry, List.of("name", "x", "y", "through"));
        JsonValue through = entry.get("through");
        JsonValue x = entry.get("x");
        JsonValue y = entry.get("y");
        Node node = Node.of(entry.get("name").name()).withThrough(through.isMissing() || through.flag());
        return x.isMissing() && y.isMissing() ? node : node.at(x.number(), y.number());
    }

    private PricedArc arc(JsonValue entry) {
        json.checkKeys(entry, ARC_KEYS);
        Arc arc = new Arc(
                entry.get("from").name(),
                entry.get("to").name(),
                entry.get("cost").number(),
                entry.get("capacity").limit(),
                entry.get("sharedCapacity").limit(),
                tariff(entry.get("tariff")),
                congestion(entry.get("congestion")));
        JsonValue ownCost = entry.get("ownCost");
        return new PricedArc(
                arc,
                arc.tariff()
                        .map(unused -> entry.get("tariff").get("prices"))
                        .filter(prices -> !prices.isMissing())
                        .map(PriceListJson::weights),
                ownCost.isMissing() ? 0 : ownCost.number(),
                labels(entry));
    }

    private Optional<TariffRange> tariff(JsonValue range) {
        if (range.isMissing()) {
            return Optional.empty();
        }
        json.checkKeys(range, List.of("min", "max", "prices"));
        JsonValue min = range.get("min");
        return Optional.of(new TariffRange(
                min.isMissing() ? 0 : min.number(), range.get("max").limit()));
    }

    private Optional<Congestion> congestion(JsonValue entry) {
        if (entry.isMissing()) {
            return Optional.empty();
        }
        json.checkKeys(entry, CONGESTION_KEYS);
        JsonValue power = entry.get("power").within("congestion");
        return Optional.of(new Congestion(
                entry.get("cost").within("congestion").number(),
                entry.get("volume").within("congestion").number(),
                power.isMissing() ? Congestion.USUAL_POWER : power.number()));
    }

    private Demand demand(JsonValue entry) {
        json.checkKeys(entry, DEMAND_KEYS);
        JsonValue capacities = entry.get("capacities");
        return new Demand(
                entry.get("from").name(),
                entry.get("to").name(),
                entry.get("volume").number(),
                entry.get("maxPrice").limit(),
                entry.get("chokePrice").limit(),
                capacities.isMissing() ? Map.of() : capacities(capacities.list()));
    }

    private Map<Integer, Double> capacities(List<?> items) {
        ownCapacities += items.size();
        if (ownCapacities > MAX_OWN_CAPACITIES) {
            throw new IllegalArgumentException(
                    "the demands may have at most " + MAX_OWN_CAPACITIES + " capacities in all");
        }
        Map<Integer, Double> capacities = new HashMap<>();
        for (Object item : items) {
            JsonValue entry = new JsonValue("an entry of capacities", item);
            json.checkKeys(entry, List.of("arc", "capacity"));
            int arc = entry.get("arc").whole(1, Network.MAX_ARCS);
            JsonValue capacity = entry.get("capacity");
            if (capacities.put(arc - 1, capacity.given() ? capacity.limit() : capacity.number()) != null) {
                throw new IllegalArgumentException("capacities name arc " + arc + " twice");
            }
        }
        return capacities;
    }

    private PricedArc benchmarkArc(JsonValue entry) {
        json.checkKeys(entry, List.of("src", "dst", "cost", "toll"));
        Arc arc = Arc.of(
                entry.get("src").name(),
                entry.get("dst").name(),
                entry.get("cost").number());
        return new PricedArc(entry.get("toll").flag() ? arc.withTariff() : arc, Optional.empty(), 0, Map.of());
    }

    private Demand benchmarkDemand(JsonValue entry) {
        json.checkKeys(entry, List.of("orig", "dest", "demand", "index"));
        return Demand.of(
                entry.get("orig").name(),
                entry.get("dest").name(),
                entry.get("demand").number());
    }

    private Network assemble() {
        for (String part : List.of("arcs", "demands")) {
            if (!parts.contains(part)) {
                throw new IllegalArgumentException("the network has no list of \"" + part + "\"");
            }
        }
        json.revisit("arc", arcs, this::add);
        json.revisit("rule", rules, network::rule);
        json.revisit("demand", demands, labelled -> {
            Demand demand = labelled.demand();
            for (int arc : demand.capacities().keySet()) {
                if (arc >= arcs.size()) {
                    throw new IllegalArgumentException(
                            "capacities name arc " + (arc + 1) + ", but there are " + arcs.size() + " arcs");
                }
            }
            network.demand(demand).demandLabels(addedDemands++, labelled.labels());
        });
        return network.build();
    }
}
