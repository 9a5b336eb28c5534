package org.dcbilevel.telecom.topology;

import javax.xml.stream.XMLStreamException;
import org.dcbilevel.core.internal.Numbers;

/** Reads a network or a matrix of demands in SNDlib's XML. Links are undirected. */
final class SndlibXmlReader {
    private final XmlInput xml;
    private final Topology topology;
    private boolean planar;

    SndlibXmlReader(XmlInput xml, Topology topology) {
        this.xml = xml;
        this.topology = topology;
    }

    void read() throws XMLStreamException {
        while (xml.nextChild()) {
            switch (xml.name()) {
                case "networkStructure", "links", "demands" -> read();
                case "nodes" -> {
                    planar = xml.attribute("coordinatesType").orElse("").equals("pixel");
                    read();
                }
                case "node" -> readNode();
                case "link" -> readLink();
                case "demand" -> readDemand();
                default -> xml.skip();
            }
        }
    }

    private void readNode() throws XMLStreamException {
        String id = xml.requiredAttribute("id");
        Attributes fields = readFields(topology.newAttributes());
        topology.addSite(new Site(id, id, Site.position(fields.get("x"), fields.get("y")), planar, true));
    }

    private void readLink() throws XMLStreamException {
        int line = xml.line();
        Attributes fields = readFields(
                topology.newAttributes().put("id", xml.attribute("id").orElse("")));
        // The native format spells out the zeros that XML leaves out.
        SndlibNativeReader.LINK_FIELDS.forEach(name -> fields.put(name, "0"));
        topology.addLink(required(fields, "source"), required(fields, "target"), fields, line);
    }

    private void readDemand() throws XMLStreamException {
        int line = xml.line();
        Attributes fields = readFields(topology.newAttributes());
        double volume = Numbers.require("demandValue", required(fields, "demandValue"));
        topology.addDemand(required(fields, "source"), required(fields, "target"), volume, line);
    }

    private Attributes readFields(Attributes fields) throws XMLStreamException {
        while (xml.nextChild()) {
            switch (xml.name()) {
                case "coordinates", "preInstalledModule" -> readFields(fields);
                case "additionalModules", "admissiblePaths" -> xml.skip();
                case "cost" -> fields.put("capacityCost", xml.text());
                default -> fields.put(xml.name(), xml.text());
            }
        }
        return fields;
    }

    private static String required(Attributes fields, String name) {
        return fields.get(name).orElseThrow(() -> new IllegalArgumentException("<" + name + "> is missing"));
    }
}
