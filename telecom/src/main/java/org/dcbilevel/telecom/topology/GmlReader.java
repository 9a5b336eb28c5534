package org.dcbilevel.telecom.topology;

import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;

/** Reads one graph in GML. JGraphT's importer is not used because it holds a parse tree of the whole file. */
final class GmlReader {
    private static final Tokens.Syntax SYNTAX = new Tokens.Syntax("[]", "#", true);
    private static final Pattern ENTITY =
            Pattern.compile("&(?:#(\\d{1,7})|#x(\\p{XDigit}{1,6})|(amp|quot|lt|gt|apos));");
    private static final Map<String, String> NAMED =
            Map.of("amp", "&", "quot", "\"", "lt", "<", "gt", ">", "apos", "'");
    private static final int HEXADECIMAL = 16;

    private final Tokens tokens;
    private final Topology topology;

    private GmlReader(Tokens tokens, Topology topology) {
        this.tokens = tokens;
        this.topology = topology;
    }

    static void read(TextFile text, Topology topology) {
        Tokens.read(text, SYNTAX, tokens -> new GmlReader(tokens, topology).readFile());
    }

    private void readFile() {
        boolean hasGraph = false;
        while (tokens.hasNext()) {
            if (!key().equals("graph")) {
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
            switch (key()) {
                case "directed" -> directed = tokens.number("directed") != 0;
                case "node" -> {
                    Attributes node = readEntry();
                    topology.addSite(Site.of(required(node, "id"), node));
                }
                case "edge" -> {
                    int line = tokens.line();
                    Attributes edge = readEntry();
                    topology.addLink(required(edge, "source"), required(edge, "target"), edge, line);
                }
                default -> skipValue();
            }
        }
        for (Link link : topology.links()) {
            link.directed = directed;
        }
    }

    private Attributes readEntry() {
        tokens.expect("[");
        Attributes attributes = topology.newAttributes();
        while (!tokens.accept("]")) {
            String key = rawKey();
            if (!tokens.accept("[")) {
                attributes.put(key, decoded(tokens.word("a value")));
            } else if (key.equalsIgnoreCase("graphics")) {
                readPosition(attributes);
            } else {
                tokens.skipGroup("[", "]");
            }
        }
        return attributes;
    }

    private void readPosition(Attributes attributes) {
        while (!tokens.accept("]")) {
            String key = key();
            if (key.equals("x") || key.equals("y")) {
                attributes.put(key, tokens.word("a coordinate"));
            } else {
                skipValue();
            }
        }
    }

    private String key() {
        return rawKey().toLowerCase(Locale.ROOT);
    }

    /** A key that is not a word shows that keys and values have slipped out of step. */
    private String rawKey() {
        String key = tokens.take("a key or \"]\"");
        if (!Character.isLetter(key.charAt(0)) && key.charAt(0) != '_') {
            throw new IllegalArgumentException("expected a key, not " + Words.quote(key));
        }
        return key;
    }

    private void skipValue() {
        if (tokens.accept("[")) {
            tokens.skipGroup("[", "]");
        } else {
            tokens.word("a value");
        }
    }

    private static String required(Attributes attributes, String key) {
        return attributes
                .get(key)
                .orElseThrow(() -> new IllegalArgumentException("the key \"" + key + "\" is missing"));
    }

    private static String decoded(String text) {
        return text.indexOf('&') < 0
                ? text
                : ENTITY.matcher(text).replaceAll(entity -> Matcher.quoteReplacement(character(entity)));
    }

    private static String character(MatchResult entity) {
        if (entity.group(3) != null) {
            return NAMED.getOrDefault(entity.group(3), entity.group());
        }
        int code = entity.group(1) != null
                ? Integer.parseInt(entity.group(1))
                : Integer.parseInt(entity.group(2), HEXADECIMAL);
        boolean valid = Character.isValidCodePoint(code) && Character.getType(code) != Character.SURROGATE;
        return valid ? Character.toString(code) : entity.group();
    }
}
