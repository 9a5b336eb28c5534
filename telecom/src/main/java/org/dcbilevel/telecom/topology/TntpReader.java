package org.dcbilevel.telecom.topology;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;

/** Reads the links, the trips or the node positions of a road network in TNTP. Links are directed. */
final class TntpReader {
    private static final Tokens.Syntax SYNTAX = new Tokens.Syntax("<>:;", "~", false);
    private static final List<String> LINK_FIELDS =
            List.of("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type");
    private static final int REQUIRED_FIELDS = 3;
    private static final int MAX_TAGS = 1000;

    /** Published totals are rounded, or summed before the entries were. */
    private static final double TOTAL_TOLERANCE = 1e-3;

    private final Tokens tokens;
    private final Topology topology;
    private final Map<String, String> metadata = new HashMap<>();

    private TntpReader(Tokens tokens, Topology topology) {
        this.tokens = tokens;
        this.topology = topology;
    }

    static void read(TextFile text, Topology topology) {
        Tokens.read(text, SYNTAX, tokens -> new TntpReader(tokens, topology).readFile());
    }

    private void readFile() {
        while (tokens.accept("<")) {
            readTag();
        }
        if (tokens.isAt("Origin") || metadata.containsKey("TOTAL OD FLOW")) {
            readTrips();
        } else if (metadata.isEmpty()) {
            readPositions();
        } else {
            readLinks();
        }
    }

    private void readTag() {
        StringBuilder name = new StringBuilder();
        while (!tokens.accept(">")) {
            if (!tokens.hasNextOnLine() || name.length() > Words.MAX_LENGTH) {
                throw new IllegalArgumentException("a tag of the metadata is not closed by \">\"");
            }
            name.append(' ').append(tokens.take("a tag"));
        }
        String tag = name.toString().strip().toUpperCase(Locale.ROOT);
        metadata.put(tag, tokens.hasNextOnLine() ? tokens.take("a value") : "");
        if (metadata.size() > MAX_TAGS) {
            throw new IllegalArgumentException("the metadata may have at most " + MAX_TAGS + " tags");
        }
        // Checked here, so that the message has the right line.
        switch (tag) {
            case "NUMBER OF NODES", "NUMBER OF ZONES" -> declared(tag, Network.MAX_NODES);
            case "NUMBER OF LINKS" -> declared(tag, Network.MAX_ARCS);
            default -> {}
        }
        skipLine();
    }

    private OptionalInt declared(String tag, int most) {
        String text = metadata.get(tag);
        return text == null ? OptionalInt.empty() : OptionalInt.of(whole("<" + tag + ">", text, most));
    }

    private void readLinks() {
        int firstThrough = declared("FIRST THRU NODE", Integer.MAX_VALUE).orElse(1);
        TreeSet<Integer> nodes = new TreeSet<>();
        while (tokens.hasNext()) {
            int from = node();
            int line = tokens.line();
            int to = node();
            Attributes attributes = topology.newAttributes()
                    .put("id", Integer.toString(topology.links().size() + 1));
            int fields = 0;
            while (fields < LINK_FIELDS.size() && tokens.hasNextOnLine() && !tokens.isAt(";")) {
                String name = LINK_FIELDS.get(fields++);
                String value = tokens.word(name);
                if (fields <= REQUIRED_FIELDS) {
                    Numbers.require(name, value);
                }
                attributes.put(name, value);
            }
            if (fields < REQUIRED_FIELDS || tokens.line() != line) {
                throw topology.fault(line, "a link needs its ends, capacity, length and free flow time on one line");
            }
            topology.addLink(Integer.toString(from), Integer.toString(to), attributes, line).directed = true;
            nodes.add(from);
            nodes.add(to);
            skipLine();
        }
        int links = topology.links().size();
        int expected = declared("NUMBER OF LINKS", Network.MAX_ARCS).orElse(links);
        if (expected != links) {
            throw new IllegalArgumentException("there are " + links + " links, but <NUMBER OF LINKS> is " + expected);
        }
        addNodes(nodes, firstThrough);
    }

    /** Nodes are numbered from 1 to the declared count, except in the few files that use other numbers. */
    private void addNodes(NavigableSet<Integer> nodes, int firstThrough) {
        int count = declared("NUMBER OF NODES", Network.MAX_NODES).orElse(0);
        if (nodes.higher(count) == null) {
            IntStream.rangeClosed(1, count).forEach(nodes::add);
        } else if (count > 0 && nodes.size() != count) {
            topology.notes().add("The links name " + nodes.size() + " nodes, but <NUMBER OF NODES> is " + count + ".");
        }
        for (int node : nodes) {
            String id = Integer.toString(node);
            topology.addSite(new Site(id, id, Optional.empty(), false, firstThrough <= 1 || node >= firstThrough));
        }
        if (firstThrough > 1) {
            topology.notes().add("Traffic may not pass the nodes below " + firstThrough + ", the first thru node.");
        }
    }

    private void readTrips() {
        double total = 0;
        while (tokens.hasNext()) {
            tokens.expect("Origin");
            String origin = Integer.toString(node());
            while (tokens.hasNext() && !tokens.isAt("Origin")) {
                String destination = Integer.toString(node());
                tokens.expect(":");
                double volume = tokens.number("a volume");
                topology.addDemand(origin, destination, volume, tokens.line());
                total += volume;
                tokens.accept(";");
            }
        }
        double expected =
                Numbers.parse(metadata.getOrDefault("TOTAL OD FLOW", "")).orElse(total);
        if (Math.abs(total - expected) > TOTAL_TOLERANCE * expected) {
            topology.notes()
                    .add("The trips add up to " + Numbers.format(total) + ", but <TOTAL OD FLOW> is "
                            + Numbers.format(expected) + ". Is the file complete?");
        }
    }

    private void readPositions() {
        if (tokens.accept("Node") || tokens.accept("NodeID")) {
            skipLine();
        }
        while (tokens.hasNext()) {
            String id = Integer.toString(node());
            int line = tokens.line();
            Node.Position position = new Node.Position(tokens.number("x"), tokens.number("y"));
            if (tokens.line() != line) {
                throw topology.fault(line, "a node needs its number, x and y on one line");
            }
            topology.addSite(new Site(id, id, Optional.of(position), false, true));
            skipLine();
        }
    }

    private int node() {
        return whole("a node", tokens.take("a node"), Integer.MAX_VALUE);
    }

    private static int whole(String what, String text, int most) {
        double value = Numbers.parse(text).orElse(-1);
        if (!Numbers.isWhole(value) || value < 0 || value > most) {
            throw new IllegalArgumentException(
                    what + " must be a whole number from 0 to " + most + ", not " + Words.quote(text));
        }
        return (int) value;
    }

    private void skipLine() {
        while (tokens.hasNextOnLine()) {
            tokens.take("the end of the line");
        }
    }
}
