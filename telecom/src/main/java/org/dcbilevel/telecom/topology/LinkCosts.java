package org.dcbilevel.telecom.topology;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.internal.random.Ends;

/** Gives each link a cost: an attribute, the distance between its ends, or 1. */
final class LinkCosts {
    private static final List<String> USUAL =
            List.of("cost", "routingCost", "free_flow_time", "weight", "length", ImportOptions.DISTANCE);
    private static final double EARTH_RADIUS_KM = 6371;
    private static final double METRES_PER_KM = 1000;
    private static final double MAX_LONGITUDE = 180;
    private static final double MAX_LATITUDE = 90;

    private final Topology topology;
    private final NodeIndex nodes;
    private final List<Ends> ends;
    private final List<String> notes;

    LinkCosts(Topology topology, NodeIndex nodes, List<Ends> ends, List<String> notes) {
        this.topology = topology;
        this.nodes = nodes;
        this.ends = ends;
        this.notes = notes;
    }

    /** Returns the attributes that may serve as the cost, best first. */
    static List<String> candidates(ImportOptions options) {
        return options.cost().map(List::of).orElse(USUAL);
    }

    double[] of(ImportOptions options) {
        if (options.cost().isEmpty()) {
            return usualAttribute().or(this::distances).orElseGet(this::hops);
        }
        String name = options.cost().get();
        if (name.equalsIgnoreCase(ImportOptions.HOPS)) {
            return hops();
        }
        if (name.equalsIgnoreCase(ImportOptions.DISTANCE) && !topology.hasLinkAttribute(name)) {
            return distances()
                    .orElseThrow(() -> new InputException(
                            topology.file(),
                            "no link has coordinates at two different places, so there are no distances"));
        }
        topology.requireLinkAttribute(name);
        for (Link link : topology.links()) {
            if (Double.isNaN(link.costs[0])) {
                throw topology.fault(link.line, "this link has no attribute " + Words.quote(name));
            }
        }
        notes.add("Costs are the attribute " + Words.quote(name) + ".");
        return values(0);
    }

    private Optional<double[]> usualAttribute() {
        for (int i = 0; i < USUAL.size(); i++) {
            double[] values = values(i);
            String name = Words.quote(USUAL.get(i));
            if (Arrays.stream(values).allMatch(value -> value >= 0)
                    && Arrays.stream(values).anyMatch(value -> value > 0)) {
                notes.add("Costs are the attribute " + name + ".");
                return Optional.of(values);
            }
            if (topology.hasLinkAttribute(USUAL.get(i))) {
                notes.add("The attribute " + name + " is not the cost: it is 0 on all links, or not a cost on some.");
            }
        }
        return Optional.empty();
    }

    private double[] values(int candidate) {
        return topology.links().stream()
                .mapToDouble(link -> link.costs[candidate])
                .toArray();
    }

    private double[] hops() {
        notes.add("Every link costs 1.");
        return ends.stream().mapToDouble(link -> 1).toArray();
    }

    private Optional<double[]> distances() {
        boolean degrees = topology.sites().stream().allMatch(LinkCosts::mayBeInDegrees);
        double[] lengths =
                ends.stream().mapToDouble(link -> length(link, degrees)).toArray();
        double[] positive =
                Arrays.stream(lengths).filter(length -> length > 0).sorted().toArray();
        if (positive.length == 0) {
            return Optional.empty();
        }
        notes.add(degrees ? "Costs are great-circle distances in km." : "Costs are straight distances in the plane.");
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

    private static boolean mayBeInDegrees(Site site) {
        return site.position()
                .map(at -> !site.planar() && Math.abs(at.x()) <= MAX_LONGITUDE && Math.abs(at.y()) <= MAX_LATITUDE)
                .orElse(true);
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
