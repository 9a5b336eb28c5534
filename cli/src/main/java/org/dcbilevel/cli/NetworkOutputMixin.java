package org.dcbilevel.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a new network goes: into a file, with a summary on standard output, or else to standard output itself. */
final class NetworkOutputMixin {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "NET.json",
            description = "Save the network here (default: standard output).")
    @OutputFiles.Output
    private @Nullable Path file;

    @Option(names = "--json", description = "With --output, print the summary as JSON.")
    private boolean json;

    /** Writes a network, and says where it came from: as {@code origin} in JSON, and as {@code notes} to people. */
    void publish(Network network, JsonObject origin, List<String> notes) {
        PrintWriter out = spec.commandLine().getOut();
        try {
            if (file == null) {
                print(notes, spec.commandLine().getErr());
                NetworkFiles.write(network, out);
            } else {
                NetworkFiles.write(network, file);
                if (json) {
                    Main.withWarnings(spec, summary(network).put("origin", origin))
                            .writeTo(out);
                } else {
                    print(notes, out);
                    out.println("Wrote " + file + ": " + sizes(network) + ".");
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out.flush();
    }

    private JsonObject summary(Network network) {
        return new JsonObject()
                .put("formatVersion", JsonObject.FORMAT_VERSION)
                .put("output", file)
                .put("nodes", network.nodes().size())
                .put("arcs", network.arcs().size())
                .put("leaderArcs", network.leaderArcs().size())
                .put("demands", network.demands().size());
    }

    private static String sizes(Network network) {
        return Text.count(network.nodes().size(), "node") + ", "
                + Text.count(network.arcs().size(), "arc") + " ("
                + network.leaderArcs().size() + " the leader's), "
                + Text.count(network.demands().size(), "demand");
    }

    private static void print(List<String> notes, PrintWriter out) {
        notes.forEach(note -> out.println(Text.printable(note)));
    }
}
