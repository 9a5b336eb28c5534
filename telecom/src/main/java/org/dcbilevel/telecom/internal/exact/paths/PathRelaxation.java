package org.dcbilevel.telecom.internal.exact.paths;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.branch.Branch;
import org.dcbilevel.lp.branch.Evaluation;
import org.dcbilevel.lp.branch.PseudoCosts;
import org.dcbilevel.lp.branch.Relaxation;
import org.dcbilevel.lp.branch.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of a branch, cut and price on a {@link PathModel}. Every node narrows its own domain and builds its own small
 * {@link PathLp} from its parent's cuts and basis, so all coefficients tighten down the tree and any thread can take any
 * node. It branches by reliability (Achterberg, Koch and Martin, 2005), on a {@link Split}. For one thread.
 */
public final class PathRelaxation implements Relaxation<PathRelaxation.Node> {

    /** What missing a cut costs, as a multiple of the volume; and in a node that nothing else can settle. */
    private static final double PENALTY = 100;

    private static final double LAST_PENALTY = 1e7;

    /** Rounds end when one takes less than this part of the gap. */
    private static final double TAILING = 0.03;

    private static final double ROOT_TAILING = 0.002;

    /** A cut must be violated by this part of the gap. */
    private static final double LEAST_VIOLATION = 0.003;

    private static final int MOST_ROUNDS = 300;

    /** One round in this many scores all paths, even if the shortlists have not settled. */
    private static final int FULL_INTERVAL = 6;
    /** The most untried splits whose children one node solves to compare them. */
    private static final int MOST_TRIALS = 2;

    /** The splits that a node keeps to choose from. */
    private static final int CANDIDATES = 9;
    /** One node in this many offers its tariffs to the verifier, whatever it violates. */
    private static final int REPAIR_INTERVAL = 20;

    /** A decision, which holds all that its node needs. It is used once. */
    public static final class Node {
        private @Nullable Solved parent;
        private final Split split;
        private final int side;
        private @Nullable Solved solved;

        private Node(Solved parent, Split split, int side) {
            this.parent = parent;
            this.split = split;
            this.side = side;
        }
    }

    private record Solved(double bound, NodeDomain domain, PathLp.Start start, List<Split> splits) {}

    private final PathModel model;
    private final Verifier verifier;
    private final Propagation propagation;
    private final Separation separation;
    private final PathScores scores;
    private final PseudoCosts ofSplits;

    /** A side that was never tried is taken to lose the mean of its kind. */
    private final PseudoCosts ofKinds = new PseudoCosts(2 * Split.Kind.values().length);

    private final Deque<Node> decisions = new ArrayDeque<>();
    private double value = Double.NEGATIVE_INFINITY;
    private long solvedNodes;

    /** Kept so that a root which ran out of time goes on from its cuts. */
    private @Nullable Solved root;

    /** The highest bound of what was closed path by path. It was below the cutoff, but still counts. */
    private double excluded = Double.NEGATIVE_INFINITY;

    /** Takes a complete model, and a verifier of its tariffs. */
    public PathRelaxation(PathModel model, Verifier verifier) {
        this.model = model;
        this.verifier = verifier;
        propagation = new Propagation(model);
        separation = new Separation(model, propagation);
        scores = new PathScores(model, propagation);
        ofSplits = new PseudoCosts(2 * Split.keys(model));
    }

    @Override
    public void impose(Node decision) {
        decisions.push(decision);
    }

    @Override
    public void retract(Node decision) {
        decisions.pop();
    }

    @Override
    public boolean prefersDives() {
        return false;
    }

    @Override
    public Evaluation<Node> evaluate(double cutoff, Budget budget) {
        Node node = decisions.peek();
        Solved solved;
        if (node == null) {
            root = root == null
                    ? solve(NodeDomain.whole(model), PathLp.Start.COLD, cutoff, ROOT_TAILING, PENALTY, budget)
                    : solve(root.domain.copy(), root.start, cutoff, ROOT_TAILING, PENALTY, budget);
            solved = root;
        } else {
            solved = solve(node, cutoff, budget);
        }
        List<Branch<Node>> branches =
                solved.bound <= cutoff || budget.isOutOfTime() ? List.of() : branch(solved, cutoff, budget);
        double bound = solved.bound;
        if (branches.isEmpty() && bound > cutoff && !budget.isOutOfTime()) {
            bound = Math.min(bound, solve(solved.domain.copy(), solved.start, cutoff, 0, LAST_PENALTY, budget).bound);
        }
        // Any other node may come back if the time has run out.
        if (node != null && (!branches.isEmpty() || bound <= cutoff)) {
            node.parent = null;
            node.solved = null;
        }
        return new Evaluation<>(Math.max(excluded, bound), value, branches);
    }

    private Solved solve(Node node, double cutoff, Budget budget) {
        if (node.solved != null) {
            return node.solved;
        }
        Solved parent = Objects.requireNonNull(node.parent);
        NodeDomain domain = parent.domain.copy();
        node.split.sides().get(node.side).accept(domain);
        Solved solved = solve(domain, parent.start, cutoff, TAILING, PENALTY, budget);
        if (!budget.isOutOfTime()) {
            node.solved = solved;
            double size = node.split.sizes()[node.side];
            double loss = parent.bound - Math.max(cutoff, solved.bound);
            ofSplits.learn(node.split.side(node.side), size, loss);
            ofKinds.learn(node.split.kind().side(node.side), size, loss);
        }
        return solved;
    }

    private Solved solve(
            NodeDomain domain, PathLp.Start start, double cutoff, double tailing, double penalty, Budget budget) {
        if (!propagation.narrow(domain)) {
            return new Solved(Double.NEGATIVE_INFINITY, domain, start, List.of());
        }
        PathLp lp = new PathLp(model, propagation, domain, start, penalty, scores);
        double bound = Double.POSITIVE_INFINITY;
        double last = Double.POSITIVE_INFINITY;
        PathLp.Start latest = start;
        boolean idle = false;
        for (int round = 0; ; round++) {
            LpStatus status = lp.solve(budget);
            if (status != LpStatus.OPTIMAL && status != LpStatus.IMPRECISE) {
                return new Solved(
                        status == LpStatus.INFEASIBLE ? Double.NEGATIVE_INFINITY : bound, domain, latest, List.of());
            }
            boolean whole = lp.shares.stream().allMatch(shares -> shares.size() == 1);
            boolean full =
                    idle || whole || round >= MOST_ROUNDS || (round + 1) % FULL_INTERVAL == 0 || scores.listsAll();
            double own = full ? Double.NaN : lp.estimate();
            if (full || own <= cutoff || hasTailed(lp, last, own, tailing * gap(own, cutoff))) {
                full = true;
                own = lp.bound();
                bound = Math.min(bound, own);
                if (bound <= cutoff) {
                    return new Solved(bound, domain, start, List.of());
                }
                excluded = Math.max(excluded, lp.closePaths(own, cutoff));
                latest = tailing < TAILING ? lp.start(gap(bound, cutoff)) : latest;
            }
            double gap = gap(Math.min(bound, own), cutoff);
            boolean tailed = !whole && hasTailed(lp, last, own, tailing * gap);
            last = own;
            List<PathCut> cuts = tailed || round >= MOST_ROUNDS
                    ? List.of()
                    : separation.cuts(lp, whole ? 0 : LEAST_VIOLATION * gap * tailing / TAILING);
            boolean priced = !tailed
                    && round < MOST_ROUNDS
                    && (!cuts.isEmpty() || own - lp.objective() > tailing * gap || whole)
                    && lp.price();
            idle = cuts.isEmpty() && !priced;
            if (idle && full) {
                if (whole || solvedNodes++ % REPAIR_INTERVAL == 0) {
                    value = Math.max(value, verifier.verify(lp.tariffs).orElse(value));
                }
                List<Split> splits = new ArrayList<>(Split.of(model, lp));
                splits.sort(Comparator.comparingDouble(split -> -expectedScore(split, gap)));
                return new Solved(
                        bound,
                        domain,
                        lp.start(gap),
                        List.copyOf(splits.subList(0, Math.min(splits.size(), CANDIDATES))));
            }
            cuts.forEach(lp::addCut);
        }
    }

    private static double gap(double bound, double cutoff) {
        return Math.min(bound - cutoff, Math.abs(bound));
    }

    /** Returns whether the last round of cuts gained little, and the next pricing can gain little. */
    private static boolean hasTailed(PathLp lp, double before, double now, double little) {
        return Math.abs(before - now) < little && now - lp.objective() < little;
    }

    private double expectedScore(Split split, double gap) {
        return score(expectedLoss(split, 0), expectedLoss(split, 1), gap);
    }

    private double expectedLoss(Split split, int side) {
        double ofKind = ofKinds.rate(split.kind().side(side), split.kind().firstRate);
        return split.sizes()[side] * ofSplits.rate(split.side(side), ofKind);
    }

    /** A loss matters only within the gap. */
    private static double score(double one, double other, double gap) {
        return PseudoCosts.score(Math.min(one, gap), Math.min(other, gap), gap);
    }

    private List<Branch<Node>> branch(Solved solved, double cutoff, Budget budget) {
        double gap = gap(solved.bound, cutoff);
        List<Node> best = List.of();
        double bestScore = -1;
        int tried = 0;
        for (Split split : solved.splits.isEmpty()
                ? Split.any(model, solved.domain).stream().toList()
                : solved.splits) {
            List<Node> children = List.of(new Node(solved, split, 0), new Node(solved, split, 1));
            double score = expectedScore(split, gap);
            if (Math.min(ofSplits.observations(split.side(0)), ofSplits.observations(split.side(1))) == 0
                    && solved.splits.size() > 1
                    && score > bestScore / 2
                    && tried++ < MOST_TRIALS
                    && !budget.isOutOfTime()) {
                score = score(
                        solved.bound - solve(children.get(0), cutoff, budget).bound,
                        solved.bound - solve(children.get(1), cutoff, budget).bound,
                        gap);
            }
            if (score > bestScore || best.isEmpty()) {
                bestScore = score;
                best = children;
            }
        }
        return best.stream()
                .map(child -> new Branch<>(
                        child,
                        child.solved == null ? Double.POSITIVE_INFINITY : Math.max(excluded, child.solved.bound)))
                .toList();
    }
}
