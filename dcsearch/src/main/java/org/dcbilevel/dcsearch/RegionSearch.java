package org.dcbilevel.dcsearch;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Tolerances;

/**
 * Improves a point of a large problem region by region, so that a move costs what its region costs. All threads search
 * one region and the best result is kept: results from different regions could not be merged without a new evaluation.
 * It ends when the budget is spent or many sweeps gain nothing. It proves nothing.
 */
public final class RegionSearch {
    private static final int STALL_SWEEPS = 100;
    /** The moves of a visit for each decision: few at first, when any visit gains, and more with each sweep. */
    private static final double FIRST_VISIT = 0.7;

    private static final double GROWTH = 0.25;
    private static final double LONGEST_VISIT = 4;
    /** The share of the trajectories that begin at random. */
    private static final double FRESH_SHARE = 0.4;

    private RegionSearch() {}

    /**
     * Searches from the current point.
     *
     * @param acceptance the rule for a problem of one region's size
     */
    public static <P> Outcome<P> search(Regions<P> regions, AcceptanceRule acceptance, Run run) {
        Budget budget = run.budget();
        long workBefore = budget.workDone();
        RandomGenerator random = new SplittableRandom(run.options().seed() + (workBefore << Integer.SIZE));
        AcceptanceRule scaled = (value, progress, chance) ->
                value + (acceptance.threshold(value, progress, chance) - value) / regions.count();
        run.reportValue(regions.current().value());
        long patience = (long) STALL_SWEEPS * regions.count();
        long lastGain = 0;
        for (long visit = 0; visit - lastGain < patience && !budget.isExhausted(); visit++) {
            Optional<SearchProblem<P>> region = regions.next(random, budget);
            if (region.isEmpty()) {
                continue;
            }
            double sweeps = visit / (double) regions.count();
            long length = (long) Math.ceil(Math.min(LONGEST_VISIT, FIRST_VISIT + GROWTH * sweeps)
                    * region.get().size());
            CriticalPoint<P> before = regions.current();
            Visit<P> planner = new Visit<>(before.point(), run.options().threads(), length, scaled);
            Dispatcher.search(region.get(), planner, run.silentPhase(budget))
                    .best()
                    .ifPresent(found -> regions.offer(found.point()));
            if (Tolerances.improves(regions.current().value(), before.value())) {
                lastGain = visit;
                run.reportValue(regions.current().value());
            }
        }
        return new Outcome<>(Optional.of(regions.current()), budget.stopReason(), budget.workDone() - workBefore);
    }

    /** One trajectory for each thread, most of them from the current point. */
    private static final class Visit<P> implements Planner<P> {
        private final P start;
        private final long length;
        private final AcceptanceRule acceptance;
        private Optional<CriticalPoint<P>> best = Optional.empty();
        private int left;

        Visit(P start, int trajectories, long length, AcceptanceRule acceptance) {
            this.start = start;
            this.length = length;
            this.acceptance = acceptance;
            left = trajectories;
        }

        @Override
        public Optional<Trajectory<P>> next(double fractionUsed, RandomGenerator random) {
            if (left-- <= 0) {
                return Optional.empty();
            }
            return Optional.of(
                    random.nextDouble() < FRESH_SHARE
                            ? new Trajectory<>(Optional.empty(), List.of(start), length, acceptance)
                            : new Trajectory<>(Optional.of(start), List.of(start), length, acceptance));
        }

        @Override
        public void record(Trajectory<P> trajectory, Optional<CriticalPoint<P>> found) {
            best = Stream.concat(best.stream(), found.stream()).max(Comparator.comparingDouble(CriticalPoint::value));
        }

        @Override
        public Optional<CriticalPoint<P>> best() {
            return best;
        }
    }
}
