package org.dcbilevel.telecom.internal.io;

import java.util.List;
import java.util.Map;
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
        Sheet sheet =
                Sheet.open(text, List.of(Column.FROM, Column.TO, Column.VOLUME), List.of(Column.MAX_PRICE), warnings);
        sheet.warnOfIgnoredColumns();
        sheet.forEachRow(() -> sink.accept(new Demand(
                nodes.apply(sheet.required(Column.FROM)),
                nodes.apply(sheet.required(Column.TO)),
                sheet.number(Column.VOLUME),
                sheet.limit(Column.MAX_PRICE),
                Map.of())));
    }
}
