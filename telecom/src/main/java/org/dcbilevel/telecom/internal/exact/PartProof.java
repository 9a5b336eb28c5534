package org.dcbilevel.telecom.internal.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.lp.branch.BranchAndBound;
import org.dcbilevel.lp.branch.BranchAndCut;
import org.dcbilevel.lp.branch.Proof;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.telecom.internal.exact.paths.PathModel;
import org.dcbilevel.telecom.internal.exact.paths.PathRelaxation;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.formulation.SingleLevel;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;
import org.dcbilevel.telecom.internal.presolve.RevenueBound;
import org.jspecify.annotations.Nullable;

/** The branch and bound of one part, with a follower for each thread. Values are in the instance's units. */
final class PartProof {
    /** Flow variables past which the simplex would not finish the root of a model on arcs. */
    private static final int LARGEST = 100_000;

    /** Past this many flow variables, a tree that knows of ties and steps would not end, and the optimistic one bounds better. */
    private static final int LARGEST_WITH_TIES = 3_000;

    /**
     * A gap below this part of the first bound counts as closed. It matters only where the optimum is 0, and is below the
     * usual rounding error because the first bound can be far above a positive optimum.
     */
    private static final double NOISE = 1e-10;

    /** The memory of a node on arcs, in bytes. */
    private static final int NODE_BYTES = 170;

    private final Instance instance;
    private final PriceSpace space;
    private final IndependentPart part;
    private final PartFollower first;
    private final Supplier<PartFollower> further;
    private final List<PartFollower> followers = new ArrayList<>();
    private final boolean plain;
    private @Nullable PathModel paths;
    private @Nullable SingleLevel draft;
    private @Nullable BranchAndBound<?> tree;
    private int relaxations;
    private double bound = Double.POSITIVE_INFINITY;
    private double noise;
    private boolean over;

    PartProof(Instance instance, PriceSpace space, TieRule ties, IndependentPart part, Router router, Run run) {
        this.instance = instance;
        this.space = space;
        this.part = part;
        first = new PartFollower(instance, space, ties, part, router, run);
        further = () -> new PartFollower(instance, space, ties, part, new Router(instance), run);
        followers.add(first);
        plain = ties == TieRule.OPTIMISTIC && space.lattice().isEmpty();
    }

    private Incumbent<double[]> best() {
        return followers.stream()
                .map(follower -> follower.best)
                .reduce((one, other) -> other.value() > one.value() ? other : one)
                .orElseThrow();
    }

    double value() {
        return best().value();
    }

    double bound() {
        boolean closed = bound - value() <= Tolerances.OPTIMALITY_GAP * Math.abs(value()) || Math.abs(value()) <= noise;
        return closed && bound - value() <= noise ? value() : bound;
    }

    /** Returns whether more work is of no use: the tree is complete, or the part is out of reach. */
    boolean isOver() {
        return over;
    }

    /** Writes the best tariffs of this part over those of the whole network. */
    void copyBestInto(double[] tariffs) {
        double[] own = best().solution().orElse(new double[0]);
        for (int i = 0; i < own.length; i++) {
            tariffs[part.tariffs()[i]] = own[i];
        }
    }

    /** Values the allowed tariffs nearest to these, and keeps them if they are the best. */
    OptionalDouble offer(double[] proposed, Budget budget) {
        return first.offer(proposed, budget);
    }

    /** Sets the first bound, which needs no LP unless capacities are shared. Returns whether it is set. */
    boolean prepare(Budget budget) {
        if (Double.isInfinite(bound)) {
            Optional<List<Route>> free = first.solver.cheapest(new double[space.size()], budget);
            Optional<List<Route>> dearest = first.solver.cheapest(space.upper(), budget);
            if (free.isPresent() && dearest.isPresent()) {
                bound = RevenueBound.between(instance, free.get(), dearest.get(), space.upper());
                noise = NOISE * bound;
            }
        }
        return Double.isFinite(bound);
    }

    /** Goes on with the tree until the run's budget is spent. It closes nodes within a relative gap, and takes so many bytes. */
    void explore(Run run, double gap, long memory) {
        double relativeGap = Math.max(gap, TreeLimits.DEFAULT.relativeGap());
        over = bound() - value() <= relativeGap * Math.abs(value());
        if (!over && tree == null) {
            buildTree(
                    run,
                    bytes -> new TreeLimits(noise, relativeGap, (int)
                            Math.max(1, Math.min(Integer.MAX_VALUE / 2, memory / bytes))));
        }
        if (!over && tree != null) {
            tree.offer(value());
            Proof proof = tree.explore(run);
            bound = Math.min(bound, proof.bound());
            over = proof.stop() == StopReason.FINISHED;
        }
        if (over) {
            tree = null;
            paths = null;
        }
    }

    /** Builds a model until the time is up: on paths if they can all be listed, and else on arcs. */
    private void buildTree(Run run, IntFunction<TreeLimits> limits) {
        if (paths == null
                && draft == null
                && (plain || part.size() > LARGEST_WITH_TIES)
                && part.usableArcs().stream().noneMatch(usable -> usable.maySplit(instance))) {
            paths = new PathModel(instance, space, part);
        }
        PathModel model = paths;
        if (model != null && model.complete(run.options().threads(), run.budget())) {
            tree = BranchAndBound.onThreads(
                    () -> new PathRelaxation(model, nextFollower()::offerOwn), limits.apply(model.nodeBytes()));
            return;
        }
        if (model != null && !model.isTooLarge()) {
            return;
        }
        paths = null;
        over = part.size() > LARGEST;
        if (draft == null && !over) {
            draft = plain ? SingleLevel.onPaths(instance, space, part) : SingleLevel.onArcs(instance, space, part);
        }
        SingleLevel single = draft;
        if (single != null && single.complete(run.budget())) {
            tree = plain
                    ? BranchAndBound.onThreads(() -> optimistic(single, nextFollower()), limits.apply(NODE_BYTES))
                    : BranchAndBound.onThreads(
                            () -> new TieAndStepRelaxation(nextFollower(), single), limits.apply(NODE_BYTES));
            draft = null;
        }
    }

    private static BranchAndCut optimistic(SingleLevel model, PartFollower follower) {
        return model.relaxation(point -> follower.offer(model.tariffsAt(point)));
    }

    private PartFollower nextFollower() {
        if (relaxations == followers.size()) {
            followers.add(further.get());
        }
        return followers.get(relaxations++);
    }
}
