package org.dcbilevel.cli.pricing;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Grid;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.NumberColumn;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.io.Scenario;

/** The results of a base network and its scenarios, side by side. */
public final class Comparison {
    private static final int MAX_ROWS = 12;

    /** One of the leader's arcs, with its tariff and traffic in each scenario, or NaN where it is absent. */
    private record ComparedLink(String name, double[] tariffs, double[] traffic) {
        double spread() {
            DoubleSummaryStatistics revenues = IntStream.range(0, tariffs.length)
                    .mapToDouble(i -> Double.isNaN(tariffs[i]) ? 0 : tariffs[i] * traffic[i])
                    .summaryStatistics();
            return revenues.getMax() - revenues.getMin();
        }
    }

    private final List<ScenarioRun> runs;
    private final Map<Integer, Totals> best;
    private final Map<Integer, Totals> safe;
    private final boolean hasToday;
    private final double newTariff;

    /** Takes the scenarios with the base first, and by their positions the totals of the best tariffs and of the safe ones. */
    Comparison(
            List<ScenarioRun> runs,
            Map<Integer, Totals> best,
            Map<Integer, Totals> safe,
            boolean hasToday,
            double newTariff) {
        this.runs = List.copyOf(runs);
        this.best = best;
        this.safe = safe;
        this.hasToday = hasToday;
        this.newTariff = newTariff;
    }

    /** Returns the result of the base. */
    public Pricing base() {
        return runs.get(0).pricing();
    }

    /** Returns the totals: those of the safe tariffs first, if there are any. */
    public List<Grid> totals() {
        String name = base().objectiveName().toLowerCase(Locale.ROOT);
        String bestName = (base().minimises() ? "Least " : "Best ") + name;
        Grid ceiling = totals(
                "totals",
                (safe.isEmpty() ? "Totals" : "The ceiling")
                        + (base().isMean() ? ": means over the stated error" : ": nominal, at the costs as given"),
                bestName,
                best,
                true);
        return safe.isEmpty()
                ? List.of(ceiling)
                : List.of(
                        totals(
                                "safe totals",
                                "The safe tariffs: means if your figures are up to 1% off",
                                "Safe " + name,
                                safe,
                                false),
                        ceiling);
    }

    private Grid totals(String name, String title, String what, Map<Integer, Totals> totals, boolean withStatus) {
        String verb = base().minimises() ? "cost" : "earn";
        Map<String, BiFunction<ScenarioRun, Totals, Object>> columns = new LinkedHashMap<>();
        columns.put("Scenario", (run, own) -> run.scenario().name());
        if (withStatus) {
            columns.put("Status", (run, own) -> run.pricing().status().label());
        }
        columns.put(what, (run, own) -> own.best());
        int change = columns.size();
        columns.put("Against the base", (run, own) -> own.difference());
        columns.put("Base's prices " + verb, (run, own) -> own.atBase());
        if (hasToday) {
            columns.put("Today's prices " + verb, (run, own) -> own.atToday());
        }
        columns.put("Note", (run, own) -> run.index() == 0 ? "" : own.verdict());
        return new Grid(
                name,
                title,
                List.copyOf(columns.keySet()),
                runs.stream()
                        .map(run -> columns.values().stream()
                                .map(column -> column.apply(run, totals.getOrDefault(run.index(), Totals.NONE)))
                                .toList())
                        .toList(),
                column -> column == change ? NumberColumn.Kind.CHANGE : NumberColumn.Kind.AMOUNT);
    }

    /** Returns the tariffs, traffic and revenue of each link, the most changed first. They are the safe ones, if there are any. */
    public List<Grid> byLink() {
        List<ComparedLink> links = links();
        boolean areSafe = base().safe().isPresent();
        String at = areSafe ? " at the safe tariffs," : "";
        return List.of(
                byLink(
                        "tariff changes",
                        areSafe ? "Safe tariffs" : "Tariffs",
                        links,
                        NumberColumn.Kind.PRICE,
                        (link, c) -> link.tariffs[c]),
                byLink(
                        "traffic changes",
                        "Nominal traffic" + at,
                        links,
                        NumberColumn.Kind.AMOUNT,
                        (link, c) -> link.traffic[c]),
                byLink(
                        "revenue changes",
                        "Nominal revenue" + at,
                        links,
                        NumberColumn.Kind.AMOUNT,
                        (link, c) -> link.tariffs[c] * link.traffic[c]));
    }

    private List<ComparedLink> links() {
        Map<List<Object>, ComparedLink> links = new LinkedHashMap<>();
        for (ScenarioRun run : runs) {
            Optional<Response> response = run.pricing().leading().response();
            List<Integer> arcs = run.scenario().network().leaderArcs();
            for (int i = 0; i < arcs.size() && response.isPresent(); i++) {
                int arc = arcs.get(i);
                int inBase = run.scenario().baseArcs().get(arc);
                ComparedLink link = links.computeIfAbsent(
                        inBase < 0 ? List.of(run.index(), arc) : List.of(inBase),
                        key -> new ComparedLink(
                                run.pricing().arcName(arc) + (inBase < 0 ? " (new)" : ""), absent(), absent()));
                link.tariffs[run.index()] = response.get().tariffs().get(i);
                link.traffic[run.index()] = response.get().traffic(arc);
            }
        }
        return links.values().stream()
                .sorted(Comparator.comparingDouble(link -> -link.spread()))
                .toList();
    }

    private double[] absent() {
        return DoubleStream.generate(() -> Double.NaN).limit(runs.size()).toArray();
    }

    private Grid byLink(
            String name,
            String what,
            List<ComparedLink> links,
            NumberColumn.Kind kind,
            BiFunction<ComparedLink, Integer, Double> quantity) {
        List<List<Object>> rows = new ArrayList<>();
        for (ComparedLink link : links) {
            double first = quantity.apply(link, 0);
            List<Object> row = new ArrayList<>(List.of(link.name, first));
            for (ScenarioRun run : runs.subList(1, runs.size())) {
                double own = quantity.apply(link, run.index());
                boolean closed = Double.isNaN(own)
                        && !Double.isNaN(first)
                        && run.pricing().response().isPresent();
                row.add(closed ? "closed" : (Object) Text.difference(Double.isNaN(first) ? 0 : first, own));
            }
            rows.add(row);
        }
        return new Grid(
                name,
                what + " by link: the base, and each scenario's difference from it",
                Stream.concat(
                                Stream.of("Link"),
                                runs.stream().map(run -> run.scenario().name()))
                        .toList(),
                rows,
                column -> column == 1 ? kind : NumberColumn.Kind.CHANGE);
    }

    /** Returns what the reader should know of the tables. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        runs.forEach(run -> run.pricing()
                .message()
                .ifPresent(message -> notes.add(run.scenario().name() + ": " + message + ".")));
        if (Stream.of(best, safe)
                .flatMap(totals -> totals.values().stream())
                .anyMatch(own -> own.difference() != 0 && own.isWithinNoise())) {
            notes.add(
                    "A difference within the noise may come from the search or the sampling alone. A longer --time-limit lessens that.");
        }
        if (runs.stream().anyMatch(this::hasUnpricedArc)) {
            notes.add("Where older prices are tried, a new link to which they give no tariff charges "
                    + Text.price(newTariff) + ", as far as its range allows; --new-tariff sets that.");
        }
        return notes;
    }

    private boolean hasUnpricedArc(ScenarioRun run) {
        Scenario base = runs.get(0).scenario();
        return run.scenario()
                .tariffsFrom(
                        base, Collections.nCopies(base.network().leaderArcs().size(), 0.0), position -> Double.NaN)
                .contains(Double.NaN);
    }

    /** Prints the totals, and the links that change most. */
    public void print(PrintWriter out) {
        for (Grid grid : totals()) {
            grid.print(out, Integer.MAX_VALUE);
            out.println();
        }
        for (Grid grid : byLink().subList(0, 2)) {
            grid.print(out, MAX_ROWS);
            out.println();
        }
        Stream.concat(
                        notes().stream(),
                        base().risk().flatMap(risk -> risk.note(base().safe().isPresent())).stream())
                .map(Text::printable)
                .forEach(out::println);
    }

    /** Returns each scenario's whole result, the base first. */
    public JsonObject json(UnaryOperator<JsonObject> completed) {
        return new JsonObject()
                .put("formatVersion", JsonObject.FORMAT_VERSION)
                .put(
                        "scenarios",
                        runs.stream()
                                .map(run -> best.getOrDefault(run.index(), Totals.NONE)
                                        .addTo(new JsonObject()
                                                .put("name", run.scenario().name()))
                                        .put(
                                                "safe",
                                                Optional.ofNullable(safe.get(run.index()))
                                                        .map(own -> own.addTo(new JsonObject())))
                                        .put("result", completed.apply(PricingJson.of(run.pricing()))))
                                .toList());
    }
}
