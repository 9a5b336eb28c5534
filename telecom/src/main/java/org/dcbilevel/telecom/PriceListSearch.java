package org.dcbilevel.telecom;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.exact.Prover;
import org.dcbilevel.telecom.internal.heuristic.grid.GridSearch;
import org.dcbilevel.telecom.internal.heuristic.grid.Rounding;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceGrid;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.PriceStep;
import org.dcbilevel.telecom.internal.model.Terms;
import org.dcbilevel.telecom.internal.model.TieMargins;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The search under pessimistic ties, on a price grid, or both. It begins with the method's own search, which knows
 * neither.
 *
 * <p>Scaling all tariffs down a little settles every tie in the leader's favour. Where a minimum forbids that, the
 * method searches ranges that were scaled up a little first, so that its tariffs can be scaled back.
 */
final class PriceListSearch {
    private static final Logger LOG = LoggerFactory.getLogger(PriceListSearch.class);

    /** The share of the budget that the method's search takes if one on the grid follows. */
    private static final double BEFORE_GRID = 0.6;

    /** How far above the price at which it ties an arc may be closed, in the instance's units. */
    private static final double CLOSING = 0.01;

    private final Instance instance;
    private final SolveOptions options;
    private final Incumbent incumbent;
    private final Optional<PriceGrid> grid;
    private final PriceSpace box;

    /** The factor by which the method's ranges are scaled up. */
    private final double scale;

    /** The best tariffs off the grid, with their optimistic revenue in the method's ranges. */
    private Optional<CriticalPoint<double[]>> seed = Optional.empty();

    /**
     * Prepares the search of a network that is {@link #narrowed}.
     *
     * @param limits limits that cut off no optimistic revenue
     */
    PriceListSearch(Instance instance, PriceSpace limits, SolveOptions options, Incumbent incumbent) {
        this.instance = instance;
        this.options = options;
        this.incumbent = incumbent;
        grid = PriceStep.of(options.step()).map(step -> gridOf(instance, step, limits));
        double[] max = instance.maxTariffs();
        double[] upper = new double[max.length];
        Arrays.setAll(upper, i -> Math.min(max[i], limits.upper()[i] * TieMargins.CLEAR + CLOSING));
        box = grid.map(PriceGrid::box).orElse(new PriceSpace(limits.lower(), upper));
        boolean hasMinimum = Arrays.stream(box.lower()).anyMatch(min -> min > 0);
        scale = options.ties() == Ties.PESSIMISTIC && hasMinimum ? TieMargins.CLEAR : 1;
    }

    /** Returns whether the options ask for more than the optimistic optimum. */
    static boolean isNeeded(SolveOptions options) {
        return options.ties() == Ties.PESSIMISTIC || options.step().isPresent();
    }

    /** Returns the instance with each range narrowed to the multiples of the step, if there is one. */
    static Instance narrowed(Instance instance, SolveOptions options) {
        Optional<PriceStep> step = PriceStep.of(options.step());
        if (step.isEmpty()) {
            return instance;
        }
        Instance narrowed = Instance.of(Ranges.narrowed(instance.network(), step.get()));
        if (!options.start().orElse(List.of()).stream().allMatch(step.get()::divides)) {
            LOG.warn(
                    "Some tariffs of the start are not multiples of the step, so the result may earn less than they do.");
        }
        return narrowed;
    }

    private static PriceGrid gridOf(Instance instance, PriceStep step, PriceSpace limits) {
        for (int i = 0; i < instance.tariffs(); i++) {
            Ranges.requireCountable(
                    instance.network(), instance.arcOfTariff(i), limits.upper()[i] * instance.costUnit(), step);
        }
        return PriceGrid.of(instance, step, limits);
    }

    /** Returns a proof of the problem that was asked for. */
    Prover newProver() {
        return new Prover(
                instance,
                box,
                new Terms(
                        options.ties(),
                        grid.stream().mapToDouble(PriceGrid::step).findAny()));
    }

    /** Searches within the run's budget, and offers what it finds to the incumbent. */
    Outcome<double[]> search(Run run) {
        if (grid.isEmpty()) {
            return shade(searchOffGrid(incumbent.tariffs(), heardShaded(run)), run);
        }
        Outcome<double[]> offGrid = searchOffGrid(
                seed.map(CriticalPoint::point).or(incumbent::tariffs),
                run.silentPhase(run.budget().share(BEFORE_GRID)));
        offGrid.best()
                .filter(found -> seed.isEmpty() || found.value() > seed.get().value())
                .ifPresent(found -> seed = Optional.of(found));
        Outcome<long[]> onGrid =
                searchOnGrid(grid.get(), seed.map(CriticalPoint::point).orElse(box.lower()), run);
        return new Outcome<>(Optional.empty(), onGrid.stop(), offGrid.localSearches() + onGrid.localSearches());
    }

    private Outcome<double[]> searchOffGrid(Optional<double[]> start, Run run) {
        PriceSpace scaled = new PriceSpace(times(box.lower(), scale), times(box.upper(), scale));
        Outcome<double[]> outcome =
                Searches.run(instance, scaled, options, start.map(tariffs -> scaled.clamp(times(tariffs, scale))), run);
        return new Outcome<>(
                outcome.best()
                        .map(found -> new CriticalPoint<>(times(found.point(), 1 / scale), found.value() / scale)),
                outcome.stop(),
                outcome.localSearches());
    }

    /** Offers optimistic tariffs, lowered by as little as settles their ties. */
    private Outcome<double[]> shade(Outcome<double[]> optimistic, Run run) {
        optimistic.best().ifPresent(found -> {
            double discount = scale > 1 ? 1 : TieMargins.NARROW;
            double revenue = incumbent.offer(times(found.point(), 1 / discount));
            if (revenue * TieMargins.CLEAR < found.value() && !run.budget().isOutOfTime()) {
                // Rounding in the search, or in the LP that routes under shared capacities, hid the narrow margin.
                incumbent.offer(times(found.point(), 1 / TieMargins.CLEAR));
            }
            if (!run.budget().isOutOfTime()) {
                restoreMaxima();
            }
        });
        return new Outcome<>(Optional.empty(), optimistic.stop(), optimistic.localSearches());
    }

    /** Puts tariffs that were shaded off their maximum back on it, if that loses nothing. */
    private void restoreMaxima() {
        double[] max = instance.maxTariffs();
        incumbent
                .tariffs()
                .ifPresent(shaded -> incumbent.offer(IntStream.range(0, max.length)
                        .mapToDouble(
                                i -> shaded[i] * TieMargins.CLEAR * TieMargins.NARROW >= max[i] ? max[i] : shaded[i])
                        .toArray()));
    }

    private Outcome<long[]> searchOnGrid(PriceGrid steps, double[] optimistic, Run run) {
        incumbent.offer(steps.tariffs(Rounding.discounted(steps, optimistic, 1)));
        if (!run.budget().isOutOfTime()) {
            incumbent.offer(steps.tariffs(Rounding.discounted(steps, optimistic, 0)));
        }
        if (incumbent.isOptimal()) {
            return new Outcome<>(Optional.empty(), StopReason.FINISHED, 0);
        }
        long[] start = steps.nearest(incumbent.tariffs().orElseThrow());
        Outcome<long[]> outcome = new GridSearch(instance, steps, options.ties(), optimistic).search(start, run);
        outcome.best()
                .filter(found -> Tolerances.improves(found.value(), incumbent.revenue()))
                .ifPresent(found -> incumbent.offer(steps.tariffs(found.point())));
        return outcome;
    }

    /** Returns a phase whose optimistic revenues reach the listener as what is left of them after shading. */
    private Run heardShaded(Run run) {
        double discount = Math.max(scale, TieMargins.NARROW) * TieMargins.NARROW;
        return Run.start(run.options()
                        .withListener(
                                progress -> progress.objective().ifPresent(value -> run.reportValue(value / discount))))
                .phase(run.budget());
    }

    private static double[] times(double[] tariffs, double factor) {
        return Arrays.stream(tariffs).map(tariff -> tariff * factor).toArray();
    }
}
