package org.dcbilevel.lp.branch;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.dcbilevel.core.Budget;
import org.jspecify.annotations.Nullable;

/**
 * The open nodes that one thread of a {@link BranchAndBound} works on, with its own relaxation.
 *
 * @param <D> the type of a decision
 */
final class Frontier<D> {
    /** The most nodes of one dive while memory lasts. */
    private static final int DIVE_LENGTH = 200;

    /** A dive backtracks only to nodes in this upper share of the gap. The others do not hold up the bound yet. */
    private static final double DIVE_SHARE = 0.5;

    /** A node of the tree. Only the frontier that holds it changes its bound. */
    static final class Node<D> {
        static final Comparator<Node<?>> BEST_FIRST =
                Comparator.<Node<?>>comparingDouble(node -> -node.bound).thenComparingInt(node -> -node.depth);

        private final @Nullable Node<D> parent;
        private final @Nullable D decision;
        private final int depth;
        private final AtomicInteger openChildren = new AtomicInteger();
        private double bound;

        Node(@Nullable Node<D> parent, @Nullable D decision, double bound) {
            this.parent = parent;
            this.decision = decision;
            this.depth = parent == null ? 0 : parent.depth + 1;
            this.bound = bound;
        }
    }

    final PriorityQueue<Node<D>> waiting = new PriorityQueue<>(Node.BEST_FIRST);
    double value = Double.NEGATIVE_INFINITY;
    long nodes;

    /** The nodes that this frontier has made, less those that it has freed. */
    int storedNodes;

    /** The count past which dives no longer end. */
    int mostStored;

    private final Relaxation<D> relaxation;
    private final TreeLimits limits;
    private final Deque<Node<D>> dive = new ArrayDeque<>();
    private Node<D> position;
    private double closedBound = Double.NEGATIVE_INFINITY;
    private int diveLength;

    Frontier(Relaxation<D> relaxation, TreeLimits limits, Node<D> root) {
        this.relaxation = relaxation;
        this.limits = limits;
        position = root;
        mostStored = limits.storedNodes();
    }

    int size() {
        return dive.size() + waiting.size();
    }

    /** Lets the nodes of the dive wait too, so that other threads can take them. */
    void endDive() {
        waiting.addAll(dive);
        dive.clear();
    }

    double bound() {
        double bound = Math.max(value, closedBound);
        for (Node<D> node : dive) {
            bound = Math.max(bound, node.bound);
        }
        return waiting.isEmpty() ? bound : Math.max(bound, waiting.element().bound);
    }

    /** Brings the node to evaluate next to the top of the dive, and closes those that the cutoff has overtaken. */
    boolean hasOpenNode() {
        while (!dive.isEmpty() || !waiting.isEmpty()) {
            if (dive.isEmpty() || (storedNodes < mostStored && diveIsSpent())) {
                endDive();
                dive.push(waiting.remove());
                diveLength = 0;
            }
            if (dive.element().bound > limits.cutoff(value)) {
                return true;
            }
            close(dive.pop());
        }
        return false;
    }

    private boolean diveIsSpent() {
        Node<D> next = dive.element();
        if (diveLength > 0 && !relaxation.prefersDives() && Double.isFinite(value)) {
            return true;
        }
        if (diveLength == 0 || next.parent == position) {
            return false;
        }
        double bound = bound();
        return diveLength >= DIVE_LENGTH
                || (Double.isFinite(bound - value) && bound - next.bound > DIVE_SHARE * (bound - value));
    }

    /** Evaluates the node that {@link #hasOpenNode} found. */
    void evaluateNext(Budget budget) {
        Node<D> node = dive.pop();
        moveTo(node);
        Evaluation<D> evaluation = relaxation.evaluate(limits.cutoff(value), budget);
        nodes++;
        diveLength++;
        value = Math.max(value, evaluation.value());
        node.bound = Math.min(node.bound, evaluation.bound());
        List<Branch<D>> branches = evaluation.branches();
        if (node.bound <= limits.cutoff(value)) {
            close(node);
        } else if (!branches.isEmpty()) {
            for (int i = branches.size() - 1; i >= 0; i--) {
                Branch<D> branch = branches.get(i);
                dive.push(new Node<>(node, branch.decision(), Math.min(node.bound, branch.bound())));
            }
            node.openChildren.set(branches.size());
            storedNodes += branches.size();
        } else if (budget.isOutOfTime()) {
            dive.push(node);
        } else {
            close(node);
        }
    }

    private void close(Node<D> node) {
        closedBound = Math.max(closedBound, node.bound);
        storedNodes--;
        for (Node<D> above = node.parent;
                above != null && above.openChildren.decrementAndGet() == 0;
                above = above.parent) {
            storedNodes--;
        }
    }

    /** Retracts decisions up to the ancestor that both nodes share, then imposes those down to the target. */
    private void moveTo(Node<D> target) {
        Deque<D> descent = new ArrayDeque<>();
        Node<D> from = position;
        Node<D> to = target;
        while (from != to) {
            if (from.depth >= to.depth) {
                relaxation.retract(Objects.requireNonNull(from.decision));
                from = Objects.requireNonNull(from.parent);
            } else {
                descent.push(Objects.requireNonNull(to.decision));
                to = Objects.requireNonNull(to.parent);
            }
        }
        descent.forEach(relaxation::impose);
        position = target;
    }
}
