package org.dcbilevel.telecom;

import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.telecom.internal.heuristic.SharedCapacitySearch;
import org.dcbilevel.telecom.internal.heuristic.fast.FastSearch;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.paper.LevelMethod;
import org.dcbilevel.telecom.paper.PenaltyProblem;

/** Chooses the search that serves a set of options. What it returns is verified by the {@link TariffSolver}. */
final class Searches {
    private Searches() {}

    /** Refuses options that their method cannot serve on this network. */
    static void check(Instance instance, SolveOptions options) {
        options.start().ifPresent(start -> checkStart(instance.network(), start));
        if (options.method() == Method.PAPER || options.method() == Method.LEVEL) {
            PenaltyProblem.checkSupported(instance.network());
            if (options.ties() != Ties.OPTIMISTIC || options.step().isPresent()) {
                throw new IllegalArgumentException(
                        "the methods paper and level take optimistic ties and no price step; use auto");
            }
        }
    }

    /**
     * Searches within the run's budget, under optimistic ties and without a price step. It may be called again
     * after a proof was given up.
     *
     * @param box limits that cut off no optimistic revenue
     * @param start the best tariffs known, in the instance's units
     * @return tariffs in the instance's units, valued in the network's
     */
    static Outcome<double[]> run(
            Instance instance, PriceSpace box, SolveOptions options, Optional<double[]> start, Run run) {
        return switch (options.method()) {
            case PAPER, LEVEL -> levelSurfaces(instance, options, run);
            case MULTISTART ->
                instance.hasSharedCapacities()
                        ? SharedCapacitySearch.multistart(instance, box, run)
                        : FastSearch.multistart(instance, box, start, run);
            case AUTO, EXACT, POPULATION ->
                instance.hasSharedCapacities()
                        ? SharedCapacitySearch.population(instance, box, start, run)
                        : FastSearch.population(instance, box, start, run);
        };
    }

    private static Outcome<double[]> levelSurfaces(Instance instance, SolveOptions options, Run run) {
        Outcome<List<Double>> outcome =
                LevelMethod.search(instance.network(), options.start(), options.levelOptions(), run);
        return new Outcome<>(
                outcome.best()
                        .map(best -> new CriticalPoint<>(
                                best.point().stream()
                                        .mapToDouble(tariff -> tariff / instance.costUnit())
                                        .toArray(),
                                best.value())),
                outcome.stop(),
                outcome.localSearches());
    }

    private static void checkStart(Network network, List<Double> start) {
        List<Integer> leaderArcs = network.leaderArcs();
        if (start.size() != leaderArcs.size()) {
            throw new IllegalArgumentException("the start has " + start.size() + " tariffs, but the network has "
                    + leaderArcs.size() + " leader arcs");
        }
        for (int i = 0; i < start.size(); i++) {
            TariffRange range = network.arcs().get(leaderArcs.get(i)).tariff().orElseThrow();
            double tariff = start.get(i);
            if (!(tariff >= range.min() && tariff <= Math.min(range.max(), Network.MAX_QUANTITY))) {
                throw new IllegalArgumentException(
                        "the start's tariff " + tariff + " on " + Diagnosis.arc(network, leaderArcs.get(i))
                                + " is outside its range from " + range.min() + " to " + range.max());
            }
        }
    }
}
