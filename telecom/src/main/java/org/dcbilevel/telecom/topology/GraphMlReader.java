package org.dcbilevel.telecom.topology;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import javax.xml.stream.XMLStreamException;
import org.dcbilevel.core.internal.Words;

/** Reads one graph in GraphML. JGraphT's importer is not used: it drops an edge's own direction and yEd's labels. */
final class GraphMlReader {
    private static final int MAX_KEYS = 1000;

    private final XmlInput xml;
    private final Topology topology;
    private final Map<String, String> nameByKey = new HashMap<>();
    private final Map<String, String> nodeDefaults = new LinkedHashMap<>();
    private final Map<String, String> edgeDefaults = new LinkedHashMap<>();

    GraphMlReader(XmlInput xml, Topology topology) {
        this.xml = xml;
        this.topology = topology;
    }

    void read() throws XMLStreamException {
        boolean hasGraph = false;
        while (xml.nextChild()) {
            switch (xml.name()) {
                case "key" -> readKey();
                case "graph" -> {
                    if (hasGraph) {
                        throw new IllegalArgumentException("this is a second graph; keep one in a file");
                    }
                    hasGraph = true;
                    readGraph("undirected");
                }
                case "data" -> readGraphData();
                default -> xml.skip();
            }
        }
    }

    private void readKey() throws XMLStreamException {
        String id = xml.requiredAttribute("id");
        String name = xml.attribute("attr.name").orElse(id);
        String scope = xml.attribute("for").orElse("all");
        nameByKey.put(id, name);
        if (nameByKey.size() > MAX_KEYS) {
            throw new IllegalArgumentException("there may be at most " + MAX_KEYS + " keys");
        }
        while (xml.nextChild()) {
            if (!xml.name().equals("default")) {
                xml.skip();
                continue;
            }
            String value = xml.text();
            if (scope.equals("node") || scope.equals("all")) {
                nodeDefaults.put(name, value);
            }
            if (scope.equals("edge") || scope.equals("all")) {
                edgeDefaults.put(name, value);
            }
        }
    }

    private void readGraph(String usualDirection) throws XMLStreamException {
        String direction = xml.attribute("edgedefault").orElse(usualDirection);
        if (!isDirection(direction)) {
            throw new IllegalArgumentException(
                    "edgedefault must be directed or undirected, not " + Words.quote(direction));
        }
        while (xml.nextChild()) {
            switch (xml.name()) {
                case "node" ->
                    topology.addSite(Site.of(xml.requiredAttribute("id"), readData(nodeDefaults, direction)));
                case "edge" -> readEdge(direction);
                case "data" -> readGraphData();
                case "hyperedge" -> throw new IllegalArgumentException("a hyperedge cannot become an arc");
                default -> xml.skip();
            }
        }
    }

    private static boolean isDirection(String word) {
        return word.equals("directed") || word.equals("undirected");
    }

    private void readGraphData() throws XMLStreamException {
        String key = xml.attribute("key").orElse("");
        if (nameByKey.getOrDefault(key, key).equalsIgnoreCase("crs")) {
            topology.setReferenceSystem(xml.text());
        } else {
            xml.skip();
        }
    }

    private void readEdge(String usualDirection) throws XMLStreamException {
        int line = xml.line();
        String source = xml.requiredAttribute("source");
        String target = xml.requiredAttribute("target");
        Optional<String> id = xml.attribute("id");
        // Gephi writes "type" where the format has "directed".
        String direction =
                xml.attribute("type").filter(GraphMlReader::isDirection).orElse(usualDirection);
        boolean directed = xml.attribute("directed")
                .map(text -> Attributes.flag("directed", text))
                .orElse(direction.equals("directed"));
        Attributes attributes = readData(edgeDefaults, usualDirection);
        id.ifPresent(text -> attributes.put("id", text));
        attributes.get(Site.DRAWN + "text").ifPresent(text -> attributes.put("label", text));
        topology.addLink(source, target, directed, attributes, line);
    }

    private Attributes readData(Map<String, String> defaults, String direction) throws XMLStreamException {
        Attributes attributes = new Attributes();
        while (xml.nextChild()) {
            switch (xml.name()) {
                case "data" -> {
                    String key = xml.requiredAttribute("key");
                    attributes.put(nameByKey.getOrDefault(key, key), xml.text(child -> readPicture(attributes)));
                }
                case "graph" -> {
                    topology.notes.add("Nested graphs are flattened, and each group stays as a node of its own.");
                    readGraph(direction);
                }
                default -> xml.skip();
            }
        }
        defaults.forEach(attributes::put);
        return attributes;
    }

    /** Reads one of yEd's elements, which hold all that its user sees. */
    private void readPicture(Attributes attributes) throws XMLStreamException {
        String name = xml.name();
        if (name.equals("Geometry")) {
            attributes
                    .put(Site.DRAWN + "x", xml.attribute("x").orElse(""))
                    .put(Site.DRAWN + "y", xml.attribute("y").orElse(""));
        } else if (name.equals("Arrows") && (isBare("target") || !isBare("source"))) {
            topology.notes.add(
                    "Arrowheads in the picture are not read: an edge has the direction that GraphML gives it.");
        }
        String text = xml.text(child -> readPicture(attributes));
        if (name.endsWith("Label") && !text.isEmpty()) {
            attributes.put(Site.DRAWN + "text", text);
        }
    }

    private boolean isBare(String end) {
        return xml.attribute(end).orElse("none").equals("none");
    }
}
