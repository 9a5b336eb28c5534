package org.dcbilevel.telecom.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.NumberReader;
import org.dcbilevel.telecom.internal.io.OutputTable;
import org.dcbilevel.telecom.internal.io.Table;
import org.dcbilevel.telecom.internal.io.TableCell;
import org.dcbilevel.telecom.internal.io.TableRow;
import org.dcbilevel.telecom.internal.io.WorkbookReader;
import org.dcbilevel.telecom.internal.model.Names;
import org.dcbilevel.telecom.internal.model.PriceFit;

/**
 * What a user has changed in the sheets of prices and rules of a result workbook. An edited price is applied to the tariffs,
 * and an edited rule is refused. The workbook's last sheet records what was written, by which an edit is told from a
 * network that has changed since.
 */
final class ResultEdits {
    private static final String RECORD = "as written";
    private static final String VALUE = "value";
    private static final String SAFE_VALUE = "safe_value";

    /** A row of one of our own sheets, whose first row is its header. */
    private record Entry(Table table, List<String> headings, TableRow row) {
        boolean has(String heading) {
            return headings.contains(Words.fold(heading));
        }

        TableCell cell(String heading) {
            return row.cell(headings.indexOf(Words.fold(heading)));
        }

        String name() {
            return cell("name").text();
        }

        /** Returns NaN for an empty cell. */
        double number(String heading) {
            TableCell cell = cell(heading);
            try {
                return cell.kind() == TableCell.Kind.NUMBER
                        ? cell.value()
                        : cell.text().isEmpty()
                                ? Double.NaN
                                : new NumberReader(Stream::empty, false).read(cell.text(), heading);
            } catch (IllegalArgumentException e) {
                throw fault(String.valueOf(e.getMessage()));
            }
        }

        InputException fault(String cause) {
            return table.fault(row.number(), cause);
        }
    }

    private final Table tariffSheet;
    private final List<Entry> tariffRows;
    private final List<Entry> prices;
    private final List<Entry> rules;
    private final List<Entry> written;

    private final Network network;
    private final boolean safe;
    private final Consumer<String> warnings;

    /** Reads the sheets. Those of a network's own workbook have other columns, and are left alone. */
    ResultEdits(WorkbookReader book, Table tariffSheet, Network network, boolean safe, Consumer<String> warnings) {
        this.tariffSheet = tariffSheet;
        this.network = network;
        this.safe = safe;
        this.warnings = warnings;
        tariffRows = entries(Optional.of(tariffSheet), "tariff");
        prices = entries(book.sheet("prices"), VALUE);
        rules = entries(book.sheet("rules"), "state");

        written = entries(book.sheet(Words.fold(RECORD)), "kind");
    }

    /** Returns the sheet that records a result's prices and rules, and the sums of its tariffs, if an edit could go unread. */
    static Optional<OutputTable> record(Network network, PriceList list, Optional<PriceList> safe) {
        List<List<Object>> rows = new ArrayList<>();
        list.prices()
                .forEach((name, value) -> rows.add(List.of(
                        "price",
                        name,
                        value,
                        safe.map(own -> own.prices().get(name)).orElse(Double.NaN))));
        network.rules().forEach(rule -> rows.add(List.of("rule", rule.name(), "", "", rule.min(), rule.max())));
        safe.ifPresent(
                own -> rows.add(List.of("sum", "tariffs", sum(list.tariffs().stream()), sum(own.tariffs().stream()))));
        return rows.isEmpty()
                ? Optional.empty()
                : Optional.of(new OutputTable(
                        RECORD,
                        List.of(
                                "kind",
                                "name",
                                VALUE,
                                SAFE_VALUE,
                                "min",
                                "max",
                                "(do not edit: this sheet tells what you changed in the others)"),
                        rows::stream));
    }

    private static double sum(Stream<Double> values) {
        return values.mapToDouble(Double::doubleValue).sum();
    }

    private static List<Entry> entries(Optional<Table> sheet, String needed) {
        List<TableRow> rows = sheet.stream()
                .flatMap(Table::rows)
                .dropWhile(row -> row.texts().stream().map(Words::fold).noneMatch(needed::equals))
                .toList();
        if (rows.isEmpty()) {
            return List.of();
        }
        List<String> headings = rows.get(0).texts().stream().map(Words::fold).toList();
        return rows.stream()
                .skip(1)
                .map(row -> new Entry(sheet.orElseThrow(), headings, row))
                .toList();
    }

    private List<Entry> written(String kind) {
        return written.stream()
                .filter(entry -> entry.cell("kind").text().equals(kind))
                .toList();
    }

    /** Returns the tariffs of the sheet with the edited prices applied, or throws an {@link InputException}. */
    List<Double> apply(List<Double> tariffs) {
        if (written.isEmpty()) {
            checkWithoutRecord(tariffs);
            return tariffs;
        }
        checkRules();
        String column = safe ? SAFE_VALUE : VALUE;
        Map<String, Double> before = new HashMap<>();
        written("price").forEach(entry -> before.put(entry.name(), entry.number(column)));
        Map<String, Entry> edited = editedPrices(column);
        warnOfOtherList();
        Map<String, Double> after = new HashMap<>(before);
        edited.forEach((name, entry) -> after.put(name, newPrice(entry, column)));
        List<Double> applied = new ArrayList<>(tariffs);
        for (int i = 0; i < applied.size(); i++) {
            int arc = network.leaderArcs().get(i);
            Optional<Entry> cause = network.pricesOf(arc).keySet().stream()
                    .filter(edited::containsKey)
                    .findFirst()
                    .map(edited::get);
            if (cause.isPresent()) {
                applied.set(i, made(arc, after));
                if (!same(tariffs.get(i), made(arc, before)) && !same(tariffs.get(i), made(arc, after))) {
                    throw clash(cause.get(), arc, tariffs.get(i));
                }
            }
        }
        edited.values()
                .forEach(entry -> warnings.accept(
                        entry.table.name() + ": row " + entry.row.number() + ": the price " + Words.quote(entry.name())
                                + " was edited, so the tariffs that charge it are worked out again"));
        return applied;
    }

    private double made(int arc, Map<String, Double> values) {
        return values.keySet().containsAll(network.pricesOf(arc).keySet())
                ? PriceFit.tariff(network.pricesOf(arc), name -> Objects.requireNonNull(values.get(name)))
                : Double.NaN;
    }

    private Map<String, Entry> editedPrices(String column) {
        Map<String, Entry> original = new HashMap<>();
        written("price").forEach(entry -> original.put(entry.name(), entry));
        Map<String, Entry> edited = new LinkedHashMap<>();
        for (Entry entry : prices) {
            Entry own = original.get(entry.name());
            if (own == null && !Double.isNaN(entry.number(column))) {
                throw entry.fault("the result had no price " + Words.quote(entry.name())
                        + "; prices come from the network and the options");
            }
            if (own != null && entry.has(column) && !same(own.number(column), entry.number(column))) {
                edited.put(entry.name(), entry);
            }
        }
        return edited;
    }

    private double newPrice(Entry entry, String column) {
        if (network.prices().stream().noneMatch(price -> price.name().equals(entry.name()))) {
            throw entry.fault("the price " + Words.quote(entry.name())
                    + " was edited, but the network has no such price; give the options with which the list was made");
        }
        double value = entry.number(column);
        if (!(value >= 0 && value <= Network.MAX_QUANTITY)) {
            throw entry.fault(column + " must be a number from 0 to " + Network.MAX_QUANTITY);
        }
        return value;
    }

    private InputException clash(Entry price, int arc, double tariff) {
        return price.fault("the price " + Words.quote(price.name()) + " does not make the tariff "
                + Numbers.format(tariff) + " that the sheet tariffs gives " + Names.arc(network, arc)
                + "; make them agree, or delete the sheet prices");
    }

    /** An edit of the list that is not read was probably meant to count. */
    private void warnOfOtherList() {
        String column = safe ? VALUE : SAFE_VALUE;
        String heading = (safe ? Column.TARIFF : Column.SAFE_TARIFF).heading();
        double sum = sum(tariffRows.stream().map(entry -> entry.cell(heading).value()));
        boolean present = tariffRows.stream().anyMatch(entry -> entry.has(heading));
        if (!editedPrices(column).isEmpty()
                || (present && written("sum").stream().anyMatch(entry -> !same(entry.number(column), sum)))) {
            warnings.accept(tariffSheet.name() + ": the "
                    + (safe ? "optimum was edited, but the safe list" : "safe list was edited, but the optimum")
                    + " is read; evaluate --safe reads the safe list");
        }
    }

    private void checkRules() {
        Map<String, List<Entry>> left = written("rule").stream()
                .collect(Collectors.groupingBy(
                        Entry::name, LinkedHashMap::new, Collectors.toCollection(ArrayList::new)));
        String advice =
                ", but rules come from the network and the options; change it there, and undo this or delete the sheet";
        for (Entry entry : rules) {
            List<Entry> named = left.getOrDefault(entry.name(), new ArrayList<>());
            named.remove(named.stream()
                    .filter(own -> same(own.number("min"), entry.number("min"))
                            && same(own.number("max"), entry.number("max")))
                    .findFirst()
                    .orElseThrow(() ->
                            entry.fault("the rule " + Words.quote(entry.name()) + " was edited or added" + advice)));
        }
        left.values().stream()
                .flatMap(List::stream)
                .filter(any -> !rules.isEmpty())
                .findFirst()
                .ifPresent(gone -> {
                    throw new InputException(
                            rules.get(0).table.name(),
                            "the rule " + Words.quote(gone.name()) + " was deleted" + advice);
                });
    }

    /** Without the record, the network tells what the sheets should hold, and a revenue whether its tariff was edited. */
    private void checkWithoutRecord(List<Double> tariffs) {
        Map<String, List<Rule>> known = network.rules().stream().collect(Collectors.groupingBy(Rule::name));
        rules.stream()
                .filter(entry -> known.containsKey(entry.name())
                        && known.get(entry.name()).stream()
                                .noneMatch(rule ->
                                        same(rule.min(), entry.number("min")) && same(rule.max(), entry.number("max"))))
                .findFirst()
                .ifPresent(entry -> warnings.accept(
                        entry.table.name() + ": row " + entry.row.number() + ": the rule " + Words.quote(entry.name())
                                + " has other limits in the network or the options, and those count"));
        String column = safe ? SAFE_VALUE : VALUE;
        Map<String, Double> values = new HashMap<>();
        prices.stream()
                .filter(entry -> !Double.isNaN(entry.number(column)))
                .forEach(entry -> values.put(entry.name(), entry.number(column)));
        if (values.isEmpty()
                || !PriceList.ofTariffs(network, tariffs).arcsOffPrices().isEmpty()) {
            return;
        }
        boolean tariffsEdited = tariffRows.stream()
                .anyMatch(entry -> !same(
                        entry.cell("tariff").value() * entry.cell("traffic").value(),
                        entry.cell("revenue").value()));
        for (int i = 0; i < tariffs.size() && !tariffsEdited; i++) {
            int arc = network.leaderArcs().get(i);
            if (!network.pricesOf(arc).isEmpty()
                    && !Double.isNaN(made(arc, values))
                    && !same(made(arc, values), tariffs.get(i))) {
                throw clash(
                        prices.stream()
                                .filter(entry -> network.pricesOf(arc).containsKey(entry.name()))
                                .findFirst()
                                .orElseThrow(),
                        arc,
                        tariffs.get(i));
            }
        }
    }

    /** An infinite limit is written as an empty cell, and a spreadsheet keeps only 15 digits. */
    private static boolean same(double one, double other) {
        return (Double.isFinite(one) && Double.isFinite(other))
                ? Math.abs(one - other) <= Tolerances.roundingError(one)
                : Double.isFinite(one) == Double.isFinite(other);
    }
}
