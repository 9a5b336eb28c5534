package org.dcbilevel.bench.congestion;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.dcbilevel.bench.ExpectedTable;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.io.NetworkFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sets tolls on road networks, beside the best values known. */
@Command(
        name = "congestion",
        description = "Solves each row of a folder's expected.tsv in its time. Exits with 1 if one is missed.")
public final class CongestionCommand implements Callable<Integer> {
    /** The percent by which a revenue, and a total cost, may be worse than the known value. */
    private static final double REVENUE_SLACK = 0.2;

    private static final double COST_SLACK = 0.05;

    @Parameters(
            paramLabel = "FOLDER",
            description = "The networks, with the columns file, objective, value and seconds.")
    private Path folder = Path.of("");

    @Option(names = "--only", paramLabel = "REGEX", description = "Takes only the files whose name matches.")
    private String only = ".*";

    @Option(names = "--method", description = "auto, population or multistart. Default: auto.")
    private Method method = Method.AUTO;

    @Option(names = "--seeds", paramLabel = "N", split = ",", description = "One run for each. Default: 1.")
    private long[] seeds = {1};

    @Option(names = "--time-factor", paramLabel = "F", description = "Multiplies each row's seconds. Default: 1.")
    private double timeFactor = 1;

    @Override
    public Integer call() {
        int runs = 0;
        int matched = 0;
        System.out.println("file\tobjective\tseed\tstatus\tvalue\tpercent_better\tgap_percent\tseconds\tmatched");
        for (Map<String, String> row : ExpectedTable.rows(folder)) {
            for (int i = 0; i < seeds.length && cell(row, "file").matches(only); i++) {
                runs++;
                matched += solve(row, seeds[i]) ? 1 : 0;
            }
        }
        System.out.println("# " + matched + " of " + runs + " runs matched");
        return matched == runs ? 0 : 1;
    }

    private static String cell(Map<String, String> row, String column) {
        return Objects.requireNonNull(row.get(column), column);
    }

    private boolean solve(Map<String, String> row, long seed) {
        Objective objective = Objective.valueOf(
                cell(row, "objective").toUpperCase(Locale.ROOT).replace('-', '_'));
        Duration limit = Duration.ofMillis((long) (1000 * timeFactor * Double.parseDouble(cell(row, "seconds"))));
        TariffResult result = TariffSolver.solve(
                NetworkFiles.read(folder.resolve(cell(row, "file"))),
                SolveOptions.defaults()
                        .withObjective(objective)
                        .withMethod(method)
                        .withRun(RunOptions.defaults().withTimeLimit(limit).withSeed(seed)));
        double value = result.objective().orElse(Double.NaN);
        double better = 100 * objective.sign() * (value / Double.parseDouble(cell(row, "value")) - 1);
        boolean matched = better >= -(objective == Objective.REVENUE ? REVENUE_SLACK : COST_SLACK);
        System.out.printf(
                Locale.ROOT,
                "%s\t%s\t%d\t%s\t%.2f\t%+.3f\t%.2f\t%.1f\t%s%n",
                cell(row, "file"),
                objective.label(),
                seed,
                result.status().label(),
                value,
                better,
                100 * result.gap().orElse(Double.NaN),
                result.seconds(),
                matched ? "yes" : "no");
        return matched;
    }
}
