package org.dcbilevel.telecom.internal.exact.paths;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.branch.Branch;
import org.dcbilevel.lp.branch.Evaluation;
import org.dcbilevel.lp.branch.Relaxation;
import org.dcbilevel.lp.branch.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of a branch, cut and price on a {@link PathModel}. Every node narrows its own domain and builds its own small
 * {@link PathLp} from its parent's cuts and basis, so all coefficients tighten down the tree and any thread can take any
 * node. It branches on a {@link Split}. For one thread.
 */
public final class PathRelaxation implements Relaxation<PathRelaxation.Node> {

    private static final int MOST_ROUNDS = 300;

    /**
     * How hard a node is solved. Below the root, a further node gains more than further cuts do.
     *
     * @param tailing rounds end when one takes less than this part of the gap
     * @param violation a cut must be violated by this part of the gap
     * @param cutRounds the most rounds of cuts while the point is fractional
     * @param penalty what missing a cut costs, as a multiple of the volume
     */
    private record Effort(double tailing, double violation, int cutRounds, double penalty) {
        static final Effort ROOT = new Effort(0.002, 0.0002, MOST_ROUNDS, 100);
        static final Effort NODE = new Effort(0.1, 0.004, 2, 100);

        /** For a node that nothing else can settle. */
        static final Effort LAST = new Effort(0, 0, MOST_ROUNDS, 1e7);
    }

    /** One round in this many scores all paths, even if the shortlists have not settled. */
    private static final int FULL_INTERVAL = 6;
    /** One node in this many offers its tariffs to the verifier, whatever it violates. */
    private static final int REPAIR_INTERVAL = 20;

    /** A decision, which holds all that its node needs. It is used once. */
    public static final class Node {
        private @Nullable Solved parent;
        private final Split split;
        private final int side;

        private Node(Solved parent, Split split, int side) {
            this.parent = parent;
            this.split = split;
            this.side = side;
        }
    }

    private record Solved(double bound, NodeDomain domain, PathLp.Start start, Optional<Split> split) {}

    private final PathModel model;
    private final Verifier verifier;
    private final Propagation propagation;
    private final Separation separation;
    private final PathScores scores;
    private final SplitChoice choice;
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
        choice = new SplitChoice(model);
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
                    ? solve(NodeDomain.whole(model), PathLp.Start.COLD, cutoff, Effort.ROOT, budget)
                    : solve(root.domain.copy(), root.start, cutoff, Effort.ROOT, budget);
            solved = root;
        } else {
            solved = solve(node, cutoff, budget);
        }
        List<Branch<Node>> branches = solved.bound <= cutoff || budget.isOutOfTime() ? List.of() : branch(solved);
        double bound = solved.bound;
        if (branches.isEmpty() && bound > cutoff && !budget.isOutOfTime()) {
            bound = Math.min(bound, solve(solved.domain.copy(), solved.start, cutoff, Effort.LAST, budget).bound);
        }
        // Any other node may come back if the time has run out.
        if (node != null && (!branches.isEmpty() || bound <= cutoff)) {
            node.parent = null;
        }
        return new Evaluation<>(Math.max(excluded, bound), value, branches);
    }

    private Solved solve(Node node, double cutoff, Budget budget) {
        Solved parent = Objects.requireNonNull(node.parent);
        NodeDomain domain = parent.domain.copy();
        node.split.sides().get(node.side).accept(domain);
        Solved solved = solve(domain, parent.start, cutoff, Effort.NODE, budget);
        if (!budget.isOutOfTime()) {
            choice.learn(node.split, node.side, parent.bound - Math.max(cutoff, solved.bound), solved.bound <= cutoff);
        }
        return solved;
    }

    private Solved solve(NodeDomain domain, PathLp.Start start, double cutoff, Effort effort, Budget budget) {
        double tailing = effort.tailing;
        if (!propagation.narrow(domain)) {
            return new Solved(Double.NEGATIVE_INFINITY, domain, start, Optional.empty());
        }
        PathLp lp = new PathLp(model, propagation, domain, start, effort.penalty, scores);
        double bound = Double.POSITIVE_INFINITY;
        double last = Double.POSITIVE_INFINITY;
        PathLp.Start latest = start;
        boolean idle = false;
        for (int round = 0; ; round++) {
            LpStatus status = lp.solve(budget);
            if (status != LpStatus.OPTIMAL && status != LpStatus.IMPRECISE) {
                return new Solved(
                        status == LpStatus.INFEASIBLE ? Double.NEGATIVE_INFINITY : bound,
                        domain,
                        latest,
                        Optional.empty());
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
                    return new Solved(bound, domain, start, Optional.empty());
                }
                excluded = Math.max(excluded, lp.closePaths(own, cutoff));
                latest = effort.cutRounds == MOST_ROUNDS ? lp.start(gap(bound, cutoff)) : latest;
            }
            double gap = gap(Math.min(bound, own), cutoff);
            boolean tailed = !whole && hasTailed(lp, last, own, tailing * gap);
            last = own;
            List<PathCut> cuts = tailed || round >= (whole ? MOST_ROUNDS : effort.cutRounds)
                    ? List.of()
                    : separation.cuts(lp, whole ? 0 : effort.violation * gap);
            boolean priced = !tailed
                    && round < MOST_ROUNDS
                    && (!cuts.isEmpty() || own - lp.objective() > tailing * gap || whole)
                    && lp.price();
            idle = cuts.isEmpty() && !priced;
            if (idle && full) {
                if (whole || solvedNodes++ % REPAIR_INTERVAL == 0) {
                    value = Math.max(value, verifier.verify(lp.tariffs).orElse(value));
                }
                return new Solved(
                        bound, domain, lp.start(gap), choice.best(SplitCandidates.of(model, lp, propagation), gap));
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

    private List<Branch<Node>> branch(Solved solved) {
        return solved.split.or(() -> Split.any(model, solved.domain)).stream()
                .flatMap(split -> Stream.of(new Node(solved, split, 0), new Node(solved, split, 1)))
                .map(child -> new Branch<>(child, Double.POSITIVE_INFINITY))
                .toList();
    }
}
