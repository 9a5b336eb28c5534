package org.dcbilevel.telecom.internal.solve;

import java.util.Arrays;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.internal.heuristic.GradientStart;
import org.dcbilevel.telecom.internal.heuristic.grid.PriceGrid;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;

/**
 * Orders the stages of a run so that it holds a verified answer early: uniform tariffs, the first bound, the gradient
 * start, and then the {@link Schedule}. Each stage leaves as much time as the latest verification suggests for the next.
 */
public final class Stages {
    /** The part of the time left that the first bound may take when there is a start to make. */
    private static final double BOUND_SHARE = 0.3;

    /** A rest of the time limit below this part is not worth another search. */
    private static final double NEGLIGIBLE_REST = 0.02;

    private Stages() {}

    /**
     * How a run ended.
     *
     * @param nodes the part of the work that was nodes of the proof
     */
    public record End(StopReason stop, long nodes) {}

    /** Improves an incumbent and its bound, on a network that has an optimum. */
    public static End run(
            Instance instance, Presolve presolve, SolveOptions options, TariffIncumbent incumbent, Run run) {
        if (instance.space().variableTariffs().length == 0) {
            incumbent.offerBound(incumbent.response().profit());
            return new End(StopReason.FINISHED, 0);
        }
        options.start().map(instance::pointOf).ifPresent(incumbent::offer);
        PriceSpace space = presolve.space(incumbent.reserving(run));
        boolean large = Searches.needsStart(instance, space, options);
        if (large) {
            // A step that is too fine is refused before any time goes into the start.
            instance.step().ifPresent(step -> PriceGrid.of(instance, step, space));
        }
        if (large && options.start().isEmpty()) {
            incumbent.offer(GradientStart.uniform(instance, space));
        }
        double bound = presolve.bound(space, incumbent.reserving(run).budget().share(large ? BOUND_SHARE : 1));
        incumbent.offerBound(bound);
        if (!(bound > 0) && Arrays.stream(space.lower()).allMatch(lower -> lower >= 0)) {
            return new End(StopReason.FINISHED, 0);
        }
        Run starting = incumbent.reserving(run);
        if (large && !incumbent.isGoodEnough() && !starting.budget().isExhausted()) {
            incumbent.offer(GradientStart.find(instance, space, starting));
        }
        Schedule schedule = new Schedule(instance, space, options, incumbent, incumbent.reserving(run));
        StopReason stop = schedule.run();
        // A verification that was timed on a cold or busy machine makes the reserve too large.
        boolean searching = !Searches.isLevelSurface(options);
        while (searching && stop == StopReason.TIME_LIMIT && hasTimeLeft(incumbent, run)) {
            searching = schedule.search(incumbent.reserving(run).budget()).localSearches() > 0;
            stop = incumbent.isGoodEnough() ? StopReason.FINISHED : lateStop(run.budget());
        }
        return new End(stop, schedule.nodes());
    }

    private static boolean hasTimeLeft(TariffIncumbent incumbent, Run run) {
        double usable = incumbent.reserving(run).budget().remainingSeconds();
        return usable > NEGLIGIBLE_REST * run.budget().elapsedSeconds();
    }

    private static StopReason lateStop(Budget budget) {
        return budget.isExhausted() ? budget.stopReason() : StopReason.TIME_LIMIT;
    }
}
