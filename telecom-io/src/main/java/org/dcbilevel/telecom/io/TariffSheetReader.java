package org.dcbilevel.telecom.io;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.Meaning;
import org.dcbilevel.telecom.internal.io.OutputTable;
import org.dcbilevel.telecom.internal.io.Sheet;
import org.dcbilevel.telecom.internal.io.Table;

/** Reads tariffs from a sheet whose rows name their arcs by their ends, number or name, or only by their order. */
final class TariffSheetReader {
    private TariffSheetReader() {}

    static List<SavedTariff> read(Table table, Network network, boolean safe, Consumer<String> warnings) {
        Column values = safe ? Column.SAFE_TARIFF : Column.TARIFF;
        if (safe && !Sheet.mentions(table, values)) {
            throw new InputException(
                    table.name(), "no column is called \"" + values.heading() + "\", so " + TariffFiles.NO_SAFE);
        }
        // In a single column a comma is part of a number.
        Table column = table.readings().get(table.readings().size() - 1);
        boolean bare = isBare(column);
        // A result's other columns, such as cost and the user's labels, only describe the network.
        List<String> labels = OutputTable.headings(network.leaderArcs().stream().map(network::arcLabels));
        Sheet sheet = bare
                ? Sheet.ofColumn(column, Column.TARIFF, warnings)
                : Sheet.open(
                        table,
                        List.of(values),
                        List.of(Column.ARC, Column.FROM, Column.TO, Column.TWO_WAY),
                        heading -> labels.contains(heading)
                                || Meaning.of(heading)
                                        .filter(meaning -> meaning != Meaning.DIRECTION)
                                        .isPresent(),
                        warnings);
        if (sheet.has(Column.FROM) != sheet.has(Column.TO)) {
            throw new InputException(table.name(), "the header needs both \"from\" and \"to\", or neither");
        }
        boolean inOrder = !sheet.has(Column.ARC) && !sheet.has(Column.FROM);
        NodeNames nodes = NodeNames.of(network);
        List<SavedTariff> rows = new ArrayList<>();
        sheet.forEachRow(() -> {
            boolean blank = !inOrder && sheet.isBlank(values);
            if (!blank || (!sheet.isBlank(Column.FROM) && !sheet.isBlank(Column.TO))) {
                double tariff = blank ? Double.NaN : TariffFiles.checked(sheet.number(values));
                List<String> ends = sheet.has(Column.FROM)
                        ? Stream.of(Column.FROM, Column.TO)
                                .map(sheet::node)
                                .map(cell -> nodes.find(cell).orElse(cell.text()))
                                .toList()
                        : List.of();
                String name = sheet.label(Network.NAME).text();
                rows.add(new SavedTariff(sheet.place(), arc(sheet, network), ends, name, tariff));
                if (!ends.isEmpty() && !sheet.has(Column.ARC) && sheet.flag(Column.TWO_WAY)) {
                    rows.add(new SavedTariff(
                            sheet.place(), OptionalInt.empty(), List.of(ends.get(1), ends.get(0)), name, tariff));
                }
            }
        });
        for (String heading :
                inOrder && !TariffMatcher.namesLinks(rows, network) ? sheet.labelHeadings() : Set.<String>of()) {
            if (!sheet.isRemark(heading) && !Column.TARIFF.isCalled(heading) && !Column.SAFE_TARIFF.isCalled(heading)) {
                throw new InputException(
                        table.name(),
                        "the column " + Words.quote(heading) + " does not tell the arcs; give \"from\" and \"to\","
                                + " or delete it to take the rows in the network's order");
            }
        }
        return rows;
    }

    private static boolean isBare(Table column) {
        try {
            return column.rows()
                    .limit(1)
                    .anyMatch(row -> String.join("|", row.texts()).matches("[\\d.,][-+\\d.,eE]*+"));
        } catch (InputException quotesUnderAnotherSeparator) {
            return false;
        }
    }

    /** Beside the ends, a number may be missing or date from a larger network. */
    private static OptionalInt arc(Sheet sheet, Network network) {
        boolean hasEnds = sheet.has(Column.FROM);
        if (!sheet.has(Column.ARC) || (hasEnds && sheet.isBlank(Column.ARC))) {
            return OptionalInt.empty();
        }
        int most = hasEnds ? Network.MAX_ARCS : network.arcs().size();
        double number = Numbers.parse(sheet.required(Column.ARC)).orElse(0);
        if (!Numbers.isWhole(number) || number < 1 || number > most) {
            throw new IllegalArgumentException(
                    "arc must be a whole number from 1 to " + most + ", not " + Words.quote(sheet.text(Column.ARC)));
        }
        return OptionalInt.of((int) number - 1);
    }
}
