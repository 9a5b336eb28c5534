package org.dcbilevel.telecom.internal.io;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Demand;

/** Reads demands, as a list or as an origin-destination matrix, for a table of arcs or for an imported topology. */
public final class DemandSheet {
    private DemandSheet() {}

    /**
     * Hands over each demand with its labels.
     *
     * @param nodes gives the node that a cell stands for, or throws an {@link IllegalArgumentException}
     */
    public static void read(
            Table table,
            Function<TableCell, String> nodes,
            Consumer<String> warnings,
            BiConsumer<Demand, Map<String, String>> sink) {
        Sheet sheet = open(table, nodes, warnings);
        sheet.forEachRow(
                () -> sink.accept(
                        new Demand(
                                nodes.apply(sheet.node(Column.FROM)),
                                nodes.apply(sheet.node(Column.TO)),
                                sheet.number(Column.VOLUME),
                                sheet.limit(Column.MAX_PRICE),
                                sheet.limit(Column.CHOKE_PRICE),
                                Map.of()),
                        sheet.labels()),
                () -> Objects.requireNonNull(nodes.apply(sheet.node(Column.TO))));
    }

    private static Sheet open(Table table, Function<TableCell, String> nodes, Consumer<String> warnings) {
        try {
            return openList(table, warnings);
        } catch (InputException noList) {
            DemandMatrix matrix =
                    DemandMatrix.find(table, cell -> isNode(cell, nodes)).orElseThrow(() -> noList);
            matrix.check(nodes, warnings);
            return openList(matrix, warnings);
        }
    }

    private static Sheet openList(Table table, Consumer<String> warnings) {
        return Sheet.open(
                table,
                List.of(Column.FROM, Column.TO, Column.VOLUME),
                List.of(Column.MAX_PRICE, Column.CHOKE_PRICE),
                heading -> false,
                warnings);
    }

    private static boolean isNode(TableCell cell, Function<TableCell, String> nodes) {
        try {
            return !cell.isEmpty() && !nodes.apply(cell).isEmpty();
        } catch (IllegalArgumentException unknown) {
            return false;
        }
    }
}
