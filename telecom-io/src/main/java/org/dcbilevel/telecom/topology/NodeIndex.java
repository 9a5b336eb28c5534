package org.dcbilevel.telecom.topology;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.io.CellNames;
import org.dcbilevel.telecom.internal.random.Ends;

/** Numbers the nodes of a topology, and gives each a name of its own: its label, with its id if the label repeats. */
final class NodeIndex {
    private final List<Site> sites;
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> indexById = new HashMap<>();
    private final Map<String, Integer> indexByName = new HashMap<>();
    private final Map<String, Integer> indexBySpelling = new HashMap<>();
    private final Map<String, Integer> labelCounts = new HashMap<>();

    NodeIndex(Collection<Site> nodes) {
        sites = List.copyOf(nodes);
        sites.forEach(site -> labelCounts.merge(site.label(), 1, Integer::sum));
        for (Site site : sites) {
            String name = site.label();
            if (isRepeated(name)) {
                do {
                    name += " (" + site.id() + ")";
                } while (labelCounts.containsKey(name) || indexByName.containsKey(name));
            }
            indexById.put(site.id(), names.size());
            indexByName.put(name, names.size());
            names.add(name);
        }
        for (int i = 0; i < 2 * size(); i++) {
            String written = i < size() ? names.get(i) : site(i - size()).id();
            indexBySpelling.putIfAbsent(CellNames.canonical(written), i % size());
        }
    }

    private boolean isRepeated(String label) {
        return labelCounts.getOrDefault(label, 0) > 1;
    }

    /** Returns the ends of each link. */
    List<Ends> ends(Topology topology) {
        List<Ends> ends = new ArrayList<>();
        for (Link link : topology.links) {
            Integer from = indexById.get(link.source());
            Integer to = indexById.get(link.target());
            if (from == null || to == null) {
                throw topology.fault(
                        link.line(), "unknown node " + Words.quote(from == null ? link.source() : link.target()));
            }
            ends.add(new Ends(from, to));
        }
        return ends;
    }

    /** Returns the node that a user means by a name, or else by an id, or else by another spelling of either. */
    Optional<Integer> find(String nameOrId) {
        return Optional.ofNullable(indexByName.getOrDefault(nameOrId, indexById.get(nameOrId)))
                .or(() -> Optional.ofNullable(indexBySpelling.get(CellNames.canonical(nameOrId))));
    }

    int indexOf(String nameOrId) {
        return find(nameOrId)
                .orElseThrow(() -> new IllegalArgumentException(
                        isRepeated(nameOrId)
                                ? "several nodes are labelled " + Words.quote(nameOrId) + "; give the id of one"
                                : "unknown node " + Words.quote(nameOrId)));
    }

    String nameOf(String nameOrId) {
        return names.get(indexOf(nameOrId));
    }

    String name(int index) {
        return names.get(index);
    }

    Site site(int index) {
        return sites.get(index);
    }

    int size() {
        return sites.size();
    }

    int repeatedLabels() {
        return sites.size() - labelCounts.size();
    }
}
