package org.dcbilevel.telecom;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.TariffResult.Findings;
import org.dcbilevel.telecom.internal.follower.NumberSpread;
import org.dcbilevel.telecom.internal.model.DeadlineException;
import org.dcbilevel.telecom.internal.model.Diagnosis;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.internal.solve.RobustSchedule;
import org.dcbilevel.telecom.internal.solve.SearchChoice;
import org.dcbilevel.telecom.internal.solve.TariffIncumbent;
import org.dcbilevel.telecom.internal.solve.TariffSchedule;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the tariffs that earn the leader most. Every result is routed afresh by the {@link Follower} and comes with a
 * proved bound; it is called optimal only when the two meet.
 */
public final class TariffSolver {
    private static final Logger LOG = LoggerFactory.getLogger(TariffSolver.class);

    /** The time past its limit in which a run may still verify what it has. */
    private static final double GRACE_SECONDS = 5;

    private TariffSolver() {}

    /** Solves a network with the default options. */
    public static TariffResult solve(Network network) {
        return solve(network, SolveOptions.defaults());
    }

    /**
     * Solves a network. A run that is cancelled or out of time returns the best that it has verified. It takes up to five
     * more seconds for that, and its status is unknown if they are not enough.
     *
     * @throws IllegalArgumentException if the start or the step does not fit the network, the method cannot serve the options,
     *     a tariff needs a maximum because capacities are shared, or the numbers of a large network lie too far apart
     */
    public static TariffResult solve(Network network, SolveOptions options) {
        Run run = Run.start(options.run());
        SearchChoice.check(network, options);
        Instance instance = Instance.of(network, options.step(), run.budget().withGrace(GRACE_SECONDS));
        options.start().ifPresent(start -> warnOfStart(instance, start));
        try {
            return solve(instance, options, run);
        } catch (DeadlineException e) {
            return without(
                    new Diagnosis(Status.UNKNOWN, "the run ended before any tariffs were verified; give it more time"),
                    run);
        }
    }

    private static TariffResult solve(Instance instance, SolveOptions options, Run run) {
        Presolve presolve = new Presolve(instance, run);
        if (presolve.diagnosis().isPresent()) {
            return without(presolve.diagnosis().get(), run);
        }
        Follower follower = new Follower(instance, run.options().threads());
        if (SearchChoice.isRobust(options)) {
            RobustSchedule.End end = RobustSchedule.run(instance, follower, presolve, options, run);
            return new TariffResult(findings(end.tariffs(), false, Optional.of(end.estimate())), end.stop(), 0, run);
        }
        NumberSpread spread = presolve.spread();
        Run guarded = run.withListener(progress -> {
            progress.objective().ifPresent(run::reportValue);
            progress.bound().stream()
                    .filter(bound -> spread.spoilsBound(bound).isEmpty())
                    .forEach(run::reportBound);
        });
        TariffIncumbent incumbent = new TariffIncumbent(instance, follower, presolve, options, guarded);
        TariffSchedule.End end = TariffSchedule.run(instance, presolve, options, incumbent, guarded);
        double profit = incumbent.response().profit();
        Optional<String> doubt = spread.spoilsBound(incumbent.bound());
        doubt.ifPresent(cause -> LOG.warn("There is no bound, since rounding could make it false: {}.", cause));
        Optional<Estimate> exact = options.costError().map(error -> new Estimate(error, profit, 0, profit, 1));
        return new TariffResult(findings(incumbent, doubt.isEmpty(), exact), end.stop(), end.nodes(), run);
    }

    private static TariffResult without(Diagnosis found, Run run) {
        StopReason stop = found.status() == Status.UNKNOWN ? run.budget().stopReason() : StopReason.FINISHED;
        return new TariffResult(Findings.without(found), stop, 0, run);
    }

    private static void warnOfStart(Instance instance, List<Double> start) {
        Network network = instance.network();
        PriceList list = PriceList.ofTariffs(network, start);
        Stream<Double> decisions = Stream.concat(
                list.prices().values().stream(),
                IntStream.range(0, start.size())
                        .filter(i ->
                                network.pricesOf(network.leaderArcs().get(i)).isEmpty())
                        .mapToObj(start::get));
        if (!list.keepsRules()) {
            LOG.warn("The start is no price list that keeps the rules, so the result may earn less than it does.");
        } else if (instance.step()
                .filter(step -> !decisions.allMatch(step::divides))
                .isPresent()) {
            LOG.warn(
                    "Some tariffs of the start are not multiples of the step, so the result may earn less than they do.");
        }
    }

    private static Findings findings(TariffIncumbent incumbent, boolean bounded, Optional<Estimate> estimate) {
        Response best = incumbent.response();
        return new Findings(
                bounded && incumbent.isOptimal() ? Status.OPTIMAL : Status.FEASIBLE,
                Optional.of(best),
                Optional.of(incumbent.priceList()),
                estimate,
                incumbent.agreement(),
                incumbent.guaranteedRevenue(),
                DoubleStream.of(incumbent.bound())
                        .filter(bound -> bounded && Double.isFinite(bound))
                        .findAny(),
                Optional.empty());
    }
}
