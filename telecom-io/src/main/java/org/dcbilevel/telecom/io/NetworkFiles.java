package org.dcbilevel.telecom.io;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.CsvTable;
import org.dcbilevel.telecom.internal.io.Table;
import org.dcbilevel.telecom.internal.io.WorkbookWriter;
import org.slf4j.LoggerFactory;

/**
 * Reads and writes networks. Files may be in UTF-8, UTF-16 or Windows-1252, and gzipped. Every method throws an
 * {@link InputException} that names the file, the place and the cause.
 */
public final class NetworkFiles {
    private NetworkFiles() {}

    /** Reads the project's JSON, that of the public pricing benchmark, or an .xlsx workbook, and logs warnings. */
    public static Network read(Path file) {
        return read(file, Set.of(), NetworkFiles::log);
    }

    /**
     * Reads the same, and hands over the warnings.
     *
     * @param usedLabels the arcs' columns that a {@link PricePlan} will use. They may have any heading, even "toll", and
     *     their numbers are read with the sheet's decimal mark
     */
    public static Network read(Path file, Set<String> usedLabels, Consumer<String> warnings) {
        if (Table.isWorkbook(file)) {
            return new NetworkSheetReader(usedLabels, warnings).readWorkbook(file);
        }
        TextFile text = TextFile.read(file);
        if (!text.opening().startsWith("{")) {
            OtherFormat.refuse(text);
        }
        return NetworkJsonReader.read(text, warnings);
    }

    /** Reads a network from two spreadsheets, and logs warnings. */
    public static Network readCsv(Path arcs, Path demands) {
        return readCsv(arcs, demands, Set.of(), NetworkFiles::log);
    }

    /** Reads the same, with the labels and the warnings of {@link #read(Path, Set, Consumer)}. */
    public static Network readCsv(Path arcs, Path demands, Set<String> usedLabels, Consumer<String> warnings) {
        Optional<TextFile> text =
                Optional.of(arcs).filter(file -> !Table.isWorkbook(file)).map(TextFile::read);
        if (text.isEmpty() || text.get().opening().startsWith("{")) {
            throw new InputException(
                    arcs,
                    "this is " + (text.isEmpty() ? "a workbook" : "JSON")
                            + ", which holds its own demands; leave out the sheet of demands");
        }
        return new NetworkSheetReader(usedLabels, warnings)
                .read(arcs, () -> new CsvTable(text.get()), () -> Table.read(demands, "demands", warnings));
    }

    /** Replaces a file by a network's JSON, which reads back exactly, or by a workbook if the name ends in .xlsx. */
    public static void write(Network network, Path file) {
        if (!Table.isWorkbook(file)) {
            AtomicFiles.write(file, out -> write(network, out));
            return;
        }
        try {
            WorkbookWriter.write(file, new NetworkTables(network).all());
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
