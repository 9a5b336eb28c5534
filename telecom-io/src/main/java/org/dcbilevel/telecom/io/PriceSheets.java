package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Price;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.Meaning;
import org.dcbilevel.telecom.internal.io.Sheet;
import org.dcbilevel.telecom.internal.io.Table;
import org.dcbilevel.telecom.internal.io.TableRow;

/**
 * The sheets of prices and of rules in a workbook. Each row names one and gives its limits. Its weights stand in a column
 * of that name: a price's in the sheet of arcs, and a rule's there or in the sheet of prices.
 */
final class PriceSheets {
    private final Network.Builder network;
    private final Consumer<String> warnings;
    private final Map<String, Price> prices = new LinkedHashMap<>();
    private final Map<String, Stated> rules = new LinkedHashMap<>();
    private final Set<String> usedPrices = new HashSet<>();

    /** The keys of all prices and rules, also of those whose row has a fault. */
    private final Set<String> named = new HashSet<>();

    private final Set<String> namedRules = new HashSet<>();

    private record Stated(
            Path sheet, String place, Rule limits, Map<String, Double> prices, Map<Integer, Double> arcs) {}

    PriceSheets(Network.Builder network, Consumer<String> warnings) {
        this.network = network;
        this.warnings = warnings;
    }

    /** Must come before the prices. */
    void readRules(Table table) {
        Sheet sheet = open(table);
        sheet.forEachRow(() -> {
            String name = newName(sheet);
            namedRules.add(key(name));
            refuseOtherValues(sheet, heading -> false);
            double min = sheet.isBlank(Column.MIN) ? Double.NEGATIVE_INFINITY : sheet.number(Column.MIN);
            Rule limits = new Rule(name, Map.of(), Map.of(), min, sheet.limit(Column.MAX));
            rules.put(
                    key(limits.name()),
                    new Stated(table.name(), sheet.place(), limits, new HashMap<>(), new HashMap<>()));
        });
    }

    void readPrices(Table table) {
        Sheet sheet = open(table);
        sheet.forEachRow(() -> {
            String name = newName(sheet);
            refuseOtherValues(sheet, heading -> namedRules.contains(key(heading)));
            Price price =
                    new Price(name, sheet.isBlank(Column.MIN) ? 0 : sheet.number(Column.MIN), sheet.limit(Column.MAX));
            network.price(price);
            prices.put(key(price.name()), price);
            sheet.labels()
                    .forEach((heading, cell) -> Optional.ofNullable(rules.get(key(heading)))
                            .ifPresent(rule -> rule.prices.put(price.name(), sheet.number(heading))));
        });
    }

    private Sheet open(Table table) {
        return Sheet.open(
                table,
                List.of(Column.NAME),
                List.of(Column.MIN, Column.MAX),
                heading -> namedRules.contains(key(heading)),
                warnings);
    }

    /** Tells whether a row could head a sheet of prices or rules. */
    static boolean isHeader(TableRow row) {
        return row.texts().stream().anyMatch(Column.NAME::isCalled)
                && row.texts().stream().anyMatch(text -> Column.MIN.isCalled(text) || Column.MAX.isCalled(text));
    }

    /** In these sheets every number is a limit or a weight, so none may go unread. */
    private static void refuseOtherValues(Sheet sheet, Predicate<String> read) {
        sheet.labels().forEach((heading, text) -> {
            if (!read.test(heading)
                    && !sheet.isRemark(heading)
                    && (Meaning.LIMIT.fits(text) || text.matches("[<>=\u2264\u2265]+"))) {
                throw new IllegalArgumentException("the column " + Words.quote(heading)
                        + " is neither min, max nor a rule's weights; rename it, or to "
                        + Words.quote("label: " + heading) + " if it is only a label");
            }
        });
    }

    private String newName(Sheet sheet) {
        String name = sheet.required(Column.NAME);
        if (weighs(name)) {
            throw new IllegalArgumentException(Words.quote(name) + " is the name of another price or rule");
        }
        if (!canHeadColumn(name)) {
            throw new IllegalArgumentException(
                    Words.quote(name) + " would be taken for another column; choose a different name");
        }
        named.add(key(name));
        return name;
    }

    static boolean canHeadColumn(String name) {
        return !name.isBlank()
                && Stream.concat(
                                NetworkSheetReader.ARC_COLUMNS.stream(), Stream.of(Column.NAME, Column.MIN, Column.MAX))
                        .noneMatch(column -> column.isCalled(name));
    }

    static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** Returns whether a column holds weights. */
    boolean weighs(String heading) {
        return named.contains(key(heading));
    }

    /** Takes an arc's weights from the row at which its sheet stands. */
    void weigh(int arc, Sheet sheet, Set<String> filled) {
        Map<String, Double> weights = new HashMap<>();
        filled.forEach(heading -> {
            double weight = weighs(heading) ? sheet.number(heading) : 0;
            if (weight != 0) {
                Optional.ofNullable(prices.get(key(heading))).ifPresent(price -> weights.put(price.name(), weight));
                Optional.ofNullable(rules.get(key(heading))).ifPresent(rule -> rule.arcs.put(arc, weight));
            }
        });
        if (!weights.isEmpty()) {
            network.pricesOf(arc, weights);
            usedPrices.addAll(weights.keySet());
        }
    }

    /** Adds the rules, once the arcs are read. */
    void finish(Path arcs, Set<String> headings) {
        for (Stated rule : rules.values()) {
            try {
                if (rule.prices.isEmpty() && rule.arcs.isEmpty()) {
                    throw new IllegalArgumentException("no column " + Words.quote(rule.limits.name())
                            + " in the arcs or prices gives the weights of this rule");
                }
                network.rule(
                        new Rule(rule.limits.name(), rule.prices, rule.arcs, rule.limits.min(), rule.limits.max()));
            } catch (IllegalArgumentException e) {
                throw new InputException(rule.sheet, rule.place, String.valueOf(e.getMessage()));
            }
        }
        checkColumns(arcs, headings);
        prices.values().stream()
                .filter(price -> !usedPrices.contains(price.name()))
                .findFirst()
                .ifPresent(price -> warnings.accept(arcs + ": no arc has a weight in a column "
                        + Words.quote(price.name()) + ", so nobody pays that price"));
    }

    /** A misspelt heading would make a label of a price's or a rule's weights. */
    private void checkColumns(Path arcs, Set<String> headings) {
        Set<String> columns = headings.stream().map(PriceSheets::key).collect(Collectors.toSet());
        prices.forEach((key, price) -> {
            if (!columns.contains(key)) {
                throw new InputException(
                        arcs, "no column " + Words.quote(price.name()) + " says which arcs charge that price");
            }
        });
        List<String> absent =
                rules.keySet().stream().filter(key -> !columns.contains(key)).toList();
        for (String column : columns) {
            if (!weighs(column) && absent.stream().anyMatch(rule -> NodeNames.isNear(column, rule))) {
                throw new InputException(
                        arcs,
                        "the column " + Words.quote(column) + " looks like a rule's; spell it as the rule's name");
            }
        }
    }
}
