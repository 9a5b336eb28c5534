package org.dcbilevel.telecom;

import java.util.List;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.scenario.Sample;
import org.dcbilevel.telecom.internal.scenario.Scenarios;

/**
 * What given tariffs earn when the costs are off, by routing the client afresh in random scenarios that no search sees.
 * All errors scale the same random draws, so the estimates for several errors form a smooth curve. Immutable.
 */
public final class Sensitivity {
    /** The most scenarios in one estimate. */
    public static final int MAX_SCENARIOS = 10_000_000;

    /** The work of a quick estimate in demands times arcs, and the limits on its scenarios. */
    private static final double QUICK_WORK = 2e6;

    private static final int QUICK_MOST = 1000;

    /** Fewer scenarios than these say little, so they may take more work. */
    private static final int TELLING = 30;

    private static final double TELLING_WORK = 3e7;

    private final Instance instance;
    private final List<Double> tariffs;
    private final Ties ties;
    private final RunOptions run;

    private Sensitivity(Instance instance, List<Double> tariffs, Ties ties, RunOptions run) {
        this.instance = instance;
        this.tariffs = tariffs;
        this.ties = ties;
        this.run = run;
    }

    /** Takes the tariffs of a response on this network, and the tie rule that holds in the scenarios. */
    public static Sensitivity of(Network network, Response response, Ties ties) {
        Instance instance = Instance.of(network);
        if (response.tariffs().size() != instance.network().leaderArcs().size()) {
            throw new IllegalArgumentException(
                    "the response has " + response.tariffs().size() + " tariffs for "
                            + instance.network().leaderArcs().size() + " leader arcs");
        }
        return new Sensitivity(instance, response.tariffs(), ties, RunOptions.defaults());
    }

    /** Takes the seed, the threads and the cancellation of a run. Its limits do not apply. */
    public Sensitivity withRun(RunOptions value) {
        return new Sensitivity(instance, tariffs, ties, value);
    }

    /** Estimates another objective than the revenue. */
    public Sensitivity withObjective(Objective objective) {
        return objective == instance.objective()
                ? this
                : new Sensitivity(Instance.of(instance.stated(), objective), tariffs, ties, run);
    }

    /** Estimates from 10,000 scenarios, or on a large network from as few as 20. That takes seconds. */
    public Estimate estimate(CostError error) {
        return estimate(error, Sample.fullCount(instance));
    }

    /** Estimates from 1,000 scenarios, on a large network from 30, and on a very large one from as few as 2. That takes a moment. */
    public Estimate quickEstimate(CostError error) {
        int fewest = Sample.affordable(instance, TELLING_WORK, Sample.FEWEST, TELLING);
        return sample(error, Sample.affordable(instance, QUICK_WORK, fewest, QUICK_MOST), Budget.unlimited());
    }

    /** Estimates from so many scenarios, or from fewer if the run is cancelled. */
    public Estimate estimate(CostError error, int scenarios) {
        if (scenarios < Sample.FEWEST || scenarios > MAX_SCENARIOS) {
            throw new IllegalArgumentException(
                    "the scenarios must number from " + Sample.FEWEST + " to " + MAX_SCENARIOS + ": " + scenarios);
        }
        return sample(error, scenarios, Budget.unlimited(run.cancellation()));
    }

    private Estimate sample(CostError error, int scenarios, Budget budget) {
        return Sample.of(
                        Scenarios.forReporting(instance, error, run.seed()),
                        instance.fromNetwork(tariffs),
                        TieRule.of(ties),
                        error.isZero() ? Sample.FEWEST : scenarios,
                        run.threads(),
                        budget)
                .summary(error, instance.objective());
    }
}
