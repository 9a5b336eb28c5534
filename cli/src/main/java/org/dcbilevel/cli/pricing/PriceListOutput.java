package org.dcbilevel.cli.pricing;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Grid;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.NumberColumn;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.output.TextTable;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.PriceList.RuleCheck;
import org.dcbilevel.telecom.Rule;

/** What a result says of a network's prices and rules. */
public final class PriceListOutput {
    /** The most prices, and the most rules, in the terminal. */
    private static final int MAX_ROWS = 20;

    private final Network network;
    private final PriceList list;
    private final Map<Integer, Double> values;
    private final List<RuleCheck> rules;
    private final String gains;
    private final String where;

    PriceListOutput(Network network, PriceList list, Objective objective, Map<Integer, Double> values) {
        gains = objective == Objective.TOTAL_COST ? "saves" : "earns";
        where = Traffic.matters(network, objective) ? " near these tariffs" : " on these routes";
        this.values = values;
        this.network = network;
        this.list = list;
        rules = list.rules();
    }

    /** Returns the prices with the tariffs. */
    public PriceList list() {
        return list;
    }

    void addTo(JsonObject json) {
        if (!network.prices().isEmpty()) {
            json.put("prices", list.prices())
                    .put(
                            "arcsOffPrices",
                            list.arcsOffPrices().stream().map(arc -> arc + 1).toList())
                    .put("pricesOutsideLimits", list.pricesOutsideLimits());
        }
        if (!rules.isEmpty()) {
            json.put("rules", rules.stream().map(this::json).toList());
        }
    }

    private JsonObject json(RuleCheck check) {
        return new JsonObject()
                .put("rule", check.rule() + 1)
                .put("name", network.rules().get(check.rule()).name())
                .put("value", check.value())
                .put("state", check.broken() ? "broken" : check.binds() ? "binding" : "slack")
                .put("gainPerUnit", Optional.ofNullable(values.get(check.rule())));
    }

    /** Returns a row for each price, with its safe value first if there is one. */
    public Grid prices(Optional<PriceList> safe) {
        return new Grid(
                "prices",
                "Prices",
                safe.isPresent() ? List.of("Price", "Safe", "Optimum") : List.of("Price", "Value"),
                list.prices().entrySet().stream()
                        .map(price -> Stream.of(
                                        Stream.of(price.getKey()),
                                        safe.stream().map(own -> own.prices().get(price.getKey())),
                                        Stream.of(price.getValue()))
                                .<Object>flatMap(cells -> cells)
                                .toList())
                        .toList(),
                column -> NumberColumn.Kind.PRICE);
    }

    /** Returns a header and a row for each rule: the broken ones first, then those that bind. All but the outer columns hold numbers. */
    public List<List<String>> ruleRows(Optional<PriceList> safe) {
        List<List<String>> rows = new ArrayList<>(List.of(
                safe.isPresent()
                        ? List.of("Rule", "Safe", "Optimum", "State at the optimum")
                        : List.of("Rule", "Value", "State")));
        Optional<List<RuleCheck>> safeRules = safe.map(PriceList::rules);
        rules.stream()
                .sorted(Comparator.comparing((RuleCheck check) -> !check.broken())
                        .thenComparing(check -> !check.binds()))
                .forEach(check -> rows.add(Stream.of(
                                Stream.of(name(check)),
                                safeRules.stream()
                                        .map(own -> Text.number(
                                                own.get(check.rule()).value())),
                                Stream.of(Text.number(check.value()), state(check)))
                        .flatMap(cells -> cells)
                        .toList()));
        return rows;
    }

    private String name(RuleCheck check) {
        String name = network.rules().get(check.rule()).name();
        return name.isEmpty() ? "rule " + (check.rule() + 1) : name;
    }

    private String state(RuleCheck check) {
        Rule rule = network.rules().get(check.rule());
        if (check.broken()) {
            return check.value() < rule.min()
                    ? "broken: the minimum is " + Text.number(rule.min())
                    : "broken: the maximum is " + Text.number(rule.max());
        }
        return check.binds()
                ? "binds" + gain(check)
                : "has room for " + Text.rounded(Math.min(rule.max() - check.value(), check.value() - rule.min()));
    }

    private String gain(RuleCheck check) {
        Double value = values.get(check.rule());
        if (value == null) {
            return "";
        }
        int twins = list.twins(check.rule()).size();
        String loosening =
                "; loosening it" + (twins == 0 ? "" : twins == 1 ? " and its twin" : " and its " + twins + " twins");
        return value == 0
                ? loosening + (twins == 0 ? " alone " : " ") + gains + " nothing" + where
                : loosening + " by 1 " + gains + " about " + Text.rounded(value) + where;
    }

    void print(Optional<PriceList> safe, PrintWriter out) {
        Grid prices = prices(safe);
        String numbers = safe.isPresent() ? "rr" : "r";
        List<List<String>> rows = new ArrayList<>(List.of(prices.header()));
        prices.rows()
                .forEach(row -> rows.add(row.stream()
                        .map(cell -> cell instanceof Double price ? Text.price(price) : cell.toString())
                        .toList()));
        print(rows, "l" + numbers, "prices", out);
        print(ruleRows(safe), "l" + numbers + "l", "rules", out);
    }

    private static void print(List<List<String>> rows, String alignment, String what, PrintWriter out) {
        if (rows.size() > 1) {
            TextTable table = new TextTable(alignment);
            rows.stream().limit(MAX_ROWS + 1).forEach(table::row);
            out.println();
            table.print(out);
        }
        if (rows.size() > MAX_ROWS + 1) {
            out.println("These are " + MAX_ROWS + " of " + (rows.size() - 1) + " " + what + ". --output holds all.");
        }
    }
}
