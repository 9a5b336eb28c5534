package org.dcbilevel.telecom.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.telecom.Network;

/** Reads tariffs. Every method throws an {@link InputException} that names the file, place and cause. */
public final class TariffFiles {
    private TariffFiles() {}

    /**
     * Reads a result file, a JSON array or a spreadsheet; the content tells which.
     *
     * @return one tariff for each leader arc, which may lie outside the arc's range
     */
    public static List<Double> read(Path file, Network network) {
        return read(file, network, NetworkFiles::log);
    }

    /** Reads tariffs like {@link #read(Path, Network)}, and hands over the warnings instead of logging them. */
    public static List<Double> read(Path file, Network network, Consumer<String> warnings) {
        TextFile text = TextFile.read(file);
        List<Double> tariffs = text.opening().startsWith("{") || text.opening().startsWith("[")
                ? JsonInput.read(text, warnings, TariffFiles::readJson)
                : TariffCsvReader.read(text, network, warnings);
        int expected = network.leaderArcs().size();
        if (tariffs.size() != expected) {
            throw new InputException(
                    file, "there are " + tariffs.size() + " tariffs, but the network has " + expected + " leader arcs");
        }
        return List.copyOf(tariffs);
    }

    private static List<Double> readJson(JsonInput json) throws IOException {
        if (json.isList()) {
            return readList(json);
        }
        List<Double> tariffs = null;
        for (String key = json.nextKey(); key != null; key = json.nextKey()) {
            switch (key) {
                case "formatVersion" -> json.checkFormatVersion();
                case "tariffs" -> tariffs = readList(json);
                default -> json.skip();
            }
        }
        if (tariffs == null) {
            throw new IllegalArgumentException("the key \"tariffs\" is missing");
        }
        return tariffs;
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
