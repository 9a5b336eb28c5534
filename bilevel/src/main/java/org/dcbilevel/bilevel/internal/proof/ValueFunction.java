package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.bilevel.internal.follower.IntegerFollower;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.branch.BranchingRule;
import org.dcbilevel.lp.branch.Propagator;
import org.dcbilevel.lp.branch.Restriction;
import org.dcbilevel.lp.branch.Separator;
import org.dcbilevel.lp.branch.Subproblem;
import org.dcbilevel.lp.branch.Verifier;

/**
 * Enforces the optimality of an integer follower in a branch and cut: by {@link Interdiction} cuts if the follower has that
 * structure, and else block by block with {@link BlockOptimality}. Where the linking columns are whole and nothing known cuts
 * the point off, the follower is solved, and its response is a candidate for the incumbent.
 *
 * <p>The tree is finite if the linking columns are integer and bounded. A continuous one is halved only to a point.
 */
final class ValueFunction implements Propagator, Separator, BranchingRule, Verifier {
    /** The share of its range below which a continuous column is not split: nearer to a jump, tolerances decide. */
    private static final double LEAST_RANGE = 1e-4;

    /** The responses after which the next search among the ties is due, at first. The wait doubles while they find nothing. */
    private static final int TIE_INTERVAL = 10;

    /** An intersection cut costs a pass over all columns, so the blocks take turns. */
    private static final int BLOCKS_PER_ROUND = 10;

    private final Problem problem;
    private final IntegerFollower follower;
    private final Offers offers;
    private final Optional<Interdiction> interdiction;
    private final List<BlockOptimality> blocks = new ArrayList<>();
    private double cutoff = Double.NEGATIVE_INFINITY;
    private int turn;
    private long wait;
    private long interval = TIE_INTERVAL;

    /** Turns a point into a solution that beats a cutoff, with or without a search among the follower's ties. */
    @FunctionalInterface
    interface Offers {
        OptionalDouble offer(double[] point, boolean searches, double cutoff);
    }

    /** Takes, for each block, the row of the tree's program that holds its cost, or -1. */
    ValueFunction(IntegerFollower follower, int[] costRows, Offers offers) {
        this.problem = follower.problem();
        this.follower = follower;
        this.offers = offers;
        interdiction = Interdiction.detect(problem);
        double[] scratch = new double[problem.columnCount()];
        List<Problem.Block> parts = problem.blocks();
        for (int b = 0; b < parts.size(); b++) {
            if (!parts.get(b).columns().stream().allMatch(problem::isFixed)) {
                blocks.add(new BlockOptimality(
                        problem,
                        parts.get(b),
                        follower.blocks().get(b),
                        interdiction.isPresent() ? -1 : costRows[b],
                        scratch,
                        parts.size()));
            }
        }
    }

    @Override
    public OptionalDouble verify(double[] point) {
        return offers.offer(point, true, cutoff);
    }

    /** The cap on the follower's cost holds along the ray, unless a curved objective could rise along it. */
    @Override
    public boolean confirmsRay(Subproblem node) {
        double[] point = pointOf(node);
        return Arrays.stream(problem.followerHessian().columns())
                        .allMatch(j -> Double.isFinite(node.upper(j) - node.lower(j)))
                && blocks.stream().allMatch(block -> block.isSettled(node) && block.accepts(point, node.budget()));
    }

    @Override
    public void propagate(Subproblem node) {
        cutoff = node.cutoff();
        blocks.forEach(block -> block.propagate(node));
    }

    @Override
    public void separate(Subproblem node) {
        if (interdiction.isPresent() && interdiction.get().separateGreedily(node)) {
            return;
        }
        double[] point = pointOf(node);
        boolean cut = false;
        for (int k = 0; k < Math.min(BLOCKS_PER_ROUND, blocks.size()); k++) {
            turn = (turn + 1) % blocks.size();
            cut |= blocks.get(turn).separateWithoutSolving(node, point);
        }
        if (cut) {
            return;
        }
        boolean whole = blocks.stream().allMatch(block -> block.isWhole(point));
        Optional<double[]> response = whole ? follower.respond(point, true, node.budget()) : Optional.empty();
        if (response.isPresent()) {
            offer(point);
            if (interdiction.isPresent() && interdiction.get().separate(node, response.get())) {
                return;
            }
        }
        for (BlockOptimality block : blocks) {
            if (block.isWhole(point)) {
                block.separate(node, point);
            }
        }
    }

    @Override
    public List<Restriction> split(Subproblem node) {
        // A ray needs a solution to start from, however poor.
        cutoff = node.isUnbounded() ? Double.NEGATIVE_INFINITY : cutoff;
        double[] point = pointOf(node);
        if (!blocks.stream().allMatch(block -> block.isWhole(point))) {
            return List.of();
        }
        for (BlockOptimality block : blocks) {
            if (node.isUnbounded() || !block.accepts(point, node.budget())) {
                double[] obstacles = block.obstacles(node, point);
                Optional<Integer> column = Arrays.stream(block.linking())
                        .filter(j -> canSplit(node, j))
                        .boxed()
                        .max(Comparator.<Integer, Boolean>comparing(j -> obstacles[j] != 0)
                                .thenComparing(problem::isInteger)
                                .thenComparingDouble(j -> Math.abs(obstacles[j]))
                                .thenComparingDouble(j -> node.upper(j) - node.lower(j)));
                if (column.isPresent()) {
                    return split(node, column.get(), obstacles[column.get()]);
                }
            }
        }
        return List.of();
    }

    private void offer(double[] point) {
        boolean searches = wait-- == 0;
        boolean improves = offers.offer(point, searches, cutoff).isPresent();
        if (searches) {
            interval = improves ? TIE_INTERVAL : 2 * interval;
            wait = interval;
        }
    }

    private boolean canSplit(Subproblem node, int column) {
        double width = node.upper(column) - node.lower(column);
        double range = problem.program().columnUpper(column) - problem.program().columnLower(column);
        return problem.isInteger(column)
                ? width > 0
                : width > LEAST_RANGE * (Double.isFinite(range) ? range : 1 + Math.abs(node.value(column)));
    }

    /** Splits so that the point's part loses the end of the range towards which the column is an obstacle. */
    private List<Restriction> split(Subproblem node, int column, double obstacle) {
        double value = node.value(column);
        double lower = node.lower(column);
        double upper = node.upper(column);
        double below;
        if (problem.isInteger(column)) {
            below = obstacle < 0 || Math.rint(value) == upper ? Math.rint(value) - 1 : Math.rint(value);
        } else if (Double.isFinite(upper - lower)) {
            below = (lower + upper) / 2;
        } else {
            below = value + (Double.isFinite(upper) ? -1 : 1) * (1 + Math.abs(value));
        }
        Restriction down = Restriction.ofColumn(column, lower, below);
        Restriction up = Restriction.ofColumn(column, problem.isInteger(column) ? below + 1 : below, upper);
        return Math.rint(value) <= below ? List.of(down, up) : List.of(up, down);
    }

    /** Returns the node's point in the problem's columns, with what is whole up to rounding made whole. */
    private double[] pointOf(Subproblem node) {
        double[] point = new double[problem.columnCount()];
        for (int j = 0; j < point.length; j++) {
            double whole = Math.rint(node.value(j)) + 0.0;
            point[j] = Math.abs(node.value(j) - whole) <= Tolerances.FEASIBILITY && problem.isInteger(j)
                    ? whole
                    : node.value(j);
        }
        return point;
    }
}
