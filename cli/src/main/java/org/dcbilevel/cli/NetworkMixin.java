package org.dcbilevel.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.dcbilevel.telecom.Network;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The second file of a network that is given as two spreadsheets. */
final class NetworkMixin {
    @Option(names = "--demands", paramLabel = "DEMANDS.csv", description = "The demands, when FILE is a CSV of arcs.")
    private @Nullable Path demands;

    Network read(Path file, PricePlanMixin plan) {
        return plan.read(file, Optional.ofNullable(demands));
    }
}
