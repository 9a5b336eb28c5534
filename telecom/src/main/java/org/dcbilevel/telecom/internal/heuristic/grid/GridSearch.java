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

/** The population search over the tariffs of a price grid. It proves nothing. */
public final class GridSearch implements SearchProblem<long[]> {
    /** A local search is thousands of moves on the model, so a run needs few of them. */
    private static final int LONGEST_RUN = 40;

    private final Instance instance;
    private final PriceGrid grid;
    private final TieRule ties;
    private final double[] seed;

    /** Takes good tariffs off the grid, in the instance's units. Most runs begin near them. */
    public GridSearch(Instance instance, PriceGrid grid, TieRule ties, double[] seed) {
        this.instance = instance;
        this.grid = grid;
        this.ties = ties;
        this.seed = seed.clone();
    }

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
