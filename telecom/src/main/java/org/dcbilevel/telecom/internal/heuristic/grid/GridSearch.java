package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.List;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * The population search over the tariffs of a price grid. It proves nothing.
 *
 * @param seed good tariffs off the grid, near which most runs begin
 */
public record GridSearch(Instance instance, PriceGrid grid, TieRule ties, double[] seed)
        implements SearchProblem<long[]> {
    /** A local search is thousands of moves on the model, so a run needs few of them. */
    private static final int LONGEST_RUN = 40;

    /** Searches from a point first. Values are revenues in the network's units. */
    public Outcome<long[]> search(long[] start, Run run) {
        return PopulationSearch.defaults().withMovesPerDecision(1).search(this, List.of(start), run);
    }

    @Override
    public Walker<long[]> newWalker(Budget budget) {
        return new GridWalker(instance, grid, new KnownRoutes(instance, grid, ties, budget), seed, budget);
    }

    @Override
    public int size() {
        return Math.min(LONGEST_RUN, 2 + instance.tariffs());
    }
}
