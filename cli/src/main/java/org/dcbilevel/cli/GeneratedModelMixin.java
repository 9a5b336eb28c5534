package org.dcbilevel.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.ModelGenerator;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options and the report that the commands share which generate a bilevel problem. */
final class GeneratedModelMixin {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of all random choices (default: 1).")
    private long seed = 1;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "MODEL.mps",
            description = "The MPS file, with the AUX file beside it, or a text if the name ends in .blp.")
    @OutputFiles.Output
    private Path mps = Path.of("");

    @Option(names = "--json", description = "Print the files and the optimum as JSON.")
    private boolean json;

    long seed() {
        return seed;
    }

    /** Writes a generator's problem to the MPS file and the AUX file, and prints its optimum. */
    void write(Supplier<ModelGenerator.Generated> generator) {
        Optional<Path> aux = ModelFiles.isText(mps) ? Optional.empty() : Optional.of(ModelFiles.auxBeside(mps));
        Optional<SideFile> side = aux.map(file -> new SideFile(mps, file));
        OutputFiles.check(spec, aux.stream().toList(), List.of());
        side.ifPresent(file -> file.requireFree("choose another --output"));
        double optimum;
        try {
            ModelGenerator.Generated generated = generator.get();
            aux.ifPresentOrElse(
                    file -> ModelFiles.write(generated.model(), mps, file),
                    () -> ModelFiles.write(generated.model(), mps));
            side.ifPresent(SideFile::sign);
            optimum = generated.optimum();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            JsonObject written = new JsonObject()
                    .put("formatVersion", JsonObject.FORMAT_VERSION)
                    .put("mps", mps)
                    .put("aux", aux)
                    .put("optimum", optimum)
                    .put("seed", seed);
            Main.withWarnings(spec, written).print(out);
        } else {
            out.println(Text.printable(
                    "Wrote " + mps + aux.map(file -> " and " + file).orElse("") + ". The optimum is " + optimum + "."));
        }
        out.flush();
    }
}
