package org.dcbilevel.bilevel.internal.proof;

import java.util.Arrays;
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
 * continued, and takes up points that a search finds meanwhile. One thread may use it at a time.
 */
public final class BilevelProof {
    private final Incumbent<Response> incumbent;
    private final Responder responder;
    private final BranchAndCut nodes;
    private final BranchAndBound<Restriction> tree;
    private Budget budget;

    /** Takes the model from {@link #relaxation}. The budget limits the time for the preparation. */
    public BilevelProof(Scaling scaling, KktModel model, Incumbent<Response> incumbent, Budget budget) {
        this.incumbent = incumbent;
        this.budget = budget;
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
        TreeLimits limits = TreeLimits.DEFAULT;
        // The gap must hold in the original units too, and a tiny objective still deserves its optimum.
        double absoluteGap = limits.absoluteGap() * Math.min(1, scaling.objectiveUnit());
        tree = new BranchAndBound<>(
                new Nodes(), new TreeLimits(absoluteGap, limits.relativeGap(), limits.storedNodes()));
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
        return nodes.boundsObjective();
    }

    /** Goes on until the proof is done or the run's budget is used up. */
    public Proof explore(Run run) {
        budget = run.budget();
        tree.offer(incumbent.value());
        return tree.explore(run);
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

    private OptionalDouble verify(double[] point) {
        Optional<Response> response = responder.respond(point, budget);
        response.ifPresent(found -> incumbent.offer(found, found.objective()));
        return response.stream().mapToDouble(Response::objective).findAny();
    }

    /** Tells the tree of the incumbent at each node, wherever that was found. */
    private final class Nodes implements Relaxation<Restriction> {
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
            return new Evaluation<>(found.bound(), Math.max(found.value(), incumbent.value()), found.branches());
        }
    }
}
