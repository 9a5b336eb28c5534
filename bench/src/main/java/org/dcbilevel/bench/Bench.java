package org.dcbilevel.bench;

import org.dcbilevel.bench.congestion.CongestionCommand;
import org.dcbilevel.bench.lp.LpComparisonCommand;
import org.dcbilevel.bench.lp.ResolveCommand;
import org.dcbilevel.bench.models.GeneratedModelsCommand;
import org.dcbilevel.bench.models.KnownModelsCommand;
import org.dcbilevel.bench.models.LevelCommand;
import org.dcbilevel.bench.models.ModelScaleCommand;
import org.dcbilevel.bench.models.RegressionCommand;
import org.dcbilevel.core.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code bench/run} command: measurements, and comparisons with other solvers. */
@Command(
        name = "bench/run",
        description = "Measures DCBilevel.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        subcommands = {
            JmhCommand.class,
            PeerCommand.class,
            MethodsCommand.class,
            PricingCommand.class,
            PriceListCommand.class,
            SafeCommand.class,
            CongestionCommand.class,
            RecordsCommand.class,
            KnownModelsCommand.class,
            GeneratedModelsCommand.class,
            LevelCommand.class,
            ModelScaleCommand.class,
            RegressionCommand.class,
            LpComparisonCommand.class,
            ResolveCommand.class,
        })
public final class Bench {
    private Bench() {}

    /** Runs a command and exits with its status. */
    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (failure instanceof InputException) {
                        command.getErr().println("bench: " + failure.getMessage());
                        return CommandLine.ExitCode.USAGE;
                    }
                    throw failure;
                })
                .execute(args));
    }
}
