package org.dcbilevel.dcsearch;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Outcome;

/**
 * Orlov's method: a {@link LevelSurfaceSearch} of F - μ h at each μ of a {@link PenaltySchedule}, until h is zero. It runs
 * on the caller's thread and proves nothing. {@link #solve} runs all of it, and an object is
 * the stage of one run of a schedule.
 *
 * @param <P> the type of a point, which must be immutable
 */
public final class PenaltyLevelSearch<P> implements PenaltySchedule.Stage<P> {
    private final DoubleFunction<LevelSurfaceSearch<P>> searchAt;
    private final Budget budget;
    private final ObjDoubleConsumer<LevelStep<P>> listener;
    private Predicate<P> isExact = point -> true;
    private BooleanSupplier mustRise = () -> false;
    private long iterations;
    private long localSearches;
    private double lastPenalty;

    /**
     * How the method ended.
     *
     * @param end the last point, its μ, and Loc
     * @param iterations It: the runs of step 1 at all values of μ
     * @param <P> the type of a point
     */
    public record Result<P>(PenaltySchedule.Result<P> end, long iterations) {}

    /**
     * Takes the search for each μ.
     *
     * @param listener is told of each step and its μ, with Loc and It counted from the first μ
     */
    public PenaltyLevelSearch(
            DoubleFunction<LevelSurfaceSearch<P>> searchAt, Budget budget, ObjDoubleConsumer<LevelStep<P>> listener) {
        this.searchAt = searchAt;
        this.budget = budget;
        this.listener = listener;
    }

    /** Searches a problem from a feasible start. The listener is told of each step and its μ. */
    public static <P> Result<P> solve(
            PenalisedDcProblem<P> problem, P start, Budget budget, ObjDoubleConsumer<LevelStep<P>> listener) {
        PenaltyLevelSearch<P> stage = new PenaltyLevelSearch<>(problem::searchAt, budget, (step, penalty) -> {
            if (step.kind() == LevelStep.Kind.CRITICAL_POINT || step.kind() == LevelStep.Kind.STOPPED) {
                step.point().ifPresent(problem::verify);
            }
            listener.accept(step, penalty);
        });
        PenaltySchedule penalties = problem.settings().penalties();
        Predicate<P> isExact = point -> problem.isExact(point) && !problem.isTooWeak(stage.lastPenalty);
        // Further rounds are worth their work only at the μ that will be the last.
        stage.isExact = point -> stage.lastPenalty >= penalties.last() || isExact.test(point);
        stage.mustRise = () -> problem.settings().levels() == LevelKind.REACH
                && stage.lastPenalty < penalties.last()
                && problem.isTooWeak(stage.lastPenalty);
        PenaltySchedule.Result<P> end = penalties.raiseUntilExact(start, stage, isExact, budget);
        return new Result<>(end, stage.iterations);
    }

    @Override
    public Outcome<P> search(double penalty, P start) {
        if (budget.isExhausted()) {
            return new Outcome<>(Optional.empty(), budget.stopReason(), 0);
        }
        lastPenalty = penalty;
        LevelSurfaceSearch.Result<P> result = new LevelWalk<>(
                        searchAt.apply(penalty),
                        budget,
                        step -> listener.accept(counted(step), penalty),
                        isExact,
                        mustRise)
                .from(start);
        iterations += result.iterations();
        localSearches += result.outcome().localSearches();
        return result.outcome();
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
