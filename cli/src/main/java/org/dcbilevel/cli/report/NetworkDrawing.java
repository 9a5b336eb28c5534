package org.dcbilevel.cli.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.TariffResult;

/** The network as SVG: colour tells whose a link is or, under congestion, its {@link Loads load}; width tells its traffic, and a label its tariff. */
final class NetworkDrawing {
    private static final int MAX_NODES = 3_000;
    private static final int MAX_ARCS = 30_000;
    /** The most labels of tariffs, so that a browser can still zoom smoothly. */
    private static final int MAX_LABELS = 3_000;

    private static final int LABEL_DIGITS = 5;

    /** The pixels by which an outline is wider than its link. */
    private static final double OUTLINE = 4;

    private final Pricing pricing;
    private final Network network;
    private final Layout layout;
    private final Optional<Loads> loads;
    private final List<Curve> curves = new ArrayList<>();
    private final Map<Integer, Double> tariffOfArc = new TreeMap<>();
    /** The length of a typical link, to which all sizes are in proportion. */
    private final double unit;

    /** A quadratic Bézier curve. */
    private record Curve(Point from, Point control, Point to) {
        Point at(double t) {
            return from.plus(2 * t * (1 - t), control.minus(from)).plus(t * t, to.minus(from));
        }

        String line() {
            return "M" + from.data() + "Q" + control.data() + " " + to.data();
        }

        /** Returns the path, with an arrowhead of this size past its middle. */
        String data(double size) {
            Point chord = to.minus(from);
            String line = line();
            if (chord.length() == 0) {
                return line;
            }
            double t = 0.72;
            Point tip = at(t);
            Point heading = new Point(0, 0).plus(1 - t, control.minus(from)).plus(t, to.minus(control));
            Point side = new Point(-heading.y(), heading.x());
            double scale = Math.min(size, chord.length() / 6) / heading.length();
            Point base = tip.plus(-scale, heading);
            return line + "M" + base.plus(scale / 2, side).data() + "L" + tip.data() + " "
                    + base.plus(-scale / 2, side).data();
        }
    }

    private NetworkDrawing(Pricing pricing) {
        this.pricing = pricing;
        network = pricing.network();
        layout = Layout.of(network);
        loads = pricing.traffic()
                .filter(any -> network.hasCongestion())
                .map(traffic -> new Loads(traffic, pricing.response().orElseThrow()));
        double[] lengths = network.arcs().stream()
                .mapToDouble(arc -> place(arc.to()).minus(place(arc.from())).length())
                .sorted()
                .toArray();
        unit = lengths.length == 0 ? Layout.WIDTH : lengths[lengths.length / 2];
        pricing.response()
                .map(Response::tariffs)
                .ifPresent(tariffs -> IntStream.range(0, tariffs.size())
                        .forEach(position ->
                                tariffOfArc.put(network.leaderArcs().get(position), tariffs.get(position))));
        bendArcs();
    }

    /** Adds the drawing and its legend, or says why there is none. */
    static void addTo(Markup page, Pricing pricing) {
        Network network = pricing.network();
        if (network.nodes().size() > MAX_NODES || network.arcs().size() > MAX_ARCS) {
            page.leaf("p", "A network of more than " + MAX_NODES + " nodes or " + MAX_ARCS + " arcs is not drawn.");
        } else {
            new NetworkDrawing(pricing).draw(page);
        }
        page.open("div", "id", "details", "hidden", "", "aria-live", "polite")
                .open("p")
                .leaf("strong", "", "id", "details-title")
                .leaf("span", "", "id", "details-text")
                .leaf("button", "Show what holds it", "id", "show-held")
                .leaf("button", "Clear", "id", "clear")
                .close()
                .open("dl", "id", "demand-facts")
                .leaf("dt", "Route", "class", "key route")
                .leaf("dd", "", "id", "route-text")
                .leaf("dt", "Next best", "class", "key next")
                .leaf("dd", "", "id", "next-text")
                .close()
                .close();
    }

    private Point place(String node) {
        return layout.places().get(network.nodeIndex(node));
    }

    /** Arcs between the same two nodes keep to their right, each in a lane of its own. */
    private void bendArcs() {
        Map<List<String>, Long> counts = network.arcs().stream()
                .collect(Collectors.groupingBy(arc -> List.of(arc.from(), arc.to()), Collectors.counting()));
        Map<List<String>, Integer> lanes = new HashMap<>();
        for (Arc arc : network.arcs()) {
            Point from = place(arc.from());
            Point chord = place(arc.to()).minus(from);
            List<String> ends = List.of(arc.from(), arc.to());
            int lane = lanes.merge(ends, 1, Integer::sum) - 1;
            double offset = counts.containsKey(List.of(arc.to(), arc.from()))
                    ? lane + 0.5
                    : lane - (counts.getOrDefault(ends, 1L) - 1) / 2.0;
            double bend = chord.length() == 0 ? 0 : offset * Math.min(0.4, Math.min(60, 0.5 * unit) / chord.length());
            curves.add(new Curve(
                    from, from.plus(0.5, chord).plus(bend, new Point(-chord.y(), chord.x())), from.plus(1, chord)));
        }
    }

    private double traffic(int arc) {
        return pricing.response().map(response -> response.traffic(arc)).orElse(0.0);
    }

    private double size(double shareOfUnit, double least, double most) {
        return Math.max(least, Math.min(most, shareOfUnit * unit));
    }

    private String endsAtFault(TariffResult result) {
        return result.demandsAtFault().stream()
                .map(network.demands()::get)
                .flatMap(demand -> Stream.of(demand.from(), demand.to()))
                .distinct()
                .map(node -> Integer.toString(network.nodeIndex(node)))
                .collect(Collectors.joining(" "));
    }

    private void draw(Markup page) {
        Optional<TariffResult> fault = pricing.fault();
        page.open("div", "class", "map")
                .open("div", "class", "zoom")
                .leaf("button", "+", "id", "zoom-in", "aria-label", "Zoom in")
                .leaf("button", "\u2212", "id", "zoom-out", "aria-label", "Zoom out")
                .leaf("button", "Fit", "id", "zoom-fit")
                .close();
        loads.ifPresent(own -> own.addSwitch(page));
        page.open(
                "svg",
                "id",
                "network",
                "viewBox",
                "0 0 " + new Point(Layout.WIDTH, layout.height()).data(),
                "role",
                "application",
                "tabindex",
                0,
                "aria-label",
                "The network. Arrow keys pan, and plus and minus zoom.",
                "data-fault-arcs",
                Routes.numbers(fault.map(TariffResult::arcsAtFault).orElse(List.of())),
                "data-fault-ends",
                fault.map(this::endsAtFault).orElse(""));
        double most = IntStream.range(0, curves.size())
                .mapToDouble(arc -> Math.max(
                        traffic(arc), loads.map(own -> own.trafficBefore(arc)).orElse(0.0)))
                .max()
                .orElse(0);
        drawArcs(page, most);
        page.open("g", "id", "picked").close();
        double radius = size(0.07, 1.5, 8);
        page.open("g", "id", "nodes", "style", "--r:" + Markup.coordinate(radius) + "px");
        for (Node node : network.nodes()) {
            Point at = place(node.name());
            page.open("circle", "cx", at.x(), "cy", at.y(), "r", radius)
                    .leaf("title", node.name())
                    .close();
        }
        page.close();
        drawLabels(page);
        page.open("g", "id", "ends").close().close().close();
        page.open("p", "class", "legend");
        loads.ifPresentOrElse(
                own -> own.addLegend(page),
                () -> page.leaf("span", "your link, with its tariff", "class", "key own")
                        .leaf("span", "yours, without traffic", "class", "key own idle")
                        .leaf("span", "a competitor's", "class", "key rival"));
        fault.ifPresent(any -> page.leaf("span", "at fault", "class", "key route"));
        page.leaf(
                        "span",
                        "Width shows traffic, up to " + HtmlReport.grouped(Text.rounded(most))
                                + ". Zoom (Ctrl + wheel) for more labels."
                                + (layout.computed() ? " Nodes are placed by their links." : ""))
                .close();
    }

    /** The leader's busy arcs come last, so that they lie on top. */
    private void drawArcs(Markup page, double mostTraffic) {
        List<Integer> order = IntStream.range(0, curves.size())
                .boxed()
                .sorted(Comparator.comparing((Integer arc) -> traffic(arc) > 0).thenComparing(tariffOfArc::containsKey))
                .toList();
        if (loads.isPresent()) {
            // The colour is taken, so an outline tells whose a link is.
            page.open("g", "id", "outlines");
            tariffOfArc
                    .keySet()
                    .forEach(arc -> page.leaf(
                            "path",
                            "",
                            "class",
                            "own",
                            "stroke-width",
                            OUTLINE + width(Math.max(traffic(arc), loads.get().trafficBefore(arc)), mostTraffic),
                            "d",
                            curves.get(arc).line()));
            page.close();
        }
        page.open("g", "id", "arcs");

        for (int index : order) {
            Arc arc = network.arcs().get(index);
            double traffic = traffic(index);
            String tariff = tariffOfArc.containsKey(index)
                    ? ", tariff " + HtmlReport.grouped(Text.price(tariffOfArc.get(index)))
                    : "";
            List<Object> attributes = new ArrayList<>(List.of(
                    "id",
                    "arc-" + (index + 1),
                    "class",
                    loads.map(own -> own.style(index))
                            .orElse((arc.tariff().isPresent() ? "own" : "rival") + (traffic > 0 ? "" : " idle")),
                    "data-ends",
                    network.nodeIndex(arc.from()) + " " + network.nodeIndex(arc.to()),
                    "stroke-width",
                    width(traffic, mostTraffic),
                    "d",
                    curves.get(index).data(size(0.1, 2.5, 14))));
            loads.ifPresent(own -> attributes.addAll(List.of(
                    "data-other-class",
                    own.styleBefore(index),
                    "data-other-width",
                    width(own.trafficBefore(index), mostTraffic))));
            page.open("path", attributes.toArray())
                    .leaf(
                            "title",
                            "Arc " + (index + 1) + ", " + pricing.arcName(index) + ": cost " + Text.number(arc.cost())
                                    + tariff
                                    + loads.map(own -> own.describe(index))
                                            .orElse(", traffic " + HtmlReport.grouped(Text.number(traffic))))
                    .close();
        }
        page.close();
    }

    private double width(double traffic, double mostTraffic) {
        return size(0.015, 0.6, 1.4) + (traffic > 0 ? size(0.09, 3, 6) * Math.sqrt(traffic / mostTraffic) : 0);
    }

    /** The script shows as many labels as have room, and of the tariffs those that earn most. */
    private void drawLabels(Markup page) {
        page.open("g", "id", "labels");
        for (int position :
                pricing.reasons().map(reasons -> reasons.topEarners(MAX_LABELS)).orElse(List.of())) {
            int arc = network.leaderArcs().get(position);
            // Nearer to the tail, so that the two directions of a link stand apart.
            Point at = curves.get(arc).at(0.36);
            page.leaf(
                    "text",
                    label(tariffOfArc.getOrDefault(arc, 0.0)),
                    "x",
                    at.x(),
                    "y",
                    at.y(),
                    "data-arc",
                    arc + 1,
                    "class",
                    traffic(arc) == 0 ? "tariff idle" : "tariff");
        }
        page.open("g", "class", "names");
        for (Node node : network.nodes()) {
            page.leaf(
                    "text",
                    node.name(),
                    "x",
                    place(node.name()).x(),
                    "y",
                    place(node.name()).y());
        }
        page.close().close();
    }

    /** Rounding up could lose a tie that the tariff wins, so a label is cut short, and says so. */
    private static String label(double tariff) {
        BigDecimal price = new BigDecimal(Text.price(tariff));
        BigDecimal cut = price.round(
                new MathContext(Math.max(LABEL_DIGITS, price.precision() - price.scale()), RoundingMode.DOWN));
        return HtmlReport.grouped(Text.price(cut.doubleValue())) + (cut.compareTo(price) == 0 ? "" : "\u2026");
    }
}
