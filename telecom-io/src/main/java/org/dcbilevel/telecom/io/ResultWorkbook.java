package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.PriceList.RuleCheck;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.internal.io.OutputTable;
import org.dcbilevel.telecom.internal.io.WorkbookWriter;

/** Writes a result as an .xlsx workbook, whose tariffs {@link TariffFiles#read} reads again. */
public final class ResultWorkbook {
    private final List<OutputTable> tables;

    private ResultWorkbook(List<OutputTable> tables) {
        this.tables = tables;
    }

    /** Begins a workbook with a sheet of facts, in the map's order. */
    public static ResultWorkbook of(Map<String, String> facts) {
        return new ResultWorkbook(List.of())
                .with(
                        "summary",
                        List.of("fact", "value"),
                        facts.entrySet().stream()
                                .map(fact -> List.of(fact.getKey(), cell(fact.getValue())))
                                .toList());
    }

    /** A fact that is a plain number stays one, so that a formula can use it. */
    private static Object cell(String fact) {
        return fact.matches("-?\\d+(\\.\\d+)?") ? Double.valueOf(fact) : fact;
    }

    /** Returns this workbook with the sheets of a response: its prices and rules if there are any, its tariffs and its flows. */
    public ResultWorkbook with(Network network, Response response, PriceList list) {
        return with(network, response, list, Optional.empty());
    }

    /** The same with the safe list, if there is one, in the last columns. */
    public ResultWorkbook with(Network network, Response response, PriceList list, Optional<PriceList> safe) {
        ResultWorkbook book = this;
        if (!network.prices().isEmpty()) {
            book = book.with(
                    "prices",
                    List.of("name", "value", "safe_value").subList(0, safe.isPresent() ? 3 : 2),
                    list.prices().entrySet().stream()
                            .map(price -> NetworkTables.row(
                                    Stream.of(price.getKey(), price.getValue()),
                                    safe.stream().map(own -> own.prices().get(price.getKey()))))
                            .toList());
        }
        if (!network.rules().isEmpty()) {
            Optional<List<RuleCheck>> safeRules = safe.map(PriceList::rules);
            book = book.with(
                    "rules",
                    List.of("name", "min", "max", "value", "state", "safe_value", "safe_state")
                            .subList(0, safe.isPresent() ? 7 : 5),
                    list.rules().stream()
                            .map(check -> {
                                Rule rule = network.rules().get(check.rule());
                                return NetworkTables.row(
                                        Stream.of(rule.name(), rule.min(), rule.max()),
                                        cells(check),
                                        safeRules.stream().flatMap(checks -> cells(checks.get(check.rule()))));
                            })
                            .toList());
        }
        book = book.with(ResultTables.tariffs(network, response, safe)).with(ResultTables.flows(network, response));
        return ResultEdits.record(network, list, safe).map(book::with).orElse(book);
    }

    private static Stream<Object> cells(RuleCheck check) {
        return Stream.of(check.value(), check.broken() ? "broken" : check.binds() ? "binding" : "slack");
    }

    /** Returns this workbook with a further sheet, whose cells are numbers and texts. */
    public ResultWorkbook with(String name, List<String> header, List<List<Object>> rows) {
        return with(new OutputTable(name, header, rows::stream));
    }

    /** Returns this workbook without the sheet of this name. */
    public ResultWorkbook without(String name) {
        return new ResultWorkbook(
                tables.stream().filter(table -> !table.name().equals(name)).toList());
    }

    private ResultWorkbook with(OutputTable table) {
        return new ResultWorkbook(
                Stream.concat(tables.stream(), Stream.of(table)).toList());
    }

    /** Replaces a file by this workbook. */
    public void write(Path file) {
        WorkbookWriter.write(file, tables);
    }
}
