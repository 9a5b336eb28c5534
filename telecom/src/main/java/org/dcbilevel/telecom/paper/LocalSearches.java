package org.dcbilevel.telecom.paper;

import org.dcbilevel.core.Budget;
import org.dcbilevel.core.LocalSearch;
import org.dcbilevel.dcsearch.BlockAlternation;

/** The local searches of one {@link PenaltyProblem}. They keep their simplex bases, so an object serves one thread. */
public final class LocalSearches {
    private final PenaltyProblem problem;
    private final SimplexBlocks simplex;
    private final Blocks preferred;
    private final Budget budget;

    /**
     * Prepares searches that stop when the budget's time is up. They charge it no work.
     *
     * @param closedForms whether shortest paths and sorting replace the simplex method where they can
     */
    public LocalSearches(PenaltyProblem problem, boolean closedForms, Budget budget) {
        this.problem = problem;
        this.budget = budget;
        simplex = new SimplexBlocks(problem.domain(), budget);
        preferred = closedForms ? new ClosedForms(problem.domain()) : simplex;
    }

    /** Returns the search that maximises Φ at this μ and ends at gains of at most τ. */
    public LocalSearch<PenaltyPoint> of(LocalSearchKind kind, double penalty, double tolerance) {
        BlockAlternation<PenaltyPoint> alternation = alternation(kind, penalty, tolerance);
        LocalSearch<PenaltyPoint> search =
                kind == LocalSearchKind.XV ? alternation.enteredAtSecondBlock() : alternation.fromFeasibleStarts();
        return start -> {
            problem.checkOwn(start);
            return search.climb(start);
        };
    }

    /** Returns whether a point is in D and neither block of a search raises Φ there by more than τ. */
    public boolean isCritical(PenaltyPoint point, LocalSearchKind kind, double penalty, double tolerance) {
        return problem.violation(point).isEmpty()
                && alternation(kind, penalty, tolerance).isCritical(point);
    }

    /** Returns the simplex iterations so far. */
    public long pivots() {
        return simplex.pivots();
    }

    private BlockAlternation<PenaltyPoint> alternation(LocalSearchKind kind, double penalty, double tolerance) {
        QuadraticSplit.checkPenalty(penalty);
        // Below 1 the discounted tariffs are negative, which Dijkstra's algorithm cannot take.
        Blocks blocks = penalty >= 1 ? preferred : simplex;
        boolean joint = kind == LocalSearchKind.JOINT;
        return new BlockAlternation<>(
                point -> point.phi(penalty),
                point -> joint ? simplex.joint(point, penalty) : blocks.tariffsAndPrices(point, penalty),
                point -> joint
                        ? blocks.flows(point, penalty)
                        : blocks.flows(point, penalty).flatMap(blocks::potentials),
                tolerance,
                budget);
    }
}
