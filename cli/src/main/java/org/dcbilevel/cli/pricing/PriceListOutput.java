package org.dcbilevel.cli.pricing;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.cli.output.JsonObject;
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

    /** Returns a header and a row for each price, as people read them. */
    public List<List<String>> priceRows() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("Price", "Value")));
        list.prices().forEach((name, value) -> rows.add(List.of(name, Text.number(value))));
        return rows;
    }

    /** Returns a header and a row for each rule: the broken ones first, then those that bind. */
    public List<List<String>> ruleRows() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("Rule", "Value", "State")));
        rules.stream()
                .sorted(Comparator.comparing((RuleCheck check) -> !check.broken())
                        .thenComparing(check -> !check.binds()))
                .forEach(check -> rows.add(List.of(name(check), Text.number(check.value()), state(check))));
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
        return value == null
                ? ""
                : value == 0
                        ? "; loosening it alone " + gains + " nothing" + where
                        : "; loosening it by 1 " + gains + " about " + Text.rounded(value) + where;
    }

    void print(PrintWriter out) {
        print(priceRows(), "lr", "prices", out);
        print(ruleRows(), "lrl", "rules", out);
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

    /** Returns the ways in which given tariffs are not an allowed price list. */
    List<String> notes() {
        List<String> notes = new ArrayList<>();
        List<Integer> off = list.arcsOffPrices();
        if (!off.isEmpty()) {
            notes.add("No prices make these tariffs. The prices shown miss arc " + (off.get(0) + 1)
                    + (off.size() == 1 ? "" : " and " + Text.count(off.size() - 1L, "other arc")) + ".");
        }
        list.pricesOutsideLimits().stream()
                .findFirst()
                .ifPresent(name -> notes.add("The price \"" + name + "\" is outside its limits."));
        long broken = rules.stream().filter(RuleCheck::broken).count();
        if (broken > 0) {
            notes.add("These tariffs break " + Text.count(broken, "rule") + ".");
        }
        return notes;
    }
}
