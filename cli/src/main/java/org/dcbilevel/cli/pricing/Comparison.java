package org.dcbilevel.cli.pricing;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Grid;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.io.Scenario;

/** The results of a base network and its scenarios. The base is added first. */
public final class Comparison {
    private static final int MAX_ROWS = 12;

    /** A scenario's result, and what the base's tariffs and today's earn in it, or NaN. */
    private record Case(Scenario scenario, Pricing pricing, double atBase, double atToday) {
        double best() {
            return pricing.objective().orElse(Double.NaN);
        }
    }

    /** One of the leader's arcs, with its tariff and traffic in each case, or NaN where it is absent. */
    private record ComparedLink(String name, double[] tariffs, double[] traffic) {
        double spread() {
            DoubleSummaryStatistics revenues = IntStream.range(0, tariffs.length)
                    .mapToDouble(i -> Double.isNaN(tariffs[i]) ? 0 : tariffs[i] * traffic[i])
                    .summaryStatistics();
            return revenues.getMax() - revenues.getMin();
        }
    }

    private final Network network;
    private final Optional<List<Double>> today;
    private final OptionalDouble newTariff;
    private final List<Case> cases = new ArrayList<>();
    private boolean hasNewArcs;

    /** Takes the base network, today's tariffs on it, and what a new arc charges where older tariffs are tried. */
    public Comparison(Network network, Optional<List<Double>> today, OptionalDouble newTariff) {
        this.network = network;
        this.today = today;
        this.newTariff = newTariff;
    }

    /** Returns the result of the base. */
    public Pricing base() {
        return cases.get(0).pricing;
    }

    private Optional<List<Double>> baseTariffs() {
        return cases.stream()
                .findFirst()
                .flatMap(first -> first.pricing.response())
                .map(Response::tariffs);
    }

    /** Returns where a search should begin: the base at today's tariffs, and a scenario at the base's. */
    public Optional<List<Double>> startFor(Scenario scenario) {
        return (cases.isEmpty() ? today : baseTariffs()).map(tariffs -> carried(scenario, tariffs));
    }

    private List<Double> carried(Scenario scenario, List<Double> tariffs) {
        Map<Integer, Double> known = scenario.carry(network, tariffs);
        hasNewArcs |= known.size() < scenario.network().leaderArcs().size();
        return scenario.network().leaderArcs().stream()
                .map(arc -> {
                    TariffRange range =
                            scenario.network().arcs().get(arc).tariff().orElseThrow();
                    return known.getOrDefault(arc, Math.max(range.min(), Math.min(range.max(), newTariff.orElse(0))));
                })
                .toList();
    }

    /** Adds a result, and tries the base's tariffs and today's under its tie rule and cost error. */
    public void add(Scenario scenario, Pricing pricing) {
        double atBase =
                cases.isEmpty() ? pricing.objective().orElse(Double.NaN) : valueAt(scenario, pricing, baseTariffs());
        cases.add(new Case(scenario, pricing, atBase, valueAt(scenario, pricing, today)));
    }

    private double valueAt(Scenario scenario, Pricing pricing, Optional<List<Double>> tariffs) {
        return tariffs.flatMap(given -> pricing.respond(carried(scenario, given)))
                .map(pricing::valueOf)
                .orElse(Double.NaN);
    }

    private List<ComparedLink> links() {
        Map<List<Object>, ComparedLink> links = new LinkedHashMap<>();
        for (int c = 0; c < cases.size(); c++) {
            Case own = cases.get(c);
            List<Integer> arcs = own.scenario.network().leaderArcs();
            for (int i = 0; i < arcs.size() && own.pricing.response().isPresent(); i++) {
                int arc = arcs.get(i);
                int inBase = own.scenario.baseArcs().get(arc);
                ComparedLink link = links.computeIfAbsent(
                        inBase < 0 ? List.of(c, arc) : List.of(inBase),
                        key -> new ComparedLink(
                                own.pricing.arcName(arc) + (inBase < 0 ? " (new)" : ""), absent(), absent()));
                link.tariffs[c] = own.pricing.response().get().tariffs().get(i);
                link.traffic[c] = own.pricing.response().get().traffic(arc);
            }
        }
        return links.values().stream()
                .sorted(Comparator.comparingDouble(link -> -link.spread()))
                .toList();
    }

    private double[] absent() {
        return DoubleStream.generate(() -> Double.NaN).limit(cases.size()).toArray();
    }

    /** Returns the totals, and then the tariffs, traffic and revenue of each link, the most changed first. */
    public List<Grid> tables() {
        String verb = base().minimises() ? "cost" : "earn";
        List<String> header = new ArrayList<>(List.of(
                "Scenario",
                "Status",
                (base().minimises() ? "Least " : "Best ")
                        + base().objectiveName().toLowerCase(Locale.ROOT),
                "Against the base",
                "Base's prices " + verb));
        today.ifPresent(any -> header.add("Today's prices " + verb));
        List<List<Object>> totals = cases.stream()
                .map(own -> List.<Object>of(
                                own.scenario.name(),
                                own.pricing.status().label(),
                                own.best(),
                                own.best() - cases.get(0).best(),
                                own.atBase,
                                own.atToday)
                        .subList(0, header.size()))
                .toList();
        List<ComparedLink> links = links();
        return List.of(
                new Grid("totals", "Totals", header, totals),
                byLink("tariff changes", "Tariffs", links, (link, c) -> link.tariffs[c]),
                byLink("traffic changes", "Traffic", links, (link, c) -> link.traffic[c]),
                byLink("revenue changes", "Revenue", links, (link, c) -> link.tariffs[c] * link.traffic[c]));
    }

    private Grid byLink(
            String name, String what, List<ComparedLink> links, BiFunction<ComparedLink, Integer, Double> quantity) {
        List<List<Object>> rows = links.stream()
                .map(link -> {
                    double first = quantity.apply(link, 0);
                    return Stream.<Object>concat(
                                    Stream.of(link.name, first),
                                    IntStream.range(1, cases.size())
                                            .mapToObj(c -> quantity.apply(link, c) - (Double.isNaN(first) ? 0 : first)))
                            .toList();
                })
                .toList();
        return new Grid(
                name,
                what + " by link: the base, and each scenario's difference from it",
                Stream.concat(Stream.of("Link"), cases.stream().map(own -> own.scenario.name()))
                        .toList(),
                rows);
    }

    /** Returns what the reader should know of the tables. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        cases.forEach(own ->
                own.pricing.message().ifPresent(message -> notes.add(own.scenario.name() + ": " + message + ".")));
        if (base().risk().filter(Risk::isMean).isPresent()) {
            notes.add("The totals are means over the cost error, with a standard error of about "
                    + Text.rounded(
                            base().risk().flatMap(Risk::stated).orElseThrow().standardError())
                    + ". Traffic and revenue by link are at the costs as given.");
        }
        if (hasNewArcs) {
            notes.add("Where older prices are tried, a new link charges " + Text.number(newTariff.orElse(0))
                    + ", as far as its range allows; --new-tariff sets that.");
        }
        return notes;
    }

    /** Prints the totals, and the links that change most. */
    public void print(PrintWriter out) {
        List<Grid> tables = tables();
        tables.get(0).print(out, Integer.MAX_VALUE);
        for (Grid grid : tables.subList(1, 3)) {
            out.println();
            grid.print(out, MAX_ROWS);
        }
        out.println();
        Stream.concat(notes().stream(), base().risk().flatMap(Risk::note).stream())
                .map(Text::printable)
                .forEach(out::println);
    }

    /** Returns each scenario's whole result, the base first. */
    public JsonObject json(UnaryOperator<JsonObject> completed) {
        return new JsonObject()
                .put("formatVersion", JsonObject.FORMAT_VERSION)
                .put(
                        "scenarios",
                        cases.stream()
                                .map(own -> new JsonObject()
                                        .put("name", own.scenario.name())
                                        .put("basePricesEarn", finite(own.atBase))
                                        .put("todaysPricesEarn", finite(own.atToday))
                                        .put("result", completed.apply(PricingJson.of(own.pricing))))
                                .toList());
    }

    private static OptionalDouble finite(double value) {
        return DoubleStream.of(value).filter(Double::isFinite).findAny();
    }
}
