package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.DemandSheet;
import org.dcbilevel.telecom.internal.io.FaultList;
import org.dcbilevel.telecom.internal.io.Meaning;
import org.dcbilevel.telecom.internal.io.Sheet;
import org.dcbilevel.telecom.internal.io.Table;
import org.dcbilevel.telecom.internal.io.TableCell;
import org.dcbilevel.telecom.internal.io.WorkbookReader;

/** Reads a table of arcs and a table of demands, and those that a workbook may add. */
final class NetworkSheetReader {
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
            Column.TWO_WAY,
            Column.CONGESTION_COST,
            Column.CONGESTION_VOLUME,
            Column.CONGESTION_POWER);

    private static final int REQUIRED = 3;
    private static final List<String> SHEETS =
            List.of("arcs", "links", "demands", "nodes", "prices", "rules", "scenarios", "tariffs");

    /** How far down an unknown sheet is searched for a header of rules. */
    private static final int ROWS_SEARCHED = 10;

    private final PriceSheets prices;
    private final Network.Builder network = Network.builder();
    private final NodeNames names = new NodeNames();
    private final Set<String> usedLabels;
    private final Consumer<String> warnings;
    private final FaultList faults = new FaultList();
    private int arcCount;
    private int demandCount;
    private boolean warnedOfLimits;
    private boolean hasArcRows;

    NetworkSheetReader(Set<String> usedLabels, Consumer<String> warnings) {
        this.usedLabels = usedLabels.stream().map(Words::fold).collect(Collectors.toSet());
        this.warnings = warnings;
        prices = new PriceSheets(network, warnings);
    }

    Network readWorkbook(Path file) {
        try (WorkbookReader book = WorkbookReader.open(file, warnings)) {
            faults.passes(() -> book.sheet("nodes").ifPresent(this::readNodes));
            faults.passes(() -> book.sheet("rules").ifPresent(prices::readRules));
            faults.passes(() -> book.sheet("prices").ifPresent(prices::readPrices));
            List<Table> tables = readTables(() -> book.required("arcs", "links"), () -> book.required("demands"));
            // Only now is it known from which sheets formulas take their values.
            book.names().stream()
                    .filter(name -> !SHEETS.contains(Words.fold(name)) && !Meaning.isRemark(name))
                    .forEach(name -> faults.passes(() -> passOver(file, book, name)));
            return build(file, tables);
        }
    }

    private void passOver(Path file, WorkbookReader book, String name) {
        Optional<String> meant = Words.meant(name, SHEETS);
        if (meant.isEmpty() && book.feedsFormulas(name)) {
            return;
        }
        Optional<String> suggested = meant.map(known -> "the sheet \"" + known + "\"")
                .or(() -> Meaning.ofPart(name))
                .or(() -> book.read(name, ROWS_SEARCHED)
                        .rows()
                        .filter(PriceSheets::isHeader)
                        .findAny()
                        .map(row -> "prices or rules, by its columns"));
        if (suggested.isPresent()) {
            throw new InputException(
                    file,
                    "the sheet " + Words.quote(name) + " suggests " + suggested.get() + ", but only "
                            + String.join(", ", SHEETS)
                            + " are read. Rename it to one of these, or begin its name with \"notes\" to leave it out");
        }
        warnings.accept(file + ": the sheet " + Words.quote(name) + " is ignored");
    }

    private void readNodes(Table table) {
        Sheet sheet = Sheet.open(
                table, List.of(Column.NAME), List.of(Column.X, Column.Y, Column.THROUGH), heading -> false, warnings);
        sheet.forEachRow(() -> {
            Node node = Node.of(names.list(sheet.node(Column.NAME)))
                    .withThrough(sheet.isBlank(Column.THROUGH) || sheet.flag(Column.THROUGH));
            network.node(
                    sheet.isBlank(Column.X) && sheet.isBlank(Column.Y)
                            ? node
                            : node.at(sheet.number(Column.X), sheet.number(Column.Y)));
        });
    }

    Network read(Path file, Supplier<Table> ofArcs, Supplier<Table> ofDemands) {
        return build(file, readTables(ofArcs, ofDemands));
    }

    /** Reads both tables even if one has faults, and returns those that have none. */
    private List<Table> readTables(Supplier<Table> ofArcs, Supplier<Table> ofDemands) {
        List<Table> tables = new ArrayList<>();
        faults.passes(() -> tables.add(readArcs(ofArcs.get())));
        faults.passes(() -> tables.add(readDemands(ofDemands.get())));
        return tables;
    }

    private Network build(Path file, List<Table> tables) {
        faults.check(file);
        Table arcs = tables.get(0);
        Table demands = tables.get(1);
        Network built;
        try {
            built = network.build();
        } catch (IllegalArgumentException e) {
            throw new InputException(arcs.name(), String.valueOf(e.getMessage()));
        }
        names.checkDeadEnds(arcs.name(), built, warnings);
        if (built.leaderArcs().isEmpty()) {
            warnings.accept(arcs.name() + ": no arc is the leader's; mark those in a column \"owned\"");
        }
        if (built.demands().isEmpty()) {
            warnings.accept(demands.name() + ": there are no demands below the header");
        }

        return built;
    }

    /** Without the arcs' rows, no node can be called unknown. */
    private Table readDemands(Table table) {
        DemandSheet.read(table, hasArcRows ? names::known : TableCell::text, warnings, (demand, labels) -> {
            // The builder lacks the arcs of faulty rows.
            if (faults.isEmpty()) {
                network.demand(demand);
                network.demandLabels(demandCount++, labels);
            }
        });
        return table;
    }

    private boolean isUsedLabel(String heading) {
        return usedLabels.contains(Words.fold(heading));
    }

    private Table readArcs(Table table) {
        Sheet sheet = Sheet.open(
                table,
                ARC_COLUMNS.subList(0, REQUIRED),
                ARC_COLUMNS.subList(REQUIRED, ARC_COLUMNS.size()),
                heading -> prices.weighs(heading) || isUsedLabel(heading),
                warnings);
        sheet.forEachRow(
                () -> {
                    hasArcRows = true;
                    addArc(sheet, Column.FROM, Column.TO);
                    if (sheet.flag(Column.TWO_WAY)) {
                        addArc(sheet, Column.TO, Column.FROM);
                    }
                },
                // The ends of a faulty row are still nodes, so their demands are no further faults.
                () -> names.add(sheet.node(Column.FROM)),
                () -> names.add(sheet.node(Column.TO)),
                () -> sheet.flag(Column.OWNED),
                () -> sheet.flag(Column.TWO_WAY));
        if (arcCount == 0) {
            throw new InputException(table.name(), "there are no arcs below the header");
        }
        if (faults.isEmpty()) {
            prices.finish(table.name(), sheet.labelHeadings());
        }
        return table;
    }

    private void addArc(Sheet sheet, Column tail, Column head) {

        network.arc(new Arc(
                names.add(sheet.node(tail)),
                names.add(sheet.node(head)),
                sheet.number(Column.COST),
                sheet.limit(Column.CAPACITY),
                sheet.limit(Column.SHARED_CAPACITY),
                tariff(sheet),
                CongestionColumns.read(sheet)));
        int index = arcCount++;
        network.ownCost(index, sheet.isBlank(Column.OWN_COST) ? 0 : sheet.number(Column.OWN_COST));
        Map<String, String> labels = sheet.labels(this::isUsedLabel);
        prices.weigh(index, sheet, labels.keySet());
        labels.keySet().removeIf(prices::weighs);
        network.arcLabels(index, labels);
    }

    private Optional<TariffRange> tariff(Sheet sheet) {
        boolean limited = !sheet.isBlank(Column.TARIFF_MIN) || !sheet.isBlank(Column.TARIFF_MAX);
        if (sheet.has(Column.OWNED) ? sheet.flag(Column.OWNED) : limited) {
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
}
