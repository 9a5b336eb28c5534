package org.dcbilevel.cli;

import java.nio.file.Path;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The second file of a network that is given as two spreadsheets. */
final class NetworkMixin {
    @Option(names = "--demands", paramLabel = "DEMANDS.csv", description = "The demands, when FILE is a CSV of arcs.")
    private @Nullable Path demands;

    Network read(Path file) {
        return demands == null ? NetworkFiles.read(file) : NetworkFiles.readCsv(file, demands);
    }
}
