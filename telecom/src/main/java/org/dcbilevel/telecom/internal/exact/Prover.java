package org.dcbilevel.telecom.internal.exact;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Run;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;
import org.dcbilevel.telecom.internal.presolve.TariffCaps;
import org.dcbilevel.telecom.internal.presolve.UsableArcs;
import org.jspecify.annotations.Nullable;

/**
 * Proves the best revenue by branch and bound, one independent part of the network at a time. It works in
 * instalments, and its bound is valid after each. The parts take turns, each on its own {@link PartProof}. The worst
 * case is exponential: the problem is strongly NP-hard (Roch, Marcotte and Savard, arXiv cs/0409054).
 */
public final class Prover {
    /** Demands times arcs past which even finding the parts takes too long. */
    public static final long LARGEST_NETWORK = 50_000_000;

    /** The most flow variables of all parts together. */
    private static final int MOST_VARIABLES = 400_000;

    /** The part of the heap that all trees together may take. */
    private static final double MEMORY_SHARE = 0.25;

    /** The nodes that a part gets before the next one has its turn. */
    private static final int TURN = 200;

    private final Instance instance;
    private final PriceSpace space;
    private final TieRule ties;
    private final double gap;
    private final List<UsableArcs> usableArcs = new ArrayList<>();
    private final Deque<PartProof> open = new ArrayDeque<>();
    private @Nullable List<PartProof> parts;
    private int variables;
    private double[] offered;
    private int informedParts;

    /**
     * Prepares a proof, at no cost yet.
     *
     * @param space a bounded space that cuts off no revenue
     * @param gap the relative gap within which a node is closed, or 0 for a proof of optimality
     */
    public Prover(Instance instance, PriceSpace space, TieRule ties, double gap) {
        this.instance = instance;
        this.gap = gap;
        this.space = space;
        this.ties = ties;
        offered = space.anyPoint();
    }

    /** Tells the proof of good tariffs, in the instance's units. Each part keeps its own best. */
    public void offer(double[] tariffs) {
        if (!Arrays.equals(tariffs, offered)) {
            offered = tariffs;
            informedParts = 0;
        }
    }

    /** Works until the proof {@link #isOver} or the budget is spent. A node counts as one unit of work. */
    public void advance(Run run) {
        Budget budget = run.budget();
        List<PartProof> all = parts(run);
        while (informedParts < all.size()
                && !budget.isOutOfTime()
                && all.get(informedParts).prepare(budget)
                && all.get(informedParts).offer(offered, budget).isPresent()) {
            informedParts++;
        }
        if (informedParts < all.size() && !budget.isOutOfTime()) {
            // Rounding errors defeat the routing of some part.
            open.clear();
        }
        while (!open.isEmpty() && !budget.isExhausted()) {
            PartProof part = open.remove();
            // A work limit makes threads meet often, so a part that is alone gets all the time.
            Budget turn = open.isEmpty() && !budget.hasWorkLimit() ? budget : budget.withWork(TURN);
            part.explore(reportingForAll(run.phase(turn), part), gap, memory(open.size() + 1));
            if (!part.isOver()) {
                open.add(part);
            }
            run.reportBound(bound());
        }
    }

    /** Returns whether more work is of no use: every tree is complete, or the network is out of reach. */
    public boolean isOver() {
        return isTooLarge() || (parts != null && open.isEmpty());
    }

    /** Returns the proved limit on the revenue, in the network's units, or infinity. */
    public double bound() {
        return parts == null
                ? Double.POSITIVE_INFINITY
                : parts.stream().mapToDouble(PartProof::bound).sum() * instance.revenueUnit();
    }

    /** Returns how far the bound is above the best revenue that the proof knows. */
    public double gap() {
        return bound() - best().map(CriticalPoint::value).orElse(0.0);
    }

    /** Returns the best tariffs of every part together with their revenue, once all parts have some. */
    public Optional<CriticalPoint<double[]>> best() {
        if (parts == null) {
            return Optional.empty();
        }
        double[] tariffs = space.clamp(offered);
        parts.forEach(part -> part.copyBestInto(tariffs));
        double revenue = parts.stream().mapToDouble(PartProof::value).sum() * instance.revenueUnit();
        return Double.isFinite(revenue) ? Optional.of(new CriticalPoint<>(tariffs, revenue)) : Optional.empty();
    }

    /** Returns a phase in which the bounds of one part reach the run as bounds of the whole. */
    private Run reportingForAll(Run run, PartProof part) {
        double others = bound() - part.bound() * instance.revenueUnit();
        return run.withListener(progress ->
                progress.bound().ifPresent(own -> run.reportBound(others + own * instance.revenueUnit())));
    }

    /** Returns the bytes that each of so many trees may take. */
    static long memory(int trees) {
        return (long) (MEMORY_SHARE * Runtime.getRuntime().maxMemory() / trees);
    }

    private boolean isTooLarge() {
        return variables > MOST_VARIABLES || instance.size() > LARGEST_NETWORK;
    }

    private List<PartProof> parts(Run run) {
        if (parts != null) {
            return parts;
        }
        TariffCaps caps = new TariffCaps(instance, space);
        while (usableArcs.size() < instance.demands()) {
            if (isTooLarge() || run.budget().isOutOfTime()) {
                return List.of();
            }
            UsableArcs usable = UsableArcs.of(instance, space, caps, usableArcs.size());
            usableArcs.add(usable);
            variables += usable.arcs().length;
        }
        Router router = new Router(instance);
        parts = IndependentPart.split(instance, space, usableArcs).stream()
                .map(part -> new PartProof(instance, space, ties, part, router, run))
                .toList();
        open.addAll(parts);
        return parts;
    }
}
