package org.dcbilevel.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Sensitivity;
import org.dcbilevel.telecom.Ties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows what the client does at given tariffs. */
@Command(
        name = "evaluate",
        description = "Route the client at given tariffs and show what they earn.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel evaluate network.json --tariffs result.json",
            "  dcbilevel evaluate network.json --tariffs today.csv --cost-error 0.05 --report today.html"
        })
final class EvaluateCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "A network: JSON, .xlsx, or a CSV of arcs.")
    private Path file;

    @Mixin
    private NetworkMixin networkInput;

    @Mixin
    private PricePlanMixin plan;

    @Option(
            names = "--tariffs",
            required = true,
            paramLabel = "T",
            description = "A result file, a JSON array or a CSV.")
    private @Nullable Path tariffs;

    @Option(
            names = "--ties",
            paramLabel = "RULE",
            description = "How the client breaks ties: optimistic (the default) or pessimistic.")
    private Ties ties = Ties.OPTIMISTIC;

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
        Optional<CostError> error = statedError();
        Path tariffFile = Objects.requireNonNull(tariffs);
        Network stated = networkInput.read(file, plan);
        Network network = plan.apply(stated, plan.today(stated, Optional.empty(), file), file);
        Pricing pricing = Pricing.evaluated(
                network,
                saved.read(tariffFile, network),
                ties,
                RunOptions.defaults().withSeed(seed),
                sensitivity -> error.map(
                        own -> samples == null ? sensitivity.estimate(own) : sensitivity.estimate(own, samples)));
        pricingOutput.publish(pricing, file, output);
    }

    private Optional<CostError> statedError() {
        Optional<CostError> error;
        try {
            error = costError.toError();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        if (samples != null && error.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "--samples needs --cost-error or --rival-error");
        }
        if (samples != null && (samples < 2 || samples > Sensitivity.MAX_SCENARIOS)) {
            throw new ParameterException(
                    spec.commandLine(), "--samples must be from 2 to " + Sensitivity.MAX_SCENARIOS + ": " + samples);
        }
        return error;
    }
}
