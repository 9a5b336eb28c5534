package org.dcbilevel.dcsearch;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.LocalSearch;
import org.dcbilevel.core.Tolerances;

/**
 * The local search of Strekalovsky and Orlov for an objective that is easy to maximise in either of two blocks of
 * variables while the other is held. It repeats:
 *
 * <ol>
 *   <li>maximise over the first block, giving a;
 *   <li>maximise over the second block, giving a';
 *   <li>if a' gains at most the tolerance over a, return a.
 * </ol>
 *
 * <p>The first block leaves the start's other variables as they are, feasible or not. So a point counts only once both
 * blocks have set it: the loop begins after one round, and a climb whose first round fails has no result.
 *
 * <p>The result is critical: neither block alone improves it by more than the tolerance. It need not be a local
 * maximum. If the time runs out, a block has no solution or {@link #MAX_ROUNDS} pass, the last a is returned although
 * it may not be critical. A round costs one problem in each block. No work is charged to the budget.
 *
 * @param <P> the type of a point
 */
public final class BlockAlternation<P> implements LocalSearch<P> {
    /** The most rounds of one climb, which ends one that creeps by tiny gains. */
    public static final int MAX_ROUNDS = 10_000;

    private final ToDoubleFunction<P> objective;
    private final Block<P> first;
    private final Block<P> second;
    private final double tolerance;
    private final Budget budget;

    /**
     * The problem in one block of variables.
     *
     * @param <P> the type of a point
     */
    @FunctionalInterface
    public interface Block<P> {
        /** Returns the point with this block at its best and the rest unchanged, or nothing if there is none. */
        Optional<P> maximise(P point);
    }

    /**
     * Joins two blocks. A start needs only the variables that the first block holds fixed, and need not be feasible.
     *
     * @param tolerance the gain, in the objective's units, at or below which a climb ends
     */
    public BlockAlternation(
            ToDoubleFunction<P> objective, Block<P> first, Block<P> second, double tolerance, Budget budget) {
        if (!(tolerance >= 0)) {
            throw new IllegalArgumentException("tolerance must not be negative: " + tolerance);
        }
        this.objective = objective;
        this.first = first;
        this.second = second;
        this.tolerance = tolerance;
        this.budget = budget;
    }

    /** Returns the search that solves the second block once before the loop, so a start needs the other variables. */
    public LocalSearch<P> enteredAtSecondBlock() {
        return start -> second.maximise(start).flatMap(this::loop);
    }

    /**
     * Returns the search that begins the loop at once, as published. It is only for starts that are known to be
     * feasible: from any other it can return an infeasible point, with a value that no feasible one has.
     */
    public LocalSearch<P> fromFeasibleStarts() {
        return this::loop;
    }

    @Override
    public Optional<CriticalPoint<P>> climb(P start) {
        return first.maximise(start).flatMap(second::maximise).flatMap(this::loop);
    }

    private Optional<CriticalPoint<P>> loop(P start) {
        Optional<CriticalPoint<P>> reached = solve(first, start);
        for (int round = 1; reached.isPresent() && round < MAX_ROUNDS && !budget.isOutOfTime(); round++) {
            CriticalPoint<P> held = reached.get();
            Optional<CriticalPoint<P>> next = solve(second, held.point())
                    .filter(moved -> gains(moved.value(), held.value()))
                    .flatMap(moved -> solve(first, moved.point()))
                    // Inexact blocks can give a gain back, and would then go round in a circle.
                    .filter(moved -> moved.value() > held.value());
            if (next.isEmpty()) {
                break;
            }
            reached = next;
        }
        return reached;
    }

    /** Returns whether both blocks have a solution at a feasible point and neither gains more than the tolerance. */
    public boolean isCritical(P point) {
        double value = objective.applyAsDouble(point);
        return Stream.of(first, second)
                .allMatch(block -> solve(block, point)
                        .filter(moved -> !gains(moved.value(), value))
                        .isPresent());
    }

    private boolean gains(double candidate, double incumbent) {
        return candidate - incumbent > tolerance && Tolerances.improves(candidate, incumbent);
    }

    private Optional<CriticalPoint<P>> solve(Block<P> block, P point) {
        return block.maximise(point).map(found -> new CriticalPoint<>(found, objective.applyAsDouble(found)));
    }
}
