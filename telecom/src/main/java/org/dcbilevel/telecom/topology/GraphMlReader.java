package org.dcbilevel.telecom.topology;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.dcbilevel.core.internal.Words;

/** Reads one flat graph in GraphML. */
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
                    readGraph();
                }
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

    private void readGraph() throws XMLStreamException {
        String direction = xml.attribute("edgedefault").orElse("undirected");
        if (!direction.equals("directed") && !direction.equals("undirected")) {
            throw new IllegalArgumentException(
                    "edgedefault must be directed or undirected, not " + Words.quote(direction));
        }
        while (xml.nextChild()) {
            switch (xml.name()) {
                case "node" -> topology.addSite(Site.of(xml.requiredAttribute("id"), readData(nodeDefaults)));
                case "edge" -> readEdge(direction.equals("directed"));
                case "hyperedge" -> throw new IllegalArgumentException("a hyperedge cannot become an arc");
                default -> xml.skip();
            }
        }
    }

    private void readEdge(boolean directedByDefault) throws XMLStreamException {
        int line = xml.line();
        String source = xml.requiredAttribute("source");
        String target = xml.requiredAttribute("target");
        String id = xml.attribute("id").orElse("");
        boolean directed = xml.attribute("directed")
                .map(text -> Words.yesOrNo(text)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "directed must be true or false, not " + Words.quote(text))))
                .orElse(directedByDefault);
        topology.addLink(source, target, readData(edgeDefaults).put("id", id), line).directed = directed;
    }

    private Attributes readData(Map<String, String> defaults) throws XMLStreamException {
        Attributes attributes = topology.newAttributes();
        while (xml.nextChild()) {
            switch (xml.name()) {
                case "data" -> {
                    String key = xml.requiredAttribute("key");
                    attributes.put(nameByKey.getOrDefault(key, key), xml.text());
                }
                case "graph" -> throw new IllegalArgumentException("nested graphs are not read; ungroup the nodes");
                default -> xml.skip();
            }
        }
        defaults.forEach(attributes::put);
        return attributes;
    }
}
