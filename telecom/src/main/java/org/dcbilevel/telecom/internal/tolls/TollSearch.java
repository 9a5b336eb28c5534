package org.dcbilevel.telecom.internal.tolls;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.dcsearch.AcceptanceRule;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.Objective;

/** The searches on a {@link TollProblem}. What they return is not yet verified. */
public final class TollSearch {
    /** The temperature at which a run begins and ends, in units of the problem's precision. */
    private static final double HOT = 10;

    private static final double COLD = 1;

    /** The precision of a result's last climb, which is well within the gap of an optimum. */
    private static final double FINEST = 1e-7;

    private static final double FINE = 2e-6;

    /** The tariffs from which a single climb begins, in units of the usual tariff. */
    private static final double MIDDLING = 0.3;

    private TollSearch() {}

    /** Runs a population search, from some starts first. */
    public static Outcome<double[]> search(
            TollProblem problem, List<double[]> starts, PopulationSearch driver, Run run) {
        double precision = problem.precision();
        return driver.withMovesPerDecision(1)
                .withAcceptance(AcceptanceRule.annealing(HOT * precision, COLD * precision))
                .withPrecision(precision)
                .search(problem, starts, run);
    }

    /** Makes one climb on all threads from middling tariffs, and returns allowed ones however little time there is. */
    public static double[] climb(TollProblem problem, Run run) {
        double[] start = new double[problem.links().instance().tariffs()];
        Arrays.fill(start, MIDDLING * problem.usualTariff());
        PenaltyClimb climb = new PenaltyClimb(problem, run.options().threads(), problem.precision(), run.budget());
        return from(climb, start, 0, run).map(CriticalPoint::point).orElseGet(climb::end);
    }

    /** Makes one climb on all threads to the nearest local optimum, as exactly as it can. */
    public static Optional<CriticalPoint<double[]>> polish(TollProblem problem, double[] start, Run run) {
        PenaltyClimb climb = new PenaltyClimb(problem, run.options().threads(), FINEST, run.budget());
        boolean revenue = problem.links().instance().objective() == Objective.REVENUE;
        return from(climb, start, PenaltyClimb.CLOSE + 1, run)
                .map(best -> revenue ? climb.rescaled(best) : climb.withLeastTolls(best));
    }

    /** The same to a precision that differences can be taken of. It gives no result that the time has cut short. */
    public static Optional<CriticalPoint<double[]>> converge(TollProblem problem, double[] start, Run run) {
        PenaltyClimb climb = new PenaltyClimb(problem, run.options().threads(), FINE, run.budget());
        return climb.from(start, PenaltyClimb.CLOSE + 1, Double.NEGATIVE_INFINITY, new SplittableRandom(0))
                .filter(found -> !climb.wasHurried());
    }

    private static Optional<CriticalPoint<double[]>> from(PenaltyClimb climb, double[] start, int stage, Run run) {
        return climb.from(
                start,
                stage,
                Double.NEGATIVE_INFINITY,
                new SplittableRandom(run.options().seed()));
    }
}
