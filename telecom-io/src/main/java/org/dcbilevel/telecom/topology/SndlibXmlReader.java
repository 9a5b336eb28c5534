package org.dcbilevel.telecom.topology;

import java.util.List;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.telecom.topology.XmlInput.Element;

/** Reads a network or a matrix of demands in SNDlib's XML. Links are undirected. */
record SndlibXmlReader(Topology topology) {
    boolean take(Element element) {
        switch (element.name()) {
            case "node" -> addNode(element);
            case "link" -> addLink(element);
            case "demand" -> addDemand(element);
            case "demands" -> topology.listsDemands = true;
            case "admissiblePath" -> topology.notes.add(SndlibNativeReader.PATHS_NOTE);
            default -> {
                return false;
            }
        }
        return true;
    }

    private void addNode(Element node) {
        Site.Units units = switch (node.parent().attribute("coordinatesType").orElse("")) {
            case "pixel" -> Site.Units.PLANAR;
            case "geographical" -> Site.Units.DEGREES;
            default -> Site.Units.LIKELY_DEGREES;
        };
        Attributes fields = fields(node);
        topology.addSite(Site.of(node.required("id"), true).orAt(fields.get("x"), fields.get("y"), units));
    }

    private void addLink(Element link) {
        Attributes fields = fields(link).put("id", link.attribute("id").orElse(""));
        // The native format spells out the zeros that XML leaves out.
        SndlibNativeReader.LINK_FIELDS.forEach(name -> fields.put(name, "0"));
        double largest = link.find("addModule").stream()
                .mapToDouble(module -> Attributes.number(
                        "capacity", fields(module).get("capacity").orElse("")))
                .filter(capacity -> capacity > 0)
                .max()
                .orElse(0);
        fields.put(SndlibNativeReader.MODULE_CAPACITY, Double.toString(largest));
        topology.addLink(fields.required("source"), fields.required("target"), false, fields, link.line());
    }

    private void addDemand(Element demand) {
        Attributes fields = fields(demand);
        double unit = Numbers.require("routingUnit", fields.get("routingUnit").orElse("1"));
        double value = Numbers.require("demandValue", fields.required("demandValue"));
        SndlibNativeReader.addDemand(
                topology, List.of(fields.required("source"), fields.required("target")), unit, value, demand.line());
        fields.get("maxPathLength")
                .filter(length -> !Numbers.isUnlimited(length))
                .ifPresent(length -> topology.notes.add(SndlibNativeReader.PATHS_NOTE));
    }

    private static Attributes fields(Element entry) {
        Attributes fields = new Attributes();
        for (Element child : entry.children()) {
            switch (child.name()) {
                case "coordinates", "preInstalledModule" -> fields(child).values.forEach(fields::put);
                case "cost" -> fields.put("capacityCost", child.text());
                default -> fields.put(child.name(), child.text());
            }
        }
        return fields;
    }
}
