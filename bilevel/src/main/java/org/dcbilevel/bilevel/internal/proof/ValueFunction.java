package org.dcbilevel.bilevel.internal.proof;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.bilevel.internal.follower.IntegerFollower;
import org.dcbilevel.bilevel.internal.follower.IntegerFollower.Answer;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.branch.BranchingRule;
import org.dcbilevel.lp.branch.Cut;
import org.dcbilevel.lp.branch.QuadraticRow;
import org.dcbilevel.lp.branch.Restriction;
import org.dcbilevel.lp.branch.Separator;
import org.dcbilevel.lp.branch.Subproblem;
import org.dcbilevel.lp.branch.Verifier;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;

/**
 * Enforces the optimality of an integer follower in a branch and cut. Where the linking columns are whole, the follower
 * is solved. If it does better than the node's point, with a response ŷ, the point is cut off or the node is split:
 *
 * <ol>
 *   <li>by an {@link Interdiction} cut, if the follower has that structure;
 *   <li>by f(x, y) ≤ f(x, ŷ), if ŷ is feasible throughout the node, as it is once the linking columns are fixed;
 *   <li>by an intersection cut on the set where ŷ is feasible and better (Fischetti, Ljubić, Monaci and Sinnl, 2017);
 *   <li>else on the linking column that stands most in the way of the second case.
 * </ol>
 *
 * <p>So the tree is finite if the linking columns are integer and bounded. A continuous one is halved only to a point.
 */
final class ValueFunction implements Separator, BranchingRule, Verifier {
    /** The share of its range below which a continuous column is not split: nearer to a jump, tolerances decide. */
    private static final double LEAST_RANGE = 1e-4;

    /** The rounds of a node in which intersection cuts are tried. Later ones hardly move the bound. */
    private static final int INTERSECTION_ROUNDS = 2;

    private final Problem problem;
    private final IntegerFollower follower;
    private final Verifier verifier;
    private final Optional<Interdiction> interdiction;
    private final LinkingRows rows;
    private final int[] linking;
    private double[] lastOffered = {};

    ValueFunction(Problem problem, IntegerFollower follower, Verifier verifier) {
        this.problem = problem;
        this.follower = follower;
        this.verifier = verifier;
        interdiction = Interdiction.detect(problem);
        rows = new LinkingRows(problem);
        linking = problem.linkingColumns();
    }

    @Override
    public OptionalDouble verify(double[] point) {
        return verifier.verify(point);
    }

    /** The cut of the second case holds along the ray, unless a curved objective could rise along it. */
    @Override
    public boolean confirmsRay(Subproblem node) {
        return Arrays.stream(linking).allMatch(j -> node.lower(j) == node.upper(j))
                && Arrays.stream(problem.followerHessian().columns())
                        .allMatch(j -> Double.isFinite(node.upper(j) - node.lower(j)))
                && answerAt(node)
                        .filter(answer -> answer.status() == Status.OPTIMAL && !isBeaten(node, answer))
                        .isPresent();
    }

    @Override
    public void separate(Subproblem node) {
        if (interdiction.isPresent() && interdiction.get().separateGreedily(node)) {
            return;
        }
        Optional<Answer> known = answerAt(node);
        if (known.isEmpty() || known.get().status() == Status.UNKNOWN) {
            return;
        }
        Answer answer = known.get();
        if (answer.status() != Status.OPTIMAL) {
            if (Arrays.stream(linking).allMatch(j -> node.lower(j) == node.upper(j))) {
                node.addLocalCut(Cut.atMost(new double[0], -1));
            }
            return;
        }
        offer(node, answer);
        if (!isBeaten(node, answer) && !node.isUnbounded()) {
            return;
        }
        if (interdiction.isPresent()) {
            interdiction.get().separate(node, answer.values());
            return;
        }
        List<Cut> facets = rows.inDoubt(node, answer.values());
        if (facets.isEmpty()) {
            noWorseThan(answer.values()).separate(node);
        } else if (problem.follower().quadratic().isZero() && node.round() < INTERSECTION_ROUNDS) {
            double[] negated =
                    Arrays.stream(problem.follower().costs()).map(cost -> -cost).toArray();
            facets.add(Cut.atMost(negated, -problem.follower().valueAt(answer.values())));
            node.intersectionCut(facets).ifPresent(node::addLocalCut);
        }
    }

    @Override
    public List<Restriction> split(Subproblem node) {
        Optional<Answer> answer = answerAt(node);
        if (answer.isEmpty()
                || (answer.get().status() == Status.OPTIMAL && !isBeaten(node, answer.get()) && !node.isUnbounded())) {
            return List.of();
        }
        double[] obstacles = rows.obstacles(node, answer.get().values());
        return Arrays.stream(linking)
                .filter(j -> canSplit(node, j))
                .boxed()
                .max(Comparator.<Integer, Boolean>comparing(j -> obstacles[j] != 0)
                        .thenComparing(problem::isInteger)
                        .thenComparingDouble(j -> Math.abs(obstacles[j]))
                        .thenComparingDouble(j -> node.upper(j) - node.lower(j)))
                .map(j -> split(node, j, obstacles[j]))
                .orElse(List.of());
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

    /** Solves the follower, unless an integer linking column is fractional. */
    private Optional<Answer> answerAt(Subproblem node) {
        boolean whole = Arrays.stream(linking)
                .allMatch(j -> !problem.isInteger(j)
                        || Math.abs(node.value(j) - Math.rint(node.value(j))) <= Tolerances.FEASIBILITY);
        return whole
                ? Optional.of(follower.solve(Responder.rounded(problem, node.values()), node.budget()))
                : Optional.empty();
    }

    private boolean isBeaten(Subproblem node, Answer answer) {
        double[] point = node.values();
        Arrays.stream(linking).forEach(j -> point[j] = answer.values()[j]);
        for (int j : problem.followerColumns()) {
            double whole = Math.rint(point[j]);
            point[j] = problem.isInteger(j) && Math.abs(point[j] - whole) <= Tolerances.FEASIBILITY ? whole : point[j];
        }
        return !follower.isBest(point, answer);
    }

    /** A solved follower is most of the work for a feasible point, so each new choice is offered. */
    @SuppressWarnings("ReferenceEquality")
    private void offer(Subproblem node, Answer answer) {
        if (answer.values() != lastOffered) {
            lastOffered = answer.values();
            verifier.verify(node.values());
        }
    }

    /** Returns f(x, y) ≤ f(x, ŷ). */
    private QuadraticRow noWorseThan(double[] response) {
        Map<Integer, Double> linear = new HashMap<>();
        double upper = problem.followerHessian().valueAt(response);
        for (int j : problem.followerColumns()) {
            linear.put(j, problem.follower().costs()[j]);
            upper += problem.follower().costs()[j] * response[j];
        }
        for (QuadraticEntry entry : problem.followerProducts().entries()) {
            boolean rowFollows = problem.isFollowerColumn(entry.row());
            double quantity = response[rowFollows ? entry.row() : entry.column()];
            linear.merge(rowFollows ? entry.column() : entry.row(), -entry.value() * quantity, Double::sum);
        }
        return new QuadraticRow(problem.followerHessian(), problem.followerProducts(), linear, upper);
    }
}
