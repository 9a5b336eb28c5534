package org.dcbilevel.telecom.io;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.Workbook;
import org.slf4j.LoggerFactory;

/**
 * Reads and writes networks. Files may be in UTF-8, UTF-16 or Windows-1252, and gzipped. Every method throws an
 * {@link InputException} that names the file, the place and the cause.
 */
public final class NetworkFiles {
    private NetworkFiles() {}

    /** Reads the project's JSON, that of the public pricing benchmark, or an .xlsx workbook, and logs warnings. */
    public static Network read(Path file) {
        return read(file, NetworkFiles::log);
    }

    /** Reads the same, and hands over a warning for each key that it ignores and for a name that looks misspelt. */
    public static Network read(Path file, Consumer<String> warnings) {
        if (Workbook.is(file)) {
            return NetworkCsvReader.read(file, warnings);
        }
        TextFile text = TextFile.read(file);
        if (!text.opening().startsWith("{")) {
            refuseOtherFormats(file);
        }
        Network network = NetworkJsonReader.read(text, warnings);
        Magnitudes.warn(file, network, warnings);
        return network;
    }

    private static void refuseOtherFormats(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (name.matches("(?s).*\\.[ct]sv(\\.gz)?")) {
            throw new InputException(file, "a sheet of arcs needs a sheet of demands beside it (--demands)");
        }
        if (name.matches("(?s).*\\.(graphml|gml|xml|tntp)(\\.gz)?")) {
            throw new InputException(file, "this is a topology; turn it into a network with import");
        }
    }

    /** Reads a network from two spreadsheets, and logs warnings. */
    public static Network readCsv(Path arcs, Path demands) {
        return readCsv(arcs, demands, NetworkFiles::log);
    }

    /** Reads a network from two spreadsheets, and hands over a warning for each thing that it ignores. */
    public static Network readCsv(Path arcs, Path demands, Consumer<String> warnings) {
        return NetworkCsvReader.read(arcs, demands, warnings);
    }

    /** Replaces a file by a network's JSON, which reads back exactly, or by a workbook if the name ends in .xlsx. */
    public static void write(Network network, Path file) {
        if (!Workbook.is(file)) {
            AtomicFiles.write(file, out -> write(network, out));
            return;
        }
        try {
            Workbook.write(file, new NetworkTables(network).all());
        } catch (IllegalArgumentException e) {
            throw new InputException(file, String.valueOf(e.getMessage()));
        }
    }

    /** Writes a network's JSON, leaving the writer open. */
    public static void write(Network network, Writer out) throws IOException {
        new NetworkJsonWriter(network).writeTo(out);
    }

    // The logger is fetched late because starting it takes longer than reading most files.
    static void log(String warning) {
        LoggerFactory.getLogger(NetworkFiles.class).warn("{}", warning);
    }
}
