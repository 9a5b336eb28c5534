package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceGrid;

/**
 * Anneals the tariffs of a {@link ChoiceModel}. On a grid, a lone change mostly drives some buyer away. So a move is a chain:
 * each further link changes another tariff by just enough to win back the offer that the last one lost. For one thread.
 */
final class GridAnnealing {
    private static final int MAX_LINKS = 4;

    /** The share of moves that set out to win a buyer for another offer. */
    private static final double WINNING_SHARE = 0.15;

    /** The share of the other moves that go one step. The rest go any distance, evenly on a logarithmic scale. */
    private static final double SINGLE_STEP_SHARE = 0.7;

    /** The last temperature of an episode as a part of the first. */
    private static final double COOLING = 0.05;

    /** The moves between two looks at the clock. */
    private static final int CLOCK_INTERVAL = 256;

    private final ChoiceModel market;
    private final PriceGrid grid;
    private final RandomGenerator random;

    /** The shifts made since the best point of the episode. */
    private int[] shiftedTariff = new int[64];

    private long[] shiftedSteps = new long[64];
    private int shifts;

    GridAnnealing(ChoiceModel market, PriceGrid grid, RandomGenerator random) {
        this.market = market;
        this.grid = grid;
        this.random = random;
    }

    /** Makes moves that begin at these buyers, and ends at the last of the best points met. */
    void anneal(int[] buyers, double firstTemperature, int moves, Budget budget) {
        double best = market.revenue();
        double temperature = firstTemperature;
        double decay = Math.pow(COOLING, 1.0 / moves);
        for (int move = 1; move <= moves && (move % CLOCK_INTERVAL != 0 || !budget.isOutOfTime()); move++) {
            temperature *= decay;
            double threshold = market.revenue() - temperature * random.nextExponential();
            int mark = shifts;
            if (!chain(buyers[random.nextInt(buyers.length)], threshold)) {
                undoTo(mark);
            } else if (!Tolerances.improves(best, market.revenue())) {
                best = Math.max(best, market.revenue());
                shifts = 0;
            }
        }
        undoTo(0);
    }

    /** Returns up to this many buyers, found by a random walk along the tariffs of their offers. */
    int[] neighbours(int count) {
        int[] buyers = new int[count];
        buyers[0] = random.nextInt(market.buyers());
        for (int i = 1; i < count; i++) {
            int from = buyers[random.nextInt(i)];
            int tariff = anyTariff(market.anyOffer(from, random));
            int[] others = tariff == Instance.NONE ? new int[] {from} : market.buyersWith(tariff);
            buyers[i] = others[random.nextInt(others.length)];
        }
        return buyers;
    }

    private boolean chain(int buyer, double threshold) {
        boolean moved =
                random.nextDouble() < WINNING_SHARE ? win(market.anyOffer(buyer, random), Instance.NONE) : nudge(buyer);
        for (int link = 1; moved && market.revenue() < threshold; link++) {
            moved = link < MAX_LINKS
                    && market.abandoned() != Instance.NONE
                    && win(market.abandoned(), shiftedTariff[shifts - 1]);
        }
        return moved;
    }

    private boolean nudge(int buyer) {
        int tariff = anyTariff(random.nextInt(4) == 0 ? market.anyOffer(buyer, random) : market.chosen(buyer));
        if (tariff == Instance.NONE) {
            return false;
        }
        long range = grid.upper()[tariff] - grid.lower()[tariff];
        long steps = random.nextDouble() < SINGLE_STEP_SHARE ? 1 : (long) Math.pow(range + 1.0, random.nextDouble());
        long count = market.count(tariff);
        return shift(tariff, grid.clamp(tariff, random.nextBoolean() ? count + steps : count - steps) - count);
    }

    /** Lowers a tariff of an offer, or raises one of the offer that beats it, until it is the cheaper of the two. */
    private boolean win(int offer, int keptTariff) {
        int rival = market.chosen(market.buyerOf(offer));
        AffineRoute wanted = market.offer(offer);
        AffineRoute other = market.offer(rival);
        int candidates = wanted.tariffs.length + other.tariffs.length;
        if (offer == rival || candidates == 0) {
            return false;
        }
        double excess = market.price(offer) - market.price(rival);
        int first = random.nextInt(candidates);
        for (int i = 0; i < candidates; i++) {
            int position = (first + i) % candidates;
            int tariff = position < wanted.tariffs.length
                    ? wanted.tariffs[position]
                    : other.tariffs[position - wanted.tariffs.length];
            double leverage = other.volumeOn(tariff) - wanted.volumeOn(tariff);
            long room = (leverage > 0 ? grid.upper() : grid.lower())[tariff] - market.count(tariff);
            double needed = Math.floor(excess / (market.tieFactor() * Math.abs(leverage))) + 1;
            if (tariff != keptTariff && leverage != 0 && needed <= Math.abs((double) room)) {
                return shift(tariff, (long) Math.copySign(needed, leverage));
            }
        }
        return false;
    }

    private int anyTariff(int offer) {
        int[] tariffs = market.offer(offer).tariffs;
        return tariffs.length == 0 ? Instance.NONE : tariffs[random.nextInt(tariffs.length)];
    }

    private boolean shift(int tariff, long steps) {
        if (steps == 0) {
            return false;
        }
        if (shifts == shiftedTariff.length) {
            shiftedTariff = Arrays.copyOf(shiftedTariff, 2 * shifts);
            shiftedSteps = Arrays.copyOf(shiftedSteps, 2 * shifts);
        }
        shiftedTariff[shifts] = tariff;
        shiftedSteps[shifts++] = steps;
        market.shift(tariff, steps);
        return true;
    }

    private void undoTo(int mark) {
        while (shifts > mark) {
            shifts--;
            market.shift(shiftedTariff[shifts], -shiftedSteps[shifts]);
        }
    }
}
