package org.dcbilevel.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dcbilevel.cli.output.BilevelOutput;
import org.dcbilevel.cli.output.Grid;
import org.dcbilevel.cli.pricing.Comparison;
import org.dcbilevel.cli.pricing.PriceListOutput;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.cli.pricing.PricingWords;
import org.dcbilevel.cli.pricing.Traffic;
import org.dcbilevel.core.Progress;
import org.dcbilevel.telecom.PriceList;

/** Writes the page. It loads nothing, and its script holds no data: the user's text is only ever escaped markup. */
public final class HtmlReport {
    private static final int MAX_ROWS = 5_000;

    /** The whole part of a number, if it has five digits or more. */
    private static final Pattern LONG_NUMBER = Pattern.compile("(?<![\\w.])\\d{5,15}(?!\\w)");

    /** Facts whose digits may be names. */
    private static final Set<String> VERBATIM = Set.of("Reason", "Search");

    private HtmlReport() {}

    /** Writes the report on a result, under the name of its network. */
    public static void write(Pricing pricing, String name, Writer out) throws IOException {
        write(pricing, Optional.empty(), name, out);
    }

    /** The same, with a comparison of which this result is the base. */
    public static void write(Pricing pricing, Optional<Comparison> comparison, String name, Writer out)
            throws IOException {
        Markup page = overview(name, PricingWords.facts(pricing));
        // On a very large network, each point of this chart would take seconds.
        pricing.risk().filter(any -> pricing.listsFlows()).ifPresent(risk -> CostErrorChart.addTo(page, pricing, risk));
        pricing.search()
                .filter(search -> pricing.response().isPresent() && !pricing.isMean())
                .ifPresent(search -> LineChart.ofProgress(
                                search.history(),
                                new Progress(pricing.seconds(), 0, pricing.objective(), pricing.bound()),
                                pricing.objectiveName().toLowerCase(Locale.ROOT))
                        .addTo(page, "progress", "The search over time", " s"));
        notes(page.close(), PricingWords.notes(pricing));
        comparison.ifPresent(own -> {
            page.leaf("h2", "Scenarios");
            own.totals().forEach(grid -> table(page.leaf("p", grid.title(), "class", "caption"), grid));
            notes(page, own.notes());
        });
        Pricing shown = pricing.leading();
        String at = pricing.safe().isPresent() ? " at the safe tariffs" : "";
        page.leaf("h2", (comparison.isPresent() ? "The base network" : "Network") + at);
        PricingWords.tableNote(pricing).ifPresent(note -> page.leaf("p", note, "class", "caption"));
        page.open("section", "id", "explorer").open("div", "id", "view");
        NetworkDrawing.addTo(page, shown);
        page.close().open("div", "id", "lists");
        shown.response().ifPresent(response -> {
            Routes routes = new Routes(shown, response);
            if (shown.listsFlows()) {
                DemandPicker.addTo(page, shown, routes);
            }
            if (!response.tariffs().isEmpty()) {
                TariffTable.addTo(page, shown, pricing.safe().flatMap(any -> pricing.response()), routes);
            }
        });
        page.close().close();
        pricing.priceList().ifPresent(list -> priceList(page, list, pricing.safePrices()));
        shown.traffic()
                .map(Traffic::table)
                .ifPresent(grid -> table(
                        page.leaf("h2", grid.title()),
                        grid.name(),
                        grid.header(),
                        column -> column != 1,
                        grid.texts()));
        comparison.ifPresent(own -> own.byLink().forEach(grid -> table(page.leaf("h2", grid.title()), grid)));
        write(page, name, out);
    }

    /** Writes the report on a bilevel model: its progress, its bound, and its values and multipliers by player. */
    public static void write(BilevelOutput result, List<Progress> history, String name, Writer out) throws IOException {
        Markup page = overview(name, result.facts());
        result.end()
                .ifPresent(end -> LineChart.ofProgress(history, end, "objective")
                        .addTo(page, "progress", "The search over time", " s"));
        notes(page.close(), result.notes());
        for (BilevelOutput.Table table : result.tables()) {
            table(page.leaf("h2", table.title()), table.id(), table.header(), column -> column == 2, table.rows());
        }
        write(page, name, out);
    }

    /** Leaves the section open for charts. */
    private static Markup overview(String name, Map<String, String> facts) {
        Markup page = new Markup()
                .leaf("h1", name)
                .open("section", "class", "overview")
                .open("dl", "id", "facts");
        facts.forEach(
                (fact, value) -> page.leaf("dt", fact).leaf("dd", VERBATIM.contains(fact) ? value : grouped(value)));
        return page.close();
    }

    /** Returns a text of ours with thousands separators in its long numbers. */
    static String grouped(String text) {
        return LONG_NUMBER
                .matcher(text)
                .replaceAll(digits -> String.format(Locale.ROOT, "%,d", Long.parseLong(digits.group())));
    }

    private static void notes(Markup page, List<String> notes) {
        notes.forEach(note -> page.leaf("p", note, "class", "note"));
    }

    private static void priceList(Markup page, PriceListOutput output, Optional<PriceList> safe) {
        Grid prices = output.prices(safe);
        if (!prices.rows().isEmpty()) {
            table(page.leaf("h2", prices.title()), prices);
        }
        List<List<String>> rules = output.ruleRows(safe);
        if (rules.size() > 1) {
            table(
                    page.leaf("h2", "Rules"),
                    "rules",
                    rules.get(0),
                    column -> column > 0 && column < rules.get(0).size() - 1,
                    rules.subList(1, rules.size()));
        }
    }

    private static void table(Markup page, Grid grid) {
        table(page, grid.name().replace(' ', '-'), grid.header(), grid::isNumeric, grid.texts());
    }

    private static void table(
            Markup page, String id, List<String> header, IntPredicate numeric, List<List<String>> rows) {
        List<String> kinds = IntStream.range(0, header.size())
                .mapToObj(column -> numeric.test(column) ? "number" : "text")
                .toList();
        if (rows.size() > MAX_ROWS) {
            page.leaf("p", "These are the first " + MAX_ROWS + " of " + rows.size() + " rows.");
        }
        page.open("div", "class", "scroll plain", "tabindex", 0)
                .open("table", "id", id)
                .open("thead")
                .open("tr");
        IntStream.range(0, header.size())
                .forEach(column -> TariffTable.heading(page, kinds.get(column), header.get(column)));
        page.close().close().open("tbody");
        for (List<String> row : rows.subList(0, Math.min(MAX_ROWS, rows.size()))) {
            page.open("tr");
            IntStream.range(0, row.size())
                    .forEach(column -> page.leaf("td", row.get(column), "class", kinds.get(column)));
            page.close();
        }
        page.close().close().close();
    }

    private static void write(Markup body, String name, Writer out) throws IOException {
        out.write(resource("head.html"));
        out.write(new Markup().leaf("title", name + " - DCBilevel").toString());
        out.write("<style>\n" + resource("report.css") + "</style>\n</head>\n<body>\n");
        out.write(body.toString());
        out.write("<script>\n" + resource("map.js") + resource("tables.js") + resource("report.js")
                + "</script>\n</body>\n</html>\n");
    }

    static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
