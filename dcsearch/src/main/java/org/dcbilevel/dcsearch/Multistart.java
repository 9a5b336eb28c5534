package org.dcbilevel.dcsearch;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Tolerances;

/** Local searches from random starts, on all threads: the baseline that a global search has to beat. */
public final class Multistart {
    /** Starts without a gain, per decision, after which the search ends. */
    private static final int PATIENCE = 200;

    /** The starts in one trajectory. Threads meet only between trajectories. */
    private static final int STARTS_PER_TRAJECTORY = 16;

    private Multistart() {}

    /** Searches until the budget is spent, or until many starts in a row have gained nothing. */
    public static <P> Outcome<P> search(SearchProblem<P> problem, Run run) {
        return Dispatcher.search(
                new Restarting<>(problem), new Starts<>((long) PATIENCE * Math.max(1, problem.size())), run);
    }

    /** Returns a problem whose every move is a restart, for another driver to run. */
    public static <P> SearchProblem<P> restarting(SearchProblem<P> problem) {
        return new Restarting<>(problem);
    }

    /** The problem with every move replaced by a restart. */
    private record Restarting<P>(SearchProblem<P> problem) implements SearchProblem<P> {
        @Override
        public int size() {
            return problem.size();
        }

        @Override
        public Walker<P> newWalker(Budget budget) {
            Walker<P> walker = problem.newWalker(budget);
            return new Walker<>() {
                @Override
                public double restart(RandomGenerator random) {
                    return walker.restart(random);
                }

                @Override
                public double moveTo(P start) {
                    return walker.moveTo(start);
                }

                @Override
                public double step(RandomGenerator random, double threshold) {
                    return walker.restart(random);
                }

                @Override
                public P point() {
                    return walker.point();
                }
            };
        }
    }

    private static final class Starts<P> implements Planner<P> {
        private final long patience;
        private Optional<CriticalPoint<P>> best = Optional.empty();
        private long startsWithoutGain;

        Starts(long patience) {
            this.patience = patience;
        }

        @Override
        public Optional<Trajectory<P>> next(double fractionUsed, RandomGenerator random) {
            return startsWithoutGain >= patience
                    ? Optional.empty()
                    : Optional.of(new Trajectory<>(
                            Optional.empty(), List.of(), STARTS_PER_TRAJECTORY, AcceptanceRule.improvement(0)));
        }

        @Override
        public void record(Trajectory<P> trajectory, Optional<CriticalPoint<P>> found) {
            startsWithoutGain += trajectory.length();
            if (found.isPresent()
                    && (best.isEmpty()
                            || Tolerances.improves(
                                    found.get().value(), best.get().value()))) {
                best = found;
                startsWithoutGain = 0;
            }
        }

        @Override
        public Optional<CriticalPoint<P>> best() {
            return best;
        }
    }
}
