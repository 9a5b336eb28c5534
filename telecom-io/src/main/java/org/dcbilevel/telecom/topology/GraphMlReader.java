package org.dcbilevel.telecom.topology;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.topology.XmlInput.Element;

/** Reads one graph in GraphML. JGraphT's importer is not used: it drops an edge's own direction and yEd's labels. */
final class GraphMlReader {
    private static final int MAX_KEYS = 1000;

    private final Topology topology;
    private final Map<String, Element> keys = new LinkedHashMap<>();
    private boolean hasGraph;

    GraphMlReader(Topology topology) {
        this.topology = topology;
    }

    boolean take(Element element) {
        Element parent = element.parent();
        if (hasGraph && parent.name().equals("graph")) {
            throw new IllegalArgumentException("this is a second graph; keep one in a file");
        }
        switch (parent.name() + " " + element.name()) {
            case "graphml key" -> keys.put(element.required("id"), element);
            case "graphml graph" -> hasGraph = true;
            case "node graph", "edge graph" ->
                topology.notes.add("Nested graphs are flattened, and each group stays as a node of its own.");
            case "graph node" -> topology.addSite(Site.of(element.required("id"), data(element)));
            case "graph edge" -> addEdge(element);
            case "graph hyperedge" -> throw new IllegalArgumentException("a hyperedge cannot become an arc");
            case "graph data", "graphml data" -> {
                if (name(element.attribute("key").orElse("")).equalsIgnoreCase("crs")) {
                    topology.setReferenceSystem(element.text());
                }
            }
            default -> {
                return false;
            }
        }
        if (keys.size() > MAX_KEYS) {
            throw new IllegalArgumentException("there may be at most " + MAX_KEYS + " keys");
        }
        return true;
    }

    private String name(String key) {
        return keys.containsKey(key) ? keys.get(key).attribute("attr.name").orElse(key) : key;
    }

    private void addEdge(Element edge) {
        String usual = edge.ancestors().stream()
                .flatMap(graph -> graph.attribute("edgedefault").stream())
                .reduce("undirected", (outer, inner) -> inner);
        if (!isDirection(usual)) {
            throw topology.fault(
                    edge.parent().line(), "edgedefault must be directed or undirected, not " + Words.quote(usual));
        }
        // Gephi writes "type" where the format has "directed".
        String direction =
                edge.attribute("type").filter(GraphMlReader::isDirection).orElse(usual);
        boolean directed = edge.attribute("directed")
                .map(text -> Attributes.flag("directed", text))
                .orElse(direction.equals("directed"));
        Attributes attributes = data(edge);
        edge.attribute("id").ifPresent(id -> attributes.put("id", id));
        label(edge, "EdgeLabel").ifPresent(text -> attributes.put("label", text));
        if (edge.find("Arrows").stream().anyMatch(arrows -> isBare(arrows, "target") || !isBare(arrows, "source"))) {
            topology.notes.add(
                    "Arrowheads in the picture are not read: an edge has the direction that GraphML gives it.");
        }
        topology.addLink(edge.required("source"), edge.required("target"), directed, attributes, edge.line());
    }

    private static boolean isDirection(String word) {
        return word.equals("directed") || word.equals("undirected");
    }

    private static boolean isBare(Element arrows, String end) {
        return arrows.attribute(end).orElse("none").equals("none");
    }

    private static Optional<String> label(Element entry, String kind) {
        return entry.find(kind).stream()
                .map(Element::text)
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    private Attributes data(Element entry) {
        Attributes attributes = new Attributes();
        entry.find("data").forEach(data -> attributes.put(name(data.required("key")), data.text()));
        keys.forEach((id, key) -> {
            if (!key.children().isEmpty()
                    && List.of("all", entry.name())
                            .contains(key.attribute("for").orElse("all"))) {
                key.find("default").forEach(value -> attributes.put(name(id), value.text()));
            }
        });
        // All that a user of yEd sees is in its own elements.
        label(entry, "NodeLabel").ifPresent(text -> attributes.put(Site.DRAWN + "text", text));
        entry.find("Geometry")
                .forEach(box -> box.attributes().forEach((key, value) -> attributes.put(Site.DRAWN + key, value)));
        return attributes;
    }
}
