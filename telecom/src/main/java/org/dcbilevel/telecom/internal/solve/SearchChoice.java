package org.dcbilevel.telecom.internal.solve;

import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.heuristic.JointSearch;
import org.dcbilevel.telecom.internal.heuristic.fast.FastSearch;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Names;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.paper.LevelMethod;
import org.dcbilevel.telecom.paper.PenaltyProblem;

/** Chooses the search that serves a set of options. What it returns is verified by the {@link TariffIncumbent}. */
public final class SearchChoice {
    /** Demands times arcs past which a search's first local search is slow, without and with shared capacities. */
    private static final long SLOW = 100_000;

    private static final long SLOW_SHARED = 10_000;

    /** The least of the budget for the prices that no region can hold. */
    private static final double LEAST_JOINT_SHARE = 0.3;

    private SearchChoice() {}

    /** Refuses options that their method cannot serve on this network. */
    public static void check(Network network, SolveOptions options) {
        options.start().ifPresent(start -> checkStart(network, start));
        if (isLevelSurface(options) || options.method() == Method.EXACT) {
            String method = "the method " + options.method().label();
            if (options.objective() == Objective.TOTAL_COST) {
                throw new IllegalArgumentException(method + " does not work with the objective total-cost; use auto");
            }
            Names.requireLinear(network, method, "use auto");
        }
        if (isRobust(options) && (isLevelSurface(options) || options.method() == Method.EXACT || options.gap() > 0)) {
            throw new IllegalArgumentException(
                    "a cost error allows no proof, so it takes no gap and only the methods auto, population and multistart");
        }
        if (isLevelSurface(options)) {
            PenaltyProblem.checkSupported(network);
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
     * @param space limits that cut off no optimistic revenue
     * @param start the best tariffs known, in the instance's units
     * @return tariffs in the instance's units, valued in the network's
     */
    static Outcome<double[]> run(
            Instance instance,
            PriceSpace space,
            SolveOptions options,
            Optional<double[]> start,
            PopulationSearch driver,
            Run run) {
        if (isLevelSurface(options)) {
            return levelSurfaces(instance, options, run);
        }
        Optional<PopulationSearch> population =
                options.method() == Method.MULTISTART ? Optional.empty() : Optional.of(driver);
        double joint = instance.hasSharedCapacities() ? 1 : FastSearch.unreachableShare(instance, space);
        if (joint == 0) {
            return FastSearch.search(instance, space, start, population, run);
        }
        if (joint == 1) {
            return JointSearch.search(instance, space, start, population, run);
        }
        Outcome<double[]> first = JointSearch.search(
                instance, space, start, population, run.phase(run.budget().share(Math.max(LEAST_JOINT_SHARE, joint))));
        Outcome<double[]> regions = FastSearch.search(
                instance, space, first.best().map(CriticalPoint::point).or(() -> start), population, run);
        return new Outcome<>(regions.best(), regions.stop(), first.localSearches() + regions.localSearches());
    }

    /** Returns whether the search would take long to find its own start. The paper's method always finds its own. */
    static boolean needsStart(Instance instance, PriceSpace space, SolveOptions options) {
        return !isLevelSurface(options)
                && instance.demands() > 0
                && !FastSearch.hasFewTariffs(instance, space)
                && (instance.size() > (instance.hasSharedCapacities() ? SLOW_SHARED : SLOW)
                        || FastSearch.isLarge(instance, space));
    }

    /** Returns whether the objective is a mean over costs that differ. */
    public static boolean isRobust(SolveOptions options) {
        return options.costError().filter(error -> !error.isZero()).isPresent();
    }

    static boolean isLevelSurface(SolveOptions options) {
        return options.method() == Method.PAPER || options.method() == Method.LEVEL;
    }

    private static Outcome<double[]> levelSurfaces(Instance instance, SolveOptions options, Run run) {
        Outcome<List<Double>> outcome =
                LevelMethod.search(instance.network(), options.start(), options.levelOptions(), run);
        return new Outcome<>(
                outcome.best().map(best -> new CriticalPoint<>(instance.fromNetwork(best.point()), best.value())),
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
                        "the start's tariff " + tariff + " on " + Names.arc(network, leaderArcs.get(i))
                                + " is outside its range from " + range.min() + " to " + range.max());
            }
        }
    }
}
