package org.dcbilevel.telecom.io;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.Sheet;

/** Reads tariffs from a sheet whose rows name their arcs by their ends, number or name, or only by their order. */
final class TariffSheetReader {
    private TariffSheetReader() {}

    static List<SavedTariff> read(TextFile text, Network network, Consumer<String> warnings) {
        boolean bare = text.opening().lines().findFirst().orElse("").strip().matches("[\\d.,][-+\\d.,eE]*+");
        Sheet sheet = bare
                ? Sheet.ofColumn(text, Column.TARIFF, warnings)
                : Sheet.open(text, List.of(Column.TARIFF), List.of(Column.ARC, Column.FROM, Column.TO), warnings);
        if (sheet.has(Column.FROM) != sheet.has(Column.TO)) {
            throw new InputException(text.path(), "the header needs both \"from\" and \"to\", or neither");
        }
        boolean inOrder = !sheet.has(Column.ARC) && !sheet.has(Column.FROM);
        List<SavedTariff> rows = new ArrayList<>();
        sheet.forEachRow(() -> {
            if (inOrder || !sheet.isBlank(Column.TARIFF)) {
                double tariff = TariffFiles.checked(sheet.number(Column.TARIFF));
                rows.add(new SavedTariff(
                        sheet.place(),
                        arc(sheet, network),
                        ends(sheet),
                        sheet.labels().getOrDefault(Network.NAME, ""),
                        tariff));
            }
        });
        if (inOrder && !TariffMatcher.namesLinks(rows, network)) {
            // One of them may have been meant to say which arc a row is for.
            sheet.warnOfIgnoredColumns();
        }
        return rows;
    }

    private static List<String> ends(Sheet sheet) {
        return sheet.has(Column.FROM) ? List.of(sheet.required(Column.FROM), sheet.required(Column.TO)) : List.of();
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
