package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.internal.io.CellNames;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.DemandCsvReader;
import org.dcbilevel.telecom.internal.io.Sheet;

/** Reads a sheet of arcs and a sheet of demands. */
final class NetworkCsvReader {
    private final Network.Builder network = Network.builder();
    private final Consumer<String> warnings;
    private final Map<String, String> names = new HashMap<>();
    private final Map<String, String> namesByLowerCase = new HashMap<>();
    private boolean warnedOfLimits;
    private boolean hasLeaderArc;

    private NetworkCsvReader(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    static Network read(Path arcs, Path demands, Consumer<String> warnings) {
        NetworkCsvReader reader = new NetworkCsvReader(warnings);
        reader.readArcs(arcs);
        DemandCsvReader.read(TextFile.read(demands), reader::knownNode, warnings, reader.network::demand);
        Network network = reader.network.build();
        if (network.demands().isEmpty()) {
            warnings.accept(demands + ": there are no demands below the header");
        }
        SuspectNames.warn(arcs, network, warnings);
        Magnitudes.warn(arcs, network, warnings);
        return network;
    }

    private void readArcs(Path file) {
        TextFile text = TextFile.read(file);
        if (text.opening().startsWith("{")) {
            throw new InputException(file, "this is JSON, which holds its own demands; leave out the sheet of demands");
        }
        Sheet sheet = Sheet.open(
                text,
                List.of(Column.FROM, Column.TO, Column.COST),
                List.of(Column.CAPACITY, Column.SHARED_CAPACITY, Column.TARIFF_MIN, Column.TARIFF_MAX, Column.OWNED),
                warnings);

        sheet.warnOfIgnoredColumns();
        sheet.forEachRow(() -> network.arc(new Arc(
                node(sheet, Column.FROM),
                node(sheet, Column.TO),
                sheet.number(Column.COST),
                sheet.limit(Column.CAPACITY),
                sheet.limit(Column.SHARED_CAPACITY),
                tariff(sheet))));
        if (names.isEmpty()) {
            throw new InputException(file, "there are no arcs below the header");
        }
        if (!hasLeaderArc) {
            warnings.accept(file + ": no arc is the leader's; mark those in a column \"owned\"");
        }
    }

    private Optional<TariffRange> tariff(Sheet sheet) {
        boolean limited = !sheet.isBlank(Column.TARIFF_MIN) || !sheet.isBlank(Column.TARIFF_MAX);
        if (sheet.has(Column.OWNED) ? sheet.flag(Column.OWNED) : limited) {
            hasLeaderArc = true;
            double min = sheet.isBlank(Column.TARIFF_MIN) ? 0 : sheet.number(Column.TARIFF_MIN);
            return Optional.of(new TariffRange(min, sheet.limit(Column.TARIFF_MAX)));
        }
        if (limited && sheet.isBlank(Column.OWNED)) {
            throw new IllegalArgumentException("the arc has a tariff limit, but owned is empty; write yes or no");
        }
        if (limited && !warnedOfLimits) {
            warnedOfLimits = true;
            sheet.warn("tariff limits are ignored on arcs that are not owned");
        }
        return Optional.empty();
    }

    /** Keeps one copy of each name, however many arcs repeat it. */
    private String node(Sheet sheet, Column column) {
        String name = CellNames.canonical(sheet.required(column));
        String known = names.putIfAbsent(name, name);
        if (known != null) {
            return known;
        }
        namesByLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
        return name;
    }

    private String knownNode(String cell) {
        String name = CellNames.canonical(cell);
        String known = names.get(name);
        if (known == null) {
            String twin = namesByLowerCase.get(name.toLowerCase(Locale.ROOT));
            throw new IllegalArgumentException("unknown node " + Words.quote(name)
                    + (twin == null ? ": no arc starts or ends there" : "; did you mean " + Words.quote(twin) + "?"));
        }
        return known;
    }
}
