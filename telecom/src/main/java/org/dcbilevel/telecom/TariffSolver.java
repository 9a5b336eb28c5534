package org.dcbilevel.telecom;

import java.util.Arrays;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.TariffResult.Findings;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Finds the tariffs that earn the leader most. Every result is routed afresh by the {@link Follower} and comes with a
 * proved bound; it is called optimal only when the two meet.
 */
public final class TariffSolver {
    /** The final verification routes twice, as the set-up does. It is given this multiple of the set-up's time. */
    private static final double RESERVE = 1.5;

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
        Instance asked = Instance.of(network);
        Searches.check(asked, options);
        Instance instance = PriceListSearch.narrowed(asked, options);
        Survey survey = Survey.of(instance, run);
        if (survey.verdict().isPresent()) {
            Findings verdict = survey.verdict().get();
            return new TariffResult(
                    verdict, verdict.status() == Status.UNKNOWN ? run.budget().stopReason() : StopReason.FINISHED, run);
        }
        Run working = run.phase(run.budget().withReserve(RESERVE * survey.routingSeconds()));
        Incumbent incumbent = new Incumbent(instance, options, run);
        StopReason stop = StopReason.FINISHED;
        if (Arrays.equals(instance.minTariffs(), instance.maxTariffs())) {
            incumbent.limit(incumbent.offer(instance.minTariffs()));
        } else {
            options.start()
                    .ifPresent(start -> incumbent.offer(start.stream()
                            .mapToDouble(tariff -> tariff / instance.costUnit())
                            .toArray()));
            PriceSpace box = survey.box(working);
            double bound = survey.bound(box, working.budget());
            incumbent.limit(bound);
            if (bound > 0) {
                stop = new Schedule(instance, box, options, incumbent, working).run();
            }
        }
        return new TariffResult(incumbent.findings(), stop, run);
    }
}
