package org.dcbilevel.cli;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcbilevel.cli.level.Table1Output;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.paper.LevelOptions;
import org.dcbilevel.telecom.paper.PenaltyPoint;
import org.dcbilevel.telecom.paper.Table1;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Repeats the paper's experiment. */
@Command(
        name = "table1",
        description = "Repeat the experiment of Orlov's paper, beside its published rows.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel table1",
            "  dcbilevel table1 --directions basis --trace steps.csv",
            "  dcbilevel table1 --start 2,2,2,2/8,7,7,8,1/0,0,0,0,0"
        })
final class Table1Command implements Runnable {
    private static final int NODES = Table1.network().nodes().size();

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--start",
            paramLabel = "X/Y/V[/U]",
            description =
                    "Your own start: 4 tariffs, 5 flows, 5 capacity prices and, unless they are 0, 4 potentials. Repeat it for more rows.")
    private List<String> starts = new ArrayList<>();

    @Option(names = "--time-limit", paramLabel = "SECONDS", description = "Wall time of each row (default: 60).")
    private double seconds = 60;

    @Mixin
    private LevelMixin level;

    @Mixin
    private OutputMixin output;

    @Override
    public void run() {
        LevelOptions options = level.applyTo(LevelOptions.paper());
        if (options.normalised()) {
            throw new ParameterException(
                    spec.commandLine(), "table1 keeps the paper's units; --normalise is for solve");
        }
        Table1 table = new Table1();
        List<PenaltyPoint> points = starts.isEmpty()
                ? table.reconstructedStarts()
                : starts.stream().map(text -> parse(text, table)).toList();
        RunOptions limits = RunOptions.defaults()
                .withTimeLimit(LimitsMixin.duration(spec, seconds))
                .withCancellation(Main.cancellation(spec));
        List<Table1.Experiment> rows = level.traced(listener -> points.stream()
                .map(start -> table.run(start, options.withListener(listener), Budget.start(limits)))
                .toList());
        TariffResult best =
                TariffSolver.solve(Table1.network(), SolveOptions.defaults().withMethod(Method.EXACT));
        Table1Output result = new Table1Output(rows, starts.isEmpty(), best);
        output.publish(result.json(), result::print);
    }

    private PenaltyPoint parse(String text, Table1 table) {
        String[] parts = text.split("/", -1);
        try {
            if (parts.length != 3 && parts.length != 4) {
                throw new IllegalArgumentException("expected X/Y/V or X/Y/V/U, each a list of numbers with commas");
            }
            return table.start(
                    numbers(parts[0]),
                    numbers(parts[1]),
                    parts.length == 4 ? numbers(parts[3]) : new double[NODES],
                    numbers(parts[2]));
        } catch (IllegalArgumentException e) {
            throw new ParameterException(
                    spec.commandLine(), Text.printable("--start " + text + ": " + e.getMessage()), e);
        }
    }

    private static double[] numbers(String list) {
        return Arrays.stream(list.split(",", -1))
                .mapToDouble(Table1Command::number)
                .toArray();
    }

    private static double number(String text) {
        try {
            return new BigDecimal(text.strip()).doubleValue();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("'" + text + "' is not a number", e);
        }
    }
}
