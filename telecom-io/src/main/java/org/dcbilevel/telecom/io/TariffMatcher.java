package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.internal.io.CellNames;
import org.dcbilevel.telecom.internal.model.PriceFit;

/** Finds the arc of each saved tariff in a network that may have been edited since. */
final class TariffMatcher {
    private static final int MOST_LISTED = 5;
    private static final int MOST_COMPARED = 1_000_000;
    private static final String FEWER_ARCS = "fewer of the leader's arcs link these nodes";

    private final Path file;
    private final Network network;
    private final Consumer<String> warnings;
    /** The leader's arcs between two nodes, which is an empty list where only competitors link them. */
    private final Map<List<String>, List<Integer>> arcsByEnds = new HashMap<>();
    /** The same by exact names, which win over those that only look alike in a cell. */
    private final Map<List<String>, List<Integer>> arcsByExactEnds = new HashMap<>();

    private final Map<Integer, Double> tariffByArc = new HashMap<>();
    private final List<Mismatch> dropped = new ArrayList<>();
    private final List<Mismatch> moved = new ArrayList<>();
    private final List<Mismatch> renamed = new ArrayList<>();
    private final Map<List<String>, String> blankRows = new HashMap<>();
    private final List<SavedTariff> unmatched = new ArrayList<>();
    private final Map<String, List<Integer>> arcsByName;
    private boolean survivesEdits;
    private int matchedByName;
    private boolean warnedOfOrder;

    private record Mismatch(String place, String cause) {}

    TariffMatcher(Path file, Network network, List<SavedTariff> rows, Consumer<String> warnings) {
        List<SavedTariff> saved =
                rows.stream().filter(row -> !Double.isNaN(row.value())).toList();
        rows.stream()
                .filter(row -> Double.isNaN(row.value()))
                .forEach(row -> blankRows.put(key(row.ends()), row.place()));
        this.file = file;
        this.network = network;
        this.warnings = warnings;
        arcsByName = network.leaderArcs().stream().collect(Collectors.groupingBy(arc -> nameOf(network, arc)));
        arcsByName.remove("");
        if (saved.stream().allMatch(SavedTariff::isAnonymous)) {
            survivesEdits = namesLinks(saved, network);
            if (survivesEdits) {
                matchByNames(saved);
            } else {
                matchInOrder(saved);
            }
        } else if (saved.get(0).ends().isEmpty()) {
            saved.forEach(this::matchByNumber);
        } else {
            survivesEdits = true;
            matchByEnds(saved);
        }
    }

    /** Returns whether every row has a name, and some of those are links of the leader's. */
    static boolean namesLinks(List<SavedTariff> saved, Network network) {
        Set<String> names = saved.stream().map(row -> CellNames.key(row.name())).collect(Collectors.toSet());
        return !names.contains("")
                && network.leaderArcs().stream().anyMatch(arc -> names.contains(nameOf(network, arc)));
    }

    private static String nameOf(Network network, int arc) {
        return CellNames.key(network.arcLabels(arc).getOrDefault(Network.NAME, ""));
    }

    private List<Integer> arcsNamed(SavedTariff row) {
        return arcsByName.getOrDefault(CellNames.key(row.name()), List.of());
    }

    /** Returns the tariffs, and refuses a file that was not written for the network as it is. */
    List<Double> exactly() {
        for (Mismatch mismatch :
                Stream.of(dropped, renamed, moved).flatMap(List::stream).toList()) {
            throw new InputException(file, mismatch.place(), mismatch.cause());
        }
        for (int arc : newArcs()) {
            throw new InputException(file, "no row gives the tariff of " + describe(arc));
        }
        return network.leaderArcs().stream().map(tariffByArc::get).toList();
    }

    /** Returns the tariffs with a default on new arcs. Without ends or names, or without any match, nothing tells an edit from a wrong file. */
    TariffFiles.Match leniently(OptionalDouble newTariff) {
        List<Integer> newArcs = newArcs();
        if (!survivesEdits
                || tariffByArc.isEmpty()
                || Stream.of(newArcs, dropped, renamed, moved).allMatch(List::isEmpty)) {
            return new TariffFiles.Match(exactly(), List.of(), List.of());
        }
        refuseSlips(newArcs);
        for (int index : newTariff.isEmpty() ? newArcs : List.<Integer>of()) {
            Arc arc = network.arcs().get(index);
            String place = blankRows.get(key(List.of(arc.from(), arc.to())));
            if (place != null) {
                throw new InputException(file, place, "the tariff of " + describe(index) + " is empty");
            }
        }
        List<String> notes = new ArrayList<>();
        notes.add(tariffByArc.size() + " of " + network.leaderArcs().size() + " tariffs were matched by their "
                + (matchedByName == 0 ? "ends" : matchedByName == tariffByArc.size() ? "names" : "ends or names")
                + (moved.isEmpty() ? "" : ", " + moved.size() + " of them under another arc number"));
        List<Double> made = PriceFit.completed(
                network,
                network.leaderArcs().stream()
                        .map(arc -> tariffByArc.getOrDefault(arc, Double.NaN))
                        .toList());
        Map<Boolean, List<Integer>> byPrices = newArcs.stream()
                .collect(Collectors.partitioningBy(
                        arc -> !made.get(position(arc)).isNaN()));
        List<Integer> priced = byPrices.getOrDefault(true, List.of());
        List<Integer> unpriced = byPrices.getOrDefault(false, List.of());
        if (!priced.isEmpty()) {
            notes.add("the prices of the others make the tariff of "
                    + some(priced.stream().map(this::describe).toList()));
        }
        if (!unpriced.isEmpty()) {
            notes.add("no tariff is given for "
                    + some(unpriced.stream().map(this::describe).toList()) + ", so "
                    + (unpriced.size() == 1 ? "it gets " : "each gets ")
                    + (newTariff.isPresent()
                            ? Numbers.format(newTariff.getAsDouble()) + ", or the nearest that its range allows"
                            : "its lowest allowed tariff"));
        }
        if (!dropped.isEmpty()) {
            notes.add("left out: "
                    + some(dropped.stream()
                            .map(row -> row.place() + " (" + row.cause() + ")")
                            .toList()));
        }
        List<Double> tariffs = network.leaderArcs().stream()
                .map(arc -> tariffByArc.getOrDefault(
                        arc,
                        withinRange(
                                arc, made.get(position(arc)).isNaN() ? newTariff.orElse(0) : made.get(position(arc)))))
                .toList();
        return new TariffFiles.Match(tariffs, newArcs, notes);
    }

    private int position(int arc) {
        return Collections.binarySearch(network.leaderArcs(), arc);
    }

    private double withinRange(int arc, double tariff) {
        TariffRange range = network.arcs().get(arc).tariff().orElseThrow();
        return Math.max(range.min(), Math.min(range.max(), tariff));
    }

    private List<Integer> newArcs() {
        return network.leaderArcs().stream()
                .filter(arc -> !tariffByArc.containsKey(arc))
                .toList();
    }

    private void matchInOrder(List<SavedTariff> saved) {
        List<Integer> arcs = network.leaderArcs();
        if (saved.size() != arcs.size()) {
            throw new InputException(
                    file,
                    "there are " + saved.size() + " tariffs, but the network has " + arcs.size() + " leader arcs");
        }
        for (int i = 0; i < arcs.size(); i++) {
            assign(saved.get(i), arcs.get(i));
        }
    }

    /** One row stands for all arcs of its name, such as both directions. Several rows take them in order. */
    private void matchByNames(List<SavedTariff> saved) {
        Map<List<Integer>, List<SavedTariff>> rowsByArcs =
                saved.stream().collect(Collectors.groupingBy(this::arcsNamed, LinkedHashMap::new, Collectors.toList()));
        rowsByArcs.forEach((arcs, rows) -> {
            if (arcs.isEmpty()) {
                unmatched.addAll(rows);
                rows.forEach(row -> dropped.add(
                        new Mismatch(row.place(), "the leader has no link called " + Words.quote(row.name()))));
            } else if (rows.size() == 1) {
                arcs.forEach(arc -> assign(rows.get(0), arc));
            } else {
                matchParallel(arcs, rows);
            }
        });
        matchedByName = tariffByArc.size();
    }

    private void matchByNumber(SavedTariff row) {
        int arc = row.arc().orElseThrow();
        if (network.arcs().get(arc).tariff().isPresent()) {
            assign(row, arc);
        } else {
            dropFromCompetitor(row);
        }
    }

    private void matchByEnds(List<SavedTariff> saved) {
        for (int index = 0; index < network.arcs().size(); index++) {
            Arc arc = network.arcs().get(index);
            List<Integer> own = arc.tariff().isPresent() ? List.of(index) : List.of();
            List<String> ends = List.of(arc.from(), arc.to());
            arcsByEnds.computeIfAbsent(key(ends), any -> new ArrayList<>(1)).addAll(own);
            arcsByExactEnds.computeIfAbsent(ends, any -> new ArrayList<>(1)).addAll(own);
        }
        Map<List<Integer>, List<SavedTariff>> rowsByArcs = new LinkedHashMap<>();
        List<SavedTariff> strays = new ArrayList<>();
        for (SavedTariff row : saved) {
            List<Integer> arcs = arcsByExactEnds.getOrDefault(row.ends(), arcsByEnds.get(key(row.ends())));
            if (arcs == null) {
                strays.add(row);
            } else if (arcs.isEmpty()) {
                dropFromCompetitor(row);
            } else {
                rowsByArcs.computeIfAbsent(arcs, any -> new ArrayList<>(1)).add(row);
            }
        }
        rowsByArcs.forEach(this::matchNamesFirst);
        strays.forEach(this::matchRenamed);
    }

    /** Names tell parallel links apart, in whatever order they now stand. */
    private void matchNamesFirst(List<Integer> arcs, List<SavedTariff> rows) {
        List<Integer> arcsLeft = new ArrayList<>(arcs);
        List<SavedTariff> rowsLeft = new ArrayList<>();
        Map<String, Long> counts =
                rows.stream().collect(Collectors.groupingBy(SavedTariff::name, Collectors.counting()));
        for (SavedTariff row : rows) {
            List<Integer> named =
                    arcsNamed(row).stream().filter(arcsLeft::contains).toList();
            if (named.size() == 1 && counts.getOrDefault(row.name(), 0L) == 1) {
                assign(row, named.get(0));
                arcsLeft.remove(named.get(0));
            } else {
                rowsLeft.add(row);
            }
        }
        if (arcsLeft.isEmpty()) {
            rowsLeft.forEach(row -> dropped.add(new Mismatch(row.place(), FEWER_ARCS)));
        } else if (!rowsLeft.isEmpty()) {
            matchParallel(arcsLeft, rowsLeft);
        }
    }

    /** A link whose end was renamed or moved is known by its name, and its direction by the other end. */
    private void matchRenamed(SavedTariff row) {
        List<String> ends = key(row.ends());
        List<Integer> named = arcsNamed(row).stream()
                .filter(arc -> !tariffByArc.containsKey(arc))
                .filter(arc -> arcsNamed(row).size() == 1
                        || CellNames.key(network.arcs().get(arc).from()).equals(ends.get(0))
                        || CellNames.key(network.arcs().get(arc).to()).equals(ends.get(1)))
                .toList();
        Mismatch mismatch = new Mismatch(
                row.place(), "no arc leads from " + Words.quote(ends.get(0)) + " to " + Words.quote(ends.get(1)));
        if (named.size() == 1) {
            assign(row, named.get(0));
            matchedByName++;
            renamed.add(mismatch);
        } else {
            dropped.add(mismatch);
            unmatched.add(row);
        }
    }

    /** A row that fits nothing, beside an arc without a row that has nearly its ends or name, is a slip and no edit. */
    private void refuseSlips(List<Integer> newArcs) {
        for (SavedTariff row : unmatched.subList(0, Math.min(unmatched.size(), MOST_COMPARED / (newArcs.size() + 1)))) {
            for (int index : newArcs) {
                Arc arc = network.arcs().get(index);
                List<String> ends = row.ends();
                if (ends.isEmpty()
                        ? NodeNames.isNear(row.name(), nameOf(network, index))
                        : (NodeNames.isNear(ends.get(0), arc.from()) && NodeNames.isNear(ends.get(1), arc.to()))
                                || ends.equals(List.of(arc.to(), arc.from()))) {
                    throw new InputException(
                            file,
                            row.place(),
                            "this fits no arc of the leader's; did you mean " + describe(index)
                                    + ", which has no tariff?");
                }
            }
        }
    }

    /** An inserted row shifts the numbers of parallel arcs and keeps their order, so numbers count only if all agree. */
    private void matchParallel(List<Integer> arcs, List<SavedTariff> rows) {
        boolean numbered = rows.stream().allMatch(row -> row.arc().isPresent());
        if (numbered && rows.stream().allMatch(this::hasEndsOfItsNumber)) {
            long own = rows.stream()
                    .filter(row -> arcs.contains(row.arc().getAsInt()))
                    .count();
            if (own == Math.min(arcs.size(), rows.size())) {
                if (arcs.size() > rows.size()) {
                    warnOfOrder(rows.get(0), "by their numbers, which an edit may have shifted");
                }
                rows.forEach(this::matchByNumber);
                return;
            }
        }
        if (arcs.size() > rows.size()) {
            throw new InputException(
                    file,
                    rows.get(0).place(),
                    "the leader has " + arcs.size()
                            + " such arcs, and nothing tells which is meant; give each a row, or a name");
        }
        if (numbered) {
            rows.sort(Comparator.comparingInt(row -> row.arc().getAsInt()));
        }
        if (arcs.size() > 1 || (numbered && rows.size() > 1)) {
            warnOfOrder(rows.get(0), "in the network's order");
        }
        for (int i = 0; i < rows.size(); i++) {
            SavedTariff row = rows.get(i);
            if (i >= arcs.size()
                    && numbered
                    && !row.arc().equals(rows.get(i - 1).arc())) {
                dropped.add(new Mismatch(row.place(), FEWER_ARCS));
            } else {
                // A row too many lands on the last arc again, and is refused there.
                assign(row, arcs.get(Math.min(i, arcs.size() - 1)));
            }
        }
    }

    private void warnOfOrder(SavedTariff row, String how) {
        if (!warnedOfOrder) {
            warnedOfOrder = true;
            warnings.accept(file + ": " + row.place() + ": parallel arcs take their rows " + how);
        }
    }

    private boolean hasEndsOfItsNumber(SavedTariff row) {
        int index = row.arc().orElseThrow();
        if (index >= network.arcs().size()) {
            return false;
        }
        Arc arc = network.arcs().get(index);
        return key(List.of(arc.from(), arc.to())).equals(key(row.ends()));
    }

    private void assign(SavedTariff row, int arc) {
        if (tariffByArc.put(arc, row.value()) != null) {
            throw new InputException(file, row.place(), describe(arc) + " already has a tariff");
        }
        int before = row.arc().orElse(arc);
        if (before != arc) {
            moved.add(new Mismatch(row.place(), "from and to are not those of arc " + (before + 1)));
        }
    }

    private void dropFromCompetitor(SavedTariff row) {
        if (row.value() > 0) {
            unmatched.add(row);
            dropped.add(new Mismatch(row.place(), "this arc is not the leader's, so it can have no tariff"));
        }
    }

    private static List<String> key(List<String> ends) {
        return ends.stream().map(CellNames::key).toList();
    }

    private static String some(List<String> items) {
        return items.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                + (items.size() > MOST_LISTED ? " and " + (items.size() - MOST_LISTED) + " more" : "");
    }

    private String describe(int index) {
        Arc arc = network.arcs().get(index);
        return "arc " + (index + 1) + " (" + Words.quote(arc.from()) + " -> " + Words.quote(arc.to()) + ")";
    }
}
