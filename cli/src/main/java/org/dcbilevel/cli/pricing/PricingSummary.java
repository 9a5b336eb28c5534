package org.dcbilevel.cli.pricing;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.output.TextTable;
import org.dcbilevel.telecom.Explanation;
import org.dcbilevel.telecom.Response;

/** The result of a network as a person reads it in a terminal. */
public final class PricingSummary {
    /** The most tariffs shown, so that the revenue stays on the screen. */
    private static final int MAX_ROWS = 20;

    private PricingSummary() {}

    /** Prints the facts, the tariffs that earn most, and what the reader should know besides. */
    public static void print(Pricing pricing, PrintWriter out) {
        TextTable facts = new TextTable("ll");
        PricingWords.facts(pricing).forEach((name, value) -> facts.row(name, value));
        facts.print(out);
        pricing.priceList().ifPresent(list -> list.print(pricing.safePrices(), out));
        pricing.response()
                .filter(response -> !response.tariffs().isEmpty())
                .ifPresent(response -> printTariffs(pricing, response, out));
        for (String note : PricingWords.notes(pricing)) {
            out.println();
            out.println(Text.printable(note));
        }
    }

    private static void printTariffs(Pricing pricing, Response own, PrintWriter out) {
        Reasons reasons = pricing.leading().reasons().orElseThrow();
        Response shown = reasons.response();
        boolean safe = pricing.safe().isPresent();
        Map<String, IntFunction<String>> columns = new LinkedHashMap<>();
        pricing.start().map(Response::tariffs).ifPresent(before -> {
            columns.put("Today", i -> Text.price(before.get(i)));
            columns.put(
                    "Change",
                    i -> Text.signed(
                            Text.difference(before.get(i), shown.tariffs().get(i))));
        });
        List<Integer> arcs = pricing.network().leaderArcs();
        columns.put(
                safe ? "Safe tariff" : "Tariff", i -> Text.price(shown.tariffs().get(i)));
        if (safe) {
            columns.put("Optimum", i -> Text.price(own.tariffs().get(i)));
        }
        columns.put("Traffic", i -> Text.number(shown.traffic(arcs.get(i))));
        columns.put("Revenue", i -> Text.number(reasons.revenue(i)));

        TextTable table = new TextTable("rl" + "r".repeat(columns.size()) + "l");
        table.row(Stream.of(List.of("Arc", "Link"), columns.keySet(), List.of("Held by"))
                .flatMap(Collection::stream)
                .toList());
        Map<Integer, Explanation.Tariff> explained = reasons.ofTopEarners(MAX_ROWS);
        for (int i : arcs.size() > MAX_ROWS
                ? reasons.topEarners(MAX_ROWS)
                : IntStream.range(0, arcs.size()).boxed().toList()) {
            List<String> cells =
                    new ArrayList<>(List.of(Integer.toString(arcs.get(i) + 1), pricing.arcName(arcs.get(i))));
            columns.values().forEach(column -> cells.add(column.apply(i)));
            cells.add(PricingWords.heldBy(pricing, explained.get(i)));
            table.row(cells);
        }
        out.println();
        table.print(out);
        PricingWords.tableNote(pricing).ifPresent(out::println);
        if (arcs.size() > MAX_ROWS) {
            out.println("These " + MAX_ROWS + " of " + arcs.size()
                    + " tariffs earn most. --output, --csv and --report hold all.");
        }
    }
}
