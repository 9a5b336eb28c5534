package org.dcbilevel.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.batch.Batch;
import org.dcbilevel.cli.batch.BatchInstance;
import org.dcbilevel.cli.batch.BatchMethod;
import org.dcbilevel.cli.batch.BatchProblem;
import org.dcbilevel.cli.batch.BatchSummary;
import org.dcbilevel.cli.batch.Plan;
import org.dcbilevel.cli.batch.RunTable;
import org.dcbilevel.cli.batch.TableLock;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.SolveOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs instances, methods and seeds into one table, or merges such tables. */
@Command(
        name = "batch",
        description = "Run instances x methods x seeds into one CSV. The same command resumes after a kill.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel batch instances/ --methods auto,multistart --seeds 1-5 -o runs.csv",
            "  dcbilevel batch instances/ --time-limit 60 --shard 3/8 -o shard-3.csv",
            "  dcbilevel batch --merge shard-*.csv --known best.csv -o runs.csv"
        })
final class BatchCommand implements Runnable {
    private static final Pattern SEEDS = Pattern.compile("(\\d{1,18})(?:-(\\d{1,18}))?");
    private static final Pattern SHARD = Pattern.compile("(\\d{1,9})/(\\d{1,9})");
    private static final Set<String> MERGE_OPTIONS =
            Set.of("--merge", "--output", "--known", "--known-column", "--json");

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "PATH",
            arity = "0..*",
            description = "Instances, or folders of *.json, *.blp, *.mps and *-arcs.csv. With --merge, tables.")
    private List<Path> paths = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "RUNS.csv",
            description = "The table. Runs that it holds are not repeated.")
    private @Nullable Path output;

    @Option(
            names = {"--methods", "--method"},
            split = ",",
            paramLabel = "NAME",
            description = "Methods of solve, or restarts, the baseline of level on models (default: auto).")
    private List<String> methods = new ArrayList<>();

    @Option(
            names = "--redo",
            split = ",",
            paramLabel = "NAME",
            description = "First drop all rows of these methods, as after a change to their code.")
    private List<String> redone = new ArrayList<>();

    @Option(
            names = {"--seeds", "--seed"},
            split = ",",
            paramLabel = "N",
            description = "Seeds and ranges, as in 1-5,9 (default: 1).")
    private List<String> seeds = new ArrayList<>();

    @Mixin
    private LimitsMixin limits;

    @Mixin
    private PricingMixin pricing;

    @Mixin
    private PricePlanMixin pricePlan;

    @Option(names = "--relax", description = "Treat the integer variables of models as continuous.")
    private boolean relax;

    @Option(names = "--shard", paramLabel = "I/N", description = "Make only every Nth run, starting with the Ith.")
    private String shard = "1/1";

    @Option(names = "--merge", description = "Run nothing: join the tables that PATH names.")
    private boolean merge;

    @Mixin
    private KnownMixin known;

    @Option(names = "--json", description = "Print the summary as JSON.")
    private boolean json;

    @Override
    public void run() {
        Path file = Objects.requireNonNull(output);
        if (paths.isEmpty() && (merge || Main.experiment(spec).problems.isEmpty())) {
            throw new ParameterException(spec.commandLine(), "Missing required parameter: 'PATH'");
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new InputException(file, "is not a regular file, which batch needs to resume");
        }
        // The table is an input too, and a merge keeps its rows, so it may stand among the paths.
        OutputFiles.check(List.of(file), known.files());
        Map<String, Double> values = known.values();
        BatchSummary summary =
                new BatchSummary(TableLock.holding(file, () -> merge ? merge(file) : solve(file)), values);
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            Main.withWarnings(spec, summary.json()).print(out);
        } else {
            summary.print(out);
        }
    }

    /** Runs that the output holds already are kept. */
    private RunTable merge(Path file) {
        for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
            if (!MERGE_OPTIONS.contains(option.longestName())) {
                throw new ParameterException(
                        spec.commandLine(), "--merge runs nothing, so it takes no " + option.longestName());
            }
        }
        RunTable table = RunTable.merge(Stream.concat(Stream.of(file).filter(Files::exists), paths.stream())
                .toList());
        table.write(file);
        return table;
    }

    private RunTable solve(Path file) {
        pricePlan.check();
        Plan plan;
        SolveOptions options;
        try {
            plan = plan();
            options = pricing.toOptions().withRun(limits.toOptions().withCancellation(Main.cancellation(spec)));
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        OutputFiles.check(
                List.of(file),
                plan.instances().stream()
                        .flatMap(problem -> problem instanceof BatchInstance stored ? stored.files() : Stream.empty())
                        .toList());
        return new Batch(options, pricePlan, relax, spec.commandLine().getErr()).run(plan, file);
    }

    private Plan plan() {
        Matcher share = SHARD.matcher(shard);
        if (!share.matches()) {
            throw new IllegalArgumentException("--shard takes I/N, as in 3/8: " + shard);
        }
        List<BatchProblem> problems = Stream.concat(
                        BatchInstance.find(paths).stream(), Main.experiment(spec).problems.stream())
                .toList();
        Set<String> names = new HashSet<>();
        problems.stream()
                .filter(problem -> !names.add(problem.name()))
                .findFirst()
                .ifPresent(twin -> {
                    throw new IllegalArgumentException(
                            "a file and a problem of the experiment are both named " + twin.name());
                });
        List<BatchMethod> chosen = (methods.isEmpty() ? Stream.of(Method.AUTO.label()) : methods.stream())
                .map(name -> method("--methods", name, Main.experiment(spec).allMethods()))
                .distinct()
                .toList();
        return new Plan(
                problems,
                chosen,
                seeds.isEmpty()
                        ? List.of(1L)
                        : seeds.stream()
                                .flatMap(BatchCommand::seeds)
                                .distinct()
                                .limit(Plan.MAX_RUNS + 1L)
                                .toList(),
                redone.stream()
                        .map(name -> method("--redo", name, chosen).name())
                        .collect(Collectors.toSet()),
                Integer.parseInt(share.group(1)),
                Integer.parseInt(share.group(2)));
    }

    private static BatchMethod method(String option, String name, List<BatchMethod> among) {
        return among.stream()
                .filter(method -> method.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "unknown method '" + Text.printable(name) + "' in " + option + "; choose from "
                                + among.stream().map(BatchMethod::name).collect(Collectors.joining(", "))));
    }

    private static Stream<Long> seeds(String text) {
        Matcher range = SEEDS.matcher(text);
        if (range.matches()) {
            long first = Long.parseLong(range.group(1));
            long last = range.group(2) == null ? first : Long.parseLong(range.group(2));
            if (first <= last) {
                return LongStream.rangeClosed(first, last).boxed();
            }
        }
        throw new IllegalArgumentException("--seeds takes numbers and rising ranges, as in 1-5,9: " + text);
    }
}
