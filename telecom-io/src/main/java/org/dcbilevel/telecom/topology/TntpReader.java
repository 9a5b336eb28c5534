package org.dcbilevel.telecom.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.Meaning;

/** Reads the links, the trips or the node positions of a road network in TNTP. Links are directed. */
final class TntpReader {
    private static final Pattern TAG = Pattern.compile("<([^>]*+)>\\s*+([^\\s;]*+).*+", Pattern.DOTALL);
    private static final int MAX_TAGS = 1000;
    private static final List<String> TAGS = List.of(
            "NUMBER OF ZONES",
            "NUMBER OF NODES",
            "NUMBER OF LINKS",
            "FIRST THRU NODE",
            "TOLL FACTOR",
            "DISTANCE FACTOR",
            "TOTAL OD FLOW");

    /** Published totals are rounded, or summed before the entries were. */
    private static final double TOTAL_TOLERANCE = 1e-3;

    private final Tokens tokens;
    private final Topology topology;
    private final Map<String, String> metadata = new HashMap<>();
    private final List<String> comments = new ArrayList<>();

    private TntpReader(Tokens tokens, Topology topology) {
        this.tokens = tokens;
        this.topology = topology;
    }

    static void read(TextFile text, Topology topology) {
        Tokens.read(text, "<>:;,", "~", false, tokens -> new TntpReader(tokens, topology).readFile());
    }

    private void readFile() {
        while (tokens.isAt("<")) {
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
        Matcher parts = TAG.matcher(tokens.takeLine());
        if (!parts.matches()) {
            throw new IllegalArgumentException("a tag of the metadata is not closed by \">\"");
        }
        String written = parts.group(1).strip();
        String tag =
                Words.closest(written.replaceFirst("(?i)through", "thru"), TAGS).orElse(written);
        if (!TAGS.contains(tag)
                && !Meaning.isRemark(tag)
                && (Words.meant(tag, TAGS).isPresent()
                        || Meaning.of(tag).isPresent()
                        || tag.matches("(?i).*(factor|weight|multiplier|scale|first|value of).*"))) {
            throw new IllegalArgumentException("the tag <" + written + "> may change the network, but only <"
                    + String.join(">, <", TAGS) + "> are read");
        }
        if (!metadata.computeIfAbsent(tag, unused -> parts.group(2)).equals(parts.group(2)) && TAGS.contains(tag)) {
            throw new IllegalArgumentException("<" + tag + "> is given twice");
        }
        if (comments.size() < MAX_TAGS) {
            comments.addAll(tokens.comments());
        }
        if (metadata.size() > MAX_TAGS) {
            throw new IllegalArgumentException("the metadata may have at most " + MAX_TAGS + " tags");
        }
        // Checked here, so that the message has the right line.
        switch (tag) {
            case "NUMBER OF NODES", "NUMBER OF ZONES" -> declared(tag, Network.MAX_NODES);
            case "NUMBER OF LINKS" -> declared(tag, Network.MAX_ARCS);
            case "TOLL FACTOR", "DISTANCE FACTOR" -> {
                double factor =
                        Numbers.isMissing(parts.group(2)) ? 0 : Numbers.require("<" + tag + ">", parts.group(2));
                if (factor < 0) {
                    throw new IllegalArgumentException("<" + tag + "> must not be negative");
                }
                topology.costFactors.put(tag.startsWith("TOLL") ? "toll" : "length", factor);
            }
            default -> {}
        }
    }

    private OptionalInt declared(String tag, int most) {
        String text = metadata.get(tag);
        return text == null || Numbers.isMissing(text) || text.equals("-1")
                ? OptionalInt.empty()
                : OptionalInt.of(whole("<" + tag + ">", text, most));
    }

    private void readLinks() {
        topology.isRoadNetwork = true;
        int firstThrough = declared("FIRST THRU NODE", Integer.MAX_VALUE).orElse(1);
        TreeSet<Integer> nodes = new TreeSet<>();
        TntpColumns columns = null;
        while (tokens.hasNext()) {
            String row = tokens.takeLine();
            columns = columns == null ? TntpColumns.of(comments, row) : columns;
            Attributes attributes = columns.read(row).put("id", Integer.toString(topology.links.size() + 1));
            int from = whole("a node", attributes.required(TntpColumns.FROM), Integer.MAX_VALUE);
            int to = whole("a node", attributes.required(TntpColumns.TO), Integer.MAX_VALUE);
            topology.addLink(Integer.toString(from), Integer.toString(to), true, attributes, tokens.line());
            nodes.add(from);
            nodes.add(to);
        }
        int links = topology.links.size();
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
            topology.notes.add("The links name " + nodes.size() + " nodes, but <NUMBER OF NODES> is " + count + ".");
        }
        for (int node : nodes) {
            topology.addSite(Site.of(Integer.toString(node), firstThrough <= 1 || node >= firstThrough));
        }
        if (firstThrough > 1) {
            topology.notes.add("Traffic may not pass the nodes below " + firstThrough + ", the first thru node.");
        }
    }

    private void readTrips() {
        topology.listsDemands = true;
        double total = 0;
        while (tokens.hasNext()) {
            tokens.expect("Origin");
            String origin = Integer.toString(node());
            while (tokens.hasNext() && !tokens.isAt("Origin")) {
                String destination = Integer.toString(node());
                if (!tokens.accept(",")) {
                    tokens.expect(":");
                }
                double volume = Attributes.number("a volume", tokens.take("a volume"));
                if (Double.isNaN(volume)) {
                    topology.notes.add("Trips whose volume is missing are left out.");
                    volume = 0;
                }
                topology.addDemand(origin, destination, volume, tokens.line());
                total += volume;
                if (!tokens.accept(";") && tokens.isAt(",")) {
                    throw new IllegalArgumentException(
                            "a volume has a comma; write it with a decimal point, and end it with \";\"");
                }
            }
        }
        double expected =
                Numbers.parse(metadata.getOrDefault("TOTAL OD FLOW", "")).orElse(total);
        if (Math.abs(total - expected) > TOTAL_TOLERANCE * expected) {
            throw new IllegalArgumentException(
                    "the trips add up to " + Numbers.format(total) + ", but <TOTAL OD FLOW> is "
                            + Numbers.format(expected) + "; if the file is complete, correct the tag or delete it");
        }
    }

    private void readPositions() {
        String header = tokens.hasNext() && (tokens.isAt("Node") || tokens.isAt("NodeID") || tokens.isAt("Node_ID"))
                ? tokens.takeLine()
                : String.join(" ", tokens.comments());
        int latitude = header.toLowerCase(Locale.ROOT).indexOf("lat");
        int longitude = header.toLowerCase(Locale.ROOT).indexOf("lon");
        boolean degrees = latitude >= 0 && longitude >= 0;
        boolean yFirst = degrees ? latitude < longitude : header.matches("(?is).*\\sy\\w*\\s+x.*");
        while (tokens.hasNext()) {
            String[] cells = tokens.takeLine().split("[\\s;]+", -1);
            if (cells.length < 3 || cells[2].isEmpty()) {
                throw new IllegalArgumentException("a node needs its number, x and y on one line");
            }
            Site site = Site.of(Integer.toString(whole("a node", cells[0], Integer.MAX_VALUE)), true);
            topology.addSite(site.orAt(
                    Optional.of(cells[yFirst ? 2 : 1]),
                    Optional.of(cells[yFirst ? 1 : 2]),
                    degrees ? Site.Units.DEGREES : Site.Units.LIKELY_DEGREES));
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
}
