package org.dcbilevel.dcsearch;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ObjDoubleConsumer;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Outcome;

/**
 * The {@link LevelSurfaceSearch} of F - μ h as the stage of a {@link PenaltySchedule}. Together they are Orlov's method
 * for a bilevel problem whose duality gap is h. An object serves one run of the schedule.
 *
 * @param <P> the type of a point, which must be immutable
 */
public final class PenaltyLevelSearch<P> implements PenaltySchedule.Stage<P> {
    private final DoubleFunction<LevelSurfaceSearch<P>> searchAt;
    private final Budget budget;
    private final ObjDoubleConsumer<LevelStep<P>> listener;
    private long iterations;
    private long localSearches;

    /**
     * Takes the search for each μ.
     *
     * @param listener hears of each step and its μ, with Loc and It counted from the first μ
     */
    public PenaltyLevelSearch(
            DoubleFunction<LevelSurfaceSearch<P>> searchAt, Budget budget, ObjDoubleConsumer<LevelStep<P>> listener) {
        this.searchAt = searchAt;
        this.budget = budget;
        this.listener = listener;
    }

    @Override
    public Outcome<P> search(double penalty, P start) {
        if (budget.isExhausted()) {
            return new Outcome<>(Optional.empty(), budget.stopReason(), 0);
        }
        LevelSurfaceSearch.Result<P> result =
                searchAt.apply(penalty).search(start, budget, step -> listener.accept(counted(step), penalty));
        iterations += result.iterations();
        localSearches += result.outcome().localSearches();
        return result.outcome();
    }

    /** Returns It: the runs of step 1 at all values of μ so far. */
    public long iterations() {
        return iterations;
    }

    private LevelStep<P> counted(LevelStep<P> step) {
        return new LevelStep<>(
                step.kind(),
                iterations + step.iteration(),
                localSearches + step.localSearches(),
                step.level(),
                step.direction(),
                step.zeta(),
                step.value(),
                step.point());
    }
}
