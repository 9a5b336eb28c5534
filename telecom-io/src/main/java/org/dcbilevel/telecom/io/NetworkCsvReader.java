package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.internal.io.CellNames;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.DemandCsvReader;
import org.dcbilevel.telecom.internal.io.Sheet;
import org.dcbilevel.telecom.internal.io.Workbook;

/** Reads a sheet of arcs and a sheet of demands, and those that a workbook may add. */
final class NetworkCsvReader {
    static final List<Column> ARC_COLUMNS = List.of(
            Column.FROM,
            Column.TO,
            Column.COST,
            Column.CAPACITY,
            Column.SHARED_CAPACITY,
            Column.TARIFF_MIN,
            Column.TARIFF_MAX,
            Column.OWNED,
            Column.OWN_COST,
            Column.TWO_WAY);

    private static final int REQUIRED = 3;
    private static final List<String> SHEETS =
            List.of("arcs", "links", "demands", "nodes", "prices", "rules", "scenarios", "tariffs");

    private final PriceSheets prices;
    private int arcCount;
    private int demandCount;
    private final Network.Builder network = Network.builder();
    private final Consumer<String> warnings;
    private final Map<String, String> names = new HashMap<>();
    private final Map<String, String> namesByLowerCase = new HashMap<>();
    private boolean warnedOfLimits;
    private boolean hasLeaderArc;

    private NetworkCsvReader(Consumer<String> warnings) {
        this.warnings = warnings;
        prices = new PriceSheets(network, warnings);
    }

    static Network read(Path arcs, Path demands, Consumer<String> warnings) {
        return new NetworkCsvReader(warnings).read(TextFile.read(arcs), () -> TextFile.read(demands));
    }

    static Network read(Path file, Consumer<String> warnings) {
        Workbook book = Workbook.open(file);
        book.names().stream()
                .filter(name -> !SHEETS.contains(Words.fold(name)))
                .forEach(name -> warnings.accept(file + ": the sheet " + Words.quote(name) + " is ignored"));
        NetworkCsvReader reader = new NetworkCsvReader(warnings);
        book.sheet("nodes").ifPresent(reader::readNodes);
        book.sheet("rules").ifPresent(reader.prices::readRules);
        book.sheet("prices").ifPresent(reader.prices::readPrices);
        return reader.read(book.required("arcs", "links"), () -> book.required("demands"));
    }

    private void readNodes(TextFile text) {
        Sheet sheet = Sheet.open(text, List.of(Column.NAME), List.of(Column.X, Column.Y, Column.THROUGH), warnings);
        sheet.warnOfIgnoredColumns();
        sheet.forEachRow(() -> {
            Node node = Node.of(node(sheet, Column.NAME))
                    .withThrough(sheet.isBlank(Column.THROUGH) || sheet.flag(Column.THROUGH));
            network.node(
                    sheet.isBlank(Column.X) && sheet.isBlank(Column.Y)
                            ? node
                            : node.at(sheet.number(Column.X), sheet.number(Column.Y)));
        });
    }

    private Network read(TextFile ofArcs, Supplier<TextFile> ofDemands) {
        Path arcs = ofArcs.path();
        readArcs(ofArcs);
        prices.finish(arcs);
        TextFile text = ofDemands.get();
        Path demands = text.path();
        DemandCsvReader.readLabelled(
                text,
                this::knownNode,
                warnings,
                (demand, labels) -> network.demand(demand).demandLabels(demandCount++, labels));
        Network built = network.build();
        if (built.demands().isEmpty()) {
            warnings.accept(demands + ": there are no demands below the header");
        }
        SuspectNames.warn(arcs, built, warnings);
        Magnitudes.warn(arcs, built, warnings);
        return built;
    }

    private void readArcs(TextFile text) {
        Path file = text.path();
        if (text.opening().startsWith("{")) {
            throw new InputException(file, "this is JSON, which holds its own demands; leave out the sheet of demands");
        }
        Sheet sheet = Sheet.open(
                text, ARC_COLUMNS.subList(0, REQUIRED), ARC_COLUMNS.subList(REQUIRED, ARC_COLUMNS.size()), warnings);
        sheet.warnOfLabels(prices::weighs);
        sheet.forEachRow(() -> {
            addArc(sheet, Column.FROM, Column.TO);
            if (sheet.flag(Column.TWO_WAY)) {
                addArc(sheet, Column.TO, Column.FROM);
            }
        });
        if (arcCount == 0) {
            throw new InputException(file, "there are no arcs below the header");
        }
        if (!hasLeaderArc) {
            warnings.accept(file + ": no arc is the leader's; mark those in a column \"owned\"");
        }
    }

    private void addArc(Sheet sheet, Column tail, Column head) {
        int index = arcCount++;
        network.arc(new Arc(
                node(sheet, tail),
                node(sheet, head),
                sheet.number(Column.COST),
                sheet.limit(Column.CAPACITY),
                sheet.limit(Column.SHARED_CAPACITY),
                tariff(sheet)));
        network.ownCost(index, sheet.isBlank(Column.OWN_COST) ? 0 : sheet.number(Column.OWN_COST));
        Map<String, String> labels = sheet.labels();
        prices.weigh(index, sheet, labels);
        labels.keySet().removeIf(prices::weighs);
        network.arcLabels(index, labels);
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
