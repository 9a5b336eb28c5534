package org.dcbilevel.telecom.internal.exact;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.lp.branch.BranchAndBound;
import org.dcbilevel.lp.branch.ComplementarityRelaxation;
import org.dcbilevel.lp.branch.Pair;
import org.dcbilevel.lp.branch.Proof;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.branch.Verifier;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.follower.SharedRouter;
import org.dcbilevel.telecom.internal.formulation.Complementarity;
import org.dcbilevel.telecom.internal.formulation.SingleLevel;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.model.Terms;
import org.dcbilevel.telecom.internal.presolve.RevenueBound;
import org.dcbilevel.telecom.internal.presolve.Subproblem;
import org.jspecify.annotations.Nullable;

/** The branch and bound of one part, with the best tariffs known for it. Values are in the units of the instance. */
final class SubproblemProof {
    /** Flow variables past which the simplex would not finish the root. */
    private static final int LARGEST = 100_000;

    /** A gap below this part of the first bound is rounding noise. It matters only where the optimum is 0. */
    private static final double NOISE = 1e-10;

    private final Instance instance;
    private final PriceSpace box;
    private final Terms terms;
    private final Subproblem part;
    private final Router router;
    private @Nullable SharedRouter sharedRouter;
    private @Nullable SingleLevel draft;
    private @Nullable BranchAndBound<?> tree;
    private double[] best = {};
    private double value = Double.NEGATIVE_INFINITY;
    private double bound = Double.POSITIVE_INFINITY;
    private double noise;
    private boolean over;

    SubproblemProof(Instance instance, PriceSpace box, Terms terms, Subproblem part, Router router) {
        this.instance = instance;
        this.box = box;
        this.terms = terms;
        this.part = part;
        this.router = router;
    }

    double value() {
        return value;
    }

    double bound() {
        return bound - value <= noise ? value : bound;
    }

    /** Returns whether more work is of no use: the tree is complete, or the part is out of reach. */
    boolean isOver() {
        return over;
    }

    /** Writes the best tariffs of this part over those of the whole network. */
    void copyBestInto(double[] tariffs) {
        for (int i = 0; i < best.length; i++) {
            tariffs[part.tariffs()[i]] = best[i];
        }
    }

    /** Values tariffs of the whole network, moved into the box and onto the grid, and keeps them if they are the best. */
    OptionalDouble offer(double[] proposed, Budget budget) {
        double[] tariffs = box.clamp(terms.round(proposed));
        OptionalDouble revenue = respond(tariffs, budget).stream()
                .mapToDouble(routes -> routes.stream()
                        .mapToDouble(route -> route.revenue(instance, tariffs))
                        .sum())
                .findAny();
        if (revenue.isPresent() && revenue.getAsDouble() > value) {
            value = revenue.getAsDouble();
            best = Arrays.stream(part.tariffs())
                    .mapToDouble(tariff -> tariffs[tariff])
                    .toArray();
        }
        return revenue;
    }

    /** Sets the first bound, which needs no LP unless capacities are shared. Returns whether it is set. */
    boolean prepare(Budget budget) {
        if (Double.isInfinite(bound)) {
            Optional<List<Route>> free = route(new double[instance.tariffs()], budget);
            Optional<List<Route>> dearest = route(box.upper(), budget);
            if (free.isPresent() && dearest.isPresent()) {
                bound = RevenueBound.between(instance, free.get(), dearest.get(), box.upper());
                noise = NOISE * bound;
            }
        }
        return Double.isFinite(bound);
    }

    /** Goes on with the tree until the run's budget is spent. */
    void explore(Run run, int storedNodes) {
        TreeLimits limits = new TreeLimits(noise, TreeLimits.DEFAULT.relativeGap(), storedNodes);
        over = part.size() > LARGEST || bound - value <= Math.max(noise, limits.relativeGap() * value);
        if (!over && tree == null) {
            if (draft == null) {
                draft = terms.equals(Terms.PLAIN)
                        ? SingleLevel.onPaths(instance, box, part)
                        : SingleLevel.onArcs(instance, box, part);
            }
            if (draft.complete(run.budget())) {
                tree = plant(draft, limits, run.options().cancellation());
                draft = null;
            }
        }
        if (!over && tree != null) {
            tree.offer(value);
            Proof proof = tree.explore(run);
            bound = Math.max(value, Math.min(bound, proof.bound()));
            over = proof.stop() == StopReason.FINISHED;
        }
        if (over) {
            tree = null;
        }
    }

    private BranchAndBound<?> plant(SingleLevel model, TreeLimits limits, Cancellation cancellation) {
        int[] columns = Arrays.stream(part.tariffs()).map(model::tariffColumn).toArray();
        // A leaf that went unverified for lack of time would leave a gap for good.
        Budget untimed = Budget.unlimited(cancellation);
        Verifier verifier = point -> {
            double[] tariffs = box.upper().clone();
            for (int i = 0; i < columns.length; i++) {
                tariffs[part.tariffs()[i]] = point[columns[i]];
            }
            return offer(tariffs, untimed);
        };
        List<Pair> pairs =
                model.conditions().stream().map(Complementarity::pair).toList();
        if (!terms.equals(Terms.PLAIN)) {
            Submarket market = new PartMarket(instance, part, model, this, untimed);
            return new BranchAndBound<>(
                    new PriceListRelaxation(instance, box, terms, market, model.program(), pairs, model.integers()),
                    limits);
        }
        return new BranchAndBound<>(
                new ComplementarityRelaxation(model.program(), pairs, model.integers(), verifier), limits);
    }

    Optional<List<Route>> respond(double[] tariffs, Budget budget) {
        return route(
                Arrays.stream(tariffs)
                        .map(tariff -> tariff * terms.ties().factor())
                        .toArray(),
                budget);
    }

    private Optional<List<Route>> route(double[] tariffs, Budget budget) {
        if (!instance.hasSharedCapacities()) {
            double[] lengths = instance.lengths(tariffs);
            return Optional.of(Arrays.stream(part.demands())
                    .mapToObj(demand -> router.route(demand, lengths))
                    .toList());
        }
        if (sharedRouter == null) {
            sharedRouter = new SharedRouter(instance, part.demands(), router);
        }
        return sharedRouter.route(tariffs, budget);
    }
}
