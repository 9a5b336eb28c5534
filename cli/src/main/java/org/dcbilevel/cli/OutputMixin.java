package org.dcbilevel.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a result goes: a summary or JSON on standard output, and JSON in a file. */
final class OutputMixin {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--json", description = "Print the result as JSON instead of a summary.")
    private boolean json;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT.json",
            description = "Save the result as JSON.")
    @OutputFiles.Output
    private @Nullable Path file;

    /** Saves and prints a result. If it cannot be saved it is printed as JSON, so that it is not lost. */
    void publish(JsonObject result, Consumer<PrintWriter> summary) {
        Main.withWarnings(spec, result);
        try {
            if (file != null) {
                AtomicFiles.write(file, result::writeTo);
            }
        } catch (InputException e) {
            result.print(spec.commandLine().getOut());
            spec.commandLine().getErr().println("dcbilevel: the result was not saved, so it is on standard output");
            throw e;
        }
        if (json) {
            result.print(spec.commandLine().getOut());
        } else {
            summary.accept(spec.commandLine().getOut());
        }
        spec.commandLine().getOut().flush();
    }
}
