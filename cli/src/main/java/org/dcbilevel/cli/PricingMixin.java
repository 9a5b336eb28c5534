package org.dcbilevel.cli;

import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.Ties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that say which tariffs count as an answer. */
final class PricingMixin {
    @Option(
            names = "--ties",
            paramLabel = "RULE",
            description = "How the client chooses among routes of equal cost, or a follower among"
                    + " its best responses: optimistic (for you, the default) or" + " pessimistic (against you).")
    private Ties ties = Ties.OPTIMISTIC;

    @Option(names = "--step", paramLabel = "SIZE", description = "Allow only prices that are multiples of SIZE.")
    private @Nullable Double step;

    @Option(
            names = "--gap",
            paramLabel = "G",
            description = "Stop once the bound is within this fraction of the objective, as in 1e-4.")
    private double gap;

    @Mixin
    private ObjectiveMixin objective;

    @Mixin
    private CostErrorMixin error;

    /** Returns the gap, which models take too. */
    double gap(CommandSpec command) {
        try {
            return SolveOptions.defaults().withGap(gap).gap();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage(), e);
        }
    }

    /** Returns these options, or throws {@link IllegalArgumentException} for a number out of range. */
    SolveOptions toOptions() {
        SolveOptions options = SolveOptions.defaults()
                .withObjective(objective.get())
                .withTies(ties)
                .withGap(gap);
        options = error.toError().map(options::withCostError).orElse(options);
        return step == null ? options : options.withStep(step);
    }
}
