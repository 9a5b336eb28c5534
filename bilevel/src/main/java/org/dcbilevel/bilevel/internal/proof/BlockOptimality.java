package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.IntegerBlock;
import org.dcbilevel.bilevel.internal.follower.IntegerBlock.Answer;
import org.dcbilevel.bilevel.internal.follower.Regret;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.proof.ResponseRows.Terms;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.branch.Cut;
import org.dcbilevel.lp.branch.QuadraticRow;
import org.dcbilevel.lp.branch.Subproblem;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Cuts off points at which one block of an integer follower could do better (Fischetti, Ljubić, Monaci and Sinnl, 2017). A
 * response ŷ that beats the point gives:
 *
 * <ol>
 *   <li>f(x, y) ≤ f(x, ŷ), if ŷ is feasible throughout the node, as it is once the linking columns are fixed;
 *   <li>else an intersection cut on the set where ŷ is feasible and better;
 *   <li>else a split on the linking column that stands most in the way of the first case.
 * </ol>
 *
 * <p>With a linear objective, earlier responses and {@link ImprovingDirections} are tried before the follower is solved.
 */
final class BlockOptimality {
    /** The responses that are kept. */
    private static final int POOL = 500;

    /** The rounds of a node in which intersection cuts are tried. Later ones hardly move the bound. */
    private static final int CUT_ROUNDS = 5;

    private final Problem problem;
    private final IntegerBlock block;
    private final List<Problem.Block> part;
    private final ResponseRows rows;

    /** The row of the tree's program that holds the block's cost, if that is linear, and else -1. */
    private final int costRow;

    private final Terms cost;
    private final Optional<ImprovingDirections> directions;
    private final Deque<Reply> pool = new ArrayDeque<>();

    /** Whether the cost is linear and all rows move in steps. Intersection cuts do not pay otherwise. */
    private final boolean stepped;

    /** A point for the block's linking columns and a response, which all blocks share so that none pays for the others' columns. */
    private final double[] scratch;

    /** A feasible response, by its cost and its {@link ResponseRows#thresholds}. */
    private record Reply(double cost, double[] thresholds) {}

    BlockOptimality(
            Problem problem, Problem.Block part, IntegerBlock block, int costRow, double[] scratch, int blocks) {
        this.scratch = scratch;
        this.problem = problem;
        this.block = block;
        this.part = List.of(part);
        this.costRow = costRow;
        rows = new ResponseRows(problem, block);
        int[] priced = Arrays.stream(block.columns())
                .filter(j -> problem.follower().costs()[j] != 0)
                .toArray();
        double[] costs = Arrays.stream(priced)
                .mapToDouble(j -> problem.follower().costs()[j])
                .toArray();
        cost = new Terms(
                priced, costs, Arrays.stream(priced).allMatch(problem::isInteger) ? Divisors.greatestCommon(costs) : 0);
        stepped =
                costRow >= 0 && rows.sides.stream().allMatch(side -> side.all().step() > 0);
        directions = stepped ? Optional.of(new ImprovingDirections(problem, block, rows, blocks)) : Optional.empty();
    }

    /** Caps the block's cost by the best known response that is feasible throughout the node. */
    void propagate(Subproblem node) {
        if (costRow < 0) {
            return;
        }
        double[] largest = rows.largest(node);
        double cap = node.upper(node.columnCount() + costRow);
        for (Reply reply : pool) {
            if (reply.cost() < cap && rows.allow(reply.thresholds(), largest)) {
                cap = reply.cost();
            }
        }
        node.narrowRow(costRow, Double.NEGATIVE_INFINITY, cap);
    }

    /** Cuts the point off by what is known already, and returns whether that worked. */
    boolean separateWithoutSolving(Subproblem node, double[] point) {
        if (!stepped || node.isUnbounded() || node.round() >= CUT_ROUNDS) {
            return false;
        }
        boolean cut = directions.isPresent() && directions.get().separate(node, point);
        double[] parts = rows.leadersAt(point);
        Reply best = null;
        double least = cost.at(point) - cost.step() / 100;
        for (Reply reply : pool) {
            if (reply.cost() < least && rows.allow(reply.thresholds(), parts)) {
                best = reply;
                least = reply.cost();
            }
        }
        return (best != null && cutOff(node, best)) || cut;
    }

    /** Returns whether the block's integer linking columns are whole at a point. */
    boolean isWhole(double[] point) {
        for (int j : block.linking()) {
            if (problem.isInteger(j) && Math.abs(point[j] - Math.rint(point[j])) > Tolerances.FEASIBILITY) {
                return false;
            }
        }
        return true;
    }

    /** Solves the block at a point whose linking columns are whole, and cuts it off if the block does better. */
    void separate(Subproblem node, double[] point) {
        Answer answer = answerAt(point, node.budget());
        if (answer.hasResponse()) {
            if (node.isUnbounded() || isBeaten(point, answer)) {
                Reply reply = remember(point, answer.values());
                directions.ifPresent(known -> known.learn(point, scratch));
                cutOff(node, reply);
            }
        } else if (answer.status() != Status.UNKNOWN && isSettled(node)) {
            node.addLocalCut(Cut.atMost(new double[0], -1));
        }
    }

    /** Returns whether the linking columns are fixed. */
    boolean isSettled(Subproblem node) {
        return Arrays.stream(block.linking()).allMatch(j -> node.lower(j) == node.upper(j));
    }

    /** Returns whether the block has a best response at a point with whole linking columns, and the point is as good. */
    boolean accepts(double[] point, Budget budget) {
        Answer answer = answerAt(point, budget);
        return answer.status() == Status.OPTIMAL && !isBeaten(point, answer);
    }

    /**
     * Returns, for each column, how much its range adds to the conditions under which the best response to a point fails
     * somewhere in the node. The sign tells the harmful direction.
     */
    double[] obstacles(Subproblem node, double[] point) {
        double[] up = new double[problem.columnCount()];
        double[] down = new double[up.length];
        Answer answer = answerAt(point, node.budget());
        if (!answer.hasResponse()) {
            return up;
        }
        double[] thresholds = rows.thresholds(with(point, answer.values()));
        double[] largest = rows.largest(node);
        for (int s = 0; s < largest.length; s++) {
            Terms terms = rows.sides.get(s).leaders();
            for (int k = 0; !rows.allows(s, thresholds, largest) && k < terms.columns().length; k++) {
                int j = terms.columns()[k];
                double coefficient = terms.coefficients()[k];
                (coefficient > 0 ? up : down)[j] +=
                        coefficient * ((coefficient > 0 ? node.upper(j) : node.lower(j)) - point[j]);
            }
        }
        Arrays.setAll(up, j -> up[j] >= down[j] ? up[j] : -down[j]);
        return up;
    }

    int[] linking() {
        return block.linking();
    }

    /** Returns a quick answer if it beats the point, and else a thorough one. */
    private Answer answerAt(double[] point, Budget budget) {
        Answer quick = block.solve(point, true, budget);
        return quick.thorough() || (quick.hasResponse() && isBeaten(point, quick))
                ? quick
                : block.solve(point, false, budget);
    }

    private boolean isBeaten(double[] point, Answer answer) {
        double[] best = with(point, answer.values());
        if (Arrays.stream(block.columns()).allMatch(j -> point[j] == best[j])) {
            return false;
        }
        boolean clearly = costRow >= 0 && cost.step() > 0 && cost.at(point) - cost.at(best) > cost.step() / 2;
        return clearly || !Regret.isNone(problem, part, point, best);
    }

    private double[] with(double[] point, double[] own) {
        double[] values = scratch;
        for (int j : block.linking()) {
            values[j] = point[j];
        }
        for (int k = 0; k < own.length; k++) {
            values[block.columns()[k]] = own[k];
        }
        return values;
    }

    private Reply remember(double[] point, double[] own) {
        double[] values = with(point, own);
        Reply reply = new Reply(cost.at(values), rows.thresholds(values));
        if (costRow >= 0
                && (pool.isEmpty()
                        || !Arrays.equals(pool.getFirst().thresholds(), reply.thresholds())
                        || pool.getFirst().cost() != reply.cost())) {
            pool.addFirst(reply);
            if (pool.size() > POOL) {
                pool.removeLast();
            }
        }
        return reply;
    }

    /** Draws on a reply. If the cost is not linear, it must be the one in {@link #scratch}. */
    private boolean cutOff(Subproblem node, Reply reply) {
        List<Cut> facets = new ArrayList<>();
        double[] largest = rows.largest(node);
        for (int s = 0; s < largest.length; s++) {
            if (!rows.allows(s, reply.thresholds(), largest)) {
                Terms terms = rows.sides.get(s).leaders();
                facets.add(Cut.atMost(terms.columns(), terms.coefficients(), reply.thresholds()[s]));
            }
        }
        if (facets.isEmpty() && costRow >= 0) {
            node.narrowRow(costRow, Double.NEGATIVE_INFINITY, reply.cost());
            return true;
        }
        if (facets.isEmpty()) {
            noWorseThan(scratch).separate(node);
        } else if (costRow >= 0 && node.round() < CUT_ROUNDS && stepped) {
            facets.add(Cut.atMost(
                    cost.columns(),
                    Arrays.stream(cost.coefficients()).map(each -> -each).toArray(),
                    -reply.cost()));
            return node.intersectionCut(facets).filter(node::addLocalCut).isPresent();
        }
        return false;
    }

    /** Returns f(x, y) ≤ f(x, ŷ). */
    private QuadraticRow noWorseThan(double[] response) {
        QuadraticForm hessian = part.get(0).quadratic().filter(problem::isFollowersOwn);
        QuadraticForm products = part.get(0).quadratic().filter(entry -> !problem.isFollowersOwn(entry));
        Map<Integer, Double> linear = new HashMap<>();
        IntStream.range(0, cost.columns().length).forEach(k -> linear.put(cost.columns()[k], cost.coefficients()[k]));
        for (QuadraticEntry entry : products.entries()) {
            boolean rowFollows = problem.isFollowerColumn(entry.row());
            double quantity = response[rowFollows ? entry.row() : entry.column()];
            linear.merge(rowFollows ? entry.column() : entry.row(), -entry.value() * quantity, Double::sum);
        }
        return new QuadraticRow(hessian, products, linear, hessian.valueAt(response) + cost.at(response));
    }
}
