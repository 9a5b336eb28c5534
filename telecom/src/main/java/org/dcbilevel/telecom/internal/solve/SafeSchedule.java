package org.dcbilevel.telecom.internal.solve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.SafeTariffs;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.DeadlineException;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceFit;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.robust.Discounts;
import org.dcbilevel.telecom.internal.robust.RobustSearch;
import org.dcbilevel.telecom.internal.scenario.PairedSample;
import org.dcbilevel.telecom.internal.scenario.Sample;
import org.dcbilevel.telecom.internal.scenario.Scenarios;
import org.slf4j.LoggerFactory;

/** The last part of a run, which turns its optimum into {@link SafeTariffs}: a discount, a short search, and an estimate. */
public final class SafeSchedule {
    /** Its part of the time limit. The last scenario may end late, so this is a little less than a tenth. */
    private static final double SHARE = 0.09;

    /** What is always enough for loading and compiling the code. */
    private static final double WARMING_SECONDS = 0.5;

    /** The part of its time for the search. */
    private static final double SEARCH_SHARE = 0.75;

    /** About what a routing takes for a demand and an arc. Past some length, the clock knows better. */
    private static final double SECONDS_PER_WORK = 2e-8;

    private static final double MEASURABLE_SECONDS = 0.02;

    /** The most routings that it plans for, and the fewest that allow a search, and a mean. */
    private static final int MOST_ROUTINGS = 4000;

    private static final int FEWEST_FOR_SEARCH = 40;
    private static final int FEWEST_FOR_MEAN = 8;

    private static final int SMALL_SAMPLE = 16;

    /** Up to this work of a routing, all of them take only a moment unless each is an LP, so the clock is not watched. */
    private static final long TINY = 500;

    /** From this work of a routing on, the estimate takes all threads. */
    private static final long LARGE = 100_000;

    /** The work that any work limit allows. */
    private static final double LEAST_WORK = 2e6;

    /** The digits that a price keeps, if it is all profit. */
    private static final int DIGITS = 4;

    private final Instance instance;
    private final Follower follower;
    private final SolveOptions options;
    private final TieRule ties;
    private final long work;
    private final double[] nominal;
    private final Response optimum;
    private final Budget budget;

    /** How many scenarios the work allows, and about how many of those the time does. The clock has the last word. */
    private int routings;

    private int affordable;

    /** Whether a small sample fits into the time that was reserved, so that only loading the code can have used that up. */
    private boolean meanFits;

    /** An allowed point, routed at the given costs. */
    private record Routed(double[] point, PriceList list, Response response) {}

    private SafeSchedule(
            Instance instance, Follower follower, TariffIncumbent incumbent, SolveOptions options, Run run) {
        this.instance = instance;
        this.follower = follower;
        this.options = options;
        ties = TieRule.of(options.ties());
        work = Sample.work(instance);
        optimum = incumbent.response();
        nominal = incumbent.tariffs().orElseThrow();
        RunOptions limits = run.options();
        if ((work <= TINY && !instance.hasSharedCapacities())
                || limits.timeLimit().isEmpty()) {
            budget = Budget.unlimited(limits.cancellation());
        } else {
            // A search that ended late must not leave the tariffs to publish without any time.
            double reserve = reserve(instance, limits);
            double seconds =
                    Math.max(reserve / 2, Math.min(reserve, run.budget().remainingSeconds()));
            budget = Budget.start(limits.withTimeLimit(Duration.ofNanos((long) (seconds * 1e9))))
                    .timeOnly();
        }
    }

    private static boolean isWanted(Instance instance, SolveOptions options) {
        return options.seeksSafeTariffs()
                && options.objective() == Objective.REVENUE
                && instance.network().tiesMatter();
    }

    /** Returns a run that ends early enough for this part, if it is wanted. */
    public static Run leavingTime(Instance instance, SolveOptions options, Run run) {
        if (!isWanted(instance, options) || run.options().timeLimit().isEmpty()) {
            return run;
        }
        double reserve = reserve(instance, run.options());
        return run.phase(run.budget().withReserve(() -> reserve));
    }

    private static double reserve(Instance instance, RunOptions limits) {
        Duration limit = limits.timeLimit().orElseThrow();
        return Math.min(
                SHARE * (limit.toSeconds() + limit.toNanosPart() / 1e9),
                WARMING_SECONDS + 2 * MOST_ROUTINGS * SECONDS_PER_WORK * Sample.work(instance));
    }

    /** Returns the safe tariffs near an incumbent, if they are wanted and the deadline allows to verify any. */
    public static Optional<SafeTariffs> run(
            Instance instance, Follower follower, TariffIncumbent incumbent, SolveOptions options, Run run) {
        if (!isWanted(instance, options)) {
            return Optional.empty();
        }
        try {
            SafeSchedule schedule = new SafeSchedule(instance, follower, incumbent, options, run);
            Routed found = schedule.search();
            // The other methods are run to see what they reach by themselves.
            if ((options.method() == Method.AUTO || options.method() == Method.EXACT)
                    && Tolerances.improves(found.response.profit(), incumbent.value())) {
                incumbent.offer(found.point);
            }
            return Optional.of(schedule.estimate(found));
        } catch (DeadlineException e) {
            return Optional.empty();
        } catch (IllegalArgumentException e) {
            // The optimum is verified, and must not be lost to rounding at other tariffs.
            LoggerFactory.getLogger(SafeSchedule.class).warn("There are no safe tariffs: {}.", e.getMessage());
            return Optional.empty();
        }
    }

    private Routed search() {
        double[] discounted = Discounts.plain(instance, SafeTariffs.ERROR, nominal, optimum);
        double before = budget.elapsedSeconds();
        Routed plain = route(discounted);
        double each = secondsPerScenario(discounted, budget.elapsedSeconds() - before);
        double allowed = options.run().workLimit().isPresent()
                ? Math.max((double) options.run().workLimit().getAsLong(), LEAST_WORK / work)
                : MOST_ROUTINGS;
        routings = (int) Math.min(MOST_ROUTINGS, allowed);
        affordable = budget.isOutOfTime()
                ? 0
                : (int) Math.min(routings, budget.remainingSeconds() / Math.max(each, SECONDS_PER_WORK));
        meanFits = routings >= FEWEST_FOR_MEAN
                && options.run().timeLimit().isPresent()
                && 2 * SMALL_SAMPLE * each < reserve(instance, options.run())
                && !options.run().cancellation().isCancelled();
        if (affordable < FEWEST_FOR_SEARCH) {
            return plain;
        }
        return route(RobustSearch.refine(
                searched(),
                nominal,
                options.start().map(instance::pointOf),
                ties,
                affordable,
                routings,
                budget.share(SEARCH_SHARE)));
    }

    /** A first verification does more than a scenario, in code that is not yet compiled. So the size tells, where it can. */
    private double secondsPerScenario(double[] point, double verification) {
        double bySize = SECONDS_PER_WORK * work;
        if (verification <= MEASURABLE_SECONDS || Double.isInfinite(budget.remainingSeconds())) {
            return Math.min(verification, bySize);
        }
        if (!instance.hasSharedCapacities() && !instance.usesEquilibria() && bySize < MEASURABLE_SECONDS) {
            return bySize;
        }
        if (budget.remainingSeconds() < Sample.FEWEST * verification) {
            return verification;
        }
        Scenarios scenarios = searched();
        double before = budget.elapsedSeconds();
        Sample.of(scenarios, point, ties, Sample.FEWEST, 1, budget);
        return (budget.elapsedSeconds() - before) / Sample.FEWEST;
    }

    private Scenarios searched() {
        return Scenarios.forSearching(instance, SafeTariffs.ERROR, options.run().seed());
    }

    private SafeTariffs estimate(Routed found) {
        Optional<PriceList> start = options.start()
                .map(tariffs -> PriceList.ofTariffs(instance.network(), tariffs).withStep(options.step()));
        Optional<PriceList> allowed = start.filter(PriceList::isAllowed);
        // Without time for a mean, the fewest scenarios still keep a better start from being replaced.
        if (!meanFits
                && affordable < FEWEST_FOR_MEAN / 2
                && allowed.filter(list -> respond(list).profit() >= found.response.profit())
                        .isEmpty()) {
            return new SafeTariffs(found.list, found.response, Optional.empty(), Optional.empty(), false);
        }
        PairedSample samples = sample(found, Math.max(FEWEST_FOR_MEAN, routings / 2), budget);
        if (meanFits && samples.found().size() < Math.min(SMALL_SAMPLE, routings / 2)) {
            samples = sample(found, SMALL_SAMPLE, instance.deadline());
        }
        Optional<Estimate> ofStart = samples.start().flatMap(SafeSchedule::summary);
        return allowed.isPresent() && samples.startHolds()
                ? new SafeTariffs(allowed.get(), respond(allowed.get()), ofStart, ofStart, true)
                : new SafeTariffs(found.list, found.response, summary(samples.found()), ofStart, false);
    }

    private PairedSample sample(Routed found, int count, Budget time) {
        return PairedSample.of(
                Scenarios.forReporting(
                        instance, SafeTariffs.ERROR, options.run().seed()),
                found.list.tariffs(),
                options.start(),
                ties,
                count,
                work < LARGE ? 1 : options.run().threads(),
                time);
    }

    private static Optional<Estimate> summary(Sample sample) {
        return sample.size() < FEWEST_FOR_MEAN
                ? Optional.empty()
                : Optional.of(sample.summary(SafeTariffs.ERROR, Objective.REVENUE));
    }

    /** Routes the first of these that keeps the rules on the network's own numbers. The optimum does. */
    private Routed route(double[] point) {
        for (double[] candidate :
                List.of(shortened(point, RoundingMode.FLOOR), shortened(point, RoundingMode.CEILING), point)) {
            PriceList list = listAt(candidate);
            if (list.keepsRules()) {
                return new Routed(candidate, list, respond(list));
            }
        }
        return new Routed(nominal, listAt(nominal), optimum);
    }

    private PriceList listAt(double[] point) {
        return PriceList.of(instance.network(), instance.toNetwork(point), instance.pricesAt(point))
                .withStep(options.step());
    }

    private Response respond(PriceList list) {
        return follower.respond(list.tariffs(), options.ties()).orElseThrow();
    }

    /** Returns a point whose prices have few digits. Where own costs take most of a price, it keeps more. */
    private double[] shortened(double[] point, RoundingMode mode) {
        if (instance.step().isPresent()) {
            return point;
        }
        double markup = optimum.profit() > 0 ? optimum.revenue() / optimum.profit() : 1;
        int digits = DIGITS + (int) Math.round(Math.log10(Math.max(1, markup)));
        PriceSpace space = instance.space();
        double[] rounded = point.clone();
        for (int i : space.decisions()) {
            BigDecimal price = BigDecimal.valueOf(PriceFit.clean(instance.toNetwork(i, point[i])));
            for (RoundingMode way : List.of(mode, RoundingMode.CEILING, RoundingMode.FLOOR)) {
                double value = instance.fromNetwork(
                        i, price.round(new MathContext(digits, way)).doubleValue());
                if (value == space.clamp(i, value)) {
                    rounded[i] = value;
                    break;
                }
            }
        }
        return space.rules().derive(rounded);
    }
}
