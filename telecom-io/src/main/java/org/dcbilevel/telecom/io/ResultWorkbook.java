package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.PriceList;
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
        ResultWorkbook book = this;
        if (!network.prices().isEmpty()) {
            book = book.with(
                    "prices",
                    List.of("name", "value", "(to try other prices, edit the sheet tariffs)"),
                    list.prices().entrySet().stream()
                            .map(price -> List.<Object>of(price.getKey(), price.getValue()))
                            .toList());
        }
        if (!network.rules().isEmpty()) {
            book = book.with(
                    "rules",
                    List.of("name", "min", "max", "value", "state"),
                    list.rules().stream()
                            .map(check -> {
                                Rule rule = network.rules().get(check.rule());
                                return List.<Object>of(
                                        rule.name(),
                                        rule.min(),
                                        rule.max(),
                                        check.value(),
                                        check.broken() ? "broken" : check.binds() ? "binding" : "slack");
                            })
                            .toList());
        }
        return book.with(ResultTables.tariffs(network, response)).with(ResultTables.flows(network, response));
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
