package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceGrid;

/**
 * One thread of the search on a price grid. A local search anneals a model of the client, routes the outcome on the
 * network, and repeats with the routes that the model lacked. Only routed revenues are reported.
 */
final class GridWalker implements Walker<long[]> {
    /** The routings in one local search. */
    private static final int MAX_ROUNDS = 4;

    private static final int MOVES_PER_BUYER = 100;

    /** The most buyers at which the moves of one episode begin. */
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
    private final KnownRoutes book;
    private final double[] seed;
    private final Budget budget;
    private final double typicalVolume;
    private final double revenueUnit;
    private final int movesPerSearch;
    private final int explorations;
    private long[] point;
    private double value = Double.NEGATIVE_INFINITY;

    GridWalker(Instance instance, PriceGrid grid, KnownRoutes book, double[] seed, Budget budget) {
        this.grid = grid;
        this.book = book;
        this.seed = seed;
        this.budget = budget;
        typicalVolume = IntStream.range(0, instance.demands())
                .mapToDouble(instance::volume)
                .average()
                .orElse(1);
        revenueUnit = grid.step() * instance.revenueUnit();
        movesPerSearch = MOVES_PER_BUYER * instance.demands();
        explorations = instance.hasSharedCapacities() ? 1 : 1 + instance.demands() / 20;
        point = grid.lower();
    }

    @Override
    public double restart(RandomGenerator random) {
        long[] start = new long[point.length];
        if (value != Double.NEGATIVE_INFINITY && random.nextDouble() < BLIND_SHARE) {
            Arrays.setAll(start, i -> random.nextLong(grid.lower()[i], grid.upper()[i] + 1));
        } else {
            start = Rounding.discounted(grid, seed, logUniform(LEAST_DISCOUNT, MOST_DISCOUNT, random));
        }
        return moveTo(start) == Double.NEGATIVE_INFINITY ? value : step(random, value);
    }

    @Override
    public double moveTo(long[] start) {
        point = start;
        value = book.verify(start).orElse(Double.NEGATIVE_INFINITY) * revenueUnit;
        return value;
    }

    @Override
    public double step(RandomGenerator random, double threshold) {
        for (int i = 0; i < explorations && !budget.isOutOfTime(); i++) {
            book.explore(point, random);
        }
        ChoiceModel market = book.market(point);
        GridAnnealing moves = new GridAnnealing(market, grid, random);
        for (int left = movesPerSearch; left > 0 && !budget.isOutOfTime(); ) {
            int size = (int) logUniform(1, Math.min(MAX_REGION, movesPerSearch / MOVES_PER_BUYER) + 1, random);
            double temperature = typicalVolume * logUniform(COLDEST, HOTTEST, random);
            moves.anneal(moves.neighbours(size), temperature, MOVES_PER_BUYER * size, budget);
            left -= MOVES_PER_BUYER * size;
        }
        return settle(market, random, threshold);
    }

    @Override
    public double stepTowards(long[] donor, RandomGenerator random, double threshold) {
        ChoiceModel market = book.market(donor);
        GridAnnealing moves = new GridAnnealing(market, grid, random);
        int[] buyers = moves.neighbours((int) logUniform(1, Math.min(MAX_REGION, market.buyers()) + 1, random));
        long[] mixed = point.clone();
        for (int buyer : buyers) {
            for (int tariff : market.offer(market.chosen(buyer)).tariffs) {
                mixed[tariff] = donor[tariff];
            }
        }
        market.load(mixed);
        moves.anneal(IntStream.range(0, market.buyers()).toArray(), typicalVolume * COLDEST, movesPerSearch, budget);
        return settle(market, random, threshold);
    }

    /** Routes the model's point, and repairs it where the client knew better. */
    private double settle(ChoiceModel annealed, RandomGenerator random, double threshold) {
        ChoiceModel market = annealed;
        double needed = threshold;
        for (int round = 0; round < MAX_ROUNDS && market.revenue() * revenueUnit > needed; round++) {
            long[] candidate = market.point();
            double promised = market.revenue();
            double earned = book.verify(candidate).orElse(Double.NEGATIVE_INFINITY);
            if (earned * revenueUnit > needed) {
                point = candidate;
                value = earned * revenueUnit;
                needed = value;
            }
            int[] surprised = book.surprised();
            if (surprised.length == 0 || !Tolerances.improves(promised, earned) || budget.isOutOfTime()) {
                break;
            }
            market = book.market(candidate);
            new GridAnnealing(market, grid, random)
                    .anneal(surprised, typicalVolume * COLDEST, MOVES_PER_BUYER * surprised.length, budget);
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
