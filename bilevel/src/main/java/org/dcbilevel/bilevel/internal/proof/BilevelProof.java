package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dcbilevel.bilevel.internal.follower.FollowerResponse;
import org.dcbilevel.bilevel.internal.follower.IntegerFollower;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.kkt.DualityGap;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.BranchAndBound;
import org.dcbilevel.lp.branch.BranchAndCut;
import org.dcbilevel.lp.branch.Evaluation;
import org.dcbilevel.lp.branch.Proof;
import org.dcbilevel.lp.branch.QuadraticRow;
import org.dcbilevel.lp.branch.Relaxation;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.branch.Verifier;

/**
 * The branch and cut of a problem. For a continuous follower it branches on the pairs of the {@link KktModel}. For an
 * integer follower it starts from the {@link HighPointRelaxation}, unless the problem is a {@link KnapsackInterdiction}. It can
 * be continued, and takes up points that a search finds meanwhile. It works on all threads of a run, and one may call it at a
 * time.
 */
public final class BilevelProof {
    /** A smaller value is the rounding of a 0, in the units of {@link Scaling}. */
    private static final double NOISE = 1e-14;

    /** The memory for open nodes, and what one takes with the bounds and cuts that it carries, in bytes. */
    private static final double MEMORY = 1e8;

    private static final int NODE_BYTES = 200;
    private static final int BYTES_PER_INTEGER = 4;

    private final Incumbent<FollowerResponse> incumbent;
    private final List<Nodes<?>> threads = new ArrayList<>();
    private final BranchAndBound<?> tree;
    private Budget budget;

    /**
     * Takes the model from {@link #relaxation}.
     *
     * @param gap the part of the best value by which a node's bound must exceed it to be worth solving
     * @param budget limits the time for the preparation
     */
    public BilevelProof(
            Scaling scaling, KktModel model, Incumbent<FollowerResponse> incumbent, double gap, Budget budget) {
        this.incumbent = incumbent;
        this.budget = budget;
        Problem problem = scaling.problem();
        TreeLimits limits = new TreeLimits(
                // The gap must hold in the original units too, and a tiny objective still deserves its optimum.
                TreeLimits.DEFAULT.absoluteGap() * Math.min(1, scaling.objectiveUnit()),
                Math.max(gap, TreeLimits.DEFAULT.relativeGap()),
                (int) (1
                        + MEMORY
                                / (NODE_BYTES
                                        + BYTES_PER_INTEGER
                                                * (double)
                                                        problem.integerColumns().size())));
        Optional<KnapsackInterdiction.Game> game =
                problem.hasIntegerFollower() ? KnapsackInterdiction.Game.detect(problem) : Optional.empty();
        if (game.isPresent()) {
            tree = treeOf(found -> new KnapsackInterdiction(game.get(), verifier(scaling, found)), limits);
        } else if (problem.hasIntegerFollower()) {
            HighPointRelaxation relaxation = HighPointRelaxation.of(problem);
            tree = treeOf(
                    found -> relaxation.nodes(
                            scaling, new IntegerFollower(relaxation.problem()), found, () -> this.budget),
                    limits);
        } else {
            tree = treeOf(
                    found -> conditions(model, model.program(), verifier(scaling, found))
                            .build(this.budget),
                    limits);
        }
    }

    /** Returns the KKT conditions of a scaled problem. An integer follower has none. */
    public static KktModel relaxation(Problem problem) {
        return new KktModel(problem.hasIntegerFollower() ? problem.leaderSetting(j -> true) : problem);
    }

    /** Returns whether the proof can bound the objective. If not, it can only find a point or prove that there is none. */
    public boolean boundsObjective() {
        return !(threads.get(0).nodes instanceof BranchAndCut nodes) || nodes.boundsObjective();
    }

    /** Goes on until the proof is done or the run's budget is used up. */
    public Proof explore(Run run) {
        budget = run.budget();
        tree.offer(incumbent.value());
        Proof proof = tree.explore(run);
        threads.forEach(Nodes::publish);
        return proof;
    }

    private <D> BranchAndBound<D> treeOf(
            Function<Consumer<FollowerResponse>, Relaxation<D>> relaxations, TreeLimits limits) {
        return BranchAndBound.onThreads(
                () -> {
                    Nodes<D> nodes = new Nodes<>(relaxations);
                    threads.add(nodes);
                    return nodes;
                },
                limits);
    }

    private Verifier verifier(Scaling scaling, Consumer<FollowerResponse> found) {
        Responder responder = Responder.of(scaling);
        // A price of 1e-17 in place of 0 would break a tie of the follower.
        return point -> pass(
                responder.respond(
                        Arrays.stream(point)
                                .map(value -> Math.abs(value) < NOISE ? 0 : value)
                                .toArray(),
                        budget),
                found);
    }

    /** Hands a response on, and returns its value. */
    static OptionalDouble pass(Optional<FollowerResponse> response, Consumer<FollowerResponse> found) {
        response.ifPresent(found);
        return response.stream().mapToDouble(FollowerResponse::objective).findAny();
    }

    /** Returns the builder of nodes for a program in the columns of a model, with the model's conditions. */
    static BranchAndCut.Builder conditions(KktModel model, LinearProgram program, Verifier verifier) {
        BranchAndCut.Builder builder = BranchAndCut.builder(program, verifier);
        model.gaps().stream()
                .filter(gap -> isWorthCutting(gap, model))
                .forEach(gap -> builder.separator(new QuadraticRow(gap.curvature(), gap.shifts(), gap.linear(), 0)));
        return builder.quadratic(model.quadratic())
                .pairs(model.pairs())
                .integers(model.problem().integerColumns())
                .generalCuts();
    }

    /** The products of a gap have planes only where the leader's factor has a finite range. */
    private static boolean isWorthCutting(DualityGap gap, KktModel model) {
        LinearProgram program = model.program();
        return gap.payments().isZero()
                && gap.shifts().entries().stream()
                        .allMatch(entry -> Double.isFinite(
                                program.columnUpper(entry.column()) - program.columnLower(entry.column())));
    }

    /**
     * One thread's nodes. They share points with the incumbent as they come. Under a work limit they keep theirs until the
     * tree stops, since the order of the threads would otherwise decide between equal points.
     */
    private final class Nodes<D> implements Relaxation<D> {
        private final Relaxation<D> nodes;
        private Optional<FollowerResponse> best = Optional.empty();

        Nodes(Function<Consumer<FollowerResponse>, Relaxation<D>> relaxations) {
            nodes = relaxations.apply(this::keep);
        }

        private void keep(FollowerResponse found) {
            best = found.objective() > bestValue() ? Optional.of(found) : best;
            if (!budget.hasWorkLimit()) {
                publish();
            }
        }

        private double bestValue() {
            return best.map(FollowerResponse::objective).orElse(Double.NEGATIVE_INFINITY);
        }

        void publish() {
            best.ifPresent(found -> incumbent.offer(found, found.objective()));
        }

        @Override
        public void impose(D decision) {
            nodes.impose(decision);
        }

        @Override
        public void retract(D decision) {
            nodes.retract(decision);
        }

        @Override
        public Evaluation<D> evaluate(double cutoff, Budget limit) {
            Evaluation<D> found = nodes.evaluate(cutoff, limit);
            double value = Math.max(found.value(), Math.max(bestValue(), incumbent.value()));
            return new Evaluation<>(found.bound(), value, found.branches());
        }
    }
}
