package org.dcbilevel.telecom;

import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.exact.Prover;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Terms;

/** Divides the budget of a run between the search and the proof. */
final class Schedule {
    /** Demands times arcs up to which a proof tends to be quicker than waiting for the search to stall. */
    private static final long SMALL = 2_000;

    /** The local searches for each tariff that give the proof of a small network its first incumbent. */
    private static final long GLANCE = 50;

    /** The most of the budget that goes into a first incumbent. */
    private static final double FIRST_SEARCH = 0.1;

    /** The proof gets the budget in slices, this many to the whole. */
    private static final int SLICES = 40;

    /** The slices that a proof gets whatever it achieves. With one more, for a root that misled, they are a tenth. */
    private static final int FREE_SLICES = 3;

    /** No proof begins later, since loading its LP cannot be interrupted. */
    private static final double LATEST_START = 0.8;

    /** Demands times arcs for each local search that one node is taken to cost under a work limit. */
    private static final long SIZE_PER_WORK = 200;

    private final Instance instance;
    private final PriceSpace box;
    private final SolveOptions options;
    private final Incumbent incumbent;
    private final Run run;
    private final Budget budget;
    private final long size;
    private final Optional<PriceListSearch> priceList;
    private int slices;

    Schedule(Instance instance, PriceSpace box, SolveOptions options, Incumbent incumbent, Run run) {
        this.instance = instance;
        this.box = box;
        this.options = options;
        this.incumbent = incumbent;
        this.run = run;
        budget = run.budget();
        size = (long) instance.demands() * instance.graph().arcs();
        priceList = PriceListSearch.isNeeded(options)
                ? Optional.of(new PriceListSearch(instance, box, options, incumbent))
                : Optional.empty();
    }

    /** Works until the gap is closed, nothing is left to try, or the budget is spent. */
    StopReason run() {
        boolean exact = options.method() == Method.EXACT;
        if (!exact && options.method() != Method.AUTO) {
            return search(budget).stop();
        }
        Prover prover =
                priceList.map(PriceListSearch::newProver).orElseGet(() -> new Prover(instance, box, Terms.PLAIN));
        if (size <= SMALL) {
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
        return incumbent.isOptimal() ? StopReason.FINISHED : budget.stopReason();
    }

    private boolean isOpen() {
        return !incumbent.isOptimal() && !budget.isExhausted();
    }

    private Outcome<double[]> search(Budget part) {
        if (priceList.isPresent()) {
            return priceList.get().search(run.phase(part));
        }
        Outcome<double[]> outcome = Searches.run(instance, box, options, incumbent.tariffs(), run.phase(part));
        outcome.best().ifPresent(found -> incumbent.offer(found.point()));
        return outcome;
    }

    private void prove(Prover prover, boolean toTheEnd) {
        incumbent.tariffs().ifPresent(prover::offer);
        if (toTheEnd) {
            advance(prover, budget);
        }
        boolean promising = slices < FREE_SLICES && budget.fractionUsed() < LATEST_START;
        while (promising && !prover.isOver() && isOpen()) {
            double before = gap(prover);
            advance(prover, slice());
            slices++;
            double after = gap(prover);
            double slicesLeft = Math.min(SLICES - slices, SLICES * (1 - budget.fractionUsed()));
            promising = slices < FREE_SLICES || (Double.isFinite(before) && (before - after) * slicesLeft >= after);
        }
    }

    private Budget slice() {
        if (budget.hasWorkLimit()) {
            long whole = budget.workDone() + budget.remainingWork();
            return budget.withWork(1 + whole / SLICES / (1 + size / SIZE_PER_WORK));
        }
        return budget.share(Math.min(1, 1 / (SLICES * (1 - budget.fractionUsed()))));
    }

    private void advance(Prover prover, Budget part) {
        prover.advance(run.phase(part));
        incumbent.limit(prover.bound());
        prover.best()
                .filter(found -> Tolerances.improves(found.value(), incumbent.revenue()))
                .ifPresent(found -> incumbent.offer(found.point()));
    }

    private static double gap(Prover prover) {
        return prover.bound() - prover.best().map(CriticalPoint::value).orElse(0.0);
    }
}
