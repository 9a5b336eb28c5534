package org.dcbilevel.telecom.internal.solve;

import java.util.function.Function;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.internal.robust.RobustSearch;
import org.dcbilevel.telecom.internal.scenario.Sample;
import org.dcbilevel.telecom.internal.scenario.Scenarios;

/** Orders a run under a cost error: a search at the given costs, the {@link RobustSearch}, and the mean on fresh scenarios. */
public final class RobustStages {
    /** The part of the budget for the search at the given costs, and the most of the time for the fresh scenarios. */
    private static final double NOMINAL_SHARE = 0.15;

    private static final double ESTIMATE_SHARE = 0.15;

    /** An arc may be worth more than at the given costs, since its rivals may be dearer. */
    private static final double WIDER = 2;

    /** The most of the time, and of the scenarios, that go into timing them. */
    private static final double TIMING_SHARE = 0.02;

    private static final int TIMED_ONE_IN = 10;

    private static final int MORE_SCENARIOS = 10;

    private RobustStages() {}

    /**
     * What a run found.
     *
     * @param tariffs holds the result, routed at the given costs
     */
    public record End(TariffIncumbent tariffs, Estimate estimate, StopReason stop) {}

    /**
     * Searches a network that has an optimum.
     *
     * @param incumbents makes an empty incumbent for a phase
     */
    public static End run(
            Instance instance,
            Presolve presolve,
            SolveOptions options,
            Function<Run, TariffIncumbent> incumbents,
            Run run) {
        CostError error = options.costError().orElseThrow();
        Budget budget = run.budget();
        Run first = run.silentPhase(budget.share(NOMINAL_SHARE));
        TariffIncumbent nominal = incumbents.apply(first);
        SolveOptions plain = options.method() == Method.AUTO ? options.withMethod(Method.POPULATION) : options;
        Stages.run(instance, presolve, plain, nominal, first);
        nominal.response();

        TieRule ties = TieRule.of(options.ties());
        int threads = run.options().threads();
        int scenarios = Sample.fullCount(instance);
        Scenarios searched =
                Scenarios.forSearching(instance, error, run.options().seed());
        double[] tariffs = nominal.tariffs().orElseThrow();
        double reserve = Math.min(
                ESTIMATE_SHARE * budget.remainingSeconds(), scenarios * secondsPerScenario(searched, tariffs, run));
        Run second = nominal.reserving(run.silentPhase(budget.withReserve(reserve)));
        double[] found = RobustSearch.search(
                searched,
                instance.space().widen(presolve.space(second), WIDER),
                tariffs,
                options.start().map(instance::pointOf),
                ties,
                second);
        boolean stopped = budget.fractionUsed() > NOMINAL_SHARE + (1 - NOMINAL_SHARE) / 2;
        TariffIncumbent result = incumbents.apply(run.silentPhase(budget));
        result.offer(found);
        // A search that the time cut short leaves what it reserved in excess to a closer estimate.
        int most = stopped && !budget.hasWorkLimit() ? MORE_SCENARIOS * scenarios : scenarios;
        Estimate estimate = Sample.of(
                        Scenarios.forReporting(instance, error, run.options().seed()),
                        instance.fromNetwork(result.response().tariffs()),
                        ties,
                        most,
                        threads,
                        result.reserving(run).budget())
                .summary(error);
        run.reportValue(estimate.mean());
        StopReason stop = budget.stopReason();
        if (stop == StopReason.FINISHED && estimate.scenarios() < most) {
            stop = StopReason.TIME_LIMIT;
        } else if (stop == StopReason.FINISHED && stopped && budget.hasWorkLimit()) {
            stop = StopReason.WORK_LIMIT;
        }
        return new End(result, estimate, stop);
    }

    private static double secondsPerScenario(Scenarios scenarios, double[] tariffs, Run run) {
        Budget timing = run.budget().timeOnly().share(TIMING_SHARE);
        int count = Sample.fullCount(scenarios.instance()) / TIMED_ONE_IN;
        int routed = Sample.of(
                        scenarios,
                        tariffs,
                        TieRule.OPTIMISTIC,
                        Math.max(Sample.FEWEST, count),
                        run.options().threads(),
                        timing)
                .earnings()
                .length;
        return timing.elapsedSeconds() / routed;
    }
}
