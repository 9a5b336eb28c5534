package org.dcbilevel.dcsearch;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.LevelStep.Kind;

/**
 * The global search of A. V. Orlov, "Global search for optimistic solutions in bilevel problem of optimal tariff choice
 * by telecommunication company" (2013), after Strekalovsky's optimality conditions. From a critical point it linearises
 * f at points on its level surfaces, solves each convex problem and climbs from the solution, until a whole sweep of
 * levels and directions gives nothing better. That stop is a heuristic: it proves nothing.
 *
 * <p>A sweep costs up to levels × directions linearised problems and as many local searches. The search runs on the
 * caller's thread and draws no random numbers.
 *
 * @param problem the decomposition with its local search and linearised problem
 * @param directions the directions of step 2
 * @param levels the levels of step 0
 * @param tolerances τ in each iteration: where a local search ends, and the least gain that step 7 accepts
 * @param accuracies ε in each iteration: the accuracy of the linearised problems
 * @param <P> the type of a point, which must be immutable
 */
public record LevelSurfaceSearch<P>(
        LevelSurfaceProblem<P> problem,
        DirectionSet<P> directions,
        LevelGrid levels,
        AccuracySequence tolerances,
        AccuracySequence accuracies) {
    /**
     * What a search found.
     *
     * @param outcome the last critical point, and Loc as its local searches
     * @param iterations It: the runs of step 1
     * @param unsolved the linearised problems that were skipped for want of a solution
     * @param <P> the type of a point
     */
    public record Result<P>(Outcome<P> outcome, long iterations, long unsolved) {}

    /**
     * Returns the search that maximises f - g over a set, with {@link LevelSettings#defaults} and the parts that a
     * {@link DcProblem} derives. Its climbs end when the budget's time is up.
     */
    public static <P> LevelSurfaceSearch<P> of(DcDecomposition<double[]> objective, FeasibleSet<P> set, Budget budget) {
        return new DcProblem<>(objective, set, budget).search(LevelSettings.defaults());
    }

    /** Searches from a start. Each local search, and each unsolved linearised problem, is one unit of work. */
    public Result<P> search(P start, Budget budget, Consumer<? super LevelStep<P>> listener) {
        return new Walk<>(this, budget, listener).from(start);
    }

    /** The state of one search. */
    private static final class Walk<P> {
        private final LevelSurfaceSearch<P> search;
        private final Budget budget;
        private final Consumer<? super LevelStep<P>> listener;
        private Optional<CriticalPoint<P>> current = Optional.empty();
        private StopReason stop = StopReason.FINISHED;
        private long iterations;
        private long localSearches;
        private long unsolved;
        private int level;
        private int direction;

        Walk(LevelSurfaceSearch<P> search, Budget budget, Consumer<? super LevelStep<P>> listener) {
            this.search = search;
            this.budget = budget;
            this.listener = listener;
        }

        Result<P> from(P start) {
            Optional<P> next = Optional.of(start);
            while (next.isPresent() && mayGoOn()) {
                step1LocalSearch(next.get());
                next = current.flatMap(this::sweep).map(this::step7Accept);
            }
            return step8Stop();
        }

        private void step1LocalSearch(P start) {
            iterations++;
            level = 0;
            direction = 0;
            // Keeping the better point makes ζ rise even when a climb is cut short.
            current = climb(start).filter(found -> found.value() >= zeta()).or(() -> current);
            report(Kind.CRITICAL_POINT, current);
        }

        /** Steps 2 to 6: returns the first candidate that is better than z. */
        private Optional<CriticalPoint<P>> sweep(CriticalPoint<P> z) {
            List<double[]> directions = search.directions.around(z.point());
            for (level = 1; level <= search.levels.size(); level++) {
                for (direction = 1; direction <= directions.size(); direction++) {
                    if (!mayGoOn()) {
                        return Optional.empty();
                    }
                    Optional<CriticalPoint<P>> better = step2LevelSurfacePoint(directions.get(direction - 1))
                            .flatMap(this::step3LinearisedProblem)
                            .flatMap(this::step4LocalSearch)
                            .filter(this::isBetter);
                    if (better.isPresent()) {
                        return better;
                    }
                    if (direction < directions.size()) {
                        report(Kind.NEXT_DIRECTION, Optional.empty());
                    } else if (level < search.levels.size()) {
                        report(Kind.NEXT_LEVEL, Optional.empty());
                    }
                }
            }
            return Optional.empty();
        }

        private Optional<double[]> step2LevelSurfacePoint(double[] along) {
            double height = search.levels.level(level - 1, zeta());
            Optional<double[]> point = search.problem.levelSurfacePoint(along, height);
            report(
                    point.isPresent() ? Kind.SURFACE_POINT : Kind.NO_SURFACE_POINT,
                    OptionalDouble.of(height),
                    Optional.empty());
            return point;
        }

        private Optional<P> step3LinearisedProblem(double[] surfacePoint) {
            Optional<P> solution = search.problem
                    .linearisedProblem(search.accuracies.at(iterations))
                    .solve(search.problem.gradient(surfacePoint));
            if (solution.isPresent()) {
                report(Kind.LINEARISED, OptionalDouble.empty(), solution);
            } else if (!budget.isOutOfTime()) {
                unsolved++;
                budget.spend(1);
                report(Kind.UNSOLVED, Optional.empty());
            }
            return solution;
        }

        private Optional<CriticalPoint<P>> step4LocalSearch(P start) {
            Optional<CriticalPoint<P>> candidate = climb(start);
            report(Kind.CANDIDATE, candidate);
            return candidate;
        }

        private P step7Accept(CriticalPoint<P> candidate) {
            report(Kind.ACCEPTED, Optional.of(candidate));
            current = Optional.of(candidate);
            return candidate.point();
        }

        private Result<P> step8Stop() {
            if (budget.isOutOfTime()) {
                stop = budget.stopReason();
            }
            level = 0;
            direction = 0;
            report(Kind.STOPPED, current);
            return new Result<>(new Outcome<>(current, stop, localSearches), iterations, unsolved);
        }

        private Optional<CriticalPoint<P>> climb(P start) {
            Optional<CriticalPoint<P>> found =
                    search.problem.localSearch(search.tolerances.at(iterations)).climb(start);
            localSearches++;
            budget.spend(1);
            return found;
        }

        /** The comparison is strict, because accepting ties could go on for ever. */
        private boolean isBetter(CriticalPoint<P> candidate) {
            return candidate.value() > zeta() + search.tolerances.at(iterations)
                    && Tolerances.improves(candidate.value(), zeta());
        }

        private boolean mayGoOn() {
            stop = budget.stopReason();
            return stop == StopReason.FINISHED;
        }

        private double zeta() {
            return current.map(CriticalPoint::value).orElse(Double.NEGATIVE_INFINITY);
        }

        private void report(Kind kind, Optional<CriticalPoint<P>> found) {
            OptionalDouble value =
                    found.isPresent() ? OptionalDouble.of(found.get().value()) : OptionalDouble.empty();
            report(kind, value, found.map(CriticalPoint::point));
        }

        private void report(Kind kind, OptionalDouble value, Optional<P> point) {
            listener.accept(new LevelStep<>(kind, iterations, localSearches, level, direction, zeta(), value, point));
        }
    }
}
