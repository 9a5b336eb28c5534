package org.dcbilevel.telecom.topology;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;

/** What one file holds, as a reader collects it. Links and demands may come before the nodes that they name. */
final class Topology {
    private static final int MAX_LISTED_NAMES = 30;

    private final Path file;
    private final ImportOptions options;
    private final Map<String, Site> sites = new LinkedHashMap<>();
    private final Map<String, String> sharedIds = new HashMap<>();
    private final List<Link> links = new ArrayList<>();
    private final Set<String> linkAttributes = new LinkedHashSet<>();
    private final Attributes.Spellings spellings = new Attributes.Spellings();
    private final DemandPool demands;
    private final List<String> notes = new ArrayList<>();

    Topology(Path file, ImportOptions options) {
        this.file = file;
        this.options = options;
        demands = new DemandPool(options.largestDemands());
    }

    Attributes newAttributes() {
        return new Attributes(spellings);
    }

    void addSite(Site site) {
        if (sites.putIfAbsent(shared(site.id()), site) != null) {
            throw new IllegalArgumentException("node " + Words.quote(site.id()) + " is listed twice");
        }
    }

    Link addLink(String source, String target, Attributes attributes, int line) {
        if (links.size() == Network.MAX_ARCS) {
            throw new IllegalArgumentException("a network may have at most " + Network.MAX_ARCS + " arcs");
        }
        linkAttributes.addAll(attributes.names());
        Link link = new Link(shared(source), shared(target), line, attributes, options);
        links.add(link);
        return link;
    }

    void addDemand(String source, String target, double volume, int line) {
        demands.add(Demand.of(shared(source), shared(target), volume), line);
    }

    /** Takes the positions of a file that holds nothing else. */
    void place(Topology positions) {
        for (Site site : positions.sites()) {
            sites.computeIfPresent(site.id(), (id, known) -> known.at(site.position()));
        }
    }

    /** Keeps one copy of each id, however many links repeat it. */
    private String shared(String id) {
        if (id.isBlank()) {
            throw new IllegalArgumentException("a node's id is empty");
        }
        String known = sharedIds.putIfAbsent(id, id);
        if (sharedIds.size() > Network.MAX_NODES) {
            throw new IllegalArgumentException("a network may have at most " + Network.MAX_NODES + " nodes");
        }
        return known == null ? id : known;
    }

    boolean hasLinkAttribute(String name) {
        return linkAttributes.stream().map(Words::fold).anyMatch(Words.fold(name)::equals);
    }

    void requireLinkAttribute(String name) {
        if (!hasLinkAttribute(name)) {
            String known = linkAttributes.stream()
                    .limit(MAX_LISTED_NAMES)
                    .map(Words::quote)
                    .collect(Collectors.joining(", "));
            throw new InputException(
                    file,
                    "no link has the attribute " + Words.quote(name) + "; they have "
                            + (known.isEmpty() ? "none" : known));
        }
    }

    InputException fault(int line, String cause) {
        return new InputException(file, "line " + line, cause);
    }

    Path file() {
        return file;
    }

    Collection<Site> sites() {
        return sites.values();
    }

    List<Link> links() {
        return links;
    }

    DemandPool demands() {
        return demands;
    }

    /** Returns the list to which a reader adds what the user should know. */
    List<String> notes() {
        return notes;
    }
}
