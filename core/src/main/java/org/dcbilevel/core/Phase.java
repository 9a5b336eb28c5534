package org.dcbilevel.core;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * One entry of a {@link Schedule}: some work, its share of the budget, and the condition under which it runs. The share
 * and the condition are evaluated when the phase is due. Immutable: each method returns a copy.
 */
public final class Phase {
    /** How often a phase runs when it is due. */
    enum Occurrence {
        ONCE,
        REPEATED,
        MANDATORY
    }

    final String name;
    final Consumer<Run> work;
    final UnaryOperator<Budget> part;
    final BooleanSupplier condition;
    final Occurrence occurrence;

    private Phase(
            String name,
            Consumer<Run> work,
            UnaryOperator<Budget> part,
            BooleanSupplier condition,
            Occurrence occurrence) {
        this.name = name;
        this.work = work;
        this.part = part;
        this.condition = condition;
        this.occurrence = occurrence;
    }

    /** Returns a phase that runs once and may use all that is left. Its name appears in the debug log. */
    public static Phase of(String name, Consumer<Run> work) {
        return new Phase(name, work, UnaryOperator.identity(), () -> true, Occurrence.ONCE);
    }

    /** Limits the phase to a fraction of the budget that is left when it begins. */
    public Phase share(double fraction) {
        return within(left -> left.share(fraction));
    }

    /** Limits the phase to a part of what it had so far, as in {@code left -> left.withWork(100)}. */
    public Phase within(UnaryOperator<Budget> limit) {
        return new Phase(name, work, left -> limit.apply(part.apply(left)), condition, occurrence);
    }

    /** Skips the phase unless this holds too. */
    public Phase when(BooleanSupplier holds) {
        return new Phase(name, work, part, () -> condition.getAsBoolean() && holds.getAsBoolean(), occurrence);
    }

    /** Runs the phase again and again for as long as this holds, each time with a fresh share. */
    public Phase repeatWhile(BooleanSupplier holds) {
        return new Phase(name, work, part, when(holds).condition, Occurrence.REPEATED);
    }

    /** Runs the phase once even if the goal is reached or the budget is spent: the result cannot do without it. */
    public Phase mandatory() {
        return new Phase(name, work, part, condition, Occurrence.MANDATORY);
    }

    /**
     * Gives half of the threads, rounded up, to other work that is cancelled when the phase ends. On one thread, and
     * under a work limit, where a run must repeat, the phase runs alone.
     */
    public Phase beside(Consumer<Run> background) {
        return new Phase(name, run -> runBeside(background, run), part, condition, occurrence);
    }

    private void runBeside(Consumer<Run> background, Run run) {
        int threads = run.options().threads();
        if (threads == 1 || run.budget().hasWorkLimit()) {
            work.accept(run);
            return;
        }
        Cancellation ended = new Cancellation();
        Run other = run.withThreads(threads - threads / 2).phase(run.budget().until(ended));
        Workers.run(2, task -> {
            if (task == 1) {
                background.accept(other);
                return;
            }
            try {
                work.accept(run.withThreads(threads / 2));
            } finally {
                ended.cancel();
            }
        });
    }
}
