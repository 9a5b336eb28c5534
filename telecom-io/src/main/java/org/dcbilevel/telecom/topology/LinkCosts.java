package org.dcbilevel.telecom.topology;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.internal.random.Ends;

/** Gives each link a cost: an attribute, the distance between its ends, or 1. An infinite cost closes the link. */
final class LinkCosts {
    /** The attributes that may serve as the cost, best first. */
    static final List<String> USUAL =
            List.of("cost", "routingCost", "free_flow_time", "weight", "length", ImportOptions.DISTANCE);

    private static final double EARTH_RADIUS_KM = 6371;
    private static final double METRES_PER_KM = 1000;
    private static final double MAX_LONGITUDE = 180;
    private static final double MAX_LATITUDE = 90;

    private final Topology topology;
    private final NodeIndex nodes;
    private final List<Ends> ends;
    private final ImportOptions options;
    private final List<String> notes;

    LinkCosts(Topology topology, NodeIndex nodes, List<Ends> ends, ImportOptions options, List<String> notes) {
        this.options = options;
        this.topology = topology;
        this.nodes = nodes;
        this.ends = ends;
        this.notes = notes;
    }

    double[] compute() {
        if (options.cost.isEmpty()) {
            return generalisedCosts()
                    .or(this::usualAttribute)
                    .or(this::distances)
                    .orElseGet(this::hops);
        }
        String name = options.cost.get();
        if (topology.costFactors.values().stream().anyMatch(factor -> factor != 0)) {
            notes.add("The factors of toll and distance are not applied, since the cost was chosen.");
        }
        boolean isAttribute = topology.linkAttribute(name).isPresent();
        if (!isAttribute && name.equalsIgnoreCase(ImportOptions.HOPS)) {
            return hops();
        }
        if (!isAttribute && name.equalsIgnoreCase(ImportOptions.DISTANCE)) {
            return distances()
                    .orElseThrow(() -> new InputException(
                            topology.file,
                            "no link has coordinates at two different places, so there are no distances"));
        }
        String attribute = topology.requireLinkAttribute(name);
        notes.add("Costs are the attribute " + Words.quote(attribute) + ".");
        return ofEveryLink(attribute);
    }

    private double[] ofEveryLink(String attribute) {
        double[] costs = topology.numbers(attribute);
        for (int link = 0; link < costs.length; link++) {
            if (Double.isNaN(costs[link])) {
                throw topology.fault(
                        topology.links.get(link).line(),
                        "this link has no attribute " + Words.quote(attribute)
                                + "; give it one, or choose another --cost");
            }
        }
        return costs;
    }

    /** TNTP's cost is the free flow time, plus the toll and the length times their factors. */
    private Optional<double[]> generalisedCosts() {
        Map<String, Double> factors = new TreeMap<>(topology.costFactors);
        factors.values().removeIf(factor -> factor == 0);
        if (factors.isEmpty()) {
            return Optional.empty();
        }
        double[] costs = ofEveryLink(topology.requireLinkAttribute("free_flow_time"));
        StringBuilder note = new StringBuilder("Costs are the free flow time");
        factors.forEach((attribute, factor) -> {
            double[] values = ofEveryLink(topology.requireLinkAttribute(attribute));
            Arrays.setAll(costs, link -> costs[link] + factor * values[link]);
            note.append(", plus ")
                    .append(Numbers.format(factor))
                    .append(" times the ")
                    .append(attribute);
        });
        notes.add(note + ".");
        return Optional.of(costs);
    }

    private Optional<double[]> usualAttribute() {
        for (String name : USUAL.stream()
                .flatMap(usual -> topology.linkAttribute(usual).stream())
                .toList()) {
            if (topology.links.stream()
                    .map(link -> link.get(name))
                    .allMatch(text ->
                            Numbers.isMissing(text) || Numbers.parse(text).orElse(1) == 0)) {
                notes.add("The attribute " + Words.quote(name) + " is not the cost: it is 0 or missing on all links.");
                continue;
            }
            notes.add("Costs are the attribute " + Words.quote(name) + ".");
            return Optional.of(ofEveryLink(name));
        }
        topology.costLikeAttribute().ifPresent(name -> {
            throw new InputException(
                    topology.file,
                    "the attribute " + Words.quote(name) + " suggests a cost; choose it, distance or hops with --cost");
        });
        // Gephi writes an edge's weight so.
        topology.linkAttribute("value")
                .ifPresent(name ->
                        notes.add("The attribute " + Words.quote(name) + " is not used; --cost can choose it."));
        return Optional.empty();
    }

    private double[] hops() {
        notes.add("Every link costs 1.");
        return ends.stream().mapToDouble(link -> 1).toArray();
    }

    private Optional<double[]> distances() {
        Site.Units units = topology.units();
        boolean fit = topology.sites.values().stream()
                .flatMap(site -> site.position().stream())
                .allMatch(at -> Math.abs(at.x()) <= MAX_LONGITUDE && Math.abs(at.y()) <= MAX_LATITUDE);
        boolean degrees = options.coordinates
                .map(Coordinates.DEGREES::equals)
                .orElse(fit && (units == Site.Units.DEGREES || units == Site.Units.LIKELY_DEGREES));
        if (degrees && !fit) {
            throw new InputException(
                    topology.file, "the coordinates are not degrees: x must lie within 180 and y within 90");
        }
        double[] lengths =
                ends.stream().mapToDouble(link -> length(link, degrees)).toArray();
        double[] positive =
                Arrays.stream(lengths).filter(length -> length > 0).sorted().toArray();
        if (positive.length == 0) {
            return Optional.empty();
        }
        notes.add(degrees ? "Costs are great-circle distances in km." : "Costs are straight distances in the plane.");
        if (options.coordinates.isEmpty()
                && fit
                && (units == Site.Units.LIKELY_DEGREES || units == Site.Units.LIKELY_PLANAR)) {
            topology.warnings.add("the file does not say whether its coordinates are degrees. If they are"
                    + (degrees ? " not, give --coordinates planar." : ", give --coordinates degrees."));
        }
        double median = positive[positive.length / 2];
        long unknown = Arrays.stream(lengths).filter(Double::isNaN).count();
        if (unknown > 0) {
            notes.add("Links with an end that has no coordinates (" + unknown + ") cost the median, "
                    + Numbers.format(median) + ".");
        }
        return Optional.of(Arrays.stream(lengths)
                .map(length -> Double.isNaN(length) ? median : length)
                .toArray());
    }

    private double length(Ends link, boolean degrees) {
        Node.Position a = nodes.site(link.from()).position().orElse(null);
        Node.Position b = nodes.site(link.to()).position().orElse(null);
        if (a == null || b == null) {
            return Double.NaN;
        }
        if (!degrees) {
            return Math.hypot(a.x() - b.x(), a.y() - b.y());
        }
        double angle = haversine(a.y() - b.y())
                + Math.cos(Math.toRadians(a.y())) * Math.cos(Math.toRadians(b.y())) * haversine(a.x() - b.x());
        double km = 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, angle)));
        return Math.rint(km * METRES_PER_KM) / METRES_PER_KM;
    }

    private static double haversine(double degrees) {
        double sine = Math.sin(Math.toRadians(degrees) / 2);
        return sine * sine;
    }
}
