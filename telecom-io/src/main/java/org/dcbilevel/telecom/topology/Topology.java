package org.dcbilevel.telecom.topology;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.Meaning;

/** What one file holds, as a reader collects it. Links and demands may come before the nodes that they name. */
final class Topology {
    private static final int MAX_LISTED_NAMES = 30;
    private static final int MAX_NAMES = 10_000;
    private static final Pattern IN_DEGREES = Pattern.compile("(?i)epsg:+4326|longlat|crs84|^wgs ?84$");
    private static final List<String> ONE_WAY = List.of("oneway", "directed", "isdirected", "unidirectional");
    private static final List<String> TWO_WAY = List.of("twoway", "bothways", "bidirectional", "undirected");

    final Path file;
    final Map<String, Site> sites = new LinkedHashMap<>();
    final List<Link> links = new ArrayList<>();
    final DemandPool demands;
    /** What the user should know, each sentence once. */
    final Set<String> notes = new LinkedHashSet<>();
    /** What the user should check. */
    final List<String> warnings = new ArrayList<>();

    /** What a unit of an attribute adds to the free flow time, in TNTP. */
    final Map<String, Double> costFactors = new TreeMap<>();
    /** Whether the file has a list of demands, even an empty one. */
    boolean listsDemands;

    /** Whether it is a TNTP file of links, whose attributes may state congestion. */
    boolean isRoadNetwork;

    private final Set<String> wanted;
    /** Each attribute that a link has, and whether links keep it. */
    private final Map<String, Boolean> linkAttributes = new LinkedHashMap<>();

    private final Map<String, String> sharedIds = new HashMap<>();
    private boolean declaresDegrees;

    Topology(Path file, ImportOptions options) {
        this.file = file;
        demands = new DemandPool(options.largestDemands);
        List<String> names = new ArrayList<>(options.cost.map(List::of).orElse(LinkCosts.USUAL));
        names.add("toll");
        names.addAll(LinkDelays.ATTRIBUTES);
        names.addAll(ONE_WAY);
        names.addAll(TWO_WAY);
        options.sharedCapacity.ifPresent(names::add);
        if (options.leaderLinks instanceof LeaderLinks.Attribute rule) {
            names.add(rule.name());
        } else if (options.leaderLinks instanceof LeaderLinks.Listed) {
            names.add("id");
        }
        wanted = names.stream().map(Words::fold).collect(Collectors.toSet());
    }

    void addSite(Site site) {
        if (sites.putIfAbsent(shared(site.id()), site) != null) {
            throw new IllegalArgumentException("node " + Words.quote(site.id()) + " is listed twice");
        }
    }

    void addLink(String source, String target, boolean directed, Attributes attributes, int line) {
        if (links.size() == Network.MAX_ARCS) {
            throw new IllegalArgumentException("a network may have at most " + Network.MAX_ARCS + " arcs");
        }
        attributes
                .values
                .keySet()
                .removeIf(name -> !linkAttributes.computeIfAbsent(name, unused -> wanted.contains(Words.fold(name))));
        if (linkAttributes.size() > MAX_NAMES) {
            throw new IllegalArgumentException("there may be at most " + MAX_NAMES + " different attributes");
        }
        links.add(new Link(shared(source), shared(target), directed, line, Map.copyOf(attributes.values)));
    }

    /** Refuses a link whose attributes give it another direction than its format does. */
    void checkDirections() {
        for (Link link : links) {
            link.attributes().forEach((name, value) -> {
                if ((link.directed() ? TWO_WAY : ONE_WAY).contains(Words.fold(name))
                        && Words.yesOrNo(value).orElse(false)) {
                    throw fault(
                            link.line(),
                            "this link is " + (link.directed() ? "directed" : "undirected") + ", but its attribute "
                                    + Words.quote(name)
                                    + " says otherwise; state the direction as the format does, or delete the attribute");
                }
            });
        }
    }

    void addDemand(String source, String target, double volume, int line) {
        demands.add(Demand.of(shared(source), shared(target), volume), line);
    }

    /** Takes the positions of a file that holds nothing else. */
    void place(Topology positions) {
        for (Site site : positions.sites.values()) {
            sites.computeIfPresent(
                    site.id(),
                    (id, known) -> new Site(id, known.label(), site.position(), site.units(), known.through()));
        }
    }

    /** Takes the coordinate reference system, which OSMnx gives as the graph's attribute "crs". */
    void setReferenceSystem(String name) {
        declaresDegrees = IN_DEGREES.matcher(name).find();
    }

    Site.Units units() {
        Site.Units units = sites.values().stream()
                .filter(site -> site.position().isPresent())
                .map(Site::units)
                .max(Comparator.naturalOrder())
                .orElse(Site.Units.PLANAR);
        return declaresDegrees && units != Site.Units.PLANAR ? Site.Units.DEGREES : units;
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

    /** Returns the attribute that a name stands for. It is one for the whole file, whichever links have it. */
    Optional<String> linkAttribute(String name) {
        return Words.closest(name, linkAttributes.keySet());
    }

    /** Returns an attribute whose name suggests a cost, other than those of SNDlib's links. */
    Optional<String> costLikeAttribute() {
        return linkAttributes.keySet().stream()
                .filter(name -> !SndlibNativeReader.LINK_FIELDS.contains(name) && !wanted.contains(Words.fold(name)))
                .filter(name -> Meaning.of(name).equals(Optional.of(Meaning.COST)))
                .findFirst();
    }

    String requireLinkAttribute(String name) {
        String known = linkAttributes.keySet().stream()
                .limit(MAX_LISTED_NAMES)
                .map(Words::quote)
                .collect(Collectors.joining(", "));
        return linkAttribute(name)
                .orElseThrow(() -> new InputException(
                        file,
                        "no link has the attribute " + Words.quote(name) + "; they have "
                                + (known.isEmpty() ? "none" : known)));
    }

    /** Returns an attribute of each link, with NaN where it is missing. */
    double[] numbers(String attribute) {
        return links.stream()
                .mapToDouble(link -> {
                    try {
                        return Attributes.number(attribute, link.get(attribute));
                    } catch (IllegalArgumentException e) {
                        throw fault(link.line(), String.valueOf(e.getMessage()));
                    }
                })
                .toArray();
    }

    InputException fault(int line, String cause) {
        return new InputException(file, "line " + line, cause);
    }
}
