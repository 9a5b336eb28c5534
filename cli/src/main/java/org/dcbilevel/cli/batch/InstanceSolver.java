package org.dcbilevel.cli.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.cli.bilevel.BilevelOptions;
import org.dcbilevel.cli.output.Verdict;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.slf4j.LoggerFactory;

/** Runs one instance, which is read once for all its methods and seeds. */
@FunctionalInterface
interface InstanceSolver {
    /** Returns a row with the result added. */
    RunRow solve(SolveOptions options, RunRow row);

    static InstanceSolver read(BatchInstance instance, PricePlanOptions pricePlan, boolean relax) {
        Path file = instance.file();
        if (instance.isModel()) {
            if (!pricePlan.describe().isEmpty()) {
                throw new IllegalArgumentException(
                        "--" + pricePlan.describe().split(" ", 2)[0] + " is for tariff networks, not models");
            }
            BilevelModel model = BilevelOptions.read(
                    file,
                    BilevelOptions.findAux(file),
                    relax,
                    warning -> LoggerFactory.getLogger(InstanceSolver.class).warn("{}", warning));
            return (options, row) -> solve(model, options, row);
        }
        Network stated = pricePlan.read(file, instance.demands());
        Optional<List<Double>> today = pricePlan.today(stated, Optional.empty(), file);
        Network network = pricePlan.apply(stated, today, file);
        return (options, row) -> solve(network, today.map(options::withStart).orElse(options), row);
    }

    private static RunRow solve(Network network, SolveOptions options, RunRow row) {
        TariffResult result = TariffSolver.solve(network, options);
        return withVerdict(row, result.status(), result.stop(), result.objective(), result.bound())
                .with(RunColumn.SENSE, options.objective() == Objective.REVENUE ? "max" : "min")
                .with(RunColumn.SECONDS, OptionalDouble.of(result.seconds()))
                .with(RunColumn.LOCAL_SEARCHES, Long.toString(result.localSearches()))
                .with(RunColumn.MESSAGE, result.message().orElse(""));
    }

    private static RunRow solve(BilevelModel model, SolveOptions options, RunRow row) {
        if (options.step().isPresent() || options.costError().isPresent()) {
            throw new IllegalArgumentException("--step and cost errors are for tariff networks, not models");
        }
        if (options.objective() != Objective.REVENUE) {
            throw new IllegalArgumentException("--objective is for tariff networks, not models");
        }
        Solution result =
                model.solve(BilevelOptions.of(options.method(), options.ties(), options.gap(), options.run()));
        return withVerdict(row, result.status(), result.stop(), result.objective(), result.bound())
                .with(RunColumn.SENSE, model.leader().sense() == Sense.MAXIMIZE ? "max" : "min")
                .with(RunColumn.SECONDS, OptionalDouble.of(result.seconds()))
                .with(RunColumn.LOCAL_SEARCHES, Long.toString(result.localSearches()))
                .with(RunColumn.MESSAGE, String.join(" ", result.notes()));
    }

    private static RunRow withVerdict(
            RunRow row, Status status, StopReason stop, OptionalDouble objective, OptionalDouble bound) {
        return row.with(RunColumn.STATUS, status.label())
                .with(RunColumn.STOP, stop.label())
                .with(RunColumn.OBJECTIVE, objective)
                .with(RunColumn.BOUND, bound)
                .with(RunColumn.GAP, Verdict.gap(objective, bound));
    }
}
