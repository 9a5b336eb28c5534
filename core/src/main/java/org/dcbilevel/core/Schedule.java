package org.dcbilevel.core;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.dcbilevel.core.Phase.Occurrence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Divides the budget of a run among a list of phases. They run in order, until the goal is reached or the budget is
 * spent. What a phase does not use is left to those after it.
 *
 * <pre>{@code
 * Schedule.until(
 *                 this::isSolved,
 *                 Phase.of("search", this::search).share(0.3).mandatory(),
 *                 Phase.of("proof", this::prove).beside(this::search),
 *                 Phase.of("last search", this::search).when(this::hasNoBound))
 *         .run(run);
 * }</pre>
 */
public final class Schedule {
    private static final Logger LOG = LoggerFactory.getLogger(Schedule.class);

    private final BooleanSupplier goal;
    private final List<Phase> phases;

    private Schedule(BooleanSupplier goal, List<Phase> phases) {
        this.goal = goal;
        this.phases = phases;
    }

    /** Returns the schedule of these phases. The goal is tested before each. */
    public static Schedule until(BooleanSupplier goal, Phase... phases) {
        return new Schedule(goal, List.of(phases));
    }

    /** Runs the phases. Returns {@code FINISHED} if the goal is reached or they ended with budget to spare. */
    public StopReason run(Run run) {
        Budget budget = run.budget();
        for (Phase phase : phases) {
            while (isDue(phase, budget)) {
                LOG.debug("Phase '{}' begins after {} s.", phase.name, budget.elapsedSeconds());
                phase.work.accept(run.phase(phase.part.apply(budget)));
                if (phase.occurrence != Occurrence.REPEATED) {
                    break;
                }
            }
        }
        return goal.getAsBoolean() ? StopReason.FINISHED : budget.stopReason();
    }

    private boolean isDue(Phase phase, Budget budget) {
        return (phase.occurrence == Occurrence.MANDATORY || !(goal.getAsBoolean() || budget.isExhausted()))
                && phase.condition.getAsBoolean();
    }
}
