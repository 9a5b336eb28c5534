package org.dcbilevel.telecom.internal.solve;

import java.util.Arrays;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Phase;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Schedule;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.exact.GroupBound;
import org.dcbilevel.telecom.internal.exact.Prover;
import org.dcbilevel.telecom.internal.exact.lagrangian.LagrangianBound;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.heuristic.GradientStart;
import org.dcbilevel.telecom.internal.heuristic.fast.FastSearch;
import org.dcbilevel.telecom.internal.model.DeadlineException;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;

/** The phases of a run on a network that has an optimum: {@link #start} and then {@link #improve}. */
public final class TariffSchedule {
    /** Demands times arcs up to which a proof tends to be quicker than waiting for the search to stall. */
    private static final long SMALL = 2_000;

    /** The local searches for each tariff that give the proof of a small network its first incumbent. */
    private static final long SHORT_SEARCH = 50;

    /** The most of the budget for the first bound when there is a start to make, and for a proof's first incumbent. */
    private static final double BOUND_SHARE = 0.3;

    private static final double SHORT_SHARE = 0.1;

    /** The part after which a search whose runs do not agree leaves the rest to the bound. */
    private static final double SEARCH_SHARE = 0.55;

    /** The part after which one whose runs agree does so, if the rest is enough for the proof to gain. */
    private static final double AGREED_SHARE = 0.2;
    /** The part of the budget that bounds a large network, and the time that takes at least for a demand and an arc. */
    private static final double GROUP_SHARE = 0.15;

    private static final double GROUP_SECONDS_PER_SIZE = 5e-7;
    /** The part of the budget for the Lagrangian bound of a large network, under auto and under exact. */
    private static final double LAGRANGIAN_SHARE = 0.35;

    private static final double EXACT_LAGRANGIAN_SHARE = 0.6;
    /** Under a work limit one of its steps is taken to cost a local search for this many demands, and it needs so many steps. */
    private static final int DEMANDS_PER_WORK = 20;

    private static final int FEWEST_STEPS = 50;

    /** The part of the time that a slow search leaves to the root of the proof, if it is enough for a demand and an arc. */
    private static final double ROOT_SHARE = 0.22;

    private static final double ROOT_SECONDS_PER_SIZE = 4e-5;

    /** A rest of the time limit below this part is not worth another search. */
    private static final double NEGLIGIBLE_REST = 0.02;

    /** Nodes are closed a little inside the gap that was asked for, which leaves room for rounding. */
    private static final double WITHIN_GAP = 0.99;

    /**
     * How a run ended.
     *
     * @param nodes the part of the work that was nodes of the proof
     */
    public record End(StopReason stop, long nodes) {}

    private final Instance instance;
    private final SolveOptions options;
    private final TariffIncumbent incumbent;
    private final Optional<TieAndStepSearch> tieAndStep;
    private final PriceSpace space;
    private final PopulationSearch driver;
    private final Prover prover;
    private Optional<Outcome<double[]>> lastSearch = Optional.empty();
    private long nodes;

    private TariffSchedule(Instance instance, PriceSpace limits, SolveOptions options, TariffIncumbent incumbent) {
        this.instance = instance;
        this.options = options;
        this.incumbent = incumbent;
        boolean plain = options.ties() == Ties.OPTIMISTIC && options.step().isEmpty();
        tieAndStep = plain ? Optional.empty() : Optional.of(new TieAndStepSearch(instance, limits, options, incumbent));
        space = plain ? limits : TieAndStepSearch.space(instance, limits);
        driver = PopulationSearch.defaults().withObserver(incumbent::addAgreement);
        prover = new Prover(instance, space, TieRule.of(options.ties()), options.gap() * WITHIN_GAP);
    }

    /** Improves an incumbent and its bound. Every phase ends early enough for the last verification. */
    public static End run(
            Instance instance, Presolve presolve, SolveOptions options, TariffIncumbent incumbent, Run run) {
        if (instance.space().variableTariffs().length == 0) {
            incumbent.offerBound(incumbent.response().profit());
            return new End(StopReason.FINISHED, 0);
        }
        options.start().map(instance::pointOf).ifPresent(incumbent::offer);
        PriceSpace limits = presolve.space(incumbent.reserving(run));
        TariffSchedule schedule = new TariffSchedule(instance, limits, options, incumbent);
        try {
            schedule.start(presolve, limits, incumbent.reserving(run));
            // Where nothing can be earned or lost, any tariffs are optimal.
            boolean matters =
                    incumbent.bound() > 0 || Arrays.stream(limits.lower()).anyMatch(lower -> lower < 0);
            StopReason stop = matters ? schedule.improve(incumbent.reserving(run)) : StopReason.FINISHED;
            if (incumbent.tariffs().isEmpty()) {
                incumbent.offer(GradientStart.uniform(instance, limits));
            }
            return new End(stop, schedule.nodes);
        } catch (DeadlineException e) {
            // What was verified before still stands.
            return new End(run.budget().stopReason(), schedule.nodes);
        }
    }

    /** Gets a bound, and on a large network a verified answer, before any search. */
    private void start(Presolve presolve, PriceSpace limits, Run run) {
        boolean large = SearchChoice.needsStart(instance, limits, options);
        Schedule.until(
                        incumbent::isGoodEnough,
                        Phase.of("uniform tariffs", part -> incumbent.offer(GradientStart.uniform(instance, limits)))
                                .when(() -> large && options.start().isEmpty())
                                .mandatory(),
                        Phase.of("first bound", part -> incumbent.offerBound(presolve.bound(limits, part.budget())))
                                .share(large ? BOUND_SHARE : 1)
                                .mandatory(),
                        Phase.of("gradient start", part -> incumbent.offer(GradientStart.find(instance, limits, part)))
                                .when(() -> large))
                .run(run);
    }

    /** Searches and proves until the gap is closed, nothing is left to try, or the budget is spent. */
    private StopReason improve(Run run) {
        Budget budget = run.budget();
        boolean exact = options.method() == Method.EXACT;
        boolean auto = options.method() == Method.AUTO;
        boolean proving = exact || auto;
        boolean small = instance.size() <= SMALL;
        boolean groups = proving && groupsFit(budget);
        boolean lagrangian = proving && lagrangianFits(budget);
        boolean decomposes = lagrangian || groups;
        boolean root = !decomposes && rootFits(budget);
        double boundShare = lagrangian ? LAGRANGIAN_SHARE : groups ? GROUP_SHARE : root ? ROOT_SHARE : 0;
        double searchShare = exact ? SHORT_SHARE : 1 - boundShare;
        PopulationSearch beforeProof = driver.withEarlyEnd(
                exact ? SEARCH_SHARE : decomposes ? 1 : SEARCH_SHARE / searchShare,
                root && auto ? AGREED_SHARE / searchShare : 1);
        ProofSlices slices = new ProofSlices(budget, instance.size(), prover::gap);

        StopReason stop = Schedule.until(
                        incumbent::isGoodEnough,
                        Phase.of("search alone", this::search)
                                .when(() -> !proving)
                                .mandatory(),
                        Phase.of("short search", this::searchShortly)
                                .share(SHORT_SHARE)
                                .when(() -> proving && small)
                                .mandatory(),
                        Phase.of("slice of the proof", this::prove)
                                .within(slices::next)
                                .repeatWhile(() -> auto && small && !prover.isOver() && slices.arePromising()),
                        Phase.of("search", part -> search(beforeProof, part))
                                .within(left -> searchShare < 1 ? left.share(searchShare) : left)
                                .when(() -> auto || (exact && !small)),
                        Phase.of("Lagrangian bound", this::boundByMultipliers)
                                .within(left -> steps(exact ? left.share(EXACT_LAGRANGIAN_SHARE) : left))
                                .when(() -> lagrangian),
                        Phase.of("proof", this::prove)
                                .within(left -> exact ? left : slices.rest(left))
                                .when(() -> !prover.isOver() && (exact || (auto && !decomposes && slices.mayBegin()))),
                        Phase.of("bound by groups", this::boundByGroups)
                                .within(left ->
                                        exact ? left : slices.rest(lagrangian ? left.share(LAGRANGIAN_SHARE) : left))
                                .when(() -> groups),
                        Phase.of("last search", this::search).when(() -> proving),
                        // A verification that was timed on a cold or busy machine made the reserve too large.
                        Phase.of("search in unused time", this::search).repeatWhile(() -> hasUnusedTime(budget)))
                .run(run);
        boolean searchDecides = !proving || (stop == StopReason.FINISHED && !incumbent.isGoodEnough());
        return searchDecides ? lastSearch.map(Outcome::stop).orElse(stop) : stop;
    }

    /** A network that is searched by regions never stalls, and one tree would not end its root. */
    private boolean groupsFit(Budget budget) {
        return !instance.hasSharedCapacities()
                && FastSearch.isLarge(instance, space)
                && instance.size() <= Prover.LARGEST_NETWORK
                && budget.remainingSeconds() * GROUP_SHARE > instance.size() * GROUP_SECONDS_PER_SIZE;
    }

    private boolean lagrangianFits(Budget budget) {
        Budget share = budget.share(LAGRANGIAN_SHARE);
        return FastSearch.isLarge(instance, space)
                && LagrangianBound.fits(instance, share.remainingSeconds())
                && steps(share).remainingWork() >= FEWEST_STEPS;
    }

    private Budget steps(Budget left) {
        return left.hasWorkLimit()
                ? left.withWork(left.remainingWork() / (1 + instance.demands() / DEMANDS_PER_WORK))
                : left;
    }

    private boolean rootFits(Budget budget) {
        return !budget.hasWorkLimit()
                && budget.remainingSeconds() * ROOT_SHARE > instance.size() * ROOT_SECONDS_PER_SIZE;
    }

    private boolean hasUnusedTime(Budget budget) {
        return !SearchChoice.isLevelSurface(options)
                && budget.remainingSeconds() > NEGLIGIBLE_REST * budget.elapsedSeconds()
                && lastSearch.map(last -> last.stop() == StopReason.TIME_LIMIT).orElse(true);
    }

    /** The first bound is often met at once on a small network, and a search does not look at it. */
    private void searchShortly(Run run) {
        Phase search = Phase.of("first tariffs", this::search);
        Schedule.until(
                        incumbent::isGoodEnough,
                        search.within(left -> left.withWork(instance.tariffs())).mandatory(),
                        search.within(left -> left.withWork(SHORT_SEARCH * instance.tariffs())))
                .run(run);
    }

    private void search(Run run) {
        search(driver, run);
    }

    /** Searches from the incumbent, and offers it what is found. */
    private void search(PopulationSearch population, Run run) {
        Outcome<double[]> outcome;
        if (run.budget().isOutOfTime() && incumbent.tariffs().isPresent()) {
            outcome = new Outcome<>(Optional.empty(), run.budget().stopReason(), 0);
        } else if (tieAndStep.isPresent()) {
            outcome = tieAndStep.get().search(population, run);
        } else {
            outcome = SearchChoice.run(instance, space, options, incumbent.tariffs(), population, run);
        }
        outcome.best().ifPresent(found -> incumbent.offer(found.point()));
        lastSearch = Optional.of(outcome);
    }

    private void prove(Run run) {
        incumbent.tariffs().ifPresent(prover::offer);
        long before = run.budget().workDone();
        prover.advance(run);
        nodes += run.budget().workDone() - before;
        incumbent.offerBound(prover.bound());
        prover.best()
                .filter(found -> Tolerances.improves(found.value(), incumbent.value()))
                .ifPresent(found -> incumbent.offer(found.point()));
    }

    private void boundByMultipliers(Run run) {
        long before = run.budget().workDone();
        incumbent.offerBound(LagrangianBound.find(instance, space, run));
        nodes += run.budget().workDone() - before;
    }

    private void boundByGroups(Run run) {
        long before = run.budget().workDone();
        GroupBound groups = new GroupBound(instance, space);
        groups.advance(incumbent.tariffs().orElseGet(space::anyPoint), run);
        nodes += run.budget().workDone() - before;
        incumbent.offerBound(groups.bound());
    }
}
