package org.dcbilevel.telecom.internal.solve;

import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.exact.GroupBound;
import org.dcbilevel.telecom.internal.exact.Prover;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.heuristic.fast.FastSearch;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/** Divides the budget of a run between the search and the proof. */
final class Schedule {
    /** Demands times arcs up to which a proof tends to be quicker than waiting for the search to stall. */
    private static final long SMALL = 2_000;

    /** The local searches for each tariff that give the proof of a small network its first incumbent. */
    private static final long GLANCE = 50;

    /** The most of the budget that goes into a first incumbent. */
    private static final double FIRST_SEARCH = 0.1;

    /** The part after which a search whose runs do not agree leaves the rest to the bound. */
    private static final double SEARCH_SHARE = 0.55;

    /** Nodes are closed a little inside the gap that was asked for, which leaves room for rounding. */
    private static final double WITHIN_GAP = 0.99;

    /** The part of the budget that bounds a large network, and the time that takes at least for a demand and an arc. */
    private static final double GROUP_SHARE = 0.15;

    private static final double SECONDS_PER_SIZE = 5e-7;

    /** The part of the time that a slow search leaves to the root of the proof, if it is enough for a demand and an arc. */
    private static final double ROOT_SHARE = 0.22;

    private static final double ROOT_SECONDS_PER_SIZE = 4e-5;

    private final PopulationSearch driver;
    private final Instance instance;
    private final PriceSpace space;
    private final SolveOptions options;
    private final TariffIncumbent incumbent;
    private final Run run;
    private final Budget budget;
    private final ProofSlices slices;
    private final Optional<TieAndStepSearch> tieAndStep;

    private long nodes;

    /** Takes a bounded space that cuts off no optimistic revenue. */
    Schedule(Instance instance, PriceSpace limits, SolveOptions options, TariffIncumbent incumbent, Run run) {
        this.instance = instance;

        this.options = options;
        this.incumbent = incumbent;
        this.run = run;
        budget = run.budget();
        driver = PopulationSearch.defaults().withObserver(incumbent::hear);
        slices = new ProofSlices(budget, instance.size());
        boolean plain = options.ties() == Ties.OPTIMISTIC && options.step().isEmpty();
        space = plain ? limits : TieAndStepSearch.space(instance, limits);
        tieAndStep = plain ? Optional.empty() : Optional.of(new TieAndStepSearch(instance, limits, options, incumbent));
    }

    /** Works until the gap is closed, nothing is left to try, or the budget is spent. */
    StopReason run() {
        boolean exact = options.method() == Method.EXACT;
        if (!exact && options.method() != Method.AUTO) {
            return search(budget).stop();
        }
        Prover prover = new Prover(instance, space, TieRule.of(options.ties()), options.gap() * WITHIN_GAP);
        if (instance.size() <= SMALL) {
            Budget first = budget.share(FIRST_SEARCH);
            search(first.withWork(instance.tariffs()));
            // The first bound is often met at once on a small network, and a search does not look at it.
            if (isOpen() && !first.isExhausted()) {
                search(first.withWork(GLANCE * instance.tariffs()));
            }
            slices.run(
                    () -> !exact && !prover.isOver() && isOpen(),
                    () -> prover.bound()
                            - prover.best().map(CriticalPoint::value).orElse(0.0),
                    slice -> advance(prover, slice));
        }
        if (!exact && isGrouped()) {
            search(budget.share(1 - GROUP_SHARE));
            boundByGroups(slices.rest());
        } else {
            searchAndProve(prover, exact);
        }
        if (isOpen()) {
            search(budget);
        }
        return incumbent.isGoodEnough() ? StopReason.FINISHED : budget.stopReason();
    }

    private void searchAndProve(Prover prover, boolean exact) {
        if (isOpen() && !(exact && instance.size() <= SMALL)) {
            boolean rootFits = budget.remainingSeconds() * ROOT_SHARE > instance.size() * ROOT_SECONDS_PER_SIZE
                    && !budget.hasWorkLimit();
            double share = exact ? FIRST_SEARCH : rootFits ? 1 - ROOT_SHARE : 1;
            search(
                    driver.withEarlyEnd(exact ? SEARCH_SHARE : SEARCH_SHARE / share),
                    share < 1 ? budget.share(share) : budget);
        }
        if (isOpen() && !prover.isOver() && (exact || slices.mayBegin())) {
            advance(prover, exact ? budget : slices.rest());
        }
        if (isOpen() && isGrouped()) {
            boundByGroups(budget);
        }
    }

    /** A network that is searched by regions never stalls, and one tree would not end its root. */
    private boolean isGrouped() {
        return !instance.hasSharedCapacities()
                && FastSearch.isLarge(instance, space)
                && instance.size() <= Prover.LARGEST_NETWORK
                && budget.remainingSeconds() * GROUP_SHARE > instance.size() * SECONDS_PER_SIZE;
    }

    private void boundByGroups(Budget part) {
        if (isOpen()) {
            long before = budget.workDone();
            GroupBound groups = new GroupBound(instance, space);
            groups.advance(incumbent.tariffs().orElseGet(space::anyPoint), run.phase(part));
            nodes += budget.workDone() - before;
            incumbent.offerBound(groups.bound());
        }
    }

    /** Returns the part of the work that was nodes of the proof. */
    long nodes() {
        return nodes;
    }

    private boolean isOpen() {
        return !incumbent.isGoodEnough() && !budget.isExhausted();
    }

    /** Searches from the incumbent, and offers it what is found. */
    Outcome<double[]> search(Budget part) {
        return search(driver, part);
    }

    private Outcome<double[]> search(PopulationSearch population, Budget part) {
        if (part.isOutOfTime() && incumbent.tariffs().isPresent()) {
            return new Outcome<>(Optional.empty(), part.stopReason(), 0);
        }
        if (tieAndStep.isPresent()) {
            return tieAndStep.get().search(population, run.phase(part));
        }
        Outcome<double[]> outcome =
                Searches.run(instance, space, options, incumbent.tariffs(), population, run.phase(part));
        outcome.best().ifPresent(found -> incumbent.offer(found.point()));
        return outcome;
    }

    private void advance(Prover prover, Budget part) {
        incumbent.tariffs().ifPresent(prover::offer);
        long before = budget.workDone();
        prover.advance(run.phase(part));
        nodes += budget.workDone() - before;
        incumbent.offerBound(prover.bound());
        prover.best()
                .filter(found -> Tolerances.improves(found.value(), incumbent.revenue()))
                .ifPresent(found -> incumbent.offer(found.point()));
    }
}
