package org.dcbilevel.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.dcbilevel.cli.output.NumberColumn;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.cli.pricing.PricingWords;
import org.dcbilevel.cli.pricing.Traffic;
import org.dcbilevel.telecom.Explanation;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.jspecify.annotations.Nullable;

/** The tariffs as a table that the page's script sorts and filters. */
final class TariffTable {
    private static final int MAX_ROWS = 5_000;

    private record ReportColumn(String heading, NumberColumn format, IntToDoubleFunction value) {}

    private final Pricing pricing;
    private final Network network;
    private final Response response;
    private final Routes routes;
    private final List<Integer> positions;
    private final List<ReportColumn> columns = new ArrayList<>();
    private final List<String> labels;

    private TariffTable(Pricing pricing, Optional<Response> ceiling, Routes routes) {
        this.pricing = pricing;
        response = pricing.response().orElseThrow();
        this.routes = routes;
        network = pricing.network();
        positions = pricing.reasons().orElseThrow().topEarners(MAX_ROWS);
        labels = network.leaderArcs().stream()
                .flatMap(arc -> network.arcLabels(arc).keySet().stream())
                .distinct()
                .filter(heading -> !heading.equals(Network.NAME))
                .toList();
        add(ceiling.isPresent() ? "Safe tariff" : "Tariff", NumberColumn.Kind.PRICE, response.tariffs()::get);
        pricing.start().map(Response::tariffs).ifPresent(before -> {
            add(
                    "Change",
                    NumberColumn.Kind.CHANGE,
                    i -> Text.difference(before.get(i), response.tariffs().get(i)));
            add("Tariff before", NumberColumn.Kind.PRICE, before::get);
        });
        ceiling.ifPresent(own -> add("Optimum", NumberColumn.Kind.PRICE, own.tariffs()::get));
        add("Traffic", i -> traffic(response, i));
        pricing.traffic()
                .map(Traffic::before)
                .or(pricing::start)
                .ifPresent(before -> add("Traffic before", i -> traffic(before, i)));
        add("Revenue", i -> response.tariffs().get(i) * traffic(response, i));
        pricing.start()
                .ifPresent(start -> add("Revenue before", i -> start.tariffs().get(i) * traffic(start, i)));
        if (network.hasOwnCosts()) {
            add(
                    "Profit",
                    i -> (response.tariffs().get(i)
                                    - network.ownCost(network.leaderArcs().get(i)))
                            * traffic(response, i));
        }
    }

    private double traffic(Response routed, int position) {
        return routed.traffic(network.leaderArcs().get(position));
    }

    private void add(String heading, IntToDoubleFunction value) {
        add(heading, NumberColumn.Kind.AMOUNT, value);
    }

    private void add(String heading, NumberColumn.Kind kind, IntToDoubleFunction value) {
        columns.add(new ReportColumn(
                heading, NumberColumn.of(kind, positions.stream().mapToDouble(value::applyAsDouble)), value));
    }

    /** Adds the tariffs of a result, beside the optimum if they are the safe ones. */
    static void addTo(Markup page, Pricing pricing, Optional<Response> ceiling, Routes routes) {
        new TariffTable(pricing, ceiling, routes).write(page);
    }

    private void write(Markup page) {
        page.empty(
                "input",
                "id",
                "filter",
                "type",
                "search",
                "placeholder",
                "Filter the tariffs",
                "aria-label",
                "Filter the tariffs");
        page.leaf("p", "", "id", "filter-count", "hidden", "", "aria-live", "polite");
        if (response.tariffs().size() > MAX_ROWS) {
            page.leaf("p", "These " + MAX_ROWS + " of " + response.tariffs().size() + " tariffs earn most.");
        }
        page.open("div", "class", "scroll")
                .open("table", "id", "tariffs")
                .open("thead")
                .open("tr");
        heading(page, "number", "Arc");
        heading(page, "text", "Link");
        columns.forEach(column -> heading(page, "number", column.heading));
        heading(page, "text", "Held by");
        labels.forEach(label -> heading(page, "text", label));
        page.close().close().open("tbody");
        Map<Integer, Explanation.Tariff> explained =
                pricing.reasons().orElseThrow().ofTopEarners(MAX_ROWS);
        positions.forEach(position -> row(page, position, explained.get(position)));
        page.close().close().close();
    }

    private void row(Markup page, int position, Explanation.@Nullable Tariff reason) {
        int index = network.leaderArcs().get(position);
        page.open("tr", "data-arc", index + 1, "tabindex", position == positions.get(0) ? 0 : -1)
                .leaf("td", Integer.toString(index + 1), "class", "number")
                .leaf("td", pricing.arcName(index), "class", "link");
        columns.forEach(column ->
                page.leaf("td", column.format.format(column.value.applyAsDouble(position)), "class", "number"));
        String heldBy = PricingWords.heldBy(pricing, reason);
        if (reason != null && reason.alternative().isPresent()) {
            page.open("td", "class", "held")
                    .leaf(
                            "button",
                            heldBy,
                            routes.attributes(
                                    reason.alternative().get().demand(), reason.alternative(), "", "tabindex", -1))
                    .close();
        } else {
            page.leaf("td", heldBy, "class", "held");
        }
        labels.forEach(label -> page.leaf("td", network.arcLabels(index).getOrDefault(label, "")));
        page.close();
    }

    static void heading(Markup page, String kind, String name) {
        page.open("th", "class", kind, "aria-sort", "none").leaf("button", name).close();
    }
}
