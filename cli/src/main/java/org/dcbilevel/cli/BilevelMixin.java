package org.dcbilevel.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.PointException;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.cli.bilevel.BilevelOptions;
import org.dcbilevel.cli.level.ModelLevelOutput;
import org.dcbilevel.cli.output.BilevelOutput;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.report.HtmlReport;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.io.PointFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The part of {@code solve}, {@code evaluate} and {@code export} that takes a bilevel model. */
final class BilevelMixin {
    /** The options that a model takes, beside those of the method {@code level}. Any other is a network's. */
    private static final Set<String> MODEL_OPTIONS = Set.of(
            "--aux",
            "--relax",
            "--method",
            "--start",
            "--at",
            "--ties",
            "--gap",
            "--time-limit",
            "--work-limit",
            "--threads",
            "--seed",
            "--json",
            "--output",
            "--report",
            "--verbose");

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--aux",
            paramLabel = "MODEL.aux",
            description = "The follower's part of an MPS model (default: MODEL.aux or MODEL.txt).")
    private @Nullable Path aux;

    @Option(names = "--relax", description = "Treat the integer variables of a model as continuous.")
    private boolean relax;

    /** Returns whether the file is a model and not a network. */
    boolean takes(Path file) {
        return aux != null || BilevelOptions.isModel(file);
    }

    void solve(
            Path file,
            Method method,
            double gap,
            RunMixin run,
            LevelMixin level,
            OutputMixin output,
            Optional<Path> report) {
        BilevelModel model = read(file);
        Optional<Path> start = Optional.ofNullable(given().matchedOptionValue("--start", null));
        Optional<Map<String, Double>> values = start.map(PointFiles::read);
        ModelOptions stated = options(method, gap, run::toOptions);
        ModelOptions options = values.map(stated::withStart).orElse(stated);
        Solution solution;
        List<Progress> history;
        ModelLevelOutput counts = new ModelLevelOutput();
        try (ProgressMonitor monitor = ProgressMonitor.start(spec)) {
            ModelOptions watched = options.withRun(options.run().withListener(monitor));
            solution = naming(
                    file,
                    start,
                    () -> method == Method.LEVEL ? level.solve(model, watched, counts) : model.solve(watched));
            history = monitor.history();
        }
        solution.warnings().forEach(Main.warnings(spec));
        BilevelOutput answer = BilevelOutput.solved(model, solution);
        JsonObject json = answer.json()
                .put("method", method.label())
                .put("ties", ties().name().toLowerCase(Locale.ROOT))
                .put("seed", options.run().seed());
        output.publish(counts.addTo(json), out -> {
            answer.printSummary(out);
            counts.print(out);
        });
        writeReport(report, answer, history, file);
    }

    void evaluate(Path file, Path at, Supplier<RunOptions> run, OutputMixin output, Optional<Path> report) {
        BilevelModel model = read(file);
        Map<String, Double> values = PointFiles.read(at);
        ModelOptions options = options(Method.AUTO, 0, run);
        BilevelOutput answer =
                BilevelOutput.evaluated(model, naming(file, Optional.of(at), () -> model.evaluate(values, options)));
        output.publish(answer.json().put("ties", ties().name().toLowerCase(Locale.ROOT)), answer::printSummary);
        writeReport(report, answer, List.of(), file);
    }

    /** Returns the single-level form of a model. */
    MpsModel singleLevel(Path file) {
        BilevelModel model = read(file);
        return naming(file, Optional.empty(), () -> ModelFiles.singleLevel(model));
    }

    /** Writes a model as text, and says what it holds. */
    void exportText(Path file, Path text, boolean json) {
        if (!takes(file)) {
            throw new ParameterException(spec.commandLine(), "a network is exported as MPS; a .blp file holds a model");
        }
        BilevelModel model = read(file);
        try {
            ModelFiles.write(model, text);
        } catch (IllegalArgumentException e) {
            throw new InputException(file, String.valueOf(e.getMessage()));
        }
        int rows = Stream.concat(Stream.of(model.leader()), model.followers().stream())
                .mapToInt(player -> player.constraints().size())
                .sum();
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            Main.withWarnings(
                            spec,
                            new JsonObject()
                                    .put("formatVersion", JsonObject.FORMAT_VERSION)
                                    .put("model", text)
                                    .put("rows", rows)
                                    .put("columns", model.variables().size())
                                    .put("followers", model.followers().size()))
                    .print(out);
        } else {
            out.println(Text.printable(text.toString()) + ": "
                    + Text.count(model.variables().size(), "variable") + ", " + Text.count(rows, "row") + ", "
                    + Text.count(model.followers().size(), "follower"));
        }
        out.flush();
    }

    /** Gives what the library refuses the name of the file that is at fault. */
    private static <T> T naming(Path model, Optional<Path> point, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    e instanceof PointException ? point.orElse(model) : model, String.valueOf(e.getMessage()));
        }
    }

    private static void writeReport(Optional<Path> report, BilevelOutput answer, List<Progress> history, Path model) {
        report.ifPresent(file -> AtomicFiles.write(
                file, out -> HtmlReport.write(answer, history, String.valueOf(model.getFileName()), out)));
    }

    private BilevelModel read(Path file) {
        refuseNetworkOptions();
        if (aux != null && ModelFiles.isText(file)) {
            throw new ParameterException(
                    spec.commandLine(), "--aux is for MPS models; a .blp file holds its followers");
        }
        Optional<Path> auxFile = Optional.ofNullable(aux).or(() -> BilevelOptions.findAux(file));
        OutputFiles.check(spec, List.of(), auxFile.stream().toList());
        return BilevelOptions.read(file, auxFile, relax, Main.warnings(spec));
    }

    private ModelOptions options(Method method, double gap, Supplier<RunOptions> run) {
        try {
            return BilevelOptions.of(method, ties(), gap, run.get());
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }

    private Ties ties() {
        return given().matchedOptionValue("--ties", Ties.OPTIMISTIC);
    }

    private ParseResult given() {
        return spec.commandLine().getParseResult();
    }

    private void refuseNetworkOptions() {
        Collection<OptionSpec> ofLevel = Stream.ofNullable(spec.mixins().get("level"))
                .flatMap(level -> level.options().stream())
                .toList();
        for (OptionSpec option : given().matchedOptions()) {
            if (!MODEL_OPTIONS.contains(option.longestName()) && !ofLevel.contains(option)) {
                throw new ParameterException(
                        spec.commandLine(), option.longestName() + " is for tariff networks, not models");
            }
        }
    }
}
