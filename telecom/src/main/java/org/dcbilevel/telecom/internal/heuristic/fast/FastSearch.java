package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.dcsearch.AcceptanceRule;
import org.dcbilevel.dcsearch.Multistart;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.dcsearch.RegionSearch;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Searches for the best tariffs under optimistic ties, with per-demand capacities or none. Points are tariffs in the
 * instance's units, and values are revenues in the network's. Every demand must be carried within the limits. A large
 * network is searched region by region, and one with few tariffs by line searches.
 */
public final class FastSearch {
    /** The most tariffs plus demands that one LP serves better than regions do. */
    private static final int LARGEST_WHOLE = 500;
    /** A demand that may split counts as this many, for its dense rows. */
    private static final int SPLIT_WEIGHT = 4;
    /** Line searches beat the LP up to this many decisions on this many arcs, from this many demands on. */
    private static final int FEW_DECISIONS = 12;

    private static final int FEW_ARCS = 40;
    private static final int MANY_DEMANDS = 150;
    /** Runs are short, since many smooth starts find more than a few long runs. */
    private static final int MOVES_PER_DECISION = 2;

    private static final AcceptanceRule ACCEPTANCE = AcceptanceRule.annealing(2e-3, 3e-5);

    private FastSearch() {}

    /**
     * Runs a population search, from the start first if there is one, or else the baseline of random starts. That makes
     * use of the given start only on a large network.
     */
    public static Outcome<double[]> search(
            Instance instance,
            PriceSpace space,
            Optional<double[]> start,
            Optional<PopulationSearch> population,
            Run run) {
        boolean multistart = population.isEmpty();
        if (isLarge(instance, space)) {
            return searchRegions(
                    instance, space, start, run, multistart ? Multistart::restarting : UnaryOperator.identity());
        }
        int threads = run.options().threads();
        Optional<RegionProblem> whole = RegionProblem.whole(instance, space, threads, run.budget());
        if (whole.isEmpty()) {
            UnitCosts any = UnitCosts.at(instance, space.anyPoint(), threads);
            return new Outcome<>(Optional.of(any.valued(instance)), run.budget().stopReason(), 0);
        }
        boolean few = hasFewTariffs(instance, space);
        SearchProblem<double[]> problem = few ? new LineWalker.Problem(whole.get()) : whole.get();
        // Hundreds of runs in so few dimensions would only keep the proof waiting.
        return multistart
                ? Multistart.search(problem, run)
                : (few ? population.get().withEarlyEnd(1, 1) : population.get())
                        .withMovesPerDecision(MOVES_PER_DECISION)
                        .withAcceptance(ACCEPTANCE)
                        .search(problem, start.map(space::clamp).stream().toList(), run);
    }

    /** Returns whether the network is searched region by region. */
    public static boolean isLarge(Instance instance, PriceSpace space) {
        int tariffs = (int) Arrays.stream(space.variableTariffs())
                .filter(i -> !instance.isPrice(i))
                .count();
        int demands = IntStream.range(0, instance.demands())
                .map(demand -> instance.isCapacitated(demand) ? SPLIT_WEIGHT : 1)
                .sum();
        return tariffs > 0 && tariffs + demands > LARGEST_WHOLE && !hasFewTariffs(instance, space);
    }

    /** Returns whether the network is searched by line searches. */
    public static boolean hasFewTariffs(Instance instance, PriceSpace space) {
        int[] variable = space.variableTariffs();
        return instance.demands() >= MANY_DEMANDS
                && variable.length > 0
                && variable.length <= FEW_ARCS
                && space.decisions().length > 0
                && space.decisions().length <= FEW_DECISIONS
                && !instance.hasSharedCapacities()
                && IntStream.range(0, instance.demands()).noneMatch(instance::isCapacitated)
                && space.restrictedTo(variable, space.anyPoint())
                        .rules()
                        .rules()
                        .isEmpty();
    }

    /** Returns the part of the decisions that this search cannot change: prices on too many arcs of a large network. */
    public static double unreachableShare(Instance instance, PriceSpace space) {
        return isLarge(instance, space) ? new LocalPrices(space).wideShare() : 0;
    }

    private static Outcome<double[]> searchRegions(
            Instance instance,
            PriceSpace space,
            Optional<double[]> start,
            Run run,
            UnaryOperator<SearchProblem<double[]>> adapter) {
        int threads = run.options().threads();
        UnitCosts first = UnitCosts.at(instance, start.map(space::project).orElseGet(space::anyPoint), threads);
        TariffRegions regions = new TariffRegions(instance, space, first, threads, adapter);
        return RegionSearch.search(regions, ACCEPTANCE, run);
    }
}
