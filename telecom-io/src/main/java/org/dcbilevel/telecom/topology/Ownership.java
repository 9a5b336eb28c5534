package org.dcbilevel.telecom.topology;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.Sheet;
import org.dcbilevel.telecom.internal.io.Table;
import org.dcbilevel.telecom.internal.random.Draws;
import org.dcbilevel.telecom.internal.random.Ends;

/** Applies a {@link LeaderLinks} rule to a topology. */
final class Ownership {
    private static final int MOST_COMMAS = 8;

    private final Topology topology;
    private final NodeIndex nodes;
    private final List<Ends> ends;
    private final BitSet owned = new BitSet();

    Ownership(Topology topology, NodeIndex nodes, List<Ends> ends) {
        this.topology = topology;
        this.nodes = nodes;
        this.ends = ends;
    }

    /** Returns the indices of the leader's links. */
    BitSet choose(ImportOptions options, List<String> notes) {
        LeaderLinks rule = options.leaderLinks;
        String how = "as listed";
        if (rule instanceof LeaderLinks.Share share) {
            draw(share.share(), new Draws(options.seed));
            how = "drawn at random (share " + Numbers.format(share.share()) + ", seed " + options.seed + ")";
        } else if (rule instanceof LeaderLinks.Attribute attribute) {
            takeMarked(attribute);
            how = "by the attribute " + Words.quote(attribute.name());
        } else if (rule instanceof LeaderLinks.Listed listed) {
            takeListed(listed.links());
        } else if (rule instanceof LeaderLinks.InFile inFile) {
            takeFromSheet(inFile.file());
        }
        notes.add("The leader owns " + owned.cardinality() + " of " + ends.size() + " links, " + how + ".");
        return owned;
    }

    /** Links between the same nodes go together, since a free twin would leave a tariff nothing to earn. */
    private void draw(double share, Draws draws) {
        List<Ends> pairs = ends.stream()
                .filter(link -> link.from() != link.to())
                .filter(link -> nodes.site(link.from()).through()
                        && nodes.site(link.to()).through())
                .map(Ends::unordered)
                .distinct()
                .toList();
        Draws.Forest forest = draws.forest(nodes.size(), pairs);
        Set<Ends> chosen = Stream.concat(forest.spare().stream(), forest.spanning().stream())
                .limit(share == 0 ? 0 : Math.max(1, Math.round(share * pairs.size())))
                .map(pairs::get)
                .collect(Collectors.toSet());
        for (int link = 0; link < ends.size(); link++) {
            owned.set(link, chosen.contains(ends.get(link).unordered()));
        }
    }

    private void takeMarked(LeaderLinks.Attribute rule) {
        String name = topology.requireLinkAttribute(rule.name());
        for (int link = 0; link < ends.size(); link++) {
            owned.set(link, marks(rule, topology.links.get(link).get(name)));
        }
        if (owned.isEmpty()) {
            throw new InputException(
                    topology.file,
                    "the attribute " + Words.quote(rule.name()) + " is "
                            + rule.value().map(Words::quote).orElse("set") + " on no link");
        }
    }

    private static boolean marks(LeaderLinks.Attribute rule, String text) {
        OptionalDouble number = Numbers.parse(text);

        if (rule.value().isEmpty()) {
            return number.isPresent()
                    ? number.getAsDouble() != 0
                    : Words.yesOrNo(text).orElse(!Numbers.isMissing(text));
        }
        String value = rule.value().get();
        return value.equalsIgnoreCase(text) || (number.isPresent() && number.equals(Numbers.parse(value)));
    }

    private void takeListed(List<String> entries) {
        Map<Ends, List<Integer>> byEnds = linksByEnds();
        String id = topology.linkAttribute("id").orElse("id");
        Map<String, List<Integer>> byId = IntStream.range(0, ends.size())
                .boxed()
                .collect(Collectors.groupingBy(link -> topology.links.get(link).get(id)));
        byId.remove("");
        for (String entry : entries) {
            // Commas separate links, but a name may hold some itself. The longest run that names a link counts.
            List<String> parts = List.of(entry.split(","));
            for (int first = 0; first < parts.size(); ) {
                int end = Math.min(parts.size(), first + MOST_COMMAS + 1) + 1;
                List<Integer> links = List.of();
                while (links.isEmpty() && --end > first) {
                    String name = String.join(",", parts.subList(first, end)).strip();
                    links = byId.containsKey(name) ? byId.get(name) : between(name, byEnds);
                }
                if (links.isEmpty()) {
                    throw new InputException(
                            topology.file,
                            "there is no link " + Words.quote(parts.get(first)) + "; give its id, or FROM:TO");
                }
                links.forEach(owned::set);
                first = end;
            }
        }
    }

    /** Returns the links of FROM:TO, where a name may hold a colon itself. */
    private List<Integer> between(String pair, Map<Ends, List<Integer>> byEnds) {
        List<Integer> links = List.of();
        for (int colon = pair.indexOf(':'); colon >= 0 && links.isEmpty(); colon = pair.indexOf(':', colon + 1)) {
            Optional<Integer> from = nodes.find(pair.substring(0, colon).strip());
            Optional<Integer> to = nodes.find(pair.substring(colon + 1).strip());
            if (from.isPresent() && to.isPresent()) {
                links = byEnds.getOrDefault(new Ends(from.get(), to.get()), List.of());
            }
        }
        return links;
    }

    private void takeFromSheet(Path file) {
        Map<Ends, List<Integer>> byEnds = linksByEnds();
        Sheet sheet = Sheet.open(
                Table.read(file, "links", topology.warnings::add),
                List.of(Column.FROM, Column.TO),
                List.of(Column.OWNED),
                heading -> false,
                topology.warnings::add);
        sheet.forEachRow(() -> {
            String from = sheet.node(Column.FROM).text();
            String to = sheet.node(Column.TO).text();
            List<Integer> links = byEnds.get(new Ends(nodes.indexOf(from), nodes.indexOf(to)));
            if (links == null) {
                throw new IllegalArgumentException(
                        "no link leads from " + Words.quote(from) + " to " + Words.quote(to));
            }
            if (!sheet.has(Column.OWNED) || sheet.flag(Column.OWNED)) {
                links.forEach(owned::set);
            }
        });
    }

    private Map<Ends, List<Integer>> linksByEnds() {
        Map<Ends, List<Integer>> links = new HashMap<>();
        for (int link = 0; link < ends.size(); link++) {
            Ends forward = ends.get(link);
            links.computeIfAbsent(forward, key -> new ArrayList<>(1)).add(link);
            if (!topology.links.get(link).directed()) {
                links.computeIfAbsent(new Ends(forward.to(), forward.from()), key -> new ArrayList<>(1))
                        .add(link);
            }
        }
        return links;
    }
}
