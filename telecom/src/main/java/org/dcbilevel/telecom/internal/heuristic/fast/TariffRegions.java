package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.Regions;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.telecom.internal.graph.NearbyTariffs;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Offers the region problems of a large network: each time, the tariffs around one of those that were free longest ago.
 */
final class TariffRegions implements Regions<double[]> {
    /** A large region finds more and a small one has cheaper moves, so sizes are drawn from a range, log-uniformly. */
    private static final int MOST_TARIFFS = 120;
    /** The ratio of the ends of that range. */
    private static final double SIZE_SPREAD = 6;

    private static final int FEWEST_TARIFFS = 10;
    /** Regions shrink while they have more demands than this. */
    private static final int USUAL_DEMANDS = 400;
    /** Past this many demands a region is searched on a sample of them. */
    private static final int MOST_DEMANDS = 1000;
    /** The centres drawn for one choice, for each region of a sweep. */
    private static final int CANDIDATE_CENTRES = 4;

    private final Instance instance;
    private final PriceSpace space;
    private final int[] variable;
    private final LocalPrices prices;
    private final int threads;
    private final UnaryOperator<SearchProblem<double[]>> adapter;
    private final NearbyTariffs surroundings;
    private final long[] lastFree;
    private double largest = MOST_TARIFFS;
    private long visits;
    private UnitCosts unitCosts;
    private Optional<RegionProblem> problem = Optional.empty();

    /** Takes, beside the start, what to make of each region problem before a driver gets it. */
    TariffRegions(
            Instance instance,
            PriceSpace space,
            UnitCosts start,
            int threads,
            UnaryOperator<SearchProblem<double[]>> adapter) {
        this.instance = instance;
        this.space = space;
        this.threads = threads;
        this.adapter = adapter;
        variable = Arrays.stream(space.variableTariffs())
                .filter(i -> !instance.isPrice(i))
                .toArray();
        prices = new LocalPrices(space);
        unitCosts = start;
        surroundings = new NearbyTariffs(instance);
        lastFree = new long[instance.tariffs()];
    }

    @Override
    public CriticalPoint<double[]> current() {
        return unitCosts.valued(instance);
    }

    @Override
    public Optional<SearchProblem<double[]>> next(RandomGenerator random, Budget budget) {
        int centre = variable[random.nextInt(variable.length)];
        for (int i = 1; i < CANDIDATE_CENTRES * count(); i++) {
            int other = variable[random.nextInt(variable.length)];
            centre = lastFree[other] < lastFree[centre] ? other : centre;
        }
        int size = (int) Math.max(FEWEST_TARIFFS, largest / Math.pow(SIZE_SPREAD, random.nextDouble()));
        int[] free = prices.complete(surroundings.nearest(centre, size, space::isVariable), size);
        visits++;
        for (int tariff : free) {
            lastFree[tariff] = visits;
        }
        problem = RegionProblem.of(new Region(instance, space, unitCosts.tariffs(), free), unitCosts, threads, budget);
        problem.ifPresent(found -> fitSizes(free.length, found.volume.length));
        return problem.map(found -> adapter.apply(found.sample(MOST_DEMANDS, random)));
    }

    /** Moves the largest size halfway, on a logarithmic scale, to the one that would have the usual demands. */
    private void fitSizes(int tariffs, int demands) {
        double fitting = tariffs * (double) USUAL_DEMANDS / demands;
        largest = Math.max(FEWEST_TARIFFS, Math.min(MOST_TARIFFS, Math.sqrt(largest * fitting)));
    }

    @Override
    public void offer(double[] point) {
        UnitCosts next = problem.orElseThrow().unitCostsAt(point);
        if (!space.rules().rows().stream()
                .allMatch(row -> Math.abs(row.excess(row.sum(point))) <= Tolerances.allowedError(1))) {
            // The time ran out before the region's LP was solved.
            return;
        }
        // An equal revenue is taken too: it lets the search drift along plateaus.
        if (!Tolerances.improves(unitCosts.revenue(instance), next.revenue(instance))) {
            unitCosts = next;
        }
    }

    @Override
    public int count() {
        return (int) Math.ceil(variable.length * Math.sqrt(SIZE_SPREAD) / largest);
    }
}
