package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dcbilevel.lp.Basis;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.RowCheck;
import org.dcbilevel.lp.SimplexSolver;

/**
 * Chooses the pair or the integer column to branch on, by pseudo-costs that trial solves initialise (Achterberg, Koch
 * and Martin, 2005). A branch changes one bound, so no big-M is needed (Bard and Moore, 1990).
 */
final class Splitter {
    /** Conditions that are missed by less than this are branched on only if the verifier cannot settle the node. */
    static final double VIOLATION = 1e-7;

    /** The observations after which a pseudo-cost replaces trial solves. */
    private static final int RELIABLE = 2;

    /** The most conditions that one node tries out. */
    private static final int TRIALS = 8;

    private static final int TRIAL_ITERATIONS = 40;

    private final Subproblem node;
    private final LinearProgram stated;
    private final List<Pair> pairs;
    private final int[] integers;
    private final BitSet preferred;
    private final PseudoCosts pseudoCosts;

    /** The two ways to meet one condition. */
    record Split(Restriction first, Restriction second) {
        boolean isViolated() {
            return Math.min(first.distance, second.distance) > VIOLATION;
        }

        double product() {
            return first.distance * second.distance;
        }
    }

    /** Takes the program whose bounds the pairs refer to, and the integer columns that come before all others. */
    Splitter(Subproblem node, LinearProgram stated, List<Pair> pairs, BitSet integers, BitSet preferred) {
        this.node = node;
        this.stated = stated;
        this.pairs = pairs;
        this.integers = integers.stream().toArray();
        this.preferred = preferred;
        this.pseudoCosts = new PseudoCosts(2 * (pairs.size() + this.integers.length));
    }

    /** Learns from the bound under a restriction. One below the cutoff counts as the cutoff. */
    void learn(Restriction decision, double bound, double cutoff) {
        if (decision.side != Restriction.NO_SIDE && decision.distance > VIOLATION) {
            pseudoCosts.learn(decision.side, decision.distance, decision.parentBound - Math.max(bound, cutoff));
        }
    }

    /** Returns the conditions that the point misses at all. */
    List<Split> missed(double bound) {
        List<Split> splits = open(bound, slack -> node.slack(slack, stated));
        splits.removeIf(split -> !(split.first().distance > 0 && split.second().distance > 0));
        return splits;
    }

    /** Returns the open conditions, with a long distance for a slack that grows along the ray. */
    List<Split> alongRay() {
        double[] ray = node.solver.unboundedRay();
        double length = Arrays.stream(ray).map(Math::abs).max().orElseThrow();
        return open(
                Double.POSITIVE_INFINITY,
                slack -> Math.max(0, node.slack(slack, stated))
                        + Math.max(0, slack.rate(ray, stated)) / (length * VIOLATION));
    }

    /** Without a point to go by, any split will do: the smaller problems may be easier to solve. */
    List<Branch<Restriction>> any(double bound) {
        List<Split> splits = undecidedPairs(bound, slack -> 0);
        for (int i = 0; splits.isEmpty() && i < integers.length; i++) {
            double width = node.upper(integers[i]) - node.lower(integers[i]);
            if (width >= 1 && Double.isFinite(width)) {
                return around(integers[i], Math.floor(node.lower(integers[i]) + width / 2));
            }
        }
        return worst(splits);
    }

    /** Splits the condition that is missed most, the nearer side first. */
    static List<Branch<Restriction>> worst(List<Split> splits) {
        if (splits.isEmpty()) {
            return List.of();
        }
        Split split = Collections.max(splits, Comparator.comparingDouble(Split::product));
        return split.first().distance <= split.second().distance
                ? List.of(Branch.of(split.first()), Branch.of(split.second()))
                : List.of(Branch.of(split.second()), Branch.of(split.first()));
    }

    /** Returns whether the point misses a row by more than its continuous terms explain. */
    boolean hasDrifted() {
        double[] point = node.values();
        return IntStream.range(0, stated.rowCount())
                .anyMatch(i -> !RowCheck.holds(stated, i, point, j -> Arrays.binarySearch(integers, j) >= 0, 0));
    }

    /** Splits the open integer column with the largest coefficient, although it is whole. Once fixed, it can be substituted. */
    List<Branch<Restriction>> towardsFixing() {
        return Arrays.stream(integers)
                .filter(j -> node.lower(j) < node.upper(j))
                .boxed()
                .max(Comparator.comparingDouble(
                        j -> Arrays.stream(stated.column(j).values())
                                .map(Math::abs)
                                .max()
                                .orElse(0)))
                .map(j -> around(j, Math.min(Math.rint(node.value(j)), node.upper(j) - 1)))
                .orElse(List.of());
    }

    private static List<Branch<Restriction>> around(int column, double below) {
        return List.of(
                Branch.of(Restriction.ofColumn(column, Double.NEGATIVE_INFINITY, below)),
                Branch.of(Restriction.ofColumn(column, below + 1, Double.POSITIVE_INFINITY)));
    }

    /** Puts a part that leaves a column unbounded last, or a dive could follow that column for ever. */
    List<Branch<Restriction>> boundedFirst(List<Branch<Restriction>> branches) {
        return branches.size() == 2
                        && isUnbounded(branches.get(0).decision())
                        && !isUnbounded(branches.get(1).decision())
                ? List.of(branches.get(1), branches.get(0))
                : branches;
    }

    boolean isUnbounded(Restriction part) {
        return Double.isInfinite(Math.min(part.upper, node.upper(part.ofRow, part.index))
                - Math.max(part.lower, node.lower(part.ofRow, part.index)));
    }

    /** Splits the violated condition whose sides are expected to lose most. */
    List<Branch<Restriction>> best(List<Split> violated, double cutoff) {
        List<Split> splits = new ArrayList<>(violated);
        if (splits.stream().anyMatch(this::isPreferred)) {
            splits.removeIf(split -> !isPreferred(split));
        }
        splits.sort(Comparator.comparingDouble(Split::product).reversed());
        List<Branch<Restriction>> best = List.of();
        double bestScore = Double.NEGATIVE_INFINITY;
        int trials = splits.size() > 1 ? 0 : TRIALS;
        for (Split split : splits) {
            Branch<Restriction> first = Branch.of(split.first());
            Branch<Restriction> second = Branch.of(split.second());
            int observations = Math.min(
                    pseudoCosts.observations(split.first().side), pseudoCosts.observations(split.second().side));
            if (observations < RELIABLE && trials++ < TRIALS) {
                first = tryOut(split.first(), cutoff);
                second = tryOut(split.second(), cutoff);
                if (first.bound() <= cutoff || second.bound() <= cutoff) {
                    return List.of(first, second);
                }
            }
            double firstLoss = loss(first);
            double secondLoss = loss(second);
            double score = PseudoCosts.score(firstLoss, secondLoss, Math.max(firstLoss, secondLoss));
            if (best.isEmpty() || score > bestScore) {
                bestScore = score;
                best = firstLoss <= secondLoss ? List.of(first, second) : List.of(second, first);
            }
        }
        return best;
    }

    private boolean isPreferred(Split split) {
        return split.first().side >= 2 * pairs.size() && preferred.get(split.first().index);
    }

    private Branch<Restriction> tryOut(Restriction restriction, double cutoff) {
        Basis basis = node.solver instanceof SimplexSolver simplex ? simplex.basis() : null;
        node.impose(restriction);
        double bound = Subproblem.provedBound(node.solver, node.solveOnly(cutoff, TRIAL_ITERATIONS));
        node.retract();
        if (basis != null) {
            ((SimplexSolver) node.solver).setBasis(basis);
        }
        learn(restriction, Math.min(bound, restriction.parentBound), cutoff);
        return new Branch<>(restriction, bound);
    }

    private double loss(Branch<Restriction> branch) {
        return Double.isFinite(branch.bound())
                ? Math.max(0, branch.decision().parentBound - branch.bound())
                : pseudoCosts.rate(branch.decision().side, 0) * branch.decision().distance;
    }

    private List<Split> open(double bound, ToDoubleFunction<Slack> distance) {
        List<Split> splits = undecidedPairs(bound, distance);
        double infinity = Double.POSITIVE_INFINITY;
        for (int i = 0; i < integers.length; i++) {
            int column = integers[i];
            double value = Math.max(node.lower(column), Math.min(node.upper(column), node.value(column)));
            double below = Math.floor(value);
            if (value != below) {
                int side = 2 * (pairs.size() + i);
                splits.add(new Split(
                        new Restriction(false, column, -infinity, below, side, value - below, bound),
                        new Restriction(false, column, below + 1, infinity, side + 1, below + 1 - value, bound)));
            }
        }
        return splits;
    }

    private List<Split> undecidedPairs(double bound, ToDoubleFunction<Slack> distance) {
        List<Split> splits = new ArrayList<>();
        for (int i = 0; i < pairs.size(); i++) {
            Slack first = pairs.get(i).first();
            Slack second = pairs.get(i).second();
            if (!isHeldAtZero(first) && !isHeldAtZero(second)) {
                splits.add(new Split(
                        toZero(first, 2 * i, distance.applyAsDouble(first), bound),
                        toZero(second, 2 * i + 1, distance.applyAsDouble(second), bound)));
            }
        }
        return splits;
    }

    private Restriction toZero(Slack slack, int side, double distance, double bound) {
        double limit = slack.bound(stated);
        return new Restriction(slack.ofRow(), slack.index(), limit, limit, side, distance, bound);
    }

    private boolean isHeldAtZero(Slack slack) {
        return slack.toUpper()
                ? node.lower(slack.ofRow(), slack.index()) >= slack.bound(stated)
                : node.upper(slack.ofRow(), slack.index()) <= slack.bound(stated);
    }
}
