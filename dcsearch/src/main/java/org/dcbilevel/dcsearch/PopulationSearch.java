package org.dcbilevel.dcsearch;

import java.util.List;
import java.util.function.Consumer;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Tolerances;

/**
 * A global search on all threads. It first makes independent annealing runs from random starts and keeps the best as a
 * population. It then runs from members and from mixtures of two, with some moves that borrow from the others. It ends when
 * the budget is spent, or earlier when many independent runs agree on the best value. It proves nothing. Immutable.
 */
public final class PopulationSearch {
    private final AcceptanceRule acceptance;
    private final int movesPerDecision;
    private final Population.EarlyEnd earlyEnd;
    private final double precision;
    private final Consumer<Agreement> observer;

    /**
     * How far the independent runs of a search agree. That is evidence, and no proof.
     *
     * @param value the best value
     * @param runs the runs from random starts that ended at it
     * @param ofRuns all runs from random starts
     */
    public record Agreement(double value, int runs, int ofRuns) {}

    private PopulationSearch(
            AcceptanceRule acceptance,
            int movesPerDecision,
            Population.EarlyEnd earlyEnd,
            double precision,
            Consumer<Agreement> observer) {
        this.precision = precision;
        this.earlyEnd = earlyEnd;
        this.observer = observer;
        this.acceptance = acceptance;
        this.movesPerDecision = movesPerDecision;
    }

    /** Returns the search that anneals from 0.2% to 0.02% of the value, in runs of 20 moves per decision. */
    public static PopulationSearch defaults() {
        return new PopulationSearch(
                AcceptanceRule.annealing(2e-3, 2e-4),
                20,
                Population.EarlyEnd.NEVER,
                Tolerances.IMPROVEMENT,
                agreement -> {});
    }

    /** Sets the acceptance rule. Its progress is that of one run. */
    public PopulationSearch withAcceptance(AcceptanceRule rule) {
        return new PopulationSearch(rule, movesPerDecision, earlyEnd, precision, observer);
    }

    /** Sets the length of a run, in moves for each unit of {@link SearchProblem#size}. */
    public PopulationSearch withMovesPerDecision(int moves) {
        if (moves < 1) {
            throw new IllegalArgumentException("movesPerDecision must be at least 1: " + moves);
        }
        return new PopulationSearch(acceptance, moves, earlyEnd, precision, observer);
    }

    /**
     * Makes the search leave the rest of its budget to other work. It ends when one share of the budget is gone and it has made
     * some hundreds of runs. Once a few independent runs agree, either those runs or the other share are enough. A first share of 1
     * turns this off.
     */
    public PopulationSearch withEarlyEnd(double budgetShare, double agreedShare) {
        if (!(budgetShare > 0 && budgetShare <= 1 && agreedShare > 0 && agreedShare <= 1)) {
            throw new IllegalArgumentException(
                    "shares must be above 0 and at most 1: " + budgetShare + ", " + agreedShare);
        }
        return new PopulationSearch(
                acceptance, movesPerDecision, new Population.EarlyEnd(budgetShare, agreedShare), precision, observer);
    }

    /** Counts values as equal that differ by less than this part, for a local search that ends only near its optimum. */
    public PopulationSearch withPrecision(double part) {
        if (!(part >= 0 && part < 1)) {
            throw new IllegalArgumentException("precision must be at least 0 and below 1: " + part);
        }
        return new PopulationSearch(acceptance, movesPerDecision, earlyEnd, part, observer);
    }

    /** Sets who hears, at the end of a search that found a point, how far its runs agree. */
    public PopulationSearch withObserver(Consumer<Agreement> value) {
        return new PopulationSearch(acceptance, movesPerDecision, earlyEnd, precision, value);
    }

    /** Searches from random starts. */
    public <P> Outcome<P> search(SearchProblem<P> problem, Run run) {
        return search(problem, List.of(), run);
    }

    /** Searches from the given points first, and then from random starts. */
    public <P> Outcome<P> search(SearchProblem<P> problem, List<P> starts, Run run) {
        int size = Math.max(1, problem.size());
        Population<P> population =
                new Population<>(starts, (long) movesPerDecision * size, acceptance, earlyEnd, precision);
        Outcome<P> outcome = Dispatcher.search(problem, population, run);
        population.agreement().ifPresent(observer);
        return outcome;
    }
}
