package org.dcbilevel.telecom.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.CsvTable;
import org.dcbilevel.telecom.internal.io.Table;
import org.dcbilevel.telecom.internal.io.WorkbookReader;
import org.jspecify.annotations.Nullable;

/** Reads tariffs. Every method throws an {@link InputException} that names the file, place and cause. */
public final class TariffFiles {
    /**
     * Saved tariffs on the network as it is now.
     *
     * @param tariffs one for each leader arc
     * @param newArcs the indices of the arcs that the file does not know, and that got the default
     * @param notes what was matched, added and left out, in words; none if the file fits the network
     */
    public record Match(List<Double> tariffs, List<Integer> newArcs, List<String> notes) {
        /** Copies the lists. */
        public Match {
            tariffs = List.copyOf(tariffs);
            newArcs = List.copyOf(newArcs);
            notes = List.copyOf(notes);
        }
    }

    static final String NO_SAFE = "there are no safe tariffs here; solve gives them unless an error is stated";

    private TariffFiles() {}

    /**
     * Reads a result file, a JSON array or a CSV, where the content tells which, or the sheet "tariffs" of a workbook.
     * A price that was edited in a result's workbook changes the tariffs that charge it.
     *
     * @return one tariff for each leader arc, which may lie outside the arc's range
     */
    public static List<Double> read(Path file, Network network) {
        return read(
                        file,
                        network,
                        false,
                        NetworkFiles::log,
                        matcher -> new Match(matcher.exactly(), List.of(), List.of()))
                .tariffs();
    }

    /**
     * Reads tariffs that may have been saved before the network was edited. Where the file gives the ends of its arcs, as
     * a result does, or the names of their links, they are matched by those. Tariffs of arcs that are gone are left out.
     *
     * @param newTariff what an arc gets that the file does not know, unless the prices of the others make its tariff; by
     *     default its minimum
     */
    public static Match match(Path file, Network network, OptionalDouble newTariff, Consumer<String> warnings) {
        newTariff.ifPresent(TariffFiles::checked);
        return read(file, network, false, warnings, matcher -> matcher.leniently(newTariff));
    }

    /** The same for the safe tariffs of a result, or of a column "safe_tariff". */
    public static Match matchSafe(Path file, Network network, OptionalDouble newTariff, Consumer<String> warnings) {
        newTariff.ifPresent(TariffFiles::checked);
        return read(file, network, true, warnings, matcher -> matcher.leniently(newTariff));
    }

    private static Match read(
            Path file,
            Network network,
            boolean safe,
            Consumer<String> warnings,
            Function<TariffMatcher, Match> matching) {
        Function<List<SavedTariff>, Match> match =
                saved -> matching.apply(new TariffMatcher(file, network, saved, warnings));
        if (!Table.isWorkbook(file)) {
            TextFile text = TextFile.read(file);
            return match.apply(
                    text.opening().matches("(?s)[{\\[].*")
                            ? JsonInput.read(text, warnings, json -> readJson(json, safe))
                            : TariffSheetReader.read(new CsvTable(text), network, safe, warnings));
        }
        try (WorkbookReader book = WorkbookReader.open(file, warnings)) {
            Table sheet = book.required("tariffs");
            Match found = match.apply(TariffSheetReader.read(sheet, network, safe, warnings));
            return new Match(
                    new ResultEdits(book, sheet, network, safe, warnings).apply(found.tariffs()),
                    found.newArcs(),
                    found.notes());
        }
    }

    private static List<SavedTariff> readJson(JsonInput json, boolean safe) throws IOException {
        if (json.isList() && safe) {
            throw new IllegalArgumentException(NO_SAFE);
        }
        if (json.isList()) {
            return onArcs(readList(json), List.of());
        }
        List<Double> tariffs = null;
        List<Double> safeTariffs = null;
        List<JsonInput.Entry<SavedTariff>> arcs = List.of();
        for (String key = json.nextKey(); key != null; key = json.nextKey()) {
            switch (key) {
                case "formatVersion" -> json.checkFormatVersion(JsonInput.FORMAT_VERSION);
                case "tariffs" -> tariffs = readList(json);
                case "safe" -> safeTariffs = readSafe(json);
                case "leaderArcs" -> arcs = json.entries("leaderArc", Network.MAX_ARCS, TariffFiles::leaderArc);
                default -> json.skip();
            }
        }
        if (safe) {
            return onArcs(
                    Optional.ofNullable(safeTariffs).orElseThrow(() -> new IllegalArgumentException(NO_SAFE)), arcs);
        }
        if (tariffs == null) {
            throw new IllegalArgumentException("the key \"tariffs\" is missing");
        }
        return onArcs(tariffs, arcs);
    }

    private static @Nullable List<Double> readSafe(JsonInput json) throws IOException {
        if (!json.isObject()) {
            json.skip();
            return null;
        }
        List<Double> tariffs = null;
        for (String key = json.nextKey(); key != null; key = json.nextKey()) {
            if (key.equals("tariffs")) {
                tariffs = readList(json);
            } else {
                json.skip();
            }
        }
        return tariffs;
    }

    private static SavedTariff leaderArc(JsonValue arc) {
        JsonValue labels = arc.get("labels");
        String name = labels.isMissing() || labels.get(Network.NAME).isMissing()
                ? ""
                : labels.get(Network.NAME).text();
        return new SavedTariff(
                "",
                OptionalInt.of(arc.get("arc").whole(1, Network.MAX_ARCS) - 1),
                List.of(arc.get("from").name(), arc.get("to").name()),
                name,
                0);
    }

    /** The values are those of "tariffs", which a script may have changed; "leaderArcs" only says whose they are. */
    private static List<SavedTariff> onArcs(List<Double> tariffs, List<JsonInput.Entry<SavedTariff>> arcs) {
        SavedTariff unknown = new SavedTariff("", OptionalInt.empty(), List.of(), "", 0);
        return IntStream.range(0, tariffs.size())
                .mapToObj(i -> {
                    SavedTariff arc =
                            arcs.size() == tariffs.size() ? arcs.get(i).value() : unknown;
                    return new SavedTariff("tariff " + (i + 1), arc.arc(), arc.ends(), arc.name(), tariffs.get(i));
                })
                .toList();
    }

    private static List<Double> readList(JsonInput json) throws IOException {
        return json.entries("tariff", Network.MAX_ARCS, item -> checked(item.number())).stream()
                .map(JsonInput.Entry::value)
                .toList();
    }

    static double checked(double tariff) {
        if (tariff < 0 || tariff > Network.MAX_QUANTITY) {
            throw new IllegalArgumentException("a tariff must be from 0 to " + Network.MAX_QUANTITY + ": " + tariff);
        }
        return tariff + 0.0; // Turns -0.0 into 0.0.
    }
}
