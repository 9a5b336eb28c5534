package org.dcbilevel.bilevel.internal.proof;

import org.dcbilevel.bilevel.internal.follower.IntegerFollower;

import java.util.BitSet;
import org.dcbilevel.lp.branch.BranchAndBound;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import java.util.Optional;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.follower.Response;
import org.dcbilevel.lp.branch.Restriction;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.StopReason;

/**
 * Searches a large neighbourhood of a point by a short proof (after Danna, Rothberg and Le Pape, 2005): most of the leader's
 * integer columns are fixed, and presolve then leaves a small problem with an integer follower.
 */
public final class Neighbourhood {
    private Optional<Response> best = Optional.empty();

    private Neighbourhood() {}

    /**
     * What a search found.
     *
     * @param exhausted whether the neighbourhood holds nothing better
     */
    public record Searched(Optional<Response> best, boolean exhausted) {}

    /** Looks for a verified point above a cutoff that agrees with a point in some columns. Each node is one unit of work. */
    public static Searched search(Scaling scaling, IntegerFollower follower, double[] point, BitSet fixed, double cutoff, Budget budget) {
        Problem whole = scaling.problem();
        LinearProgram.Builder builder = whole.program().toBuilder();
        fixed.stream().forEach(j -> builder.setColumnBounds(j, point[j], point[j]));
        Neighbourhood search = new Neighbourhood();
        HighPointRelaxation relaxation = HighPointRelaxation.of(whole.withData(builder.build(), whole.quadratic(), whole.follower()));
BranchAndBound<Restriction> tree = new BranchAndBound<>(relaxation.nodes(scaling, follower.of(relaxation.problem()), search::keep, () -> budget));
        tree.offer(cutoff);
        StopReason stop = tree.explore(Run.start(RunOptions.defaults().withThreads(1)).silentPhase(budget)).stop();
        return new Searched(search.best, stop == StopReason.FINISHED);
    }

    private void keep(Response found) {
        best = best.filter(known -> known.objective() >= found.objective()).or(() -> Optional.of(found));
    }
}
