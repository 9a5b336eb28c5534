package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.bilevel.internal.follower.IntegerFollower;
import org.dcbilevel.bilevel.internal.follower.IntegerResponder;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.follower.Response;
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
import org.dcbilevel.lp.branch.Restriction;
import org.dcbilevel.lp.branch.TreeLimits;

/**
 * The branch and cut of a problem. For a continuous follower it branches on the pairs of the {@link KktModel}. For an
 * integer follower it starts without the follower's optimality, which {@link ValueFunction} then enforces. It can be
 * continued, and takes up points that a search finds meanwhile. It works on all threads of a run, and one may call it at a
 * time.
 */
public final class BilevelProof {
    private final Scaling scaling;
    private final KktModel model;
    private final Incumbent<Response> incumbent;
    private final List<Nodes> threads = new ArrayList<>();
    private final BranchAndBound<Restriction> tree;
    private Budget budget;

    /**
     * Takes the model from {@link #relaxation}.
     *
     * @param gap the part of the best value by which a node's bound must exceed it to be worth solving
     * @param budget limits the time for the preparation
     */
    public BilevelProof(Scaling scaling, KktModel model, Incumbent<Response> incumbent, double gap, Budget budget) {
        this.scaling = scaling;
        this.model = model;
        this.incumbent = incumbent;
        this.budget = budget;
        TreeLimits limits = TreeLimits.DEFAULT;
        // The gap must hold in the original units too, and a tiny objective still deserves its optimum.
        double absoluteGap = limits.absoluteGap() * Math.min(1, scaling.objectiveUnit());
        tree = BranchAndBound.onThreads(
                () -> {
                    threads.add(new Nodes());
                    return threads.get(threads.size() - 1);
                },
                new TreeLimits(absoluteGap, Math.max(gap, limits.relativeGap()), limits.storedNodes()));
    }

    /**
     * Returns the KKT conditions that a scaled problem has. With an integer follower, they are those of its continuous
     * columns if its objective is curved in them, since tangents alone would approach their optimum without end.
     */
    public static KktModel relaxation(Problem problem) {
        if (!problem.hasIntegerFollower()) {
            return new KktModel(problem);
        }
        boolean curved = problem.isCurvedInContinuousColumn();
        return new KktModel(problem.leaderSetting(j -> !curved || problem.isInteger(j)));
    }

    /** Returns whether the proof can bound the objective. If not, it can only find a point or prove that there is none. */
    public boolean boundsObjective() {
        return threads.get(0).nodes.boundsObjective();
    }

    /** Goes on until the proof is done or the run's budget is used up. */
    public Proof explore(Run run) {
        budget = run.budget();
        tree.offer(incumbent.value());
        Proof proof = tree.explore(run);
        threads.forEach(Nodes::publish);
        return proof;
    }

    /** The products of a gap have planes only where the leader's factor has a finite range. */
    private static boolean isWorthCutting(DualityGap gap, KktModel model) {
        LinearProgram program = model.program();
        return gap.payments().isZero()
                && gap.shifts().entries().stream()
                        .allMatch(entry -> Double.isFinite(
                                program.columnUpper(entry.column()) - program.columnLower(entry.column())));
    }

    private static QuadraticRow strongDuality(DualityGap gap) {
        return new QuadraticRow(gap.curvature(), gap.shifts(), gap.linear(), 0);
    }

    /**
     * One thread's nodes. They share points with the incumbent as they come. Under a work limit they keep theirs until the
     * tree stops, since the order of the threads would otherwise decide between equal points.
     */
    private final class Nodes implements Relaxation<Restriction> {
        private final Responder responder;
        private final BranchAndCut nodes;
        private Optional<Response> best = Optional.empty();

        Nodes() {
            Problem problem = scaling.problem();
            BranchAndCut.Builder builder;
            if (problem.hasIntegerFollower()) {
                IntegerFollower follower = new IntegerFollower(problem);
                responder = new IntegerResponder(scaling, follower);
                ValueFunction optimality = new ValueFunction(problem, follower, this::verify);
                builder = BranchAndCut.builder(model.program(), optimality)
                        .separator(optimality)
                        .branchingRule(optimality)
                        .branchFirstOn(
                                Arrays.stream(problem.linkingColumns()).boxed().toList());
            } else {
                responder = Responder.of(scaling);
                builder = BranchAndCut.builder(model.program(), this::verify);
            }
            model.gaps().stream()
                    .filter(gap -> isWorthCutting(gap, model))
                    .map(BilevelProof::strongDuality)
                    .forEach(builder::separator);
            nodes = builder.quadratic(model.quadratic())
                    .pairs(model.pairs())
                    .integers(problem.integerColumns())
                    .build(budget);
        }

        private OptionalDouble verify(double[] point) {
            Optional<Response> response = responder.respond(point, budget);
            best = response.filter(found -> found.objective() > bestValue()).or(() -> best);
            if (!budget.hasWorkLimit()) {
                publish();
            }
            return response.stream().mapToDouble(Response::objective).findAny();
        }

        private double bestValue() {
            return best.map(Response::objective).orElse(Double.NEGATIVE_INFINITY);
        }

        void publish() {
            best.ifPresent(found -> incumbent.offer(found, found.objective()));
        }

        @Override
        public void impose(Restriction decision) {
            nodes.impose(decision);
        }

        @Override
        public void retract(Restriction decision) {
            nodes.retract(decision);
        }

        @Override
        public Evaluation<Restriction> evaluate(double cutoff, Budget limit) {
            Evaluation<Restriction> found = nodes.evaluate(cutoff, limit);
            double value = Math.max(found.value(), Math.max(bestValue(), incumbent.value()));
            return new Evaluation<>(found.bound(), value, found.branches());
        }
    }
}
