package org.dcbilevel.bilevel.internal.follower;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.DerivedColumns;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.branch.Slack;

/**
 * The follower's own LPs and convex QPs, one for each block, solved warm for one choice of the leader after another. Not
 * safe to share among threads.
 */
public final class ContinuousFollower {
    private final Problem problem;
    private final List<FollowerBlock> blocks = new ArrayList<>();

    /** The copies of each block's columns. */
    private final List<List<DerivedColumns.Copy>> copies = new ArrayList<>();

    private final int[] blockOfRow;
    private final int[] blockOfColumn;
    private final double[] values;
    private final double[] multipliers;
    private final double[] reducedCosts;

    /** Takes a problem from {@link Scaling}. */
    public ContinuousFollower(Problem problem) {
        this.problem = problem;
        blockOfRow = new int[problem.program().rowCount()];
        blockOfColumn = new int[problem.columnCount()];
        for (Problem.Block block : problem.blocks()) {
            block.rows().forEach(i -> blockOfRow[i] = blocks.size());
            block.columns().forEach(j -> blockOfColumn[j] = blocks.size());
            blocks.add(new FollowerBlock(problem, block));
            copies.add(new ArrayList<>());
        }
        problem.derived().copies().stream()
                .filter(copy -> problem.isFollowerColumn(copy.original()))
                .forEach(copy -> copies.get(blockOfColumn[copy.original()]).add(copy));
        values = new double[blockOfColumn.length];
        multipliers = new double[blockOfRow.length];
        reducedCosts = new double[blockOfColumn.length];
    }

    /** Solves at the leader's values of a point, and returns whether every block has a best response. */
    public boolean solve(double[] point, Budget budget) {
        System.arraycopy(point, 0, values, 0, values.length);
        for (FollowerBlock block : blocks) {
            if (!block.solve(point, budget)) {
                return false;
            }
            block.copyValues(values);
            block.copyMultipliers(multipliers, reducedCosts);
        }
        for (DerivedColumns.RowDual dual : problem.derived().duals()) {
            values[dual.column()] = dual.factor() * multipliers[dual.row()];
        }
        return true;
    }

    /**
     * Lets the blocks of a game take turns, and changes the point so that each sees the replies of those before it. That
     * approaches an equilibrium in many games, but not in all.
     */
    public void takeTurns(double[] point, int rounds, Budget budget) {
        for (int turn = 0; !problem.derived().copies().isEmpty() && turn < rounds * blocks.size(); turn++) {
            FollowerBlock block = blocks.get(turn % blocks.size());
            if (block.solve(point, budget)) {
                block.copyValues(point);
                copies.get(turn % blocks.size()).forEach(copy -> point[copy.column()] = point[copy.original()]);
            }
        }
    }

    /** Returns whether a side has a multiplier, so that every best response holds it tight. */
    public boolean isBinding(Slack side) {
        double multiplier = (side.ofRow() ? multipliers : reducedCosts)[side.index()];
        return multiplier != 0
                && (side.toUpper() ? -multiplier : multiplier)
                        > blocks.get((side.ofRow() ? blockOfRow : blockOfColumn)[side.index()])
                                .tie()
                && Double.isFinite(side.bound(problem.program()));
    }

    /** Returns the iterations of all solves so far. */
    public long iterations() {
        return blocks.stream().mapToLong(FollowerBlock::iterations).sum();
    }

    /** Returns the blocks of some of the follower's columns. */
    List<FollowerBlock> blocksOf(IntStream columns) {
        return columns.map(j -> blockOfColumn[j])
                .distinct()
                .mapToObj(blocks::get)
                .toList();
    }

    /** Returns the last response, within its bounds, as it would be if it were feasible for the leader. */
    FollowerResponse response() {
        double[] point = Responder.rounded(problem, values);
        return new FollowerResponse(point, problem.objectiveAt(point), multipliers.clone(), reducedCosts.clone());
    }
}
