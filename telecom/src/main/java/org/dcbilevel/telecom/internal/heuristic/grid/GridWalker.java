package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * One thread of the search on a price grid. A local search anneals a model of the client, routes the outcome on the
 * network, and repeats with the routes that the model lacked. Only routed revenues are reported.
 */
final class GridWalker implements Walker<long[]> {
    /** The routings in one local search. */
    private static final int MAX_ROUNDS = 4;

    private static final int MOVES_PER_GROUP = 100;

    /** The most groups at which the moves of one episode begin. */
    private static final int MAX_REGION = 64;

    /** The range of first temperatures, in steps paid by a typical volume. */
    private static final double COLDEST = 0.05;

    private static final double HOTTEST = 3;

    /** The range of the discount on a restart, in steps off a typical tariff. */
    private static final double LEAST_DISCOUNT = 0.05;

    private static final double MOST_DISCOUNT = 4;

    /** The share of restarts from anywhere on the grid. */
    private static final double BLIND_SHARE = 0.1;

    private final PriceGrid grid;
    private final KnownRoutes known;
    private final double[] seed;
    private final Budget budget;
    private final double typicalVolume;
    private final double revenueUnit;
    private final int movesPerSearch;
    private final int explorations;
    private long[] point;
    private double value = Double.NEGATIVE_INFINITY;

    GridWalker(Instance instance, PriceGrid grid, KnownRoutes known, double[] seed, Budget budget) {
        this.grid = grid;
        this.known = known;
        this.seed = seed;
        this.budget = budget;
        typicalVolume = instance.meanVolume();
        revenueUnit = grid.step() * instance.revenueUnit();
        movesPerSearch = MOVES_PER_GROUP * instance.demands();
        explorations = instance.hasSharedCapacities() ? 1 : 1 + instance.demands() / 20;
        point = grid.nearest(grid.space().anyPoint());
    }

    @Override
    public double restart(RandomGenerator random) {
        long[] start = new long[point.length];
        if (value != Double.NEGATIVE_INFINITY && random.nextDouble() < BLIND_SHARE) {
            Arrays.setAll(start, i -> random.nextLong(grid.lower()[i], grid.upper()[i] + 1));
            start = grid.allowed(start);
        } else {
            start = grid.discounted(seed, logUniform(LEAST_DISCOUNT, MOST_DISCOUNT, random));
        }
        return moveTo(start) == Double.NEGATIVE_INFINITY ? value : step(random, value);
    }

    @Override
    public double moveTo(long[] start) {
        point = start;
        value = known.verify(start).orElse(Double.NEGATIVE_INFINITY) * revenueUnit;
        return value;
    }

    @Override
    public double step(RandomGenerator random, double threshold) {
        for (int i = 0; i < explorations && !budget.isOutOfTime(); i++) {
            known.explore(point, random);
        }
        ChoiceModel model = known.model(point);
        GridAnnealing moves = new GridAnnealing(model, grid, random);
        for (int left = movesPerSearch; left > 0 && !budget.isOutOfTime(); ) {
            int size = (int) logUniform(1, Math.min(MAX_REGION, movesPerSearch / MOVES_PER_GROUP) + 1, random);
            double temperature = typicalVolume * logUniform(COLDEST, HOTTEST, random);
            moves.anneal(moves.neighbours(size), temperature, MOVES_PER_GROUP * size, budget);
            left -= MOVES_PER_GROUP * size;
        }
        return settle(model, random, threshold);
    }

    @Override
    public double stepTowards(long[] donor, RandomGenerator random, double threshold) {
        ChoiceModel model = known.model(donor);
        GridAnnealing moves = new GridAnnealing(model, grid, random);
        int[] groups = moves.neighbours((int) logUniform(1, Math.min(MAX_REGION, model.groups()) + 1, random));
        long[] mixed = point.clone();
        for (int group : groups) {
            for (int tariff : model.route(model.chosen(group)).tariffs()) {
                mixed[tariff] = donor[tariff];
            }
        }
        model.load(grid.allowed(mixed));
        moves.anneal(IntStream.range(0, model.groups()).toArray(), typicalVolume * COLDEST, movesPerSearch, budget);
        return settle(model, random, threshold);
    }

    /** Routes the model's point, and repairs it where the client knew better. */
    private double settle(ChoiceModel annealed, RandomGenerator random, double threshold) {
        ChoiceModel model = annealed;
        double needed = threshold;
        for (int round = 0; round < MAX_ROUNDS && model.revenue() * revenueUnit > needed; round++) {
            long[] candidate = model.point();
            double promised = model.revenue();
            double earned = known.verify(candidate).orElse(Double.NEGATIVE_INFINITY);
            if (earned * revenueUnit > needed) {
                point = candidate;
                value = earned * revenueUnit;
                needed = value;
            }
            int[] withNewRoute = known.withNewRoute();
            if (withNewRoute.length == 0 || !Tolerances.improves(promised, earned) || budget.isOutOfTime()) {
                break;
            }
            model = known.model(candidate);
            new GridAnnealing(model, grid, random)
                    .anneal(withNewRoute, typicalVolume * COLDEST, MOVES_PER_GROUP * withNewRoute.length, budget);
        }
        return value;
    }

    @Override
    public long[] point() {
        return point;
    }

    private static double logUniform(double low, double high, RandomGenerator random) {
        return low * Math.pow(high / low, random.nextDouble());
    }
}
