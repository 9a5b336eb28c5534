package org.dcbilevel.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.cli.batch.PricePlanOptions;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.dcbilevel.telecom.io.PricePlan;
import org.dcbilevel.telecom.io.Scenario;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that give a network the form of a price list. */
final class PricePlanMixin implements PricePlanOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--same-both-ways", description = "Charge one tariff for both directions of a link.")
    private boolean bothWays;

    @Option(
            names = "--price-by",
            paramLabel = "COLUMN",
            description = "Give arcs with the same text in this column, such as a zone, one price.")
    private @Nullable String zone;

    @Option(
            names = "--rate-per",
            paramLabel = "COLUMN",
            description = "Make each tariff a rate times this column, such as km.")
    private @Nullable String length;

    @Option(names = "--average-cap", paramLabel = "X", description = "Keep the average tariff at or below X.")
    private @Nullable Double cap;

    @Option(
            names = "--cap-weights",
            paramLabel = "COLUMN",
            description = "Weight that average by this column, such as last year's traffic.")
    private @Nullable String capWeights;

    @Option(
            names = "--today",
            paramLabel = "COLUMN",
            description = "The column of today's tariffs. It stands for --start.")
    private @Nullable String today;

    @Option(
            names = "--max-change",
            paramLabel = "F",
            description = "Keep each tariff within this fraction of --today or --start, as in 0.1.")
    private @Nullable Double change;

    /** Refuses options that do not go together, where today's tariffs can only come from a column. */
    void check() {
        plan(today != null);
    }

    /** Returns those of these options that a command was given. */
    static Stream<OptionSpec> given(CommandSpec command) {
        return command.mixins().values().stream()
                .filter(mixin -> mixin.userObject() instanceof PricePlanMixin)
                .flatMap(mixin -> mixin.options().stream())
                .filter(command.commandLine().getParseResult()::hasMatchedOption);
    }

    @Override
    public String describe() {
        return given(spec)
                .map(option -> option.longestName().substring(2) + " " + option.<Object>getValue())
                .collect(Collectors.joining(" "));
    }

    @Override
    public Network read(Path file, Optional<Path> demands) {
        Set<String> columns = Stream.of(zone, length, capWeights, today)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        return demands.isPresent()
                ? NetworkFiles.readCsv(file, demands.get(), columns, Main.warnings(spec))
                : NetworkFiles.read(file, columns, Main.warnings(spec));
    }

    @Override
    public Optional<List<Double>> today(Network network, Optional<List<Double>> start, Path file) {
        String column = today;
        if (column != null && start.isPresent()) {
            throw new ParameterException(spec.commandLine(), "--today and --start both give today's tariffs; use one");
        }
        return column == null ? start : Optional.of(naming(file, "", () -> PricePlan.numbers(network, column)));
    }

    @Override
    public Network apply(Network network, Optional<List<Double>> current, Path file) {
        return apply(Scenario.unchanged("", network), network, current, file);
    }

    /** Returns a network with the plan's prices, which today's tariffs do not change, for reading those. */
    Network withPrices(Network network, Path file) {
        return naming(file, "", () -> prices().applyTo(network, Map.of()));
    }

    private PricePlan prices() {
        PricePlan plan = bothWays ? PricePlan.none().withSameBothWays() : PricePlan.none();
        plan = zone == null ? plan : plan.withPriceBy(zone);
        return length == null ? plan : plan.withRatePer(length);
    }

    Network apply(Scenario scenario, Network base, Optional<List<Double>> current, Path file) {
        PricePlan plan = plan(current.isPresent());
        return naming(
                file,
                scenario.name().isEmpty() ? "" : "scenario " + Text.printable(scenario.name()) + ": ",
                () -> plan.applyTo(
                        scenario.network(),
                        current.map(tariffs -> scenario.carry(base, tariffs)).orElse(Map.of())));
    }

    private PricePlan plan(boolean hasToday) {
        if (change != null && !hasToday) {
            throw new ParameterException(
                    spec.commandLine(), "--max-change needs today's tariffs: --today COLUMN, or --start T");
        }
        if (capWeights != null && cap == null) {
            throw new ParameterException(spec.commandLine(), "--cap-weights needs --average-cap");
        }
        try {
            PricePlan plan = prices();
            plan = cap == null ? plan : plan.withAverageCap(cap);
            plan = capWeights == null ? plan : plan.withCapWeights(capWeights);
            return change == null ? plan : plan.withLargestChange(change);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }

    private static <T> T naming(Path file, String place, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw new InputException(file, place + e.getMessage());
        }
    }
}
