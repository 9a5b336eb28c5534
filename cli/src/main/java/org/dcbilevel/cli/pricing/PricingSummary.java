package org.dcbilevel.cli.pricing;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
        pricing.priceList().ifPresent(list -> list.print(out));
        pricing.response().ifPresent(response -> printTariffs(pricing, response, out));
        for (String note : PricingWords.notes(pricing)) {
            out.println();
            out.println(Text.printable(note));
        }
    }

    private static void printTariffs(Pricing pricing, Response response, PrintWriter out) {
        int count = response.tariffs().size();
        if (count == 0) {
            return;
        }
        Reasons reasons = pricing.reasons().orElseThrow();
        List<Integer> positions = count > MAX_ROWS
                ? reasons.topEarners(MAX_ROWS)
                : IntStream.range(0, count).boxed().toList();
        Map<Integer, Explanation.Tariff> explained = reasons.ofTopEarners(MAX_ROWS);
        boolean compared = pricing.start().isPresent();
        TextTable table = new TextTable(compared ? "rlrrrrrl" : "rlrrrl");
        table.row(
                compared
                        ? List.of("Arc", "Link", "Start", "Change", "Tariff", "Traffic", "Revenue", "Held by")
                        : List.of("Arc", "Link", "Tariff", "Traffic", "Revenue", "Held by"));
        for (int position : positions) {
            List<String> cells = row(pricing, response, position);
            cells.add(PricingWords.heldBy(pricing.network(), explained.get(position)));
            table.row(cells);
        }
        out.println();
        table.print(out);
        if (count > MAX_ROWS) {
            out.println("These " + MAX_ROWS + " of " + count
                    + " tariffs earn most. --output, --csv and --report hold all.");
        }
    }

    private static List<String> row(Pricing pricing, Response response, int position) {
        int arc = pricing.network().leaderArcs().get(position);
        double tariff = response.tariffs().get(position);
        List<String> cells = new ArrayList<>(List.of(Integer.toString(arc + 1), pricing.arcName(arc)));
        pricing.start().map(start -> start.tariffs().get(position)).ifPresent(before -> {
            cells.add(Text.number(before));
            cells.add(Text.signed(tariff - before));
        });
        cells.add(Text.number(tariff));
        cells.add(Text.number(response.traffic(arc)));
        cells.add(Text.number(tariff * response.traffic(arc)));
        return cells;
    }
}
