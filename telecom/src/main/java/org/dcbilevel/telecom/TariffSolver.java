package org.dcbilevel.telecom;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.TariffResult.Findings;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.follower.NumberSpread;
import org.dcbilevel.telecom.internal.model.DeadlineException;
import org.dcbilevel.telecom.internal.model.Diagnosis;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.internal.solve.EquilibriumSchedule;
import org.dcbilevel.telecom.internal.solve.RobustSchedule;
import org.dcbilevel.telecom.internal.solve.SafeSchedule;
import org.dcbilevel.telecom.internal.solve.SearchChoice;
import org.dcbilevel.telecom.internal.solve.TariffIncumbent;
import org.dcbilevel.telecom.internal.solve.TariffSchedule;
import org.dcbilevel.telecom.internal.tolls.TollPresolve;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the tariffs that earn the leader most, or make the total cost least. Every result is routed afresh by the {@link Follower} and comes with a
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
        Instance instance = Instance.of(
                network, options.objective(), options.step(), run.budget().withGrace(GRACE_SECONDS));
        options.start()
                .ifPresent(
                        start -> warnOfStart(PriceList.ofTariffs(network, start).withStep(options.step())));
        try {
            return instance.usesEquilibria()
                    ? solveEquilibria(instance, options, run)
                    : solveLinear(instance, options, run);
        } catch (DeadlineException e) {
            return without(
                    new Diagnosis(Status.UNKNOWN, "the run ended before any tariffs were verified; give it more time"),
                    run,
                    options);
        }
    }

    private static TariffResult solveLinear(Instance instance, SolveOptions options, Run run) {
        Presolve presolve = new Presolve(instance, run);
        if (presolve.diagnosis().isPresent()) {
            return without(presolve.diagnosis().get(), run, options);
        }
        Follower follower = new Follower(instance, run.options().threads());
        if (SearchChoice.isRobust(options)) {
            return robust(RobustSchedule.run(instance, follower, presolve, options, run), options, run);
        }
        NumberSpread spread = presolve.spread();
        Run guarded = run.withListener(progress -> {
            progress.objective().ifPresent(run::reportValue);
            progress.bound().stream()
                    .filter(bound -> spread.spoilsBound(bound).isEmpty())
                    .forEach(run::reportBound);
        });
        TariffIncumbent incumbent =
                new TariffIncumbent(instance, follower, presolve.routingSeconds(), options, guarded);
        TariffSchedule.End end = TariffSchedule.run(
                instance, presolve, options, incumbent, SafeSchedule.leavingTime(instance, options, guarded));
        Optional<SafeTariffs> safe = SafeSchedule.run(instance, follower, incumbent, options, run);
        Optional<Estimate> exact = exact(incumbent, options);
        Optional<String> doubt = spread.spoilsBound(incumbent.bound());
        doubt.ifPresent(cause -> LOG.warn("There is no bound, since rounding could make it false: {}.", cause));
        return new TariffResult(
                findings(incumbent, doubt.isEmpty(), exact, safe, options), end.stop(), end.nodes(), run);
    }

    private static TariffResult solveEquilibria(Instance instance, SolveOptions options, Run given) {
        Run run = given.withListener(progress -> given.options()
                .listener()
                .onProgress(progress.times(options.objective().sign())));
        Links links = new Links(instance);
        Optional<Diagnosis> diagnosis = TollPresolve.diagnose(links);
        if (diagnosis.isPresent()) {
            return without(diagnosis.get(), run, options);
        }
        Follower follower = new Follower(instance, run.options().threads());
        if (SearchChoice.isRobust(options)) {
            return robust(RobustSchedule.run(links, follower, options, run), options, run);
        }
        TariffIncumbent incumbent = new TariffIncumbent(instance, follower, 0, options, run);
        StopReason stop =
                EquilibriumSchedule.run(links, options, incumbent, SafeSchedule.leavingTime(instance, options, run));
        Optional<SafeTariffs> safe = SafeSchedule.run(instance, follower, incumbent, options, run);
        return new TariffResult(findings(incumbent, true, exact(incumbent, options), safe, options), stop, 0, run);
    }

    private static TariffResult robust(RobustSchedule.End end, SolveOptions options, Run run) {
        return new TariffResult(
                findings(end.tariffs(), false, Optional.of(end.estimate()), Optional.empty(), options),
                end.stop(),
                0,
                run);
    }

    /** Returns the estimate for a stated error of zero. */
    private static Optional<Estimate> exact(TariffIncumbent incumbent, SolveOptions options) {
        double value = options.objective().of(incumbent.response());
        return options.costError().map(error -> new Estimate(error, value, 0, value, 1));
    }

    private static TariffResult without(Diagnosis found, Run run, SolveOptions options) {
        StopReason stop = found.status() == Status.UNKNOWN ? run.budget().stopReason() : StopReason.FINISHED;
        return new TariffResult(Findings.without(options.objective(), found), stop, 0, run);
    }

    private static void warnOfStart(PriceList list) {
        if (!list.keepsRules()) {
            LOG.warn("The start is no price list that keeps the rules, so the result may be worse than it is.");
        } else if (!list.isAllowed()) {
            LOG.warn(
                    "Some tariffs of the start are not multiples of the step, so the result may be worse than they are.");
        }
    }

    private static Findings findings(
            TariffIncumbent incumbent,
            boolean bounded,
            Optional<Estimate> estimate,
            Optional<SafeTariffs> safe,
            SolveOptions options) {
        Response best = incumbent.response();
        return new Findings(
                options.objective(),
                bounded && incumbent.isOptimal() ? Status.OPTIMAL : Status.FEASIBLE,
                Optional.of(best),
                Optional.of(incumbent.priceList().withStep(options.step())),
                estimate,
                safe,
                incumbent.agreement(),
                incumbent.guaranteed(),
                DoubleStream.of(incumbent.bound())
                        .filter(bound -> bounded && Double.isFinite(bound))
                        .map(bound -> options.objective().sign() * bound + 0.0)
                        .findAny(),
                Optional.empty());
    }
}
