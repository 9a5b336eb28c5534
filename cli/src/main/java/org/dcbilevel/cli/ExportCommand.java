package org.dcbilevel.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsWriter;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffMilp;
import org.dcbilevel.telecom.TariffSolver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a network as a mixed-integer program, with our best solution as a start, or a model's KKT form. */
@Command(
        name = "export",
        description =
                "Write the single-level form of a network, with our solution as a start file, or of a bilevel model; or write a model as text.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel export network.json --output model.mps",
            "  highs model.mps --read_solution_file model.sol",
            "  dcbilevel export bilevel.mps --output kkt.mps",
            "  dcbilevel export bilevel.mps --output bilevel.blp"
        })
final class ExportCommand implements Runnable {
    /** The LP that completes the start gets as long as the search, and at least this. */
    private static final Duration LEAST_COMPLETION_TIME = Duration.ofSeconds(60);

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "A network (JSON, or a CSV of arcs) or a model (.blp or MPS).")
    private Path file;

    @Option(
            names = "--paths",
            description = "Write the tighter model, in which a demand chooses among its listed paths.")
    private boolean onPaths;

    @Mixin
    private NetworkMixin networkInput;

    @Mixin
    private PricePlanMixin plan;

    @Mixin
    private BilevelMixin bilevel;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "MODEL.mps",
            description = "The file to write. A name that ends in .blp gets a bilevel model as text.")
    @OutputFiles.Output
    private @Nullable Path output;

    @Option(
            names = "--start-file",
            paramLabel = "START.sol",
            description = "The start to write (default: MODEL.sol). A name that ends in .mst gets Gurobi's form.")
    @OutputFiles.Output
    private @Nullable Path startFile;

    @Option(names = "--no-start", description = "Write the model alone.")
    private boolean noStart;

    @Option(names = "--tariffs", paramLabel = "T", description = "Write these tariffs as the start, without a search.")
    private @Nullable Path tariffFile;

    @Mixin
    private SavedTariffsMixin saved;

    @Mixin
    private RunMixin run;

    @Option(names = "--json", description = "Print what was written as JSON.")
    private boolean json;

    @Override
    public void run() {
        Path modelFile = Objects.requireNonNull(output);
        if (ModelFiles.isText(modelFile)) {
            bilevel.exportText(file, modelFile, json);
            return;
        }
        if (bilevel.takes(file)) {
            MpsModel model = bilevel.singleLevel(file);
            MpsWriter.write(model, modelFile);
            print(MpsWriter.Size.of(model), modelFile, Optional.empty(), Optional.empty());
            return;
        }
        if (noStart && (startFile != null || tariffFile != null)) {
            throw new ParameterException(spec.commandLine(), "--no-start excludes --start-file and --tariffs");
        }
        Optional<Path> startPath =
                noStart ? Optional.empty() : Optional.ofNullable(startFile).or(() -> beside(modelFile));
        Optional<SideFile> side = beside(modelFile).map(path -> new SideFile(modelFile, path));
        if (!noStart && startFile == null && side.isPresent()) {
            OutputFiles.check(spec, List.of(side.get().path()), List.of());
            side.get().requireFree("name the start with --start-file");
        }
        Network stated = networkInput.read(file, plan);
        Network network = plan.apply(stated, plan.today(stated, Optional.empty(), file), file);
        Optional<List<Double>> given = Optional.ofNullable(tariffFile).map(path -> saved.read(path, network));
        TariffMilp milp;
        try {
            milp = onPaths
                    ? TariffMilp.onPaths(network, given)
                    : given.isPresent() ? TariffMilp.allowing(network, given.get()) : TariffMilp.of(network);
        } catch (IllegalArgumentException e) {
            throw new InputException(file, String.valueOf(e.getMessage()));
        }
        Optional<TariffMilp.Start> start = startPath.flatMap(unused -> start(network, milp, given));
        Optional<SideFile> ours = side.filter(own -> (start.isPresent() && startFile == null) || own.isOurs());
        MpsWriter.Size size = milp.write(modelFile);
        start.ifPresent(found -> found.write(startPath.orElseThrow()));
        ours.ifPresent(SideFile::sign);
        if (startPath.isPresent() && start.isEmpty()) {
            Main.warnings(spec)
                    .accept(
                            "no start file was written: the tariffs could not be completed to a solution of the model in time");
        }
        print(size, modelFile, start.flatMap(unused -> startPath), start);
    }

    /** A device or a pipe has no file beside it. */
    private static Optional<Path> beside(Path model) {
        return Files.exists(model) && !Files.isRegularFile(model)
                ? Optional.empty()
                : Optional.of(model.resolveSibling(
                        String.valueOf(model.getFileName()).replaceFirst("(?i)\\.mps(\\.gz)?$", "") + ".sol"));
    }

    private Optional<TariffMilp.Start> start(Network network, TariffMilp milp, Optional<List<Double>> given) {
        RunOptions options = run.toOptions();
        Optional<List<Double>> tariffs = given.or(
                () -> TariffSolver.solve(network, SolveOptions.defaults().withRun(options))
                        .response()
                        .map(Response::tariffs));
        Duration time = options.timeLimit()
                .filter(limit -> limit.compareTo(LEAST_COMPLETION_TIME) > 0)
                .orElse(LEAST_COMPLETION_TIME);
        try {
            Budget budget = Budget.start(options.withTimeLimit(time));
            return tariffs.flatMap(
                    found -> given.isPresent() ? milp.startAt(found, budget) : milp.start(found, budget));
        } catch (IllegalArgumentException e) {
            throw new InputException(Objects.requireNonNullElse(tariffFile, file), String.valueOf(e.getMessage()));
        }
    }

    private void print(
            MpsWriter.Size size, Path modelFile, Optional<Path> startPath, Optional<TariffMilp.Start> start) {
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            JsonObject written = new JsonObject()
                    .put("formatVersion", JsonObject.FORMAT_VERSION)
                    .put("model", modelFile)
                    .put("rows", size.rows())
                    .put("columns", size.columns())
                    .put("integers", size.integers())
                    .put("sos1Sets", size.sos1Sets())
                    .put("start", startPath)
                    .put("objective", start.map(TariffMilp.Start::objective));
            Main.withWarnings(spec, written).print(out);
        } else {
            out.println(Text.printable(modelFile.toString()) + ": " + Text.count(size.rows(), "row") + ", "
                    + Text.count(size.columns(), "column") + " ("
                    + size.integers() + (bilevel.takes(file) ? " integer), " : " binary), ")
                    + Text.count(size.sos1Sets(), "SOS1 set"));
            start.ifPresent(
                    found -> out.println(Text.printable(startPath.orElseThrow().toString()) + ": a start with revenue "
                            + Text.number(found.objective())));
        }
        out.flush();
    }
}
