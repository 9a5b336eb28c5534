package org.dcbilevel.telecom.io;

import java.io.IOException;
import java.io.Writer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.internal.io.JsonOutput;

/** Writes a network with one node, arc or demand to a line, leaving out whatever has its default. */
final class NetworkJsonWriter {
    private final Network network;
    private final boolean numbered;

    NetworkJsonWriter(Network network) {
        this.network = network;
        numbered = IntStream.range(0, network.nodes().size())
                .allMatch(i -> network.nodes().get(i).name().equals(Integer.toString(i + 1)));
    }

    void writeTo(Writer out) throws IOException {
        boolean counted = numbered && network.nodes().stream().allMatch(NetworkJsonWriter::isPlain);
        Map<String, Object> root = new LinkedHashMap<>();
        root.put("formatVersion", version());
        root.put("nodes", counted ? network.nodes().size() : each(network.nodes(), this::node));
        if (!network.prices().isEmpty()) {
            root.put(
                    "prices",
                    each(
                            network.prices(),
                            price -> object(PriceListJson.PRICE_KEYS, price.name(), price.min(), price.max())));
        }
        root.put("arcs", each(IntStream.range(0, network.arcs().size()).boxed().toList(), this::arc));
        root.put(
                "demands",
                each(IntStream.range(0, network.demands().size()).boxed().toList(), this::demand));
        if (!network.rules().isEmpty()) {
            root.put("rules", each(network.rules(), NetworkJsonWriter::rule));
        }
        JsonOutput.write(root, true, out);
    }

    /** Returns the oldest version that can state the network, so that older releases read what they can solve. */
    private int version() {
        if (network.needsEquilibrium()) {
            return JsonInput.EQUILIBRIUM_VERSION;
        }
        return network.hasPriceList() ? JsonInput.PRICE_LIST_VERSION : JsonInput.FORMAT_VERSION;
    }

    /** Converts one entry at a time, as it is written. */
    private static <T> Iterable<Object> each(Collection<T> entries, Function<T, Object> convert) {
        return () -> entries.stream().map(convert).iterator();
    }

    private static boolean isPlain(Node node) {
        return node.position().isEmpty() && node.through();
    }

    private Object node(Node node) {
        Map<String, Object> fields = object(List.of("name"), name(node.name()));
        node.position().ifPresent(at -> fields.putAll(object(List.of("x", "y"), at.x(), at.y())));
        if (!node.through()) {
            fields.put("through", false);
        }
        return isPlain(node) ? name(node.name()) : fields;
    }

    private Object arc(int index) {
        Arc arc = network.arcs().get(index);
        Map<String, Object> fields = object(
                NetworkJsonReader.ARC_KEYS,
                name(arc.from()),
                name(arc.to()),
                arc.cost(),
                arc.capacity(),
                arc.sharedCapacity());
        arc.congestion()
                .ifPresent(delay -> fields.put(
                        "congestion",
                        object(NetworkJsonReader.CONGESTION_KEYS, delay.cost(), delay.volume(), delay.power())));
        arc.tariff().ifPresent(range -> {
            Map<String, Object> tariff = object(List.of("min", "max"), range.min(), range.max());
            putWeights(tariff, network.pricesOf(index));
            fields.put("tariff", tariff);
        });
        if (network.ownCost(index) > 0) {
            fields.putAll(object(List.of("ownCost"), network.ownCost(index)));
        }
        return labelled(fields, network.arcLabels(index));
    }

    private static Object rule(Rule rule) {
        Map<String, Object> fields =
                rule.name().isEmpty() ? new LinkedHashMap<>() : object(List.of("name"), rule.name());
        putWeights(fields, rule.prices());
        if (!rule.arcs().isEmpty()) {
            fields.put(
                    "arcs",
                    each(
                            rule.arcs().entrySet(),
                            term -> object(List.of("arc", "weight"), term.getKey() + 1, term.getValue())));
        }
        fields.putAll(object(List.of("min", "max"), rule.min(), rule.max()));
        return fields;
    }

    private static void putWeights(Map<String, Object> fields, Map<String, Double> weights) {
        if (!weights.isEmpty()) {
            fields.put(
                    "prices",
                    object(List.copyOf(weights.keySet()), weights.values().toArray()));
        }
    }

    private Object demand(int index) {
        Demand demand = network.demands().get(index);
        Map<String, Object> fields = object(
                NetworkJsonReader.DEMAND_KEYS,
                name(demand.from()),
                name(demand.to()),
                demand.volume(),
                demand.maxPrice(),
                demand.chokePrice());
        if (!demand.capacities().isEmpty()) {
            fields.put("capacities", each(demand.capacities().entrySet(), NetworkJsonWriter::capacity));
        }
        return labelled(fields, network.demandLabels(index));
    }

    private static Object labelled(Map<String, Object> fields, Map<String, String> labels) {
        if (!labels.isEmpty()) {
            fields.put("labels", labels);
        }
        return fields;
    }

    private static Object capacity(Map.Entry<Integer, Double> entry) {
        Map<String, Object> fields = object(List.of("arc", "capacity"), entry.getKey() + 1, entry.getValue());
        // Written as null, which lifts the arc's own limit.
        fields.putIfAbsent("capacity", entry.getValue());
        return fields;
    }

    private Object name(String name) {
        return numbered ? Integer.valueOf(name) : name;
    }

    /** Pairs the first keys with values. Infinite numbers are left out, and whole ones get no fraction. */
    private static Map<String, Object> object(List<String> keys, Object... values) {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof Double number && Numbers.isWhole(number)) {
                fields.put(keys.get(i), number.longValue());
            } else if (!(values[i] instanceof Double limit && limit.isInfinite())) {
                fields.put(keys.get(i), values[i]);
            }
        }
        return fields;
    }
}
