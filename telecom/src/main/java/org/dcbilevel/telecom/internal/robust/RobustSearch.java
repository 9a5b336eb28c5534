package org.dcbilevel.telecom.internal.robust;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Workers;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.robust.MeanAscent.Pace;
import org.dcbilevel.telecom.internal.scenario.Sample;
import org.dcbilevel.telecom.internal.scenario.Scenarios;

/**
 * Searches for the tariffs with the best mean over a cost error. Each thread climbs from the nominal tariffs and from its
 * own best, at several smoothings, and a fixed sample of scenarios decides between the results. The best of all threads
 * then gets a long, slow climb, and on a price step single steps are tried. It proves nothing.
 */
public final class RobustSearch {
    /** The paces at which an exploring climb begins and ends, and at which the last one ends. */
    private static final Pace EXPLORING = new Pace(3, 0.3);

    private static final Pace SETTLED = new Pace(0.6, 0.02);
    private static final Pace FINAL = new Pace(0.35, 0.002);

    /** The paces at which a climb begins and ends that only refines. */
    private static final Pace REFINING = new Pace(1, 0.05);

    private static final Pace REFINED = new Pace(0.45, 0.002);

    /** The parts of what is left that refining gives to the discounts, and to the climb. */
    private static final double DISCOUNT_SHARE = 0.3;

    private static final double REFINING_SHARE = 0.75;

    /** What refining may route, over what it routes to judge one challenger, and the most scenarios for that. */
    private static final int JUDGEMENTS = 25;

    private static final int MOST_REFINING = 800;

    /** The work that may always go into that. On a tiny network, one rare loss of a demand decides it. */
    private static final double LEAST_JUDGING_WORK = 1e5;

    /** The most passes of its climb for each decision. */
    private static final int REFINING_PASSES = 300;

    /** A climb's first pace is up to this many times slower or faster than {@link #EXPLORING}. */
    private static final double PACE_SPREAD = 3;

    /** The passes over the demands in one exploring climb. */
    private static final int PASSES = 3000;

    /** The part of the budget for exploring, and of the rest for the last climb if single steps follow. */
    private static final double EXPLORING_SHARE = 0.6;

    private static final double BEFORE_STEPS = 0.3;

    /** The most of a phase that one climb may take, which leaves time to judge it. */
    private static final double CLIMB_SHARE = 0.9;

    private static final double FINISHING_SHARE = 0.96;

    /** The most of the time for judging a given start. */
    private static final double START_SHARE = 0.2;

    /** The work of the judging sample in demands times arcs, and the limits on its scenarios. */
    private static final double JUDGING_WORK = 1e7;

    private static final int FEWEST_JUDGING = 6;
    private static final int MOST_JUDGING = 2000;

    /** The most exploring climbs of a thread, and single steps, for each decision. More would only fit the sample. */
    private static final int TRIALS_PER_DECISION = 8;

    private final Instance instance;
    private final PriceSpace space;
    private final Discounts discounts;

    /** Congestion smooths the value, so there the best guess is no discount. */
    private final double[] guess;

    private final MeanAscent ascent;
    private final MeanIncumbent best;
    private final SplittableRandom random;

    private RobustSearch(
            Scenarios scenarios,
            PriceSpace space,
            double[] nominal,
            Spread spread,
            TieRule ties,
            int thread,
            int judging) {
        this.space = space;

        instance = scenarios.instance();
        discounts = new Discounts(instance, nominal, spread);
        guess = instance.network().hasCongestion() ? nominal : discounts.guess();
        Scenarios own = scenarios.branch(thread);
        ascent = new MeanAscent(own, space, spread);
        random = new SplittableRandom(own.seed());
        best = new MeanIncumbent(scenarios, ties, judging, guess);
    }

    /**
     * Returns allowed tariffs in the instance's units.
     *
     * @param space bounded tariffs, without the step
     * @param nominal good tariffs for the costs as given
     * @param start tariffs that compete with what is found
     */
    public static double[] search(
            Scenarios scenarios, PriceSpace space, double[] nominal, Optional<double[]> start, TieRule ties, Run run) {
        int threads = run.options().threads();
        Spread spread = Spread.at(scenarios.instance(), scenarios.error(), nominal, threads);
        int judging = Sample.affordable(scenarios.instance(), JUDGING_WORK, FEWEST_JUDGING, MOST_JUDGING);
        List<RobustSearch> searches = IntStream.range(0, threads)
                .mapToObj(thread -> new RobustSearch(scenarios, space, nominal, spread, ties, thread, judging))
                .toList();
        RobustSearch first = searches.get(0);
        Budget budget = run.budget();
        start.ifPresent(given -> first.best.offer(first.instance.space().project(given), budget.share(START_SHARE)));
        if (spread.cost() > 0) {
            together(searches, budget.share(EXPLORING_SHARE), budget, RobustSearch::explore);
            double[] centre = first.best.tariffs();
            together(searches, budget.share(FINISHING_SHARE), budget, (search, part) -> search.finish(centre, part));
        }

        return first.best.tariffs();
    }

    /**
     * Returns allowed tariffs near the nominal ones, which is where the best lie under a small error. It tries discounts and
     * makes one climb, on one thread.
     *
     * @param routings about how many scenarios there is time for, which sets the sample that judges
     * @param passes the most passes of the climb over the demands
     */
    public static double[] refine(
            Scenarios scenarios,
            double[] nominal,
            Optional<double[]> start,
            TieRule ties,
            int routings,
            int passes,
            Budget budget) {
        Instance instance = scenarios.instance();
        Spread spread = Spread.at(instance, scenarios.error(), nominal, 1);
        int judging = Sample.affordable(
                instance, LEAST_JUDGING_WORK, Math.max(FEWEST_JUDGING, routings / JUDGEMENTS), MOST_REFINING);
        RobustSearch search = new RobustSearch(scenarios, instance.space().times(1), nominal, spread, ties, 0, judging);
        if (spread.cost() > 0) {
            search.refine(start, passes, budget);
        }
        return search.best.tariffs();
    }

    private void refine(Optional<double[]> start, int passes, Budget budget) {
        discounts.offerTo(best, budget.share(DISCOUNT_SHARE));
        start.ifPresent(given -> best.offer(instance.space().project(given), budget.share(START_SHARE)));
        int decisions = space.decisions().length;
        long steps = Math.min(passes, (long) REFINING_PASSES * decisions) * MeanGradient.samplesPerPass(instance);
        offer(
                ascent.climb(
                        best.tariffs(),
                        REFINING,
                        REFINED,
                        steps,
                        budget.share(instance.step().isPresent() ? BEFORE_STEPS : REFINING_SHARE)),
                budget);
        if (decisions <= JUDGEMENTS) {
            discounts.restoreLimits(best, budget);
        }
        takeSteps(Math.min(TRIALS_PER_DECISION * decisions, 2 * JUDGEMENTS), budget);
    }

    /** Runs a phase on all threads, each with its own part of the work so that the result repeats, and keeps the best. */
    private static void together(
            List<RobustSearch> searches, Budget phase, Budget whole, BiConsumer<RobustSearch, Budget> task) {
        long each = Math.max(0, phase.remainingWork() / searches.size() - 1);
        List<Budget> parts = searches.stream()
                .map(search -> phase.hasWorkLimit() ? phase.withWork(each) : phase.share(1))
                .toList();
        Workers.run(searches.size(), thread -> task.accept(searches.get(thread), parts.get(thread)));
        searches.stream().skip(1).forEach(other -> searches.get(0).best.merge(other.best, whole));
    }

    private void explore(Budget budget) {
        long steps = (long) PASSES * MeanGradient.samplesPerPass(instance);
        double factor = 1;
        double[] start = best.tariffs();
        for (int left = TRIALS_PER_DECISION * space.size(); left > 0 && budget.fractionUsed() < CLIMB_SHARE; left--) {
            Pace first = new Pace(EXPLORING.smoothing() * factor, EXPLORING.length() * factor);
            offer(ascent.climb(start, first, SETTLED, steps, budget.share(CLIMB_SHARE)), budget);
            if (left == TRIALS_PER_DECISION * space.size()) {
                discounts.offerTo(best, budget);
            }
            factor = Math.pow(PACE_SPREAD, random.nextDouble(-1, 1));
            start = random.nextBoolean() ? best.tariffs() : guess;
            budget.spend(1);
        }
    }

    private void finish(double[] centre, Budget budget) {
        boolean onStep = instance.step().isPresent();
        long steps = (long) PASSES * MeanGradient.samplesPerPass(instance) * space.size();
        best.offer(centre, budget);
        offer(
                ascent.climb(centre, SETTLED, FINAL, steps, budget.share(onStep ? BEFORE_STEPS : FINISHING_SHARE)),
                budget);
        takeSteps(TRIALS_PER_DECISION * space.decisions().length, budget);
    }

    /** On a price step, offers so many moves of one decision by one step. */
    private void takeSteps(int trials, Budget budget) {
        int[] decisions = space.decisions();
        for (int left = trials; instance.step().isPresent() && left > 0 && !budget.isExhausted(); left--) {
            double[] point = best.tariffs().clone();
            int tariff = decisions[random.nextInt(decisions.length)];
            point[tariff] += instance.space().lattice().orElseThrow().sizes()[tariff] * (random.nextBoolean() ? 1 : -1);
            best.offer(instance.space().project(point), budget);
            budget.spend(1);
        }
    }

    /** Rounding up loses far more than rounding down, so on a step several roundings are tried. */
    private void offer(double[] point, Budget budget) {
        best.offer(instance.space().project(point), budget);
        instance.space().lattice().ifPresent(step -> {
            for (double down : new double[] {0.2, 0.4}) {
                double[] lowered = IntStream.range(0, point.length)
                        .mapToDouble(i -> point[i] - down * step.sizes()[i])
                        .toArray();
                best.offer(instance.space().project(lowered), budget);
            }
        });
    }
}
