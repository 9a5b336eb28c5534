package org.dcbilevel.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Sensitivity;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.Ties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows what the client does at given tariffs, or the followers of a model at given values of its leader. */
@Command(
        name = "evaluate",
        description =
                "Route the client at given tariffs and show what they earn, or show how a model's followers respond.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel evaluate network.json --tariffs result.json --safe",
            "  dcbilevel evaluate roads.xlsx --today today --same-both-ways --step 0.1",
            "  dcbilevel evaluate network.json --tariffs today.csv --cost-error 0.05 --report today.html",
            "  dcbilevel evaluate market.blp --at today.json"
        })
final class EvaluateCommand implements Runnable {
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

    @Option(
            names = "--tariffs",
            paramLabel = "T",
            description = "A result, a JSON array or a sheet (default: today's tariffs).")
    private @Nullable Path tariffs;

    @Option(names = "--safe", description = "Read the safe tariffs of that result, sheet or workbook.")
    private boolean safe;

    @Option(
            names = "--start",
            paramLabel = "T",
            description = "Today's tariffs, to compare with: a result, a JSON array or a sheet.")
    private @Nullable Path start;

    @Option(names = "--step", paramLabel = "SIZE", description = "Check that the prices are multiples of SIZE.")
    private @Nullable Double step;

    @Option(
            names = "--at",
            paramLabel = "POINT.json",
            description = "For a model: a result, or an object of the leader's values by name.")
    private @Nullable Path at;

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description = "For a model: wall time for finding the response (default: 60).")
    private @Nullable Double seconds;

    @Mixin
    private BilevelMixin bilevel;

    @Option(
            names = "--ties",
            paramLabel = "RULE",
            description = "How the client, or a follower, breaks ties: optimistic (the default) or pessimistic.")
    private Ties ties = Ties.OPTIMISTIC;

    @Mixin
    private ObjectiveMixin objective;

    @Mixin
    private CostErrorMixin costError;

    @Option(
            names = "--samples",
            paramLabel = "N",
            description = "Scenarios of the cost error to draw (default: 10000, fewer on a large network).")
    private @Nullable Integer samples;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of those scenarios (default: 1).")
    private long seed = 1;

    @Mixin
    private SavedTariffsMixin saved;

    @Mixin
    private OutputMixin output;

    @Mixin
    private PricingOutputMixin pricingOutput;

    @Override
    public void run() {
        if (bilevel.takes(file) && start != null) {
            throw new ParameterException(spec.commandLine(), "--start is for tariff networks; a model takes --at");
        } else if (bilevel.takes(file)) {
            bilevel.evaluate(
                    file, required(at, "a model needs --at=POINT.json"), this::limits, output, pricingOutput.report());
        } else if (at != null || seconds != null) {
            throw new ParameterException(
                    spec.commandLine(), "--at and --time-limit are for models; a network takes --tariffs");
        } else {
            evaluateNetwork();
        }
    }

    private Path required(@Nullable Path option, String message) {
        if (option == null) {
            throw new ParameterException(spec.commandLine(), message);
        }
        return option;
    }

    private RunOptions limits() {
        return RunOptions.defaults()
                .withCancellation(Main.cancellation(spec))
                .withTimeLimit(seconds == null ? Duration.ofMinutes(1) : LimitsMixin.duration(spec, seconds));
    }

    private void evaluateNetwork() {
        Optional<CostError> error = statedError();
        SolveOptions options = options();
        if (safe) {
            required(tariffs, "--safe needs --tariffs=T");
        }
        Network stated = networkInput.read(file, plan);
        Optional<List<Double>> today = plan.today(
                stated, Optional.ofNullable(start).map(path -> saved.read(path, plan.withPrices(stated, file))), file);
        Network network = plan.apply(stated, today, file);
        List<Double> given = tariffs == null && today.isPresent()
                ? today.get()
                : saved.read(
                        required(
                                tariffs,
                                "name the tariffs with --tariffs=T, or a column of today's with --today=COLUMN"),
                        network,
                        safe);
        Pricing pricing;
        try {
            pricing = Pricing.evaluated(
                    network,
                    given,
                    today.filter(any -> tariffs != null).map(options::withStart).orElse(options),
                    sensitivity -> error.map(
                            own -> samples == null ? sensitivity.estimate(own) : sensitivity.estimate(own, samples)));
        } catch (IllegalArgumentException e) {
            throw new InputException(file, String.valueOf(e.getMessage()));
        }
        pricingOutput.publish(pricing, file, output);
    }

    private SolveOptions options() {
        SolveOptions options = SolveOptions.defaults()
                .withObjective(objective.get())
                .withTies(ties)
                .withRun(RunOptions.defaults().withSeed(seed));
        try {
            return step == null ? options : options.withStep(step);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }

    private Optional<CostError> statedError() {
        Optional<CostError> error;
        try {
            error = costError.toError();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        if (samples != null && error.isEmpty()) {
            throw new ParameterException(
                    spec.commandLine(), "--samples needs --cost-error, --rival-error or --max-price-error");
        }
        if (samples != null && (samples < 2 || samples > Sensitivity.MAX_SCENARIOS)) {
            throw new ParameterException(
                    spec.commandLine(), "--samples must be from 2 to " + Sensitivity.MAX_SCENARIOS + ": " + samples);
        }
        return error;
    }
}
