package org.dcbilevel.telecom.internal.solve;

import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.exact.Prover;
import org.dcbilevel.telecom.internal.follower.TieRule;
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
        Prover prover = new Prover(instance, space, TieRule.of(options.ties()));
        if (instance.size() <= SMALL) {
            Budget first = budget.share(FIRST_SEARCH);
            search(first.withWork(instance.tariffs()));
            // The first bound is often met at once on a small network, and a search does not look at it.
            if (isOpen() && !first.isExhausted()) {
                search(first.withWork(GLANCE * instance.tariffs()));
            }
        } else {
            search(exact ? budget.share(FIRST_SEARCH) : budget);
        }
        boolean searching = true;
        while (searching && isOpen()) {
            prove(prover, exact);
            searching = isOpen() && search(budget).localSearches() > 0 && !prover.isOver();
        }
        return incumbent.isGoodEnough() ? StopReason.FINISHED : budget.stopReason();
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
        if (part.isOutOfTime() && incumbent.tariffs().isPresent()) {
            return new Outcome<>(Optional.empty(), part.stopReason(), 0);
        }
        if (tieAndStep.isPresent()) {
            return tieAndStep.get().search(run.phase(part));
        }
        Outcome<double[]> outcome = Searches.run(instance, space, options, incumbent.tariffs(), run.phase(part));
        outcome.best().ifPresent(found -> incumbent.offer(found.point()));
        return outcome;
    }

    private void prove(Prover prover, boolean toTheEnd) {
        incumbent.tariffs().ifPresent(prover::offer);
        if (toTheEnd) {
            advance(prover, budget);
        }
        slices.run(
                () -> !prover.isOver() && isOpen(),
                () -> prover.bound() - prover.best().map(CriticalPoint::value).orElse(0.0),
                slice -> advance(prover, slice));
    }

    private void advance(Prover prover, Budget part) {
        long before = budget.workDone();
        prover.advance(run.phase(part));
        nodes += budget.workDone() - before;
        incumbent.offerBound(prover.bound());
        prover.best()
                .filter(found -> Tolerances.improves(found.value(), incumbent.revenue()))
                .ifPresent(found -> incumbent.offer(found.point()));
    }
}
