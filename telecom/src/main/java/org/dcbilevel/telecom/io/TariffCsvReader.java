package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.CellNames;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.Sheet;

/** Reads tariffs from a sheet whose rows name their arcs by number, by their ends, or only by their order. */
final class TariffCsvReader {
    private final Network network;
    private final Sheet sheet;
    private final Map<List<String>, List<Integer>> arcsByEnds = new HashMap<>();
    /** The same by exact names, which win over those that only look alike in a cell. */
    private final Map<List<String>, List<Integer>> arcsByNames = new HashMap<>();

    private final Map<Integer, Integer> rowsByFirstArc = new HashMap<>();
    private final Map<Integer, Double> tariffByArc = new HashMap<>();
    private boolean warnedOfOrder;

    private TariffCsvReader(Network network, Sheet sheet) {
        this.network = network;
        this.sheet = sheet;
    }

    static List<Double> read(TextFile text, Network network, Consumer<String> warnings) {
        boolean bare = text.opening().lines().findFirst().orElse("").strip().matches("[\\d.,][-+\\d.,eE]*+");
        Sheet sheet = bare
                ? Sheet.ofColumn(text, Column.TARIFF, warnings)
                : Sheet.open(text, List.of(Column.TARIFF), List.of(Column.ARC, Column.FROM, Column.TO), warnings);
        TariffCsvReader reader = new TariffCsvReader(network, sheet);
        if (sheet.has(Column.FROM) != sheet.has(Column.TO)) {
            throw new InputException(text.path(), "the header needs both \"from\" and \"to\", or neither");
        }
        return sheet.has(Column.ARC) || sheet.has(Column.FROM) ? reader.readByArc(text.path()) : reader.readInOrder();
    }

    private List<Double> readInOrder() {
        // One of them may have been meant to say which arc a row is for.
        sheet.warnOfIgnoredColumns();
        List<Double> tariffs = new ArrayList<>();
        sheet.forEachRow(() -> tariffs.add(TariffFiles.checked(sheet.number(Column.TARIFF))));
        return tariffs;
    }

    private List<Double> readByArc(Path file) {
        for (int index = 0; index < network.arcs().size(); index++) {
            Arc arc = network.arcs().get(index);
            List<Integer> own = arc.tariff().isPresent() ? List.of(index) : List.of();
            arcsByEnds
                    .computeIfAbsent(endsOf(index), ends -> new ArrayList<>(1))
                    .addAll(own);
            arcsByNames
                    .computeIfAbsent(List.of(arc.from(), arc.to()), ends -> new ArrayList<>(1))
                    .addAll(own);
        }
        sheet.forEachRow(this::readRow);
        List<Double> tariffs = new ArrayList<>();
        for (int arc : network.leaderArcs()) {
            Double tariff = tariffByArc.get(arc);
            if (tariff == null) {
                throw new InputException(file, "no row gives the tariff of " + describe(arc));
            }
            tariffs.add(tariff);
        }
        return tariffs;
    }

    private void readRow() {
        if (sheet.isBlank(Column.TARIFF)) {
            return;
        }
        double tariff = TariffFiles.checked(sheet.number(Column.TARIFF));
        OptionalInt arc = sheet.has(Column.ARC) ? leaderArcByNumber() : leaderArcByEnds();
        if (arc.isEmpty() && tariff > 0) {
            throw new IllegalArgumentException("this arc is not the leader's, so it can have no tariff");
        }
        if (arc.isPresent() && tariffByArc.put(arc.getAsInt(), tariff) != null) {
            throw new IllegalArgumentException(describe(arc.getAsInt()) + " already has a tariff");
        }
    }

    private OptionalInt leaderArcByNumber() {
        double number = Numbers.parse(sheet.required(Column.ARC)).orElse(0);
        if (!Numbers.isWhole(number) || number < 1 || number > network.arcs().size()) {
            throw new IllegalArgumentException("arc must be a whole number from 1 to "
                    + network.arcs().size() + ", not " + Words.quote(sheet.text(Column.ARC)));
        }
        int arc = (int) number - 1;
        if (sheet.has(Column.FROM) && !endsOf(arc).equals(endsInRow())) {
            throw new IllegalArgumentException("from and to are not those of " + describe(arc));
        }
        return network.arcs().get(arc).tariff().isPresent() ? OptionalInt.of(arc) : OptionalInt.empty();
    }

    private OptionalInt leaderArcByEnds() {
        List<String> ends = endsInRow();
        List<String> written = List.of(sheet.text(Column.FROM), sheet.text(Column.TO));
        List<Integer> arcs = arcsByNames.getOrDefault(written, arcsByEnds.get(ends));
        if (arcs == null) {
            throw new IllegalArgumentException(
                    "no arc leads from " + Words.quote(ends.get(0)) + " to " + Words.quote(ends.get(1)));
        }
        if (arcs.isEmpty()) {
            return OptionalInt.empty();
        }
        if (arcs.size() > 1 && !warnedOfOrder) {
            warnedOfOrder = true;
            sheet.warn("parallel arcs take their rows in the network's order; a column \"arc\" would tell them apart");
        }
        // A row too many lands on the last arc again, and is refused there.
        return OptionalInt.of(arcs.get(Math.min(rowsByFirstArc.merge(arcs.get(0), 1, Integer::sum), arcs.size()) - 1));
    }

    private List<String> endsInRow() {
        return List.of(CellNames.key(sheet.required(Column.FROM)), CellNames.key(sheet.required(Column.TO)));
    }

    private List<String> endsOf(int index) {
        Arc arc = network.arcs().get(index);
        return List.of(CellNames.key(arc.from()), CellNames.key(arc.to()));
    }

    private String describe(int index) {
        Arc arc = network.arcs().get(index);
        return "arc " + (index + 1) + " (" + Words.quote(arc.from()) + " -> " + Words.quote(arc.to()) + ")";
    }
}
