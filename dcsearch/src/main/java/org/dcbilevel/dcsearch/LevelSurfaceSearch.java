package org.dcbilevel.dcsearch;

import java.util.function.Consumer;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.Outcome;

/**
 * The global search of A. V. Orlov, "Global search for optimistic solutions in bilevel problem of optimal tariff choice
 * by telecommunication company" (2013), after Strekalovsky's optimality conditions. From a critical point it linearises
 * f at points on its level surfaces, solves each convex problem and climbs from the solution, until a whole sweep of
 * levels and directions gives nothing better. That stop is a heuristic: it proves nothing.
 *
 * <p>A sweep costs up to levels × directions linearised problems and as many local searches. The paper's takes all
 * directions on one level before the next, and begins again after a gain. With {@link LevelGrid#ofReaches reaches} it changes
 * both in each trial, and goes on from where it was, so that no level or direction holds up the others. The search runs on
 * the caller's thread.
 *
 * @param problem the decomposition with its local search and linearised problem
 * @param directions the directions of step 2
 * @param levels the levels of step 0
 * @param tolerances τ in each iteration: where a local search ends, and the least gain that step 7 accepts
 * @param accuracies ε in each iteration: the accuracy of the linearised problems
 * @param confirmations a round is the paper's whole search. Further rounds begin at random starts, until this many have
 *     ended at the best value or ten times as many have not beaten it
 * @param seed of the random starts and directions
 * @param <P> the type of a point, which must be immutable
 */
public record LevelSurfaceSearch<P>(
        LevelSurfaceProblem<P> problem,
        DirectionSet<P> directions,
        LevelGrid levels,
        AccuracySequence tolerances,
        AccuracySequence accuracies,
        int confirmations,
        long seed) {
    /** Takes the paper's search, which is one round. */
    public LevelSurfaceSearch(
            LevelSurfaceProblem<P> problem,
            DirectionSet<P> directions,
            LevelGrid levels,
            AccuracySequence tolerances,
            AccuracySequence accuracies) {
        this(problem, directions, levels, tolerances, accuracies, 0, 1);
    }

    /**
     * What a search found.
     *
     * @param outcome the best critical point, and Loc as its local searches
     * @param iterations It: the runs of step 1
     * @param unsolved the linearised problems that were skipped for want of a solution
     * @param <P> the type of a point
     */
    public record Result<P>(Outcome<P> outcome, long iterations, long unsolved) {}

    /**
     * Returns the search that maximises f - g over a set, with {@link LevelSettings#defaults} and the parts that a
     * {@link DcProblem} derives. Its climbs end when the budget's time is up.
     */
    public static <P> LevelSurfaceSearch<P> of(DcDecomposition<double[]> objective, FeasibleSet<P> set, Budget budget) {
        return new DcProblem<>(objective, set, budget).search(LevelSettings.defaults());
    }

    /** Returns this search with another seed. */
    public LevelSurfaceSearch<P> withSeed(long value) {
        return new LevelSurfaceSearch<>(problem, directions, levels, tolerances, accuracies, confirmations, value);
    }

    /** Searches from a start. Each local search, and each unsolved linearised problem, is one unit of work. */
    public Result<P> search(P start, Budget budget, Consumer<? super LevelStep<P>> listener) {
        return new LevelWalk<>(this, budget, listener, point -> true, () -> false).from(start);
    }
}
