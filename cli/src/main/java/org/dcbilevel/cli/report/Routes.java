package org.dcbilevel.cli.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.cli.pricing.PricingWords;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Explanation.Alternative;
import org.dcbilevel.telecom.Flow;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;

/** The routes of a response, in words and as the lists of numbers that the page's script draws. */
final class Routes {
    private final Pricing pricing;
    private final Network network;
    private final Response response;
    private final double[] tariffOfArc;
    private final Map<Integer, List<Flow>> flowsOfDemand;
    private final Map<List<String>, Long> arcsBetween;

    Routes(Pricing pricing, Response response) {
        this.pricing = pricing;
        this.response = response;
        network = pricing.network();
        tariffOfArc = new double[network.arcs().size()];
        for (int position = 0; position < response.tariffs().size(); position++) {
            tariffOfArc[network.leaderArcs().get(position)] = response.tariffs().get(position);
        }
        flowsOfDemand = pricing.listsFlows()
                ? response.flows().stream().collect(Collectors.groupingBy(Flow::demand))
                : Map.of();
        arcsBetween = network.arcs().stream()
                .collect(Collectors.groupingBy(arc -> List.of(arc.from(), arc.to()), Collectors.counting()));
    }

    private List<Flow> flows(int demand) {
        return flowsOfDemand.getOrDefault(demand, List.of());
    }

    double paid(int demand) {
        return flows(demand).stream()
                .mapToDouble(flow -> flow.volume() * tariffOfArc[flow.arc()])
                .sum();
    }

    /** Returns the attributes of an element that shows a demand's route beside another, or beside the words for having none. */
    Object[] attributes(int index, Optional<Alternative> other, String without, Object... more) {
        Demand demand = network.demands().get(index);
        return Stream.concat(
                        Stream.of(more),
                        Stream.of(
                                "data-title", PricingWords.demandName(network, index),
                                "data-ends", network.nodeIndex(demand.from()) + " " + network.nodeIndex(demand.to()),
                                "data-route",
                                        numbers(flows(index).stream()
                                                .map(Flow::arc)
                                                .toList()),
                                "data-route-text", route(index),
                                "data-next",
                                        numbers(other.map(Alternative::arcs).orElse(List.of())),
                                "data-next-text", other.map(this::alternative).orElse(without)))
                .toArray();
    }

    /** Tells parallel arcs apart. */
    private String which(int index) {
        Arc arc = network.arcs().get(index);
        return arcsBetween.getOrDefault(List.of(arc.from(), arc.to()), 1L) == 1
                ? ""
                : " [" + network.arcLabels(index).getOrDefault(Network.NAME, "arc " + (index + 1))
                        + (arc.tariff().isPresent() ? ", yours]" : ", a rival's]");
    }

    static String numbers(List<Integer> arcs) {
        return arcs.stream().map(arc -> Integer.toString(arc + 1)).collect(Collectors.joining(" "));
    }

    String route(int index) {
        Demand demand = network.demands().get(index);
        double lost = response.lostVolume(index);
        String away = lost > 0
                ? " " + Text.number(lost) + " units stay away"
                        + (demand.isElastic()
                                ? "; the choke price is " + Text.number(demand.chokePrice())
                                : " at the maximum price of " + Text.number(demand.maxPrice()))
                        + "."
                : "";
        List<Flow> flows = flows(index);
        if (flows.isEmpty()) {
            return "Nothing is sent." + away;
        }
        double sent = demand.volume() - lost;
        double cost = flows.stream()
                .mapToDouble(flow -> flow.volume() * price(flow.arc()))
                .sum();
        String way = asPath(demand, flows)
                .map(this::stops)
                .orElseGet(() -> "split over "
                        + flows.stream()
                                .map(flow -> pricing.arcName(flow.arc()) + which(flow.arc()) + " ("
                                        + Text.rounded(flow.volume()) + ")")
                                .collect(Collectors.joining(", ")));
        return HtmlReport.grouped(Text.number(sent)) + " units at " + Text.number(cost / sent) + " each: " + way + "."
                + away;
    }

    private double price(int index) {
        Arc arc = network.arcs().get(index);
        return arc.cost() + arc.delay(response.traffic(index)) + tariffOfArc[index];
    }

    /** Returns the arcs in travelling order, unless the flow forks. */
    private Optional<List<Integer>> asPath(Demand demand, List<Flow> flows) {
        Map<String, Integer> leaving = new HashMap<>();
        flows.forEach(flow -> leaving.put(network.arcs().get(flow.arc()).from(), flow.arc()));
        List<Integer> path = new ArrayList<>();
        for (Integer arc = leaving.remove(demand.from());
                arc != null;
                arc = leaving.remove(network.arcs().get(arc).to())) {
            path.add(arc);
        }
        return path.size() == flows.size() ? Optional.of(path) : Optional.empty();
    }

    private String stops(List<Integer> path) {
        return network.arcs().get(path.get(0)).from()
                + path.stream()
                        .map(arc -> " -> " + network.arcs().get(arc).to() + which(arc))
                        .collect(Collectors.joining());
    }

    String alternative(Alternative next) {
        String extra = next.extraCost() > 0 ? "which is " + Text.rounded(next.extraCost()) + " more" : "which is a tie";
        return "At " + Text.number(next.price()) + ", " + extra + ": "
                + (next.staysAway()
                        ? (network.demands().get(next.demand()).isElastic()
                                ? "staying away altogether"
                                : "staying away at the maximum price")
                        : stops(next.arcs()))
                + ".";
    }
}
