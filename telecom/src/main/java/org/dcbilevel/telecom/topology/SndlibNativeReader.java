package org.dcbilevel.telecom.topology;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Node;

/** Reads a network or a matrix of demands in SNDlib's native format. Links are undirected. */
final class SndlibNativeReader {
    /** The numbers that follow a link's ends. */
    static final List<String> LINK_FIELDS = List.of("capacity", "capacityCost", "routingCost", "setupCost");

    private static final Tokens.Syntax SYNTAX = new Tokens.Syntax("()", "#?", false);

    private final Tokens tokens;
    private final Topology topology;

    private SndlibNativeReader(Tokens tokens, Topology topology) {
        this.tokens = tokens;
        this.topology = topology;
    }

    static void read(TextFile text, Topology topology) {
        Tokens.read(text, SYNTAX, tokens -> new SndlibNativeReader(tokens, topology).readSections());
    }

    private void readSections() {
        while (tokens.hasNext()) {
            String section = tokens.word("a section");
            tokens.expect("(");
            switch (section.toUpperCase(Locale.ROOT)) {
                case "NODES" -> readEach(this::readNode);
                case "LINKS" -> readEach(this::readLink);
                case "DEMANDS" -> readEach(this::readDemand);
                case "META", "ADMISSIBLE_PATHS" -> tokens.skipGroup("(", ")");
                default -> throw new IllegalArgumentException("unknown section " + Words.quote(section));
            }
        }
    }

    private void readEach(Consumer<String> entry) {
        while (!tokens.accept(")")) {
            entry.accept(tokens.word("an id or \")\""));
        }
    }

    private void readNode(String id) {
        Optional<Node.Position> position = Optional.empty();
        if (tokens.accept("(")) {
            position = Optional.of(new Node.Position(tokens.number("the longitude"), tokens.number("the latitude")));
            tokens.expect(")");
        }
        topology.addSite(new Site(id, id, position, false, true));
    }

    private void readLink(String id) {
        int line = tokens.line();
        List<String> ends = readEnds();
        Attributes attributes = topology.newAttributes().put("id", id);
        for (String field : LINK_FIELDS) {
            String value = tokens.take(field);
            Numbers.require(field, value);
            attributes.put(field, value);
        }
        tokens.expect("(");
        while (!tokens.accept(")")) {
            tokens.number("a module's capacity or cost");
        }
        topology.addLink(ends.get(0), ends.get(1), attributes, line);
    }

    private void readDemand(String id) {
        List<String> ends = readEnds();
        tokens.number("the routing unit of " + Words.quote(id));
        topology.addDemand(ends.get(0), ends.get(1), tokens.number("the demand's value"), tokens.line());
        if (!tokens.accept("UNLIMITED")) {
            tokens.number("the longest path");
        }
    }

    private List<String> readEnds() {
        tokens.expect("(");
        List<String> ends = List.of(tokens.word("the source"), tokens.word("the target"));
        tokens.expect(")");
        return ends;
    }
}
