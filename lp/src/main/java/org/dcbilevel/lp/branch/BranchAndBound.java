package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Workers;

/**
 * The tree of a branch and bound that maximises (Land and Doig, 1960). The {@link Relaxation} bounds and splits nodes,
 * and keeps the best solution; the tree sees values only.
 *
 * <p>It dives from the open node with the highest bound, because a solver restarts fastest next to its last node. When
 * memory is full a dive does not end until its subtree is done, so memory grows only with the depth, and the overall
 * bound falls more slowly. The bound is valid whenever the tree stops, and the tree can then be continued. It is as
 * exact as the relaxation's arithmetic. One thread may call a tree at a time.
 *
 * <p>A tree that can make relaxations works on all threads of a run, in rounds. Before each, the best open nodes are dealt
 * out afresh. Under a work limit a round is a number of nodes and not a time, so the result repeats.
 *
 * @param <D> the type of a decision
 */
public final class BranchAndBound<D> {
    /** The length of a round: in seconds, and under a work limit in nodes of each thread. */
    private static final double ROUND_SECONDS = 0.25;

    private static final int ROUND_NODES = 16;
    /** At the end of a round a thread waits for half a node, so slow nodes make it longer. */
    private static final int FEWEST_IN_ROUND = 6;

    /** The open nodes for each thread from which threads are worth starting, and the most that each is dealt. */
    private static final int FEWEST_DEALT = 2;

    private static final int MOST_DEALT = 64;

    private final Optional<Supplier<? extends Relaxation<D>>> relaxations;
    private final TreeLimits limits;
    private final Frontier.Node<D> root = new Frontier.Node<>(null, null, Double.POSITIVE_INFINITY);
    private final List<Frontier<D>> frontiers = new ArrayList<>();

    /** Makes a tree with the default limits. The relaxation must have no decision in force. */
    public BranchAndBound(Relaxation<D> relaxation) {
        this(relaxation, TreeLimits.DEFAULT);
    }

    /** Makes a tree for one thread. The relaxation must have no decision in force. */
    public BranchAndBound(Relaxation<D> relaxation, TreeLimits limits) {
        this(relaxation, Optional.empty(), limits);
    }

    private BranchAndBound(
            Relaxation<D> first, Optional<Supplier<? extends Relaxation<D>>> relaxations, TreeLimits limits) {
        this.relaxations = relaxations;
        this.limits = limits;
        frontiers.add(new Frontier<>(first, limits, root));
        frontiers.get(0).waiting.add(root);
        frontiers.get(0).storedNodes = 1;
    }

    /**
     * Makes a tree for all threads.
     *
     * @param relaxations makes one relaxation for each thread, when it is needed. Each must take the others' decisions.
     */
    public static <D> BranchAndBound<D> onThreads(Supplier<? extends Relaxation<D>> relaxations, TreeLimits limits) {
        return new BranchAndBound<>(relaxations.get(), Optional.of(relaxations), limits);
    }

    /** Tells the tree of a verified solution that was found elsewhere. */
    public void offer(double objective) {
        for (Frontier<D> frontier : frontiers) {
            frontier.value = objective > frontier.value ? objective : frontier.value;
        }
    }

    /**
     * Evaluates nodes until none is left or the run's budget is used up. Each counts as one unit of work. The run hears
     * of better values and bounds. A later call goes on where this one ended.
     */
    public Proof explore(Run run) {
        Budget budget = run.budget();
        int threads = relaxations.isPresent() ? run.options().threads() : 1;
        while (hasOpenNode() && !budget.isExhausted()) {
            int open = frontiers.stream().mapToInt(Frontier::size).sum();
            int count = (int) Math.min(Math.min(threads, open / FEWEST_DEALT), budget.remainingWork());
            if (count > 1) {
                round(count, budget);
            } else {
                Frontier<D> next = frontiers.stream()
                        .filter(Frontier::hasOpenNode)
                        .findFirst()
                        .orElseThrow();
                next.evaluateNext(budget);
                budget.spend(1);
            }
            offer(value());
            if (Double.isFinite(value())) {
                run.reportValue(value());
            }
            run.reportBound(bound());
        }
        StopReason stop = hasOpenNode() ? budget.stopReason() : StopReason.FINISHED;
        run.reportBound(bound());
        return new Proof(
                value(),
                bound(),
                frontiers.stream().mapToLong(frontier -> frontier.nodes).sum(),
                stop);
    }

    private void round(int threads, Budget budget) {
        while (frontiers.size() < threads) {
            frontiers.add(new Frontier<>(relaxations.orElseThrow().get(), limits, root));
        }
        offer(value());
        deal(threads);
        long each = budget.hasWorkLimit() ? Math.min(ROUND_NODES, budget.remainingWork() / threads) : Long.MAX_VALUE;
        double end = budget.elapsedSeconds() + ROUND_SECONDS;
        AtomicBoolean idle = new AtomicBoolean();
        Workers.run(threads, thread -> {
            Frontier<D> frontier = frontiers.get(thread);
            for (long done = 0; done < each && frontier.hasOpenNode() && !budget.isOutOfTime(); done++) {
                frontier.evaluateNext(budget);
                budget.spend(1);
                if (!budget.hasWorkLimit()
                        && (idle.get() || (done >= FEWEST_IN_ROUND && budget.elapsedSeconds() > end))) {
                    break;
                }
            }
            idle.set(true);
        });
    }

    /** When memory is full, a thread keeps its dive unless too few other nodes are left to share. */
    private void deal(int threads) {
        int room = (limits.storedNodes() - storedNodes()) / threads;
        List<Frontier.Node<D>> best = new ArrayList<>();
        for (int i = 0; i < frontiers.size(); i++) {
            Frontier<D> frontier = frontiers.get(i);
            frontier.mostStored = frontier.storedNodes + room;
            if (room > 0 || i >= threads || frontier.waiting.size() < threads) {
                frontier.endDive();
            }
            for (int left = i < threads ? MOST_DEALT : Integer.MAX_VALUE;
                    left > 0 && !frontier.waiting.isEmpty();
                    left--) {
                best.add(frontier.waiting.remove());
            }
        }
        best.sort(Frontier.Node.BEST_FIRST);
        for (int i = 0; i < best.size(); i++) {
            frontiers.get(i % threads).waiting.add(best.get(i));
        }
    }

    int storedNodes() {
        return frontiers.stream().mapToInt(frontier -> frontier.storedNodes).sum();
    }

    private boolean hasOpenNode() {
        return frontiers.stream().anyMatch(Frontier::hasOpenNode);
    }

    private double value() {
        return frontiers.stream().mapToDouble(frontier -> frontier.value).max().orElseThrow();
    }

    private double bound() {
        return frontiers.stream().mapToDouble(Frontier::bound).max().orElseThrow();
    }
}
