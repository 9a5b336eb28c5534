package org.dcbilevel.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.cli.batch.KnownValues;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The best known values that runs are compared with. */
final class KnownMixin {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--known",
            paramLabel = "TABLE",
            description = "A CSV or TSV of instance names and their best known values.")
    private @Nullable Path known;

    @Option(
            names = "--known-column",
            paramLabel = "NAME",
            description = "The column of those values (default: the second).")
    private @Nullable String column;

    List<Path> files() {
        return Stream.ofNullable(known).toList();
    }

    /** Returns the values by instance, which are none without the option. */
    Map<String, Double> values() {
        if (known == null && column != null) {
            throw new ParameterException(spec.commandLine(), "--known-column needs --known");
        }
        return known == null ? Map.of() : KnownValues.read(known, Optional.ofNullable(column));
    }
}
