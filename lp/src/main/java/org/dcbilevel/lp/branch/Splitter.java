package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.lp.Basis;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.RowCheck;
import org.dcbilevel.lp.SimplexSolver;

/**
 * Chooses the pair or the integer column to branch on, by pseudo-costs that trial solves initialise (Achterberg, Koch and
 * Martin, 2005). A branch changes one bound, so no big-M is needed (Bard and Moore, 1990). The conditions are numbered: the
 * pairs, and then the integer columns. Each has two sides.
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

    /** How far the point is from each side. */
    private final double[] distances;

    /** The conditions that are open to a split. */
    private final int[] candidates;

    private int count;
    private double bound;

    /** The sum of all losses for a unit of distance, and their number, from which an unobserved side is guessed. */
    private double rates;

    private long observations;

    /** Takes the program whose bounds the pairs refer to, and the integer columns that come before all others. */
    Splitter(Subproblem node, LinearProgram stated, List<Pair> pairs, BitSet integers, BitSet preferred) {
        this.node = node;
        this.stated = stated;
        this.pairs = pairs;
        this.integers = integers.stream().toArray();
        this.preferred = preferred;
        this.candidates = new int[pairs.size() + this.integers.length];
        this.distances = new double[2 * candidates.length];
        this.pseudoCosts = new PseudoCosts(distances.length);
    }

    /** Learns from the bound under a restriction. One below the cutoff counts as the cutoff. */
    void learn(Restriction decision, double proved) {
        double loss = decision.parentBound - Math.max(proved, node.cutoff());
        if (decision.side != Restriction.NO_SIDE && decision.distance > VIOLATION && Double.isFinite(loss)) {
            pseudoCosts.learn(decision.side, decision.distance, loss);
            rates += pseudoCosts.rate(decision.side, 0);
            observations++;
        }
    }

    /** Lists the conditions that the point misses at all or, if there is a ray, those that are open. */
    void inspect(double proved) {
        bound = proved;
        count = 0;
        double[] ray = node.isUnbounded() ? node.solver.unboundedRay() : new double[0];
        double length =
                ray.length == 0 ? 0 : Arrays.stream(ray).map(Math::abs).max().orElseThrow();
        for (int i = 0; i < pairs.size(); i++) {
            if (isUndecided(i)) {
                for (int side = 2 * i; side <= 2 * i + 1; side++) {
                    // A slack that grows along the ray counts as a long distance.
                    distances[side] = Math.max(0, node.slack(slackOf(side), stated))
                            + (length == 0 ? 0 : Math.max(0, slackOf(side).rate(ray, stated)) / (length * VIOLATION));
                }
                candidates[count] = i;
                count += length > 0 || miss(i) > 0 ? 1 : 0;
            }
        }
        for (int i = 0; i < integers.length; i++) {
            double value = valueOf(integers[i]);
            double below = Math.floor(value);
            if (value != below) {
                int condition = pairs.size() + i;
                distances[2 * condition] = value - below;
                distances[2 * condition + 1] = below + 1 - value;
                candidates[count++] = condition;
            }
        }
    }

    /** Returns whether a listed condition is violated beyond rounding. */
    boolean findsViolation() {
        for (int k = 0; k < count; k++) {
            if (miss(candidates[k]) > VIOLATION) {
                return true;
            }
        }
        return false;
    }

    /** Without a point to go by, any split will do: the smaller problems may be easier to solve. */
    List<Branch<Restriction>> any() {
        for (int i = 0; i < pairs.size(); i++) {
            if (isUndecided(i)) {
                distances[2 * i] = 0;
                distances[2 * i + 1] = 0;
                return List.of(Branch.of(restriction(2 * i)), Branch.of(restriction(2 * i + 1)));
            }
        }
        for (int j : integers) {
            double width = node.upper(j) - node.lower(j);
            if (width >= 1 && Double.isFinite(width)) {
                return around(j, Math.floor(node.lower(j) + width / 2));
            }
        }
        return List.of();
    }

    /** Splits the listed condition that is missed most, the nearer side first. */
    List<Branch<Restriction>> worst() {
        int worst = -1;
        for (int k = 0; k < count; k++) {
            worst = worst < 0 || product(candidates[k]) > product(worst) ? candidates[k] : worst;
        }
        if (worst < 0) {
            return List.of();
        }
        int nearer = distances[2 * worst] <= distances[2 * worst + 1] ? 2 * worst : 2 * worst + 1;
        return List.of(Branch.of(restriction(nearer)), Branch.of(restriction(nearer ^ 1)));
    }

    /** Splits the violated condition whose sides are expected to lose most. Trial solves may decide, if they are allowed. */
    List<Branch<Restriction>> best(boolean mayTry) {
        keepViolated();
        double[] bounds = new double[2 * count];
        Arrays.fill(bounds, Double.POSITIVE_INFINITY);
        Basis basis = null;
        int best = -1;
        for (int trial = 0; mayTry && count > 1 && trial < TRIALS && best < 0; trial++) {
            int k = mostPromising(bounds, true);
            if (k < 0) {
                break;
            }
            basis = basis == null && node.solver instanceof SimplexSolver simplex ? simplex.basis() : basis;
            for (int side = 0; side < 2; side++) {
                Restriction part = restriction(2 * candidates[k] + side);
                bounds[2 * k + side] = Math.min(bound, node.tryOut(part, TRIAL_ITERATIONS));
                learn(part, bounds[2 * k + side]);
                best = bounds[2 * k + side] <= node.cutoff() ? k : best;
                if (basis != null) {
                    ((SimplexSolver) node.solver).setBasis(basis);
                }
            }
        }
        best = best < 0 ? mostPromising(bounds, false) : best;
        int first = loss(best, 0, bounds) <= loss(best, 1, bounds) ? 0 : 1;
        return List.of(
                new Branch<>(restriction(2 * candidates[best] + first), bounds[2 * best + first]),
                new Branch<>(restriction(2 * candidates[best] + 1 - first), bounds[2 * best + 1 - first]));
    }

    private void keepViolated() {
        boolean anyPreferred = false;
        for (int k = 0; k < count; k++) {
            anyPreferred |= miss(candidates[k]) > VIOLATION && isPreferred(candidates[k]);
        }
        int kept = 0;
        for (int k = 0; k < count; k++) {
            if (miss(candidates[k]) > VIOLATION && (!anyPreferred || isPreferred(candidates[k]))) {
                candidates[kept++] = candidates[k];
            }
        }
        count = kept;
    }

    /** Returns the place of the candidate with the best score, of all or of those that still deserve a trial. */
    private int mostPromising(double[] bounds, boolean untried) {
        int best = -1;
        double bestScore = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < count; k++) {
            int side = 2 * candidates[k];
            if (untried
                    && (bounds[2 * k] <= bound
                            || Math.min(pseudoCosts.observations(side), pseudoCosts.observations(side + 1))
                                    >= RELIABLE)) {
                continue;
            }
            double one = loss(k, 0, bounds);
            double other = loss(k, 1, bounds);
            double score = PseudoCosts.score(one, other, Math.max(one, other));
            if (best < 0
                    || score > bestScore
                    || (score == bestScore && product(candidates[k]) > product(candidates[best]))) {
                best = k;
                bestScore = score;
            }
        }
        return best;
    }

    private double loss(int place, int which, double[] bounds) {
        int side = 2 * candidates[place] + which;
        return Double.isFinite(bounds[2 * place + which])
                ? bound - bounds[2 * place + which]
                : pseudoCosts.rate(side, observations == 0 ? 1 : rates / observations) * distances[side];
    }

    /** Returns whether the point misses a row by more than its continuous terms explain. */
    boolean hasDrifted() {
        return IntStream.range(0, stated.rowCount())
                .anyMatch(i -> !RowCheck.holds(stated, i, node.point, node::isInteger, 0));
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
                .map(j -> around(j, Math.min(Math.rint(valueOf(j)), node.upper(j) - 1)))
                .orElse(List.of());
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
        int variable = node.variableOf(part);
        return !part.ofRow
                && Double.isInfinite(
                        Math.min(part.upper, node.upper(variable)) - Math.max(part.lower, node.lower(variable)));
    }

    private static List<Branch<Restriction>> around(int column, double below) {
        return List.of(
                Branch.of(Restriction.ofColumn(column, Double.NEGATIVE_INFINITY, below)),
                Branch.of(Restriction.ofColumn(column, below + 1, Double.POSITIVE_INFINITY)));
    }

    private Restriction restriction(int side) {
        if (side < 2 * pairs.size()) {
            Slack slack = slackOf(side);
            double limit = slack.bound(stated);
            return new Restriction(slack.ofRow(), slack.index(), limit, limit, side, distances[side], bound);
        }
        int column = integers[side / 2 - pairs.size()];
        double below = Math.floor(node.value(column));
        return side % 2 == 0
                ? new Restriction(false, column, Double.NEGATIVE_INFINITY, below, side, distances[side], bound)
                : new Restriction(false, column, below + 1, Double.POSITIVE_INFINITY, side, distances[side], bound);
    }

    private double valueOf(int column) {
        return Math.max(node.lower(column), Math.min(node.upper(column), node.value(column)));
    }

    private double miss(int condition) {
        return Math.min(distances[2 * condition], distances[2 * condition + 1]);
    }

    private double product(int condition) {
        return distances[2 * condition] * distances[2 * condition + 1];
    }

    private boolean isPreferred(int condition) {
        return condition >= pairs.size() && preferred.get(integers[condition - pairs.size()]);
    }

    private Slack slackOf(int side) {
        return side % 2 == 0 ? pairs.get(side / 2).first() : pairs.get(side / 2).second();
    }

    private boolean isUndecided(int pair) {
        return !isHeldAtZero(slackOf(2 * pair)) && !isHeldAtZero(slackOf(2 * pair + 1));
    }

    private boolean isHeldAtZero(Slack slack) {
        int variable = slack.ofRow() ? node.columnCount() + slack.index() : slack.index();
        return slack.toUpper()
                ? node.lower(variable) >= slack.bound(stated)
                : node.upper(variable) <= slack.bound(stated);
    }
}
