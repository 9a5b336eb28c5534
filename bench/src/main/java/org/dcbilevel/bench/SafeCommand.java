package org.dcbilevel.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.SafeTariffs;
import org.dcbilevel.telecom.Sensitivity;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.io.NetworkFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures what the safe tariffs keep, and what seeking them costs the optimum. */
@Command(
        name = "safe",
        description = "Solves with safe tariffs and without, and tries both lists under a cost error of 1%%.")
final class SafeCommand implements Callable<Integer> {
    /** The first network of each class with 30, 40 and 50 demands. */
    private static final String TWELVE = "[dghv][345]0-01";

    private static final int SCENARIOS = 2000;

    @Parameters(paramLabel = "FOLDER", description = "The networks.")
    private Path folder = Path.of("");

    @Option(
            names = "--only",
            paramLabel = "REGEX",
            description = "Takes only the networks whose name matches. Default: ${DEFAULT-VALUE}.")
    private String only = TWELVE;

    @Option(names = "--time-limit", paramLabel = "SECONDS", description = "For each run. Default: 10.")
    private double seconds = 10;

    /** One network. The shares are in percent of the better of the two optima. */
    private record Line(double safe, double allErrors, double optimum, double change) {}

    @Override
    public Integer call() throws IOException {
        SolveOptions plain = SolveOptions.defaults()
                .withRun(RunOptions.defaults().withTimeLimit(Duration.ofMillis((long) (seconds * 1000))));
        List<Line> lines = new ArrayList<>();
        System.out.println(
                "name\tobjective\tpercent_above_run_without\tsafe_keeps\tunder_all_errors\toptimum_keeps\tseconds");
        for (String name : PricingCommand.names(folder, only)) {
            Network network = NetworkFiles.read(folder.resolve(name + ".json"));
            TariffResult result = TariffSolver.solve(network, plain.withSafeTariffs());
            double without = TariffSolver.solve(network, plain).objective().orElseThrow();
            double objective = result.objective().orElseThrow();
            double percent = 100 / Math.max(objective, without);
            Response safe = result.safe().orElseThrow().response();
            Line line = new Line(
                    percent * mean(network, safe, CostError.ofArcs(0.01)),
                    percent * mean(network, safe, SafeTariffs.ERROR),
                    percent * mean(network, result.response().orElseThrow(), CostError.ofArcs(0.01)),
                    100 * (objective / without - 1));
            lines.add(line);
            System.out.printf(
                    Locale.ROOT,
                    "%s\t%.2f\t%+.4f\t%.2f\t%.2f\t%.2f\t%.2f%n",
                    name,
                    objective,
                    line.change,
                    line.safe,
                    line.allErrors,
                    line.optimum,
                    result.seconds());
        }
        summarise("the safe tariffs keep", lines, Line::safe);
        summarise("under all three errors", lines, Line::allErrors);
        summarise("the optimum keeps", lines, Line::optimum);
        summarise("the optimum against a run without safe tariffs", lines, Line::change);
        return 0;
    }

    /** Its seed is not the run's, so not even the run's own estimate has seen these scenarios. */
    private static double mean(Network network, Response response, CostError error) {
        return Sensitivity.of(network, response, Ties.OPTIMISTIC)
                .withRun(RunOptions.defaults().withSeed(2))
                .estimate(error, SCENARIOS)
                .mean();
    }

    private static void summarise(String what, List<Line> lines, ToDoubleFunction<Line> figure) {
        DoubleSummaryStatistics all = lines.stream().mapToDouble(figure).summaryStatistics();
        System.out.printf(
                Locale.ROOT,
                "# %s: mean %.3f%%, from %.3f%% to %.3f%%%n",
                what,
                all.getAverage(),
                all.getMin(),
                all.getMax());
    }
}
