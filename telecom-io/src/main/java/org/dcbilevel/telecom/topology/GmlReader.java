package org.dcbilevel.telecom.topology;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.io.Meaning;
import org.unbescape.html.HtmlEscape;

/** Reads one graph in GML. JGraphT's importer is not used: it holds a tree of the whole file, and tells no lines. */
final class GmlReader {
    /** A bare ampersand, as in AT&amp;T, stays as it is. */
    private static final Pattern ENTITY = Pattern.compile("&(#\\d{1,7}|#[xX]\\p{XDigit}{1,6}|\\p{Alnum}{2,32});");

    private final Tokens tokens;
    private final Topology topology;
    /** The links that give no direction of their own. The graph's may come after them. */
    private final BitSet likeGraph = new BitSet();

    private GmlReader(Tokens tokens, Topology topology) {
        this.tokens = tokens;
        this.topology = topology;
    }

    static void read(TextFile text, Topology topology) {
        Tokens.read(text, "[]", "#", true, tokens -> new GmlReader(tokens, topology).readFile());
    }

    private void readFile() {
        boolean hasGraph = false;
        while (tokens.hasNext()) {
            if (!key().equalsIgnoreCase("graph")) {
                skipValue();
            } else if (hasGraph) {
                throw new IllegalArgumentException("this is a second graph; keep one in a file");
            } else {
                hasGraph = true;
                readGraph();
            }
        }
    }

    private void readGraph() {
        tokens.expect("[");
        boolean directed = false;
        while (!tokens.accept("]")) {
            String key = key();
            switch (key.toLowerCase(Locale.ROOT)) {
                case "directed" -> directed = isDirected(value());
                case "crs" -> topology.setReferenceSystem(skipValue());
                case "node" -> {
                    Attributes node = readEntry(new Attributes(), "");
                    // A node that no edge names needs no id.
                    topology.addSite(Site.of(node.get("id").orElse("node " + (topology.sites.size() + 1)), node));
                }
                case "edge" -> readEdge();
                default -> {
                    boolean list = tokens.isAt("[");
                    String value = skipValue();
                    if (Words.meant(key, list ? List.of("node", "edge") : List.of("directed"))
                                    .isPresent()
                            || (Meaning.of(key).equals(Optional.of(Meaning.DIRECTION))
                                    && Words.yesOrNo(value).isPresent())) {
                        throw new IllegalArgumentException(
                                "unknown key " + Words.quote(key) + "; a graph has directed, node and edge");
                    }
                }
            }
        }
        for (int i = likeGraph.nextSetBit(0); directed && i >= 0; i = likeGraph.nextSetBit(i + 1)) {
            Link link = topology.links.get(i);
            topology.links.set(i, new Link(link.source(), link.target(), true, link.line(), link.attributes()));
        }
    }

    private void readEdge() {
        int line = tokens.line();
        Attributes edge = readEntry(new Attributes(), "");
        Optional<Boolean> directed =
                edge.get("directed").filter(text -> !Numbers.isMissing(text)).map(GmlReader::isDirected);
        likeGraph.set(topology.links.size(), directed.isEmpty());
        topology.addLink(edge.required("source"), edge.required("target"), directed.orElse(false), edge, line);
    }

    private static boolean isDirected(String text) {
        OptionalDouble number = Numbers.parse(text);
        return number.isPresent() ? number.getAsDouble() != 0 : Attributes.flag("directed", text);
    }

    private Attributes readEntry(Attributes attributes, String prefix) {
        tokens.expect("[");
        while (!tokens.accept("]")) {
            String key = key();
            if (!tokens.isAt("[")) {
                attributes.put(prefix + key, value());
            } else if (prefix.isEmpty() && key.matches("(?i)(label)?graphics")) {
                readEntry(attributes, Site.DRAWN);
            } else {
                skipValue();
            }
        }
        return attributes;
    }

    /** A key that is not a word shows that keys and values have slipped out of step. */
    private String key() {
        String key = tokens.take("a key or \"]\"");
        if (!Character.isLetter(key.charAt(0)) && key.charAt(0) != '_') {
            throw new IllegalArgumentException("expected a key, not " + Words.quote(key));
        }
        return key;
    }

    private String value() {
        String token = tokens.word("a value");
        if (!token.startsWith("\"")) {
            return token;
        }
        if (token.length() == 1 || !token.endsWith("\"")) {
            throw new IllegalArgumentException("a quotation mark is not closed");
        }
        return ENTITY.matcher(token.substring(1, token.length() - 1))
                .replaceAll(entity -> Matcher.quoteReplacement(HtmlEscape.unescapeHtml(entity.group())));
    }

    /** Passes over a value, and returns it unless it is a list. */
    private String skipValue() {
        if (!tokens.accept("[")) {
            return value();
        }
        tokens.skipGroup("[", "]");
        return "";
    }
}
