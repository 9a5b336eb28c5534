package org.dcbilevel.cli.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.cli.output.NumberColumn;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.cli.pricing.PricingWords;
import org.dcbilevel.telecom.Explanation;
import org.dcbilevel.telecom.Network;

/** The list of demands. Each entry carries the route and the next best one, which the page's script then shows. */
final class DemandPicker {
    private static final int MAX_DEMANDS = 2_000;

    private DemandPicker() {}

    static void addTo(Markup page, Pricing pricing, Routes routes) {
        Network network = pricing.network();
        double[] paid = IntStream.range(0, network.demands().size())
                .mapToDouble(routes::paid)
                .toArray();
        List<Integer> listed = IntStream.range(0, paid.length)
                .boxed()
                .sorted(Comparator.comparingDouble(demand -> -paid[demand]))
                .limit(MAX_DEMANDS)
                .toList();
        Map<Integer, Optional<Explanation.Alternative>> nextBest =
                pricing.reasons().orElseThrow().nextBest(listed);
        NumberColumn money = NumberColumn.of(NumberColumn.Kind.AMOUNT, Arrays.stream(paid));
        page.open("select", "id", "demand", "aria-label", "Demand");
        page.leaf(
                "option",
                paid.length > MAX_DEMANDS
                        ? "Pick one of the " + MAX_DEMANDS + " demands that pay most"
                        : "Pick a demand to see its route",
                "value",
                "");
        for (int index : listed) {
            page.leaf(
                    "option",
                    PricingWords.demandName(network, index) + " pays you " + money.format(paid[index]),
                    routes.attributes(
                            index,
                            nextBest.getOrDefault(index, Optional.empty()),
                            nextBest.containsKey(index) ? "There is none." : "Not worked out, to save time.",
                            "value",
                            index + 1));
        }
        page.close();
    }
}
