package org.dcbilevel.telecom;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.TariffResult.Findings;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.internal.solve.Searches;
import org.dcbilevel.telecom.internal.solve.Stages;
import org.dcbilevel.telecom.internal.solve.TariffIncumbent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the tariffs that earn the leader most. Every result is routed afresh by the {@link Follower} and comes with a
 * proved bound; it is called optimal only when the two meet.
 */
public final class TariffSolver {
    private static final Logger LOG = LoggerFactory.getLogger(TariffSolver.class);

    private TariffSolver() {}

    /** Solves a network with the default options. */
    public static TariffResult solve(Network network) {
        return solve(network, SolveOptions.defaults());
    }

    /**
     * Solves a network. A run that is cancelled or out of time returns the best that it has.
     *
     * @throws IllegalArgumentException if the start or the step does not fit the network, the method cannot serve the options, or
     *     a tariff needs a maximum because capacities are shared
     */
    public static TariffResult solve(Network network, SolveOptions options) {
        Run run = Run.start(options.run());
        Searches.check(network, options);
        Instance instance = Instance.of(network, options.step());
        if (instance.step()
                .filter(step -> !options.start().orElse(List.of()).stream().allMatch(step::divides))
                .isPresent()) {
            LOG.warn(
                    "Some tariffs of the start are not multiples of the step, so the result may earn less than they do.");
        }
        Presolve presolve = new Presolve(instance, run);
        if (presolve.diagnosis().isPresent()) {
            Presolve.Diagnosis found = presolve.diagnosis().get();
            StopReason stop = found.status() == Status.UNKNOWN ? run.budget().stopReason() : StopReason.FINISHED;
            return new TariffResult(Findings.without(found.status(), found.message()), stop, 0, run);
        }
        Follower follower = new Follower(instance, run.options().threads());
        TariffIncumbent incumbent = new TariffIncumbent(instance, follower, options.ties(), run);
        incumbent.expectRouting(presolve.routingSeconds());
        Stages.End end = Stages.run(instance, presolve, options, incumbent, run);
        return new TariffResult(findings(incumbent), end.stop(), end.nodes(), run);
    }

    private static Findings findings(TariffIncumbent incumbent) {
        Response best = incumbent.response();
        return new Findings(
                incumbent.isOptimal() ? Status.OPTIMAL : Status.FEASIBLE,
                Optional.of(best),
                OptionalDouble.of(incumbent.guaranteedRevenue()),
                OptionalDouble.of(incumbent.bound()),
                Optional.empty());
    }
}
