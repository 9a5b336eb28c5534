package org.dcbilevel.telecom.internal.exact;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.lp.branch.BranchAndBound;
import org.dcbilevel.lp.branch.Proof;
import org.dcbilevel.lp.branch.Relaxation;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.formulation.SingleLevel;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.model.TieMargins;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;
import org.dcbilevel.telecom.internal.presolve.RevenueBound;
import org.jspecify.annotations.Nullable;

/** The branch and bound of one part, with its own follower and incumbent. Values are in the instance's units. */
final class PartProof {
    /** Flow variables past which the simplex would not finish the root. */
    private static final int LARGEST = 100_000;

    /**
     * A gap below this part of the first bound counts as closed. It matters only where the optimum is 0, and is below the
     * usual rounding error because the first bound can be far above a positive optimum.
     */
    private static final double NOISE = 1e-10;

    final Instance instance;
    final PriceSpace space;
    final TieRule ties;
    final IndependentPart part;

    private final FollowerSolver follower;
    /** Holds the tariffs of this part alone. */
    private final Incumbent<double[]> best;
    /** A leaf that went unverified for lack of time would leave a gap for good. */
    private final Budget untimed;

    private @Nullable SingleLevel draft;
    private @Nullable BranchAndBound<?> tree;
    private double noise;
    private boolean over;

    PartProof(Instance instance, PriceSpace space, TieRule ties, IndependentPart part, Router router, Run run) {
        this.instance = instance;
        this.space = space;
        this.ties = ties;
        this.part = part;
        follower = new FollowerSolver(instance, part.demands(), router);
        untimed = Budget.unlimited(run.options().cancellation());
        best = new Incumbent<>(run.silentPhase(untimed));
    }

    double value() {
        return best.value();
    }

    double bound() {
        return best.bound() - value() <= noise ? value() : best.bound();
    }

    /** Returns whether more work is of no use: the tree is complete, or the part is out of reach. */
    boolean isOver() {
        return over;
    }

    /** Writes the best tariffs of this part over those of the whole network. */
    void copyBestInto(double[] tariffs) {
        double[] own = best.solution().orElse(new double[0]);
        for (int i = 0; i < own.length; i++) {
            tariffs[part.tariffs()[i]] = own[i];
        }
    }

    /** Returns the routes at tariffs of the whole network, or nothing if routing fails. */
    Optional<List<Route>> respond(double[] tariffs) {
        return follower.respond(tariffs, ties, untimed);
    }

    /** Values the allowed tariffs nearest to these, and keeps them if they are the best. */
    OptionalDouble offer(double[] proposed) {
        return offer(proposed, untimed);
    }

    OptionalDouble offer(double[] proposed, Budget budget) {
        double[] tariffs = space.project(proposed);
        boolean needsMargin = ties == TieRule.PESSIMISTIC && space.lattice().isEmpty();
        double[] routed = needsMargin ? PriceSpace.times(tariffs, TieMargins.BEYOND_ROUNDING) : tariffs;
        OptionalDouble revenue = follower.respond(routed, ties, budget).stream()
                .mapToDouble(routes -> routes.stream()
                        .mapToDouble(route -> route.revenue(instance, tariffs))
                        .sum())
                .findAny();
        revenue.ifPresent(value -> best.offer(
                Arrays.stream(part.tariffs()).mapToDouble(i -> tariffs[i]).toArray(), value));
        return revenue;
    }

    /** Sets the first bound, which needs no LP unless capacities are shared. Returns whether it is set. */
    boolean prepare(Budget budget) {
        if (Double.isInfinite(best.bound())) {
            Optional<List<Route>> free = follower.cheapest(new double[space.size()], budget);
            Optional<List<Route>> dearest = follower.cheapest(space.upper(), budget);
            if (free.isPresent() && dearest.isPresent()) {
                best.offerBound(RevenueBound.between(instance, free.get(), dearest.get(), space.upper()));
                noise = NOISE * best.bound();
            }
        }
        return Double.isFinite(best.bound());
    }

    /** Goes on with the tree until the run's budget is spent. */
    void explore(Run run, int storedNodes) {
        TreeLimits limits = new TreeLimits(noise, TreeLimits.DEFAULT.relativeGap(), storedNodes);
        over = part.size() > LARGEST || bound() - value() <= limits.relativeGap() * Math.abs(value());
        if (!over && tree == null) {
            if (draft == null) {
                draft = isPlain()
                        ? SingleLevel.onPaths(instance, space, part)
                        : SingleLevel.onArcs(instance, space, part);
            }
            if (draft.complete(run.budget())) {
                tree = new BranchAndBound<>(relaxation(draft), limits);
                draft = null;
            }
        }
        if (!over && tree != null) {
            tree.offer(value());
            Proof proof = tree.explore(run);
            best.offerBound(proof.bound());
            over = proof.stop() == StopReason.FINISHED;
        }
        if (over) {
            tree = null;
        }
    }

    private boolean isPlain() {
        return ties == TieRule.OPTIMISTIC && space.lattice().isEmpty();
    }

    private Relaxation<?> relaxation(SingleLevel model) {
        return isPlain()
                ? model.relaxation(point -> offer(model.tariffsAt(point)))
                : new TieAndStepRelaxation(this, model);
    }
}
