package org.dcbilevel.cli.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.DcProgram;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.cli.bilevel.BilevelOptions;
import org.dcbilevel.cli.output.Verdict;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.paper.LevelListener;
import org.dcbilevel.telecom.paper.LevelOptions;
import org.dcbilevel.telecom.paper.PenaltyPoint;
import org.dcbilevel.telecom.paper.PenaltyProblem;
import org.slf4j.LoggerFactory;

/** Runs one problem, which is read once for all its methods and seeds. */
@FunctionalInterface
interface InstanceSolver {
    /** Returns a row with the result added. The options' listener is the history. */
    RunRow solve(BatchMethod method, SolveOptions options, RunHistory history, RunRow row);

    static InstanceSolver of(BatchProblem problem, PricePlanOptions pricePlan, boolean relax) {
        if (problem instanceof BatchInstance instance && !instance.isModel()) {
            Path file = instance.file();
            Network stated = pricePlan.read(file, instance.demands());
            Optional<List<Double>> today = pricePlan.today(stated, Optional.empty(), file);
            Network network = pricePlan.apply(stated, today, file);
            return (method, options, history, row) ->
                    solve(network, method, today.map(options::withStart).orElse(options), row);
        }
        if (!pricePlan.describe().isEmpty()) {
            throw new IllegalArgumentException(
                    "--" + pricePlan.describe().split(" ", 2)[0] + " is for tariff networks, not models");
        }
        if (relax && !(problem instanceof BatchInstance)) {
            throw new IllegalArgumentException("--relax is for models in files");
        }
        if (problem instanceof BatchProblem.OfProgram stated) {
            return (method, options, history, row) -> solve(stated.program(), method, options, row);
        }
        BilevelModel model = problem instanceof BatchInstance instance
                ? BilevelOptions.read(
                        instance.file(),
                        BilevelOptions.findAux(instance.file()),
                        relax,
                        warning -> LoggerFactory.getLogger(InstanceSolver.class).warn("{}", warning))
                : ((BatchProblem.OfModel) problem).model();
        return (method, options, history, row) -> solve(model, method, options, history, row);
    }

    private static RunRow solve(Network network, BatchMethod method, SolveOptions shared, RunRow row) {
        SolveOptions options;
        if (method instanceof BatchMethod.OfNetworks own) {
            options = shared.withMethod(Method.LEVEL).withLevelOptions(own.options());
        } else if (method instanceof BatchMethod.OfSolve ours) {
            options = shared.withMethod(ours.method());
        } else {
            throw new IllegalArgumentException("the method " + method.name() + " is for models, not tariff networks");
        }
        Iterations iterations = new Iterations();
        if (options.method() == Method.LEVEL || options.method() == Method.PAPER) {
            LevelOptions level = options.levelOptions();
            options =
                    options.withLevelOptions(level.withListener(level.listener().andThen(iterations)));
        }
        TariffResult result = TariffSolver.solve(network, options);
        return withVerdict(row, result.status(), result.stop(), result.objective(), result.bound())
                .with(RunColumn.SENSE, options.objective() == Objective.REVENUE ? "max" : "min")
                .with(RunColumn.SECONDS, OptionalDouble.of(result.seconds()))
                .with(RunColumn.LOCAL_SEARCHES, Long.toString(result.localSearches()))
                .with(RunColumn.ITERATIONS, iterations.cell())
                .with(RunColumn.MESSAGE, result.message().orElse(""));
    }

    private static RunRow solve(
            BilevelModel model, BatchMethod method, SolveOptions shared, RunHistory history, RunRow row) {
        refuseNetworkOptions(method, shared);
        ModelOptions options = BilevelOptions.of(
                method instanceof BatchMethod.OfSolve ours ? ours.method() : Method.AUTO,
                shared.ties(),
                shared.gap(),
                shared.run());
        Iterations iterations = new Iterations();
        Budget clock = Budget.unlimited();
        Solution result = method instanceof BatchMethod.OfModels own
                ? own.solver().apply(model, options)
                : settingsOf(method)
                        .map(settings -> model.solve(settings, options, iterations::hear))
                        .orElseGet(() -> model.solve(options));
        // The response to a point that breaks a row has a value too, and it proves nothing of the model.
        boolean broken = method instanceof BatchMethod.OfModels && result.status() == Status.INFEASIBLE;
        return withVerdict(
                        row,
                        broken ? Status.UNKNOWN : result.status(),
                        result.stop(),
                        broken ? OptionalDouble.empty() : result.objective(),
                        result.bound())
                .with(RunColumn.SENSE, model.leader().sense() == Sense.MAXIMIZE ? "max" : "min")
                .with(RunColumn.SECONDS, OptionalDouble.of(clock.elapsedSeconds()))
                .with(
                        RunColumn.LOCAL_SEARCHES,
                        Long.toString(
                                method instanceof BatchMethod.OfModels
                                        ? Math.max(history.localSearches(), result.localSearches())
                                        : result.localSearches()))
                .with(RunColumn.ITERATIONS, iterations.cell())
                .with(RunColumn.MESSAGE, String.join(" ", result.notes()));
    }

    private static RunRow solve(DcProgram program, BatchMethod method, SolveOptions options, RunRow row) {
        refuseNetworkOptions(method, options);
        Budget clock = Budget.unlimited();
        LevelSurfaceSearch.Result<double[]> result = program.search(
                settingsOf(method)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "a d.c. program takes level, restarts and methods of LevelSettings, not "
                                        + method.name())),
                options.run());
        Outcome<double[]> outcome = result.outcome();
        OptionalDouble value =
                outcome.best().stream().mapToDouble(CriticalPoint::value).findAny();
        return withVerdict(
                        row,
                        value.isPresent() ? Status.FEASIBLE : Status.UNKNOWN,
                        outcome.stop(),
                        value,
                        OptionalDouble.empty())
                .with(RunColumn.SENSE, "max")
                .with(RunColumn.SECONDS, OptionalDouble.of(clock.elapsedSeconds()))
                .with(RunColumn.LOCAL_SEARCHES, Long.toString(outcome.localSearches()))
                .with(RunColumn.ITERATIONS, Long.toString(result.iterations()));
    }

    private static Optional<LevelSettings> settingsOf(BatchMethod method) {
        return method instanceof BatchMethod.OfSettings own
                ? Optional.of(own.settings())
                : Optional.of(LevelSettings.defaults())
                        .filter(any -> method.equals(new BatchMethod.OfSolve(Method.LEVEL)));
    }

    private static void refuseNetworkOptions(BatchMethod method, SolveOptions options) {
        if (method instanceof BatchMethod.OfNetworks) {
            throw new IllegalArgumentException("the method " + method.name() + " is for tariff networks, not models");
        }
        if (options.step().isPresent() || options.costError().isPresent()) {
            throw new IllegalArgumentException("--step and cost errors are for tariff networks, not models");
        }
        if (options.objective() != Objective.REVENUE) {
            throw new IllegalArgumentException("--objective is for tariff networks, not models");
        }
    }

    /** Counts It, the runs of step 1. */
    final class Iterations implements LevelListener {
        private long count;

        @Override
        public void onStep(PenaltyProblem problem, double penalty, LevelStep<PenaltyPoint> step) {
            hear(step, penalty);
        }

        private void hear(LevelStep<?> step, double unusedPenalty) {
            count += step.kind() == LevelStep.Kind.CRITICAL_POINT ? 1 : 0;
        }

        private String cell() {
            return count == 0 ? "" : Long.toString(count);
        }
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
