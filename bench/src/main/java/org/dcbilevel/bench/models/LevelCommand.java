package org.dcbilevel.bench.models;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dcbilevel.bench.ExpectedTable;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.dcsearch.LevelSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Compares the level-surface search's defaults with restarts of the same local search, at the same number of local searches. */
@Command(name = "level", description = "The level-surface search beside restarts, at equal work.")
public final class LevelCommand implements Runnable {
    /** The share of a generated box QP's coefficients that are not 0, and their largest size, as in the public ones. */
    private static final double DENSITY = 0.1;

    private static final int LARGEST = 50;

    @Spec
    private CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "FOLDER", description = "Models with their optima in expected.tsv.")
    private @Nullable Path folder;

    @Option(names = "--box-sizes", split = ",", description = "Also random box QPs of these sizes.")
    private List<Integer> boxSizes = List.of();

    @Option(names = "--sizes", split = ",", description = "Also the generated bilevel families at these sizes.")
    private List<Integer> sizes = List.of();

    @Option(names = "--problems", description = "Generated problems of each kind and size (default: 5).")
    private int problems = 5;

    @Option(names = "--seeds", description = "Runs of each method on each problem (default: 5).")
    private int seeds = 5;

    @Option(names = "--work-limit", description = "Local searches of a run (default: 1000).")
    private int work = 1000;

    /** A model with its optimum, or NaN where the best value of all runs stands in. */
    private record Case(BilevelModel model, double optimum) {}

    @Override
    public void run() {
        spec.commandLine().getOut().println("set\tmethod\truns\treached\tpercentOff\tlocalSearches\tseconds");
        if (folder != null) {
            Path models = folder;
            compare(
                    String.valueOf(folder.getFileName()),
                    ExpectedTable.rows(models).stream()
                            .map(row -> new Case(
                                    ModelFiles.read(models.resolve(row.get("file"))),
                                    Double.parseDouble(row.get("objective")))));
        }
        for (int size : boxSizes) {
            compare("box_" + size, numbers().map(seed -> new Case(boxQp(size, seed), Double.NaN)));
        }
        for (int size : sizes) {
            for (GeneratedModelsCommand.Kind kind : GeneratedModelsCommand.Kind.values()) {
                compare(
                        kind.name().toLowerCase(Locale.ROOT) + "_" + size,
                        numbers()
                                .map(seed -> kind.generate(size, seed))
                                .map(made -> new Case(made.model(), made.optimum())));
            }
        }
    }

    private Stream<Integer> numbers() {
        return IntStream.rangeClosed(1, problems).boxed();
    }

    /** Prints means over all runs. A run ends at the optimum, so its local searches and seconds are those until then. */
    private void compare(String name, Stream<Case> cases) {
        List<LevelSettings> methods = List.of(LevelSettings.defaults(), LevelSettings.restarts());
        List<List<double[]>> figures = List.of(new ArrayList<>(), new ArrayList<>());
        cases.forEach(each -> {
            List<List<List<Progress>>> runs = methods.stream()
                    .map(method -> LongStream.rangeClosed(1, seeds)
                            .mapToObj(seed -> run(each, method, seed))
                            .toList())
                    .toList();
            double target = Double.isNaN(each.optimum)
                    ? runs.stream()
                            .flatMap(List::stream)
                            .flatMap(List::stream)
                            .flatMapToDouble(at -> at.objective().stream())
                            .max()
                            .orElseThrow()
                    : each.optimum;
            for (int m = 0; m < methods.size(); m++) {
                for (List<Progress> history : runs.get(m)) {
                    Optional<Progress> hit = history.stream()
                            .filter(at -> Contest.reaches(each.model, at.objective(), target))
                            .findFirst();
                    Progress end = hit.orElse(history.get(history.size() - 1));
                    double off = hit.isPresent() ? 0 : Contest.shortfall(each.model, end.objective(), target);
                    figures.get(m).add(new double[] {
                        hit.isPresent() ? 1 : 0,
                        100 * off / Math.max(1, Math.abs(target)),
                        end.localSearches(),
                        end.seconds()
                    });
                }
            }
        });
        for (int m = 0; m < methods.size(); m++) {
            List<double[]> rows = figures.get(m);
            IntToDoubleFunction sum =
                    column -> rows.stream().mapToDouble(row -> row[column]).sum();
            spec.commandLine()
                    .getOut()
                    .printf(
                            Locale.ROOT,
                            "%s\t%s\t%d\t%.0f\t%.4f\t%.1f\t%.3f%n",
                            name,
                            m == 0 ? "level" : "restarts",
                            rows.size(),
                            sum.applyAsDouble(0),
                            sum.applyAsDouble(1) / rows.size(),
                            sum.applyAsDouble(2) / rows.size(),
                            sum.applyAsDouble(3) / rows.size());
        }
        spec.commandLine().getOut().flush();
    }

    private List<Progress> run(Case each, LevelSettings method, long seed) {
        List<Progress> history = new ArrayList<>();
        Cancellation reached = new Cancellation();
        RunOptions options = RunOptions.defaults()
                .withWorkLimit(work)
                .withSeed(seed)
                .withCancellation(reached)
                .withListener(progress -> {
                    history.add(progress);
                    if (Contest.reaches(each.model, progress.objective(), each.optimum)) {
                        reached.cancel();
                    }
                });
        Solution solution =
                each.model.solve(method.withConfirmations(Integer.MAX_VALUE), options, (step, penalty) -> {});
        history.add(new Progress(solution.seconds(), solution.localSearches(), solution.objective(), solution.bound()));
        return history;
    }

    private static BilevelModel boxQp(int size, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        StringBuilder text = new StringBuilder("leader {\n");
        IntStream.range(0, size).forEach(j -> text.append("var x" + j + " in [0, 1];\n"));
        text.append("maximize 0");
        for (int i = 0; i < size; i++) {
            for (int j = -1; j <= i; j++) {
                if (random.nextDouble() < DENSITY) {
                    text.append(" + " + random.nextInt(-LARGEST, LARGEST + 1) + " * x" + i + (j < 0 ? "" : " * x" + j));
                }
            }
        }
        return ModelFiles.parse(text + ";\n}");
    }
}
