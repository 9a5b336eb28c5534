package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.AffineRoute;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.LinearRule;
import org.dcbilevel.telecom.internal.model.RuleSums;

/**
 * Anneals the tariffs of a {@link ChoiceModel}. On a grid, a lone change mostly drives some group away. So a move is a
 * chain: each further link changes another tariff by just enough to win back the route that the last one lost. For one
 * thread.
 */
final class GridAnnealing {
    private static final int MAX_LINKS = 4;

    /** The attempts to mend the rules after one link. */
    private static final int MAX_REPAIRS = 6;

    /** The share of moves that set out to win a group for another route. */
    private static final double WINNING_SHARE = 0.15;

    /** The share of the other moves that go one step. The rest go any distance, evenly on a logarithmic scale. */
    private static final double SINGLE_STEP_SHARE = 0.7;

    /** The last temperature of an episode as a part of the first. */
    private static final double COOLING = 0.05;

    /** The moves between two looks at the clock. */
    private static final int CLOCK_INTERVAL = 256;

    private final ChoiceModel model;
    private final PriceGrid grid;
    private final RandomGenerator random;
    private final List<LinearRule> rules;
    private final RuleSums sums;
    private final double[] stepSizes;

    /** The shifts made since the best point of the episode. */
    private int[] shiftedTariff = new int[64];

    private long[] shiftedSteps = new long[64];
    private int shifts;

    GridAnnealing(ChoiceModel model, PriceGrid grid, RandomGenerator random) {
        this.model = model;
        this.grid = grid;
        this.random = random;
        rules = grid.space().rules().rules();
        sums = new RuleSums(rules, rules.isEmpty() ? 0 : grid.lower().length);
        stepSizes = grid.lattice().sizes();
    }

    /** Makes moves that begin at these groups, and ends at the last of the best points met. */
    void anneal(int[] groups, double firstTemperature, int moves, Budget budget) {
        sums.load(grid.tariffs(model.point()));
        double best = model.revenue();
        double temperature = firstTemperature;
        double decay = Math.pow(COOLING, 1.0 / moves);
        for (int move = 1; move <= moves && (move % CLOCK_INTERVAL != 0 || !budget.isOutOfTime()); move++) {
            temperature *= decay;
            double threshold = model.revenue() - temperature * random.nextExponential();
            int mark = shifts;
            if (!chain(groups[random.nextInt(groups.length)], threshold)) {
                undoTo(mark);
            } else if (!Tolerances.improves(best, model.revenue())) {
                best = Math.max(best, model.revenue());
                shifts = 0;
            }
        }
        undoTo(0);
    }

    /** Returns up to this many groups, found by a random walk along the tariffs of their routes. */
    int[] neighbours(int count) {
        int[] groups = new int[count];
        groups[0] = random.nextInt(model.groups());
        for (int i = 1; i < count; i++) {
            int from = groups[random.nextInt(i)];
            int tariff = anyTariff(model.anyRoute(from, random));
            int[] others = tariff == Instance.NONE ? new int[] {from} : model.groupsWith(tariff);
            groups[i] = others[random.nextInt(others.length)];
        }
        return groups;
    }

    private boolean chain(int group, double threshold) {
        boolean moved =
                (random.nextDouble() < WINNING_SHARE ? win(model.anyRoute(group, random), Instance.NONE) : nudge(group))
                        && keepRules();
        for (int link = 1; moved && model.revenue() < threshold; link++) {
            moved = link < MAX_LINKS
                    && model.abandoned() != Instance.NONE
                    && win(model.abandoned(), shiftedTariff[shifts - 1])
                    && keepRules();
        }
        return moved;
    }

    /** Mends broken rules with other decisions than the one that was just changed. */
    private boolean keepRules() {
        for (int attempt = 0; attempt < MAX_REPAIRS && sums.broken() != Instance.NONE; attempt++) {
            LinearRule rule = rules.get(sums.broken());
            int k = random.nextInt(rule.tariffs().length);
            int tariff = rule.tariffs()[k];
            double needed = -sums.excess(sums.broken()) / (rule.weights()[k] * stepSizes[tariff]);
            double steps = Math.ceil(Math.abs(needed) - Tolerances.allowedError(needed));
            if (tariff != shiftedTariff[shifts - 1]) {
                long count = model.count(tariff);
                shift(tariff, grid.clamp(tariff, Math.round(count + Math.copySign(steps, needed))) - count);
            }
        }
        return sums.broken() == Instance.NONE;
    }

    private boolean nudge(int group) {
        int tariff = anyTariff(random.nextInt(4) == 0 ? model.anyRoute(group, random) : model.chosen(group));
        if (tariff == Instance.NONE) {
            return false;
        }
        long range = grid.upper()[tariff] - grid.lower()[tariff];
        long steps = random.nextDouble() < SINGLE_STEP_SHARE ? 1 : (long) Math.pow(range + 1.0, random.nextDouble());
        long count = model.count(tariff);
        return shift(tariff, grid.clamp(tariff, random.nextBoolean() ? count + steps : count - steps) - count);
    }

    /** Lowers a tariff of a route, or raises one of the route that beats it, until it is the cheaper of the two. */
    private boolean win(int route, int keptTariff) {
        int rival = model.chosen(model.groupOf(route));
        AffineRoute wanted = model.route(route);
        AffineRoute other = model.route(rival);
        int candidates = wanted.tariffs().length + other.tariffs().length;
        if (route == rival || candidates == 0) {
            return false;
        }
        double excess = model.price(route) - model.price(rival);
        int first = random.nextInt(candidates);
        for (int i = 0; i < candidates; i++) {
            int position = (first + i) % candidates;
            int tariff = position < wanted.tariffs().length
                    ? wanted.tariffs()[position]
                    : other.tariffs()[position - wanted.tariffs().length];
            double leverage = other.volumeOn(tariff) - wanted.volumeOn(tariff);
            long room = (leverage > 0 ? grid.upper() : grid.lower())[tariff] - model.count(tariff);
            double needed = Math.floor(excess / model.ties().perceived(Math.abs(leverage))) + 1;
            if (tariff != keptTariff && leverage != 0 && needed <= Math.abs((double) room)) {
                return shift(tariff, (long) Math.copySign(needed, leverage));
            }
        }
        return false;
    }

    private int anyTariff(int route) {
        int[] tariffs = model.route(route).tariffs();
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
        apply(tariff, steps);
        return true;
    }

    private void apply(int tariff, long steps) {
        model.shift(tariff, steps);
        if (!rules.isEmpty()) {
            sums.shift(tariff, steps * stepSizes[tariff]);
        }
    }

    private void undoTo(int mark) {
        while (shifts > mark) {
            shifts--;
            apply(shiftedTariff[shifts], -shiftedSteps[shifts]);
        }
    }
}
