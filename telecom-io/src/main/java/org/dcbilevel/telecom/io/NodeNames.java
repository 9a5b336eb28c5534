package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.CellNames;
import org.dcbilevel.telecom.internal.io.TableCell;

/**
 * The names of a network's nodes, as its file spells them. Where a file does not list its nodes a misspelt name would make
 * a new one, so two names that look like one are refused unless both are listed. Faults of a single name throw an
 * {@link IllegalArgumentException}.
 */
final class NodeNames {
    /** Accents, invisible characters, zeros before a number, and punctuation that is not within or before a number. */
    private static final Pattern INESSENTIAL = Pattern.compile(
            "[\\u0300-\\u036f\\p{Cf}]|^0+(?=\\d+$)|(?!^-\\d)((?<!\\d)[-.,;:_#\"\\s\\h]|[-.,;:_#\"\\s\\h](?![-.,;:_#\"\\s\\h]*+\\d))");

    private static final String ADVICE = "; spell them alike, or list both as nodes if they are two";
    private static final int SHORTEST_MISSPELT = 4;
    private static final long MOST_COMPARISONS = 20_000_000;

    private final Map<String, String> names = new LinkedHashMap<>();
    private final Map<String, String> byOutline = new HashMap<>();
    private final Set<String> listed = new HashSet<>();
    private final Set<String> numbers = new HashSet<>();

    /** Returns the names of a finished network. */
    static NodeNames of(Network network) {
        NodeNames names = new NodeNames();
        network.nodes().forEach(node -> names.list(node.name()));
        return names;
    }

    /** Returns what two names that a reader takes for one have in common. */
    static String outline(String name) {
        String outline = INESSENTIAL
                .matcher(Normalizer.normalize(name, Normalizer.Form.NFKD))
                .replaceAll("");
        return outline.isEmpty() ? name : outline.toLowerCase(Locale.ROOT).replace('\u2019', '\'');
    }

    /** Adds a node that the file lists as one. */
    String list(String name) {
        listed.add(name);
        names.put(name, name);
        byOutline.putIfAbsent(outline(name), name);
        return name;
    }

    /** The same for a cell. */
    String list(TableCell cell) {
        return list(spelling(cell));
    }

    /** Adds the end of an arc, and returns the one copy of its name. */
    String add(String name) {
        String known = names.putIfAbsent(name, name);
        if (known != null) {
            return known;
        }
        String twin = byOutline.putIfAbsent(outline(name), name);
        if (twin != null) {
            throw new IllegalArgumentException(
                    Words.quote(name) + " and " + Words.quote(twin) + " look like one node" + ADVICE);
        }
        return name;
    }

    /** The same for a cell. */
    String add(TableCell cell) {
        return find(cell).orElseGet(() -> add(spelling(cell)));
    }

    private String spelling(TableCell cell) {
        String name = CellNames.canonical(cell.text());
        if (cell.kind() == TableCell.Kind.NUMBER) {
            numbers.add(name);
        }
        return name;
    }

    /** Returns the node of a cell. A workbook's number is the node with those digits, whatever zeros its format adds. */
    Optional<String> find(TableCell cell) {
        String name = CellNames.canonical(cell.text());
        return Optional.ofNullable(names.getOrDefault(cell.text(), names.get(name)))
                .or(() -> Optional.ofNullable(byOutline.get(outline(name)))
                        .filter(twin -> (name + twin).matches("\\d+"))
                        .filter(twin -> cell.kind() == TableCell.Kind.NUMBER || numbers.contains(twin)));
    }

    /** Returns the node of a cell that must name a known one. */
    String known(TableCell cell) {
        return find(cell)
                .orElseThrow(() -> new IllegalArgumentException("unknown node " + Words.quote(cell.text())
                        + Optional.ofNullable(byOutline.get(outline(cell.text())))
                                .or(() -> misspelt(cell.text()))
                                .map(meant -> "; did you mean " + Words.quote(meant) + "?")
                                .orElse(": no arc starts or ends there")));
    }

    private Optional<String> misspelt(String name) {
        return names.keySet().stream().filter(other -> isSlip(name, other)).findFirst();
    }

    /** Tells whether a name is probably meant to be another. */
    static boolean isNear(String written, String name) {
        return outline(written).equals(outline(name)) || isSlip(written, name);
    }

    /** Tells whether a name is another with one slip. Names of a series, as "Hub 1" or "Gate B", differ on purpose. */
    private static boolean isSlip(String name, String other) {
        return Math.max(name.length(), other.length()) >= SHORTEST_MISSPELT
                && Words.isOneSlipFrom(name, other)
                && !name.equals(other)
                && series(name).equals(series(other));
    }

    private static String series(String name) {
        return Pattern.compile("\\d+")
                        .matcher(name)
                        .results()
                        .map(digits -> digits.group() + " ")
                        .collect(Collectors.joining())
                + (name.matches("(?s)(.*\\P{L}\\p{L}|.*\\p{Ll}\\p{Lu}|\\p{Lu}{1,4}|.*['*+-])") ? name : "");
    }

    /** Refuses a node that no route can use if it seems to be another misspelt, and warns of the first other one. */
    void checkDeadEnds(Path file, Network network, Consumer<String> warnings) {
        Map<String, String> onlyNeighbour = new HashMap<>();
        Set<String> left = new HashSet<>();
        Set<String> reached = new HashSet<>();
        for (Arc arc : network.arcs()) {
            onlyNeighbour.merge(arc.from(), arc.to(), (first, next) -> first.equals(next) ? first : "");
            onlyNeighbour.merge(arc.to(), arc.from(), (first, next) -> first.equals(next) ? first : "");
            left.add(arc.from());
            reached.add(arc.to());
        }
        Set<String> ends = new HashSet<>();
        network.demands().forEach(demand -> Collections.addAll(ends, demand.from(), demand.to()));
        List<String> dead = names.keySet().stream()
                .filter(name -> !ends.contains(name))
                .filter(name -> !left.contains(name) || !reached.contains(name) || !"".equals(onlyNeighbour.get(name)))
                .toList();
        for (String name : dead.subList(0, (int) Math.min(dead.size(), MOST_COMPARISONS / (names.size() + 1)))) {
            misspelt(name)
                    .filter(other ->
                            !listed.contains(name) || (!listed.contains(other) && !onlyNeighbour.containsKey(name)))
                    .ifPresent(other -> {
                        throw new InputException(
                                file,
                                "no route can use the node " + Words.quote(name) + ", which looks like "
                                        + Words.quote(other) + ADVICE);
                    });
        }
        dead.stream()
                .filter(name -> !listed.contains(name) && left.contains(name) != reached.contains(name))
                .findFirst()
                .ifPresent(name -> warnings.accept(file + ": the node " + Words.quote(name)
                        + " has no demand and is a dead end, so nothing can use its arcs"));
    }
}
