package org.dcbilevel.telecom.topology;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.io.CellNames;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.Sheet;
import org.dcbilevel.telecom.internal.random.Draws;
import org.dcbilevel.telecom.internal.random.Ends;

/** Applies a {@link LeaderLinks} rule to a topology. */
final class Ownership {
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
        LeaderLinks rule = options.leaderLinks();
        String how = "as listed";
        if (rule instanceof LeaderLinks.Share share) {
            draw(share.share(), new Draws(options.seed()));
            how = "drawn at random (share " + Numbers.format(share.share()) + ", seed " + options.seed() + ")";
        } else if (rule instanceof LeaderLinks.Attribute attribute) {
            takeMarked(attribute);
            how = "by the attribute " + Words.quote(attribute.name());
        } else if (rule instanceof LeaderLinks.Listed listed) {
            takeListed(listed.links());
        } else if (rule instanceof LeaderLinks.InFile inFile) {
            takeFromSheet(inFile.file(), notes);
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
        topology.requireLinkAttribute(rule.name());
        for (int link = 0; link < ends.size(); link++) {
            owned.set(link, topology.links().get(link).marked);
        }
        if (owned.isEmpty()) {
            throw new InputException(
                    topology.file(),
                    "the attribute " + Words.quote(rule.name()) + " is "
                            + rule.value().map(Words::quote).orElse("set") + " on no link");
        }
    }

    private void takeListed(List<String> entries) {
        Map<Ends, List<Integer>> byEnds = linksByEnds();
        Map<String, List<Integer>> byId = IntStream.range(0, ends.size())
                .boxed()
                .filter(link -> topology.links().get(link).id != null)
                .collect(Collectors.groupingBy(
                        link -> Objects.requireNonNull(topology.links().get(link).id)));
        for (String entry : entries) {
            List<Integer> links = byId.getOrDefault(entry.strip(), List.of());
            // A name may hold a colon itself.
            for (int colon = entry.indexOf(':'); colon >= 0 && links.isEmpty(); colon = entry.indexOf(':', colon + 1)) {
                Optional<Integer> from = nodes.find(entry.substring(0, colon).strip());
                Optional<Integer> to = nodes.find(entry.substring(colon + 1).strip());
                if (from.isPresent() && to.isPresent()) {
                    links = byEnds.getOrDefault(new Ends(from.get(), to.get()), List.of());
                }
            }
            if (links.isEmpty()) {
                throw new InputException(
                        topology.file(), "there is no link " + Words.quote(entry) + "; give its id, or FROM:TO");
            }
            links.forEach(owned::set);
        }
    }

    private void takeFromSheet(Path file, List<String> notes) {
        Map<Ends, List<Integer>> byEnds = linksByEnds();
        Sheet sheet =
                Sheet.open(TextFile.read(file), List.of(Column.FROM, Column.TO), List.of(Column.OWNED), notes::add);
        sheet.warnOfIgnoredColumns();
        sheet.forEachRow(() -> {
            String from = CellNames.canonical(sheet.required(Column.FROM));
            String to = CellNames.canonical(sheet.required(Column.TO));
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
            if (!topology.links().get(link).directed) {
                links.computeIfAbsent(new Ends(forward.to(), forward.from()), key -> new ArrayList<>(1))
                        .add(link);
            }
        }
        return links;
    }
}
