package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.FollowerResponse;
import org.dcbilevel.bilevel.internal.follower.IntegerFollower;
import org.dcbilevel.bilevel.internal.follower.IntegerResponder;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.branch.BranchAndBound;
import org.dcbilevel.lp.branch.Restriction;

/**
 * Improves a point by a short proof on a large neighbourhood (after Danna, Rothberg and Le Pape, 2005). A random walk along the
 * rows frees some of the leader's integer columns, the others are fixed, and presolve leaves a small problem with an integer
 * follower. The neighbourhood grows while its proofs end, and shrinks while they do not. For one thread.
 */
public final class NeighbourhoodSearch {
    /** The columns that the first neighbourhood frees. */
    private static final int FIRST_WIDTH = 20;

    private static final double WIDENING = 1.15;
    private static final int NODES = 100;

    /** The steps of the walk for each column that it is to free, and the steps after which it begins anew elsewhere. */
    private static final int STEPS_PER_COLUMN = 20;

    private static final int STEPS_PER_START = 50;

    private final Scaling scaling;
    private final Problem problem;
    private final IntegerFollower follower;
    private final int[] choices;
    private double width = FIRST_WIDTH;
    private Optional<FollowerResponse> best = Optional.empty();

    /** Takes the follower of the scaled problem. */
    public NeighbourhoodSearch(Scaling scaling, IntegerFollower follower) {
        this.scaling = scaling;
        this.follower = follower;
        problem = follower.problem();
        choices = Arrays.stream(problem.choices())
                .filter(j -> problem.isInteger(j) && !problem.isFixed(j))
                .toArray();
    }

    /** Returns whether the leader has enough integer columns for a neighbourhood to be smaller than the problem. */
    public boolean applies() {
        return choices.length > FIRST_WIDTH;
    }

    /** Returns a better verified point, if one is found. */
    public Optional<FollowerResponse> improve(FollowerResponse point, RandomGenerator random, Budget budget) {
        BitSet free = walk(random);
        Problem near = fixing(problem, Arrays.stream(choices).filter(j -> !free.get(j)), point);
        Problem presolved = IntegerFollower.presolve(near);
        // A block that no free column reaches keeps its response.
        IntStream unreached = follower.of(presolved).blocks().stream()
                .filter(block -> block.linking().length == 0)
                .flatMapToInt(block -> Arrays.stream(block.columns()).filter(j -> !presolved.isFixed(j)));
        HighPointRelaxation relaxation = HighPointRelaxation.of(fixing(presolved, unreached, point));
        Budget nodes = budget.timeOnly().withWork(NODES);
        BranchAndBound<Restriction> tree = new BranchAndBound<>(
                relaxation.nodes(scaling, follower.of(relaxation.problem()), this::keep, () -> nodes));
        tree.offer(point.objective());
        best = Optional.empty();
        boolean exhausted =
                tree.explore(Run.start(RunOptions.defaults().withThreads(1)).silentPhase(nodes))
                                .stop()
                        == StopReason.FINISHED;
        width = Math.max(2, Math.min(choices.length, exhausted ? width * WIDENING : width / WIDENING));
        // The fixed responses rest on the follower's presolve, so the point is checked without them.
        return best.flatMap(found ->
                new IntegerResponder(scaling, follower).respond(found.values(), false, point.objective(), budget));
    }

    private BitSet walk(RandomGenerator random) {
        LinearProgram program = problem.program();
        BitSet free = new BitSet();
        List<Integer> met = new ArrayList<>();
        for (int step = 0; free.cardinality() < width && step < STEPS_PER_COLUMN * width; step++) {
            int column = step % STEPS_PER_START == 0
                    ? choices[random.nextInt(choices.length)]
                    : met.get(random.nextInt(met.size()));
            SparseVector rows = program.column(column);
            if (step % STEPS_PER_START > 0 && rows.size() > 0) {
                SparseVector row = program.row(rows.index(random.nextInt(rows.size())));
                column = row.index(random.nextInt(row.size()));
            }
            met.add(column);
            free.set(column, Arrays.binarySearch(choices, column) >= 0);
        }
        return free;
    }

    private static Problem fixing(Problem problem, IntStream columns, FollowerResponse point) {
        LinearProgram.Builder builder = problem.program().toBuilder();
        columns.forEach(j -> builder.setColumnBounds(j, point.values()[j], point.values()[j]));
        return problem.withData(builder.build(), problem.quadratic(), problem.follower());
    }

    private void keep(FollowerResponse found) {
        best = best.filter(known -> known.objective() >= found.objective()).or(() -> Optional.of(found));
    }
}
