package org.dcbilevel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Solves every network of a folder and compares the revenues with known ones. */
@Command(name = "pricing", description = "Solves every JSON network of a folder, and compares with known revenues.")
final class PricingCommand implements Callable<Integer> {
    /** A difference, in percent, within which a revenue matches the known one. */
    static final double MATCH = 0.01;

    private static final double NANOS_PER_SECOND = 1e9;

    @Parameters(paramLabel = "FOLDER", description = "The networks.")
    private Path folder = Path.of("");

    @Option(
            names = "--known",
            paramLabel = "TSV",
            description = "Names and revenues. Default: the folder's best-known.tsv, expected.tsv or published.tsv.")
    private @Nullable Path table;

    @Option(names = "--only", paramLabel = "REGEX", description = "Takes only the networks whose name matches.")
    private String only = ".*";

    @Option(names = "--time-limit", paramLabel = "SECONDS", description = "For each run. Default: 10.")
    private double seconds = 10;

    @Option(names = "--threads", paramLabel = "N", description = "Default: all cores.")
    private int threads = RunOptions.defaults().threads();

    @Option(names = "--seeds", paramLabel = "N", split = ",", description = "One run for each. Default: 1.")
    private long[] seeds = {1};

    @Option(names = "--method", description = "${COMPLETION-CANDIDATES}. Default: auto.")
    private Method method = Method.AUTO;

    @Option(names = "--gap", paramLabel = "G", description = "Stops each run at this relative gap.")
    private double gap;

    @Option(names = "--save", paramLabel = "FOLDER", description = "Writes each network's best tariffs there.")
    private @Nullable Path saved;

    @Option(names = "--plot", paramLabel = "SVG", description = "Draws revenue against time.")
    private @Nullable Path plotFile;

    @Option(
            names = "--launcher",
            paramLabel = "FILE",
            description = "Solves each network in a new JVM, through this dcbilevel launcher of any version.")
    private @Nullable Path launcher;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (launcher != null && plotFile != null) {
            throw new InputException(plotFile, "--plot needs the runs in this JVM, so it excludes --launcher");
        }
        KnownRevenues known = new KnownRevenues(folder, table);
        RevenuePlot plot = new RevenuePlot(seconds);
        List<Double> differences = new ArrayList<>();
        List<Double> gaps = new ArrayList<>();
        double longest = 0;
        long localSearches = 0;
        System.out.println("name\tseed\tstatus\trevenue\tknown\tpercent\tbound\tseconds\tlocal_searches");
        for (String name : names(folder, only)) {
            Path file = folder.resolve(name + ".json");
            double best = Double.NEGATIVE_INFINITY;
            for (long seed : seeds) {
                List<Progress> history = new ArrayList<>();
                PricingRun result = launcher == null
                        ? PricingRun.of(solve(NetworkFiles.read(file), seed, history))
                        : launch(launcher, file, seed);
                double revenue = result.revenue();
                double percent = known.percentAbove(name, revenue);
                System.out.printf(
                        Locale.ROOT,
                        "%s\t%d\t%s\t%.2f\t%.2f\t%+.4f\t%.2f\t%.3f\t%d%n",
                        name,
                        seed,
                        result.status(),
                        revenue,
                        known.of(name),
                        percent,
                        result.bound(),
                        result.seconds(),
                        result.localSearches());
                longest = Math.max(longest, result.seconds());
                result.gap().ifPresent(gaps::add);
                localSearches += result.localSearches();
                if (known.of(name) > 0) {
                    differences.add(Double.isNaN(percent) ? -100 : percent);
                    plot.add(history, known.of(name));
                }
                if (saved != null && revenue > best) {
                    best = revenue;
                    save(Files.createDirectories(saved).resolve(name + ".json"), result);
                }
            }
        }
        summarise(differences);
        if (!gaps.isEmpty()) {
            Collections.sort(gaps);
            System.out.printf(
                    Locale.ROOT,
                    "# gaps: %d closed, median %.2f%%, worst %.2f%%%n",
                    gaps.stream()
                            .filter(own -> own <= Math.max(gap, Tolerances.OPTIMALITY_GAP))
                            .count(),
                    50 * (gaps.get(gaps.size() / 2) + gaps.get((gaps.size() - 1) / 2)),
                    100 * Collections.max(gaps));
        }
        System.out.printf(Locale.ROOT, "# longest run %.3f s, %d local searches in all%n", longest, localSearches);
        if (plotFile != null) {
            AtomicFiles.write(plotFile, out -> out.write(plot.toSvg()));
        }
        return 0;
    }

    /** Returns the names, without the ending, of a folder's JSON files. */
    static List<String> names(Path folder, String pattern) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InputException(folder, "no such folder");
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".json"))
                    .map(name -> name.substring(0, name.lastIndexOf('.')))
                    .filter(name -> name.matches(pattern))
                    .sorted()
                    .toList();
        }
    }

    private TariffResult solve(Network network, long seed, List<Progress> history) {
        RunOptions run = RunOptions.defaults()
                .withTimeLimit(Duration.ofNanos((long) (seconds * NANOS_PER_SECOND)))
                .withThreads(threads)
                .withSeed(seed)
                .withListener(history::add);
        return TariffSolver.solve(
                network, SolveOptions.defaults().withMethod(method).withGap(gap).withRun(run));
    }

    private PricingRun launch(Path script, Path file, long seed) throws IOException, InterruptedException {
        return PricingRun.launched(
                script,
                Stream.of(
                                "solve",
                                file,
                                "--json",
                                "--time-limit",
                                seconds,
                                "--threads",
                                threads,
                                "--seed",
                                seed,
                                "--method",
                                method.label(),
                                "--gap",
                                gap)
                        .map(String::valueOf)
                        .toList());
    }

    private static void save(Path file, PricingRun run) {
        String json = "{\"objective\": " + run.revenue() + ", \"tariffs\": " + run.tariffs() + "}\n";
        AtomicFiles.write(file, out -> out.write(json));
    }

    private static void summarise(List<Double> differences) {
        if (!differences.isEmpty()) {
            System.out.printf(
                    Locale.ROOT,
                    "# %d runs with a known revenue: %d within %s%% or above, %d above by more; mean %+.4f%%, worst %+.4f%%%n",
                    differences.size(),
                    differences.stream().filter(percent -> percent >= -MATCH).count(),
                    MATCH,
                    differences.stream().filter(percent -> percent > MATCH).count(),
                    differences.stream()
                            .mapToDouble(Double::doubleValue)
                            .average()
                            .orElseThrow(),
                    Collections.min(differences));
        }
    }
}
