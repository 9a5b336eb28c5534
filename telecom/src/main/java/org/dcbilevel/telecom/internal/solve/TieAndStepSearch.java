package org.dcbilevel.telecom.internal.solve;

import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.heuristic.grid.GridSearch;
import org.dcbilevel.telecom.internal.heuristic.grid.PriceGrid;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.TieMargins;

/**
 * The search under pessimistic ties, on a price grid, or both. It begins with the method's own search, which knows
 * neither.
 *
 * <p>Scaling all tariffs down a little settles every tie in the leader's favour. Where a minimum or a rule forbids that, the
 * method searches ranges that were scaled up a little first, so that its tariffs can be scaled back.
 */
public final class TieAndStepSearch {
    /** The share of the budget that the method's search takes if one on the grid follows. */
    private static final double BEFORE_GRID = 0.6;

    private final Instance instance;
    private final SolveOptions options;
    private final TariffIncumbent incumbent;
    private final Optional<PriceGrid> grid;
    private final PriceSpace space;

    /** The factor by which the method's ranges are scaled up. */
    private final double scale;

    /** The best tariffs off the grid, with their optimistic revenue in the method's ranges. */
    private Optional<CriticalPoint<double[]>> seed = Optional.empty();

    /**
     * Prepares the search.
     *
     * @param limits limits that cut off no optimistic revenue
     */
    TieAndStepSearch(Instance instance, PriceSpace limits, SolveOptions options, TariffIncumbent incumbent) {
        this.instance = instance;
        this.options = options;
        this.incumbent = incumbent;
        grid = instance.step().map(step -> PriceGrid.of(instance, step, limits));
        space = space(instance, limits);
        scale = options.ties() == Ties.PESSIMISTIC && !space.containsZero() ? TieMargins.CLEAR : 1;
    }

    /** Widens limits that cut off no optimistic revenue until every arc can be closed, and puts them on the step. */
    public static PriceSpace space(Instance instance, PriceSpace limits) {
        return instance.step()
                .map(step -> PriceGrid.of(instance, step, limits).space())
                .orElseGet(() -> instance.space().widen(limits, TieMargins.CLEAR));
    }

    /** Searches within the run's budget, and offers what it finds to the incumbent. */
    Outcome<double[]> search(PopulationSearch driver, Run run) {
        if (grid.isEmpty()) {
            return offerDiscounted(searchOffGrid(incumbent.tariffs(), driver, reportingDiscounted(run)), run);
        }
        Outcome<double[]> offGrid = searchOffGrid(
                seed.map(CriticalPoint::point).or(incumbent::tariffs),
                driver,
                run.silentPhase(run.budget().share(BEFORE_GRID)));
        offGrid.best()
                .filter(found -> seed.isEmpty() || found.value() > seed.get().value())
                .ifPresent(found -> seed = Optional.of(found));
        Outcome<long[]> onGrid =
                searchOnGrid(grid.get(), seed.map(CriticalPoint::point).orElseGet(space::anyPoint), run);
        return new Outcome<>(Optional.empty(), onGrid.stop(), offGrid.localSearches() + onGrid.localSearches());
    }

    private Outcome<double[]> searchOffGrid(Optional<double[]> start, PopulationSearch driver, Run run) {
        PriceSpace scaled = space.times(scale);
        Outcome<double[]> outcome = SearchChoice.run(
                instance,
                scaled,
                options,
                start.map(tariffs -> scaled.clamp(PriceSpace.times(tariffs, scale))),
                driver,
                run);
        return new Outcome<>(
                outcome.best()
                        .map(found ->
                                new CriticalPoint<>(PriceSpace.times(found.point(), 1 / scale), found.value() / scale)),
                outcome.stop(),
                outcome.localSearches());
    }

    /** Offers optimistic tariffs, lowered by as little as settles their ties. */
    private Outcome<double[]> offerDiscounted(Outcome<double[]> optimistic, Run run) {
        optimistic.best().ifPresent(found -> {
            double discount = scale > 1 ? 1 : TieMargins.NARROW;
            double revenue = incumbent.offer(PriceSpace.times(found.point(), 1 / discount));
            if (revenue + (TieMargins.CLEAR - 1) * Math.abs(revenue) < found.value()
                    && !run.budget().isOutOfTime()) {
                // Rounding in the search, or in the LP that routes under shared capacities, hid the narrow margin.
                incumbent.offer(PriceSpace.times(found.point(), 1 / TieMargins.CLEAR));
            }
            if (!run.budget().isOutOfTime() && !space.isLinked()) {
                restoreMaxima();
            }
        });
        return new Outcome<>(Optional.empty(), optimistic.stop(), optimistic.localSearches());
    }

    /** Puts tariffs that were lowered off their maximum back on it, if that loses nothing. */
    private void restoreMaxima() {
        double[] max = instance.space().upper();
        incumbent
                .tariffs()
                .ifPresent(lowered -> incumbent.offer(IntStream.range(0, max.length)
                        .mapToDouble(
                                i -> lowered[i] * TieMargins.CLEAR * TieMargins.NARROW >= max[i] ? max[i] : lowered[i])
                        .toArray()));
    }

    private Outcome<long[]> searchOnGrid(PriceGrid steps, double[] optimistic, Run run) {
        incumbent.offer(steps.tariffs(steps.discounted(optimistic, 1)));
        if (!run.budget().isOutOfTime()) {
            incumbent.offer(steps.tariffs(steps.discounted(optimistic, 0)));
        }
        if (incumbent.isGoodEnough()) {
            return new Outcome<>(Optional.empty(), StopReason.FINISHED, 0);
        }
        long[] start = steps.nearest(incumbent.tariffs().orElse(optimistic));
        Outcome<long[]> outcome =
                new GridSearch(instance, steps, TieRule.of(options.ties()), optimistic).search(start, run);
        outcome.best()
                .filter(found -> Tolerances.improves(found.value(), incumbent.value()))
                .ifPresent(found -> incumbent.offer(steps.tariffs(found.point())));
        return outcome;
    }

    /** Returns a phase whose optimistic revenues reach the listener as what is left of them after the discount. */
    private Run reportingDiscounted(Run run) {
        double discount = Math.max(scale, TieMargins.NARROW) * TieMargins.NARROW;
        return run.withListener(progress -> progress.objective().ifPresent(value -> run.reportValue(value / discount)));
    }
}
