package org.dcbilevel.telecom.topology;

import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.dcbilevel.core.internal.Numbers;

/** Reads a network or a matrix of demands in SNDlib's XML. Links are undirected. */
final class SndlibXmlReader {
    private final XmlInput xml;
    private final Topology topology;
    private Site.Units units = Site.Units.LIKELY_DEGREES;
    private double largestModule;

    SndlibXmlReader(XmlInput xml, Topology topology) {
        this.xml = xml;
        this.topology = topology;
    }

    void read() throws XMLStreamException {
        while (xml.nextChild()) {
            switch (xml.name()) {
                case "networkStructure", "links", "demands" -> read();
                case "nodes" -> {
                    units = switch (xml.attribute("coordinatesType").orElse("")) {
                        case "pixel" -> Site.Units.PLANAR;
                        case "geographical" -> Site.Units.DEGREES;
                        default -> Site.Units.LIKELY_DEGREES;
                    };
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
        Attributes fields = readFields(new Attributes());
        topology.addSite(Site.of(id, true).orAt(fields.get("x"), fields.get("y"), units));
    }

    private void readLink() throws XMLStreamException {
        int line = xml.line();
        largestModule = 0;
        Attributes fields =
                readFields(new Attributes().put("id", xml.attribute("id").orElse("")));
        // The native format spells out the zeros that XML leaves out.
        SndlibNativeReader.LINK_FIELDS.forEach(name -> fields.put(name, "0"));
        fields.put(SndlibNativeReader.MODULE_CAPACITY, Double.toString(largestModule));
        topology.addLink(fields.required("source"), fields.required("target"), false, fields, line);
    }

    private void readDemand() throws XMLStreamException {
        int line = xml.line();
        Attributes fields = readFields(new Attributes());
        double unit = Numbers.require("routingUnit", fields.get("routingUnit").orElse("1"));
        double value = Numbers.require("demandValue", fields.required("demandValue"));
        SndlibNativeReader.addDemand(
                topology, List.of(fields.required("source"), fields.required("target")), unit, value, line);
    }

    private Attributes readFields(Attributes fields) throws XMLStreamException {
        while (xml.nextChild()) {
            switch (xml.name()) {
                case "coordinates", "preInstalledModule", "additionalModules", "admissiblePaths" -> readFields(fields);
                case "addModule" -> {
                    double capacity = Attributes.number(
                            "capacity",
                            readFields(new Attributes()).get("capacity").orElse(""));
                    largestModule = capacity > largestModule ? capacity : largestModule;
                }
                case "admissiblePath", "maxPathLength" -> {
                    if (!Numbers.isUnlimited(xml.text())) {
                        topology.notes.add(SndlibNativeReader.PATHS_NOTE);
                    }
                }
                case "cost" -> fields.put("capacityCost", xml.text());
                default -> fields.put(xml.name(), xml.text());
            }
        }
        return fields;
    }
}
