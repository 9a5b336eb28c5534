package org.dcbilevel.telecom.internal.io;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.telecom.Demand;

/** Reads a sheet of demands, for a sheet of arcs or for an imported topology. */
public final class DemandCsvReader {
    private DemandCsvReader() {}

    /**
     * Hands over each demand.
     *
     * @param nodes gives the node that a name stands for, or throws an {@link IllegalArgumentException}
     */
    public static void read(
            TextFile text, UnaryOperator<String> nodes, Consumer<String> warnings, Consumer<Demand> sink) {
        Sheet sheet = open(text, warnings);
        sheet.warnOfIgnoredColumns();
        sheet.forEachRow(() -> sink.accept(demand(sheet, nodes)));
    }

    /** The same, with the other columns as each demand's labels. */
    public static void readLabelled(
            TextFile text,
            UnaryOperator<String> nodes,
            Consumer<String> warnings,
            BiConsumer<Demand, Map<String, String>> sink) {
        Sheet sheet = open(text, warnings);
        sheet.warnOfLabels(heading -> false);
        sheet.forEachRow(() -> sink.accept(demand(sheet, nodes), sheet.labels()));
    }

    private static Sheet open(TextFile text, Consumer<String> warnings) {
        return Sheet.open(text, List.of(Column.FROM, Column.TO, Column.VOLUME), List.of(Column.MAX_PRICE), warnings);
    }

    private static Demand demand(Sheet sheet, UnaryOperator<String> nodes) {
        return new Demand(
                nodes.apply(sheet.required(Column.FROM)),
                nodes.apply(sheet.required(Column.TO)),
                sheet.number(Column.VOLUME),
                sheet.limit(Column.MAX_PRICE),
                Map.of());
    }
}
