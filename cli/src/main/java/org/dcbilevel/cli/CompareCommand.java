package org.dcbilevel.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.pricing.Comparison;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.cli.pricing.ScenarioSolver;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.internal.io.Table;
import org.dcbilevel.telecom.io.Scenario;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Solves a network and some variants of it, and sets the results side by side. */
@Command(
        name = "compare",
        description = "Price a network and scenarios of it, each within the limits, and compare the results.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel compare roads.xlsx --today today --report comparison.html",
            "  dcbilevel compare network.json --scenarios scenarios.csv --xlsx comparison.xlsx"
        })
final class CompareCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The base network: JSON, .xlsx, or a CSV of arcs.")
    private Path file;

    @Option(
            names = "--scenarios",
            paramLabel = "SHEET",
            description = "The changes, as a CSV or a workbook (default: the sheet \"scenarios\" of FILE).")
    private @Nullable Path scenarios;

    @Option(names = "--start", paramLabel = "T", description = "Today's tariffs: a result, a JSON array or a sheet.")
    private @Nullable Path start;

    @Mixin
    private NetworkMixin networkInput;

    @Mixin
    private PricePlanMixin plan;

    @Mixin
    private RunMixin run;

    @Mixin
    private SavedTariffsMixin saved;

    @Mixin
    private PricingMixin pricing;

    @Mixin
    private OutputMixin output;

    @Mixin
    private PricingOutputMixin pricingOutput;

    @Override
    public void run() {
        if (scenarios == null && !Table.isWorkbook(file)) {
            throw new ParameterException(spec.commandLine(), "name the sheet of changes with --scenarios");
        }
        Path changes = Objects.requireNonNullElse(scenarios, file);
        Network base = networkInput.read(file, plan);
        Optional<List<Double>> today = plan.today(
                base, Optional.ofNullable(start).map(path -> saved.read(path, plan.withPrices(base, file))), file);

        // Every scenario is checked before the first is solved.
        List<Scenario> planned = Stream.concat(
                        Stream.of(Scenario.unchanged("base", base)),
                        Scenario.read(changes, base, Main.warnings(spec)).stream())
                .map(scenario ->
                        new Scenario(scenario.name(), plan.apply(scenario, base, today, file), scenario.baseArcs()))
                .toList();
        Comparison comparison;
        try {
            comparison =
                    ScenarioSolver.compare(planned, today, saved.newTariff().orElse(0), this::solve);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        output.publish(comparison.json(result -> Main.withWarnings(spec, result)), comparison::print);
        pricingOutput.save(comparison.base(), Optional.of(comparison), file);
    }

    private Pricing solve(Scenario scenario, Optional<List<Double>> from, boolean repeated) {
        PrintWriter err = spec.commandLine().getErr();
        err.println("Solving " + Text.printable(scenario.name())
                + (repeated ? " again, to see the noise of the search" : ""));
        err.flush();
        try (ProgressMonitor monitor = ProgressMonitor.start(spec)) {
            RunOptions limits = run.toOptions().withListener(monitor);
            SolveOptions plain =
                    pricing.toOptions().withSafeTariffs().withRun(repeated ? limits.withSeed(~limits.seed()) : limits);
            SolveOptions options = from.map(plain::withStart).orElse(plain);
            return Pricing.solved(
                    scenario.network(), options, TariffSolver.solve(scenario.network(), options), monitor.history());
        }
    }
}
