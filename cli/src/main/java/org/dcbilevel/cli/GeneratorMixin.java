package org.dcbilevel.cli;

import java.util.List;
import java.util.function.Supplier;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that all kinds of random networks share. */
final class GeneratorMixin {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--demands", paramLabel = "N", description = "The number of demands (default: 50).")
    private @Nullable Integer demands;

    @Option(names = "--leader-share", paramLabel = "S", description = "The leader's share of the links (default: 0.2).")
    private @Nullable Double leaderShare;

    @Mixin
    private TariffRangeMixin tariffs;

    @Option(names = "--capacities", description = "Give about half the links a capacity for each demand.")
    private boolean capacities;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of all random choices (default: 1).")
    private long seed = 1;

    @Mixin
    private NetworkOutputMixin output;

    void write(Supplier<NetworkGenerator> shape) {
        NetworkGenerator generator;
        try {
            generator = shape.get().withTariffs(tariffs.range()).withCapacities(capacities);
            if (demands != null) {
                generator = generator.withDemands(demands);
            }
            if (leaderShare != null) {
                generator = generator.withLeaderShare(leaderShare);
            }
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        output.publish(generator.generate(seed), new JsonObject().put("seed", seed), List.of());
    }
}
