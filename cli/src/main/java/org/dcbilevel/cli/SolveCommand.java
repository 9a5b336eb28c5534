package org.dcbilevel.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.cli.level.LevelOutput;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.core.Progress;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Searches for the best tariffs of a network, or the best point of a bilevel problem. */
@Command(
        name = "solve",
        description = "Find the best tariffs of a network, or solve a bilevel problem.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel solve network.json --time-limit 60 --report report.html",
            "  dcbilevel solve arcs.csv --demands demands.csv --csv tariffs.csv",
            "  dcbilevel solve network.json --start today.csv --ties pessimistic --step 0.01",
            "  dcbilevel solve roads.xlsx --same-both-ways --average-cap 12 --cost-error 0.05 --xlsx list.xlsx",
            "  dcbilevel solve market.blp --start today.json --output result.json",
            "  dcbilevel solve model.mps --aux model.aux --json"
        })
final class SolveCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            description = "A network (JSON, .xlsx, or a CSV of arcs) or a model (.blp or MPS).")
    private Path file;

    @Mixin
    private NetworkMixin networkInput;

    @Mixin
    private PricePlanMixin plan;

    @Mixin
    private BilevelMixin bilevel;

    @Mixin
    private RunMixin run;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "auto (the default), exact, population, multistart, level or paper.")
    private Method method = Method.AUTO;

    @Option(
            names = "--start",
            paramLabel = "T",
            description =
                    "Begin from these tariffs (a result, a JSON array or a sheet), or from these values of a model's leader (a result"
                            + " or a JSON object). If they are allowed, never do worse.")
    private @Nullable Path start;

    @Mixin
    private SavedTariffsMixin saved;

    @Mixin
    private PricingMixin pricing;

    @Mixin
    private OutputMixin output;

    @Mixin
    private PricingOutputMixin pricingOutput;

    @Mixin
    private LevelMixin level;

    @Override
    public void run() {
        if (method != Method.PAPER && method != Method.LEVEL) {
            level.refuseAll();
        }
        if (bilevel.takes(file)) {
            bilevel.solve(file, method, pricing.gap(spec), run, level, output, pricingOutput.report());
        } else {
            solveNetwork();
        }
    }

    private void solveNetwork() {
        Network stated = networkInput.read(file, plan);
        Optional<List<Double>> startTariffs = plan.today(
                stated, Optional.ofNullable(start).map(path -> saved.read(path, plan.withPrices(stated, file))), file);
        Network network = plan.apply(stated, startTariffs, file);
        SolveOptions options;
        TariffResult result;
        LevelOutput levelOutput = new LevelOutput();
        List<Progress> history;
        try (ProgressMonitor monitor = ProgressMonitor.start(spec)) {
            options = pricing.toOptions()
                    .withSafeTariffs()
                    .withMethod(method)
                    .withRun(run.toOptions().withListener(monitor));
            if (startTariffs.isPresent()) {
                options = options.withStart(startTariffs.get());
            }
            result = level.solve(network, options, levelOutput);
            history = monitor.history();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        pricingOutput.publish(Pricing.solved(network, options, result, history), levelOutput, file, output);
    }
}
