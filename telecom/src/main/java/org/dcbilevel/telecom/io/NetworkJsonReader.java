package org.dcbilevel.telecom.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.internal.io.Words;

/** Reads the project's JSON and that of the public pricing benchmark. Keys may come in any order. */
final class NetworkJsonReader {
    private static final int MAX_OWN_CAPACITIES = 1_000_000;
    private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

    private static final List<String> ROOT_KEYS = List.of("formatVersion", "nodes", "arcs", "demands", "problem");
    private static final List<String> NODE_KEYS = List.of("name", "x", "y", "through");
    private static final List<String> ARC_KEYS = List.of("from", "to", "cost", "capacity", "sharedCapacity", "tariff");
    private static final List<String> DEMAND_KEYS = List.of("from", "to", "volume", "maxPrice", "capacities");

    private final Path file;
    private final JsonInput json;
    private final Consumer<String> warnings;
    private final Network.Builder network = Network.builder();
    private final List<Entry<Arc>> arcs = new ArrayList<>();
    private final List<Entry<Demand>> demands = new ArrayList<>();
    private final Set<String> listedNodes = new HashSet<>();
    private final Map<String, String> sharedNames = new HashMap<>();
    private final Set<String> parts = new HashSet<>();
    private int ownCapacities;

    private record Entry<T>(T value, int line) {}

    NetworkJsonReader(Path file, JsonInput json, Consumer<String> warnings) {
        this.warnings = warnings;
        this.file = file;
        this.json = json;
    }

    Network read() throws IOException {
        json.requireObject("a network");
        while (json.nextField()) {
            switch (json.key()) {
                case "formatVersion" -> json.checkFormatVersion();
                case "nodes" -> readNodes();
                case "arcs" -> readArcs(false);
                case "demands" -> readDemands(false);
                case "problem" -> readBenchmark();
                default -> json.unknownKey(ROOT_KEYS);
            }
        }
        for (String part : List.of("arcs", "demands")) {
            if (!parts.contains(part)) {
                throw json.fault("the network has no list of \"" + part + "\"");
            }
        }
        Network whole = assemble();
        if (!parts.contains("nodes")) {
            SuspectNames.warn(file, whole, warnings);
        }
        return whole;
    }

    private void readBenchmark() throws IOException {
        json.requireObject("problem");
        while (json.nextField()) {
            switch (json.key()) {
                case "V" -> readNodes();
                case "A" -> readArcs(true);
                case "K" -> readDemands(true);
                default -> json.unknownKey(List.of("V", "A", "K"));
            }
        }
    }

    private void begin(String part) {
        if (!parts.add(part)) {
            throw json.fault("the " + part + " are given twice, inside \"problem\" and outside it");
        }
    }

    private void readNodes() throws IOException {
        if (json.isNull()) {
            return;
        }
        begin("nodes");
        if (json.isList()) {
            while (json.nextEntry("node", Network.MAX_NODES)) {
                addNode(json.isObject() ? readNode() : Node.of(name("a node")));
            }
        } else {
            int count = json.wholeNumber("the number of nodes", 0, Network.MAX_NODES);
            for (int node = 1; node <= count; node++) {
                addNode(Node.of(Integer.toString(node)));
            }
        }
    }

    private void addNode(Node node) {
        network.node(node);
        listedNodes.add(node.name());
    }

    private Node readNode() throws IOException {
        String name = null;
        Double x = null;
        Double y = null;
        boolean through = true;
        while (json.nextField()) {
            switch (json.key()) {
                case "name" -> name = name("name");
                case "x" -> x = json.isNull() ? null : json.number("x");
                case "y" -> y = json.isNull() ? null : json.number("y");
                case "through" -> through = json.isNull() || json.flag("through");
                default -> json.unknownKey(NODE_KEYS);
            }
        }
        Node node = Node.of(json.required("name", name)).withThrough(through);
        return x == null && y == null ? node : node.at(json.required("x", x), json.required("y", y));
    }

    private void readArcs(boolean benchmark) throws IOException {
        begin("arcs");
        json.requireList(json.key());
        while (json.nextEntry("arc", Network.MAX_ARCS)) {
            int line = json.line();
            json.requireObject("an arc");
            arcs.add(new Entry<>(benchmark ? readBenchmarkArc() : readArc(), line));
        }
    }

    private Arc readArc() throws IOException {
        String from = null;
        String to = null;
        Double cost = null;
        double capacity = NO_LIMIT;
        double sharedCapacity = NO_LIMIT;
        Optional<TariffRange> tariff = Optional.empty();
        while (json.nextField()) {
            switch (json.key()) {
                case "from" -> from = name("from");
                case "to" -> to = name("to");
                case "cost" -> cost = json.number("cost");
                case "capacity" -> capacity = json.limit("capacity");
                case "sharedCapacity" -> sharedCapacity = json.limit("sharedCapacity");
                case "tariff" -> tariff = json.isNull() ? Optional.empty() : Optional.of(readTariff());
                default -> json.unknownKey(ARC_KEYS);
            }
        }
        return new Arc(
                json.required("from", from),
                json.required("to", to),
                json.required("cost", cost),
                capacity,
                sharedCapacity,
                tariff);
    }

    private TariffRange readTariff() throws IOException {
        json.requireObject("tariff");
        double min = 0;
        double max = NO_LIMIT;
        while (json.nextField()) {
            switch (json.key()) {
                case "min" -> min = json.isNull() ? 0 : json.number("tariff min");
                case "max" -> max = json.limit("tariff max");
                default -> json.unknownKey(List.of("min", "max"));
            }
        }
        return new TariffRange(min, max);
    }

    private Arc readBenchmarkArc() throws IOException {
        String from = null;
        String to = null;
        Double cost = null;
        Boolean toll = null;
        while (json.nextField()) {
            switch (json.key()) {
                case "src" -> from = name("src");
                case "dst" -> to = name("dst");
                case "cost" -> cost = json.number("cost");
                case "toll" -> toll = json.flag("toll");
                default -> json.unknownKey(List.of("src", "dst", "cost", "toll"));
            }
        }
        Arc arc = Arc.of(json.required("src", from), json.required("dst", to), json.required("cost", cost));
        return json.required("toll", toll) ? arc.withTariff() : arc;
    }

    private void readDemands(boolean benchmark) throws IOException {
        begin("demands");
        json.requireList(json.key());
        while (json.nextEntry("demand", Network.MAX_DEMANDS)) {
            int line = json.line();
            json.requireObject("a demand");
            demands.add(new Entry<>(benchmark ? readBenchmarkDemand() : readDemand(), line));
        }
    }

    private Demand readDemand() throws IOException {
        String from = null;
        String to = null;
        Double volume = null;
        double maxPrice = NO_LIMIT;
        Map<Integer, Double> capacities = new HashMap<>();
        while (json.nextField()) {
            switch (json.key()) {
                case "from" -> from = name("from");
                case "to" -> to = name("to");
                case "volume" -> volume = json.number("volume");
                case "maxPrice" -> maxPrice = json.limit("maxPrice");
                case "capacities" -> readCapacities(capacities);
                default -> json.unknownKey(DEMAND_KEYS);
            }
        }
        return new Demand(
                json.required("from", from),
                json.required("to", to),
                json.required("volume", volume),
                maxPrice,
                capacities);
    }

    private void readCapacities(Map<Integer, Double> capacities) throws IOException {
        if (json.isNull()) {
            return;
        }
        json.requireList("capacities");
        while (json.nextItem()) {
            if (++ownCapacities > MAX_OWN_CAPACITIES) {
                throw json.fault("the demands may have at most " + MAX_OWN_CAPACITIES + " capacities in all");
            }
            json.requireObject("an entry of capacities");
            Integer arc = null;
            Double capacity = null;
            while (json.nextField()) {
                switch (json.key()) {
                    case "arc" -> arc = json.wholeNumber("arc", 1, Network.MAX_ARCS);
                    case "capacity" -> capacity = json.limit("capacity");
                    default -> json.unknownKey(List.of("arc", "capacity"));
                }
            }
            if (capacities.put(json.required("arc", arc) - 1, json.required("capacity", capacity)) != null) {
                throw json.fault("capacities name arc " + arc + " twice");
            }
        }
    }

    private Demand readBenchmarkDemand() throws IOException {
        String from = null;
        String to = null;
        Double volume = null;
        while (json.nextField()) {
            switch (json.key()) {
                case "orig" -> from = name("orig");
                case "dest" -> to = name("dest");
                case "demand" -> volume = json.number("demand");
                case "index" -> json.skip();
                default -> json.unknownKey(List.of("orig", "dest", "demand", "index"));
            }
        }
        return Demand.of(json.required("orig", from), json.required("dest", to), json.required("demand", volume));
    }

    /** Keeps one copy of each name, however many arcs repeat it. */
    private String name(String what) throws IOException {
        String name = json.name(what);
        String known = sharedNames.putIfAbsent(name, name);
        if (sharedNames.size() > Network.MAX_NODES) {
            throw json.fault("there may be at most " + Network.MAX_NODES + " nodes");
        }
        return known == null ? name : known;
    }

    private Network assemble() {
        for (int i = 0; i < arcs.size(); i++) {
            Arc arc = arcs.get(i).value();
            for (String end : List.of(arc.from(), arc.to())) {
                if (!parts.contains("nodes")) {
                    listedNodes.add(end);
                }
                requireNode(end, arcs.get(i), "arc", i);
            }
            network.arc(arc);
        }
        for (int i = 0; i < demands.size(); i++) {
            Demand demand = demands.get(i).value();
            requireNode(demand.from(), demands.get(i), "demand", i);
            requireNode(demand.to(), demands.get(i), "demand", i);
            for (int arc : demand.capacities().keySet()) {
                if (arc >= arcs.size()) {
                    throw fault(
                            demands.get(i),
                            "demand",
                            i,
                            "capacities name arc " + (arc + 1) + ", but there are " + arcs.size() + " arcs");
                }
            }
            network.demand(demand);
        }
        return network.build();
    }

    private void requireNode(String name, Entry<?> entry, String kind, int index) {
        if (!listedNodes.contains(name)) {
            throw fault(entry, kind, index, "unknown node " + Words.quote(name));
        }
    }

    private InputException fault(Entry<?> entry, String kind, int index, String cause) {
        return new InputException(file, "line " + entry.line() + ", " + kind + " " + (index + 1), cause);
    }
}
