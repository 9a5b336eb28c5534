package org.dcbilevel.telecom.topology;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;

/** Reads a network or a matrix of demands in SNDlib's native format. Links are undirected. */
final class SndlibNativeReader {
    /** The numbers that follow a link's ends. */
    static final List<String> LINK_FIELDS = List.of("capacity", "capacityCost", "routingCost", "setupCost");

    /** The attribute for the largest module that can be installed on a link. */
    static final String MODULE_CAPACITY = "moduleCapacity";

    static final String PATHS_NOTE = "The demands' admissible paths and limits on path length are not used.";

    private final Tokens tokens;
    private final Topology topology;

    private SndlibNativeReader(Tokens tokens, Topology topology) {
        this.tokens = tokens;
        this.topology = topology;
    }

    static void read(TextFile text, Topology topology) {
        Tokens.read(text, "()", "#?", false, tokens -> new SndlibNativeReader(tokens, topology).readSections());
    }

    private void readSections() {
        while (tokens.hasNext()) {
            String section = tokens.word("a section");
            tokens.expect("(");
            switch (section.toUpperCase(Locale.ROOT)) {
                case "NODES" -> readEach(this::readNode);
                case "LINKS" -> readEach(this::readLink);
                case "DEMANDS" -> {
                    topology.listsDemands = true;
                    readEach(this::readDemand);
                }
                case "META" -> tokens.skipGroup("(", ")");
                case "ADMISSIBLE_PATHS" -> readEach(this::skipPaths);
                default -> throw new IllegalArgumentException("unknown section " + Words.quote(section));
            }
        }
    }

    private void readEach(Consumer<String> entry) {
        while (!tokens.accept(")")) {
            entry.accept(tokens.word("an id or \")\""));
        }
    }

    private void skipPaths(String demand) {
        tokens.expect("(");
        if (!tokens.isAt(")")) {
            topology.notes.add(PATHS_NOTE);
        }
        tokens.skipGroup("(", ")");
    }

    private void readNode(String id) {
        Site site = Site.of(id, true);
        if (tokens.accept("(") && !tokens.accept(")")) {
            site = site.orAt(Optional.of(tokens.word("x")), Optional.of(tokens.word("y")), Site.Units.LIKELY_DEGREES);
            tokens.expect(")");
        }
        // The format reserves two more lists, for hardware and options.
        while (tokens.accept("(")) {
            tokens.skipGroup("(", ")");
        }
        topology.addSite(site);
    }

    private void readLink(String id) {
        int line = tokens.line();
        List<String> ends = readEnds();
        Attributes attributes = new Attributes().put("id", id);
        LINK_FIELDS.forEach(field -> attributes.putNumber(field, tokens.take(field)));
        tokens.expect("(");
        double largest = 0;
        for (int i = 0; !tokens.accept(")"); i++) {
            double number = Attributes.number("a module's capacity or cost", tokens.take("a module"));
            largest = i % 2 == 0 && number > largest ? number : largest;
        }
        topology.addLink(
                ends.get(0), ends.get(1), false, attributes.put(MODULE_CAPACITY, Double.toString(largest)), line);
    }

    private void readDemand(String id) {
        List<String> ends = readEnds();
        double unit = tokens.number("the routing unit of " + Words.quote(id));
        addDemand(topology, ends, unit, tokens.number("the demand's value"), tokens.line());
        if (Double.isFinite(Attributes.number("the longest path", tokens.take("the longest path")))) {
            topology.notes.add(PATHS_NOTE);
        }
    }

    /** A demand's value counts routing units, each of which takes so much capacity. */
    static void addDemand(Topology topology, List<String> ends, double unit, double value, int line) {
        if (unit <= 0) {
            throw new IllegalArgumentException("a routing unit must be positive: " + Numbers.format(unit));
        }
        if (unit != 1) {
            topology.notes.add("A demand's volume is its value times its routing unit.");
        }
        topology.addDemand(ends.get(0), ends.get(1), unit * value, line);
    }

    private List<String> readEnds() {
        tokens.expect("(");
        List<String> ends = List.of(tokens.word("the source"), tokens.word("the target"));
        tokens.expect(")");
        return ends;
    }
}
