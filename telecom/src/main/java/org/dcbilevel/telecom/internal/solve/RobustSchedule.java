package org.dcbilevel.telecom.internal.solve;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Phase;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Schedule;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.internal.robust.RobustSearch;
import org.dcbilevel.telecom.internal.scenario.PairedSample;
import org.dcbilevel.telecom.internal.scenario.Sample;
import org.dcbilevel.telecom.internal.scenario.Scenarios;

/** The phases of a run under a cost error. It has no bound, so no goal ends it early. */
public final class RobustSchedule {
    /** The part of the budget for the search at the given costs, and the most of the time for the fresh scenarios. */
    private static final double NOMINAL_SHARE = 0.15;

    private static final double ESTIMATE_SHARE = 0.15;

    /** Under congestion the best mean lies near the best tariffs at the given costs, and those take long to find. */
    private static final double EQUILIBRIUM_SHARE = 0.5;

    /** An arc may be worth more than at the given costs, since its rivals may be dearer. */
    private static final double WIDER = 2;

    /** The most of the time, and of the scenarios, that go into timing them. */
    private static final double TIMING_SHARE = 0.02;

    private static final int TIMED_ONE_IN = 10;
    private static final int MORE_SCENARIOS = 10;

    /**
     * What a run found.
     *
     * @param tariffs holds the result, routed at the given costs
     */
    public record End(TariffIncumbent tariffs, Estimate estimate, StopReason stop) {}

    /**
     * The problem at the given costs.
     *
     * @param share its part of the budget
     * @param routingSeconds what one routing takes, or 0 if that is not yet known
     * @param search improves an incumbent
     * @param space gives the tariffs among which the best mean is sought, without the step
     */
    private record Nominal(
            double share,
            double routingSeconds,
            BiConsumer<TariffIncumbent, Run> search,
            Function<Run, PriceSpace> space) {}

    private final Instance instance;
    private final Nominal problem;
    private final SolveOptions options;
    private final CostError error;
    private final TieRule ties;
    private final TariffIncumbent nominal;
    private final TariffIncumbent result;

    /** Holds the start, if nothing that was found earns more. */
    private final TariffIncumbent given;

    private final Scenarios searched;
    private Optional<End> end = Optional.empty();

    private RobustSchedule(Instance instance, Follower follower, Nominal problem, SolveOptions options, Run run) {
        this.instance = instance;
        this.problem = problem;
        this.options = options;
        error = options.costError().orElseThrow();
        ties = TieRule.of(options.ties());
        nominal = new TariffIncumbent(instance, follower, problem.routingSeconds, options, run);
        result = new TariffIncumbent(instance, follower, problem.routingSeconds, options, run);
        given = new TariffIncumbent(instance, follower, problem.routingSeconds, options, run);
        searched = Scenarios.forSearching(instance, error, run.options().seed());
    }

    /** Searches a linear network that has an optimum. */
    public static End run(Instance instance, Follower follower, Presolve presolve, SolveOptions options, Run run) {
        return run(
                instance,
                follower,
                new Nominal(
                        NOMINAL_SHARE,
                        presolve.routingSeconds(),
                        (incumbent, part) -> TariffSchedule.run(
                                instance,
                                presolve,
                                options.method() == Method.AUTO ? options.withMethod(Method.POPULATION) : options,
                                incumbent,
                                part),
                        part -> instance.space().widen(presolve.space(part), WIDER)),
                options,
                run);
    }

    /** The same for one whose search works on equilibria. */
    public static End run(Links links, Follower follower, SolveOptions options, Run run) {
        Instance instance = links.instance();
        return run(
                instance,
                follower,
                new Nominal(
                        EQUILIBRIUM_SHARE,
                        0,
                        (incumbent, part) -> EquilibriumSchedule.run(links, options, incumbent, part),
                        part -> instance.space().times(1)),
                options,
                run);
    }

    private static End run(Instance instance, Follower follower, Nominal problem, SolveOptions options, Run run) {
        // The listener is told of the mean alone.
        Run silent = run.silentPhase(run.budget());
        RobustSchedule robust = new RobustSchedule(instance, follower, problem, options, silent);
        Schedule.until(
                        () -> false,
                        Phase.of("search at the given costs", robust::searchNominal)
                                .share(problem.share)
                                .mandatory(),
                        Phase.of("search for the mean", robust::searchMean)
                                .within(robust::leavingEstimate)
                                .mandatory(),
                        Phase.of("estimate on fresh scenarios", robust::estimate)
                                .mandatory())
                .run(silent);
        End end = robust.end.orElseThrow();
        run.reportValue(options.objective().sign() * end.estimate.mean());
        return end;
    }

    private void searchNominal(Run run) {
        problem.search.accept(nominal, run);
        nominal.response();
    }

    /** Times a few scenarios, and keeps back what all of the estimate's would take. */
    private Budget leavingEstimate(Budget left) {
        Budget timing = left.timeOnly().share(TIMING_SHARE);
        int scenarios = Sample.fullCount(instance);
        Sample timed = Sample.of(
                searched,
                nominal.tariffs().orElseThrow(),
                TieRule.OPTIMISTIC,
                Math.max(Sample.FEWEST, scenarios / TIMED_ONE_IN),
                options.run().threads(),
                timing);
        double reserve = Math.min(
                ESTIMATE_SHARE * left.remainingSeconds(),
                (options.start().isPresent() ? 2 : 1) * scenarios * timing.elapsedSeconds() / timed.earnings().length);
        return left.withReserve(() -> reserve);
    }

    private void searchMean(Run run) {
        Run part = nominal.reserving(run);
        result.offer(RobustSearch.search(
                searched,
                problem.space.apply(part),
                nominal.tariffs().orElseThrow(),
                options.start().map(instance::pointOf),
                ties,
                part));
    }

    private void estimate(Run run) {
        Budget budget = run.budget();
        boolean cutShort = budget.fractionUsed() > problem.share + (1 - problem.share) / 2;
        // A search that the time cut short leaves what it reserved in excess to a closer estimate.
        int most = Sample.fullCount(instance) * (cutShort && !budget.hasWorkLimit() ? MORE_SCENARIOS : 1);
        Optional<List<Double>> start = options.start()
                .filter(tariffs -> PriceList.ofTariffs(instance.network(), tariffs)
                        .withStep(options.step())
                        .isAllowed());
        PairedSample samples = PairedSample.of(
                Scenarios.forReporting(instance, error, run.options().seed()),
                result.response().tariffs(),
                start,
                ties,
                most,
                run.options().threads(),
                result.reserving(run).budget());
        boolean keepsStart = samples.startHolds();
        if (keepsStart) {
            given.offer(instance.pointOf(start.orElseThrow()));
        }
        Estimate estimate =
                (keepsStart ? samples.start().orElseThrow() : samples.found()).summary(error, options.objective());
        StopReason stop = budget.stopReason();
        if (stop == StopReason.FINISHED && estimate.scenarios() < most) {
            stop = StopReason.TIME_LIMIT;
        } else if (stop == StopReason.FINISHED && cutShort && budget.hasWorkLimit()) {
            stop = StopReason.WORK_LIMIT;
        }
        end = Optional.of(new End(keepsStart ? given : result, estimate, stop));
    }
}
