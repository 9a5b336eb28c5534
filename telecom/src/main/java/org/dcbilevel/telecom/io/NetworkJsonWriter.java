package org.dcbilevel.telecom.io;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.internal.model.Numbers;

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
        out.write("{\"formatVersion\": " + JsonInput.FORMAT_VERSION);
        if (numbered && network.nodes().stream().allMatch(NetworkJsonWriter::isPlain)) {
            out.write(",\n \"nodes\": " + network.nodes().size());
        } else {
            writeList(out, "nodes", network.nodes(), this::node);
        }
        writeList(out, "arcs", network.arcs(), this::arc);
        writeList(out, "demands", network.demands(), this::demand);
        out.write("}\n");
    }

    private static <T> void writeList(Writer out, String key, List<T> entries, Function<T, String> format)
            throws IOException {
        out.write(",\n \"" + key + "\": [");
        for (int i = 0; i < entries.size(); i++) {
            out.write(i == 0 ? "\n  " : ",\n  ");
            out.write(format.apply(entries.get(i)));
        }
        out.write("]");
    }

    private static boolean isPlain(Node node) {
        return node.position().isEmpty() && node.through();
    }

    private String node(Node node) {
        if (isPlain(node)) {
            return name(node.name());
        }
        StringJoiner fields = object().add("\"name\": " + name(node.name()));
        node.position().ifPresent(position -> {
            addFinite(fields, "x", position.x());
            addFinite(fields, "y", position.y());
        });
        if (!node.through()) {
            fields.add("\"through\": false");
        }
        return fields.toString();
    }

    private String arc(Arc arc) {
        StringJoiner fields = ends(arc.from(), arc.to());
        addFinite(fields, "cost", arc.cost());
        addFinite(fields, "capacity", arc.capacity());
        addFinite(fields, "sharedCapacity", arc.sharedCapacity());
        arc.tariff().ifPresent(range -> {
            StringJoiner limits = object();
            addFinite(limits, "min", range.min());
            addFinite(limits, "max", range.max());
            fields.add("\"tariff\": " + limits);
        });
        return fields.toString();
    }

    private String demand(Demand demand) {
        StringJoiner fields = ends(demand.from(), demand.to());
        addFinite(fields, "volume", demand.volume());
        addFinite(fields, "maxPrice", demand.maxPrice());
        if (!demand.capacities().isEmpty()) {
            StringJoiner entries = new StringJoiner(", ", "\"capacities\": [", "]");
            demand.capacities()
                    .forEach((arc, capacity) -> entries.add("{\"arc\": " + (arc + 1) + ", \"capacity\": "
                            + (Double.isFinite(capacity) ? Numbers.format(capacity) : "null") + "}"));
            fields.add(entries.toString());
        }
        return fields.toString();
    }

    private StringJoiner ends(String from, String to) {
        return object().add("\"from\": " + name(from)).add("\"to\": " + name(to));
    }

    private String name(String name) {
        return numbered
                ? name
                : '"' + new String(JsonStringEncoder.getInstance().quoteAsString(name)) + '"';
    }

    private static StringJoiner object() {
        return new StringJoiner(", ", "{", "}");
    }

    private static void addFinite(StringJoiner fields, String key, double value) {
        if (Double.isFinite(value)) {
            fields.add('"' + key + "\": " + Numbers.format(value));
        }
    }
}
