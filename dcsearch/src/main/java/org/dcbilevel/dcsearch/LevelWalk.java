package org.dcbilevel.dcsearch;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.LevelStep.Kind;
import org.dcbilevel.dcsearch.LevelSurfaceSearch.Result;

/** The state of one run of a {@link LevelSurfaceSearch}. Its methods have the numbers of the paper's steps. */
final class LevelWalk<P> {
    /** How many rounds that end below the best value count as much as one that ends at it. */
    private static final int MISSES_PER_CONFIRMATION = 10;

    private final LevelSurfaceSearch<P> search;
    private final LevelSurfaceProblem<P> problem;
    private final Budget budget;
    private final Consumer<? super LevelStep<P>> listener;
    private final Predicate<P> deservesRounds;
    private final BooleanSupplier abandoned;
    private final RandomGenerator random;
    private final MoveSizes sizes;
    private Optional<CriticalPoint<P>> current = Optional.empty();
    private StopReason stop = StopReason.FINISHED;
    private long iterations;
    private long localSearches;
    private long unsolved;
    private long trials;
    private int level;
    private int direction;

    /**
     * Takes what a penalty method knows, too.
     *
     * @param deservesRounds whether to go on after a round, given the best point
     * @param abandoned whether to end at once
     */
    LevelWalk(
            LevelSurfaceSearch<P> search,
            Budget budget,
            Consumer<? super LevelStep<P>> listener,
            Predicate<P> deservesRounds,
            BooleanSupplier abandoned) {
        this.search = search;
        this.budget = budget;
        this.listener = listener;
        this.deservesRounds = deservesRounds;
        this.abandoned = abandoned;
        problem = search.problem();
        random = new SplittableRandom(search.seed());
        sizes = new MoveSizes(search.levels().areReaches() ? search.levels().size() : 0);
    }

    Result<P> from(P start) {
        current = problem.ifFeasible(start);
        round(start);
        long roundLength = localSearches;
        long met = 0;
        long idle = 0;
        while (met < search.confirmations()
                && idle < (long) MISSES_PER_CONFIRMATION * search.confirmations()
                && current.map(CriticalPoint::point).map(deservesRounds::test).orElse(true)
                && mayGoOn()) {
            double record = zeta();
            persist(roundLength);
            Optional<CriticalPoint<P>> best = current;
            long before = localSearches;
            freshRound();
            roundLength = localSearches - before;
            double reached = zeta();
            current = reached > valueOf(best) ? current : best;
            boolean gained = current.isPresent() && zeta() > record + noise();
            met = gained ? 0 : met + (Double.isInfinite(reached) || reached >= record - noise() ? 1 : 0);
            idle = gained ? 0 : idle + 1;
        }
        return step8Stop();
    }

    /** Gives the best point as much work as the last round took, if its directions are drawn anew: a sweep may miss a rare move. */
    private void persist(long work) {
        long until = localSearches + work;
        boolean drawn = current.filter(z -> !Arrays.equals(firstDirection(z), firstDirection(z)))
                .isPresent();
        while (drawn && localSearches < until && mayGoOn()) {
            round(current.orElseThrow().point());
        }
    }

    private double[] firstDirection(CriticalPoint<P> z) {
        List<double[]> directions = search.directions().around(z.point(), random);
        return directions.isEmpty() ? new double[0] : directions.get(0);
    }

    private void freshRound() {
        current = Optional.empty();
        Optional<P> start = mayGoOn() ? problem.randomStart(random) : Optional.empty();
        if (start.isPresent()) {
            report(Kind.NEW_ROUND, OptionalDouble.empty(), start);
            round(start.get());
        }
    }

    private void round(P start) {
        Optional<P> next = Optional.of(start);
        while (next.isPresent() && mayGoOn()) {
            step1LocalSearch(next.get());
            next = current.flatMap(this::sweep).map(this::step7Accept);
        }
        level = 0;
        direction = 0;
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
        List<double[]> directions = search.directions().around(z.point(), random);
        int levels = search.levels().size();
        int count = directions.size();
        boolean rotates = search.levels().areReaches();
        long total = (long) levels * count;
        for (long k = 0; k < total && mayGoOn(); k++) {
            long trial = rotates ? trials++ % total : k;
            direction = 1 + (int) (trial % count);
            Optional<CriticalPoint<P>> candidate;
            if (rotates && directions instanceof RandomDirections.Drawn drawn && drawn.ofSubsets) {
                level = 1 + sizes.level(random);
                candidate = steps2To4(
                        z, drawn.subset(sizes.size(random), search.levels().level(level - 1, zeta()), random));
                sizes.record(level - 1, valueOf(candidate), zeta(), noise());
            } else {
                level = 1 + (int) ((trial / count + (rotates ? trial % count : 0)) % levels);
                candidate = steps2To4(z, directions.get(direction - 1));
            }
            Optional<CriticalPoint<P>> better = candidate.filter(this::isBetter);
            if (better.isPresent()) {
                return better;
            }
            if (k + 1 < total) {
                report(direction < count ? Kind.NEXT_DIRECTION : Kind.NEXT_LEVEL, Optional.empty());
            }
        }
        return Optional.empty();
    }

    private Optional<CriticalPoint<P>> steps2To4(CriticalPoint<P> z, double[] along) {
        return step2LevelSurfacePoint(z.point(), along)
                .flatMap(this::step3LinearisedProblem)
                .flatMap(this::step4LocalSearch);
    }

    private Optional<double[]> step2LevelSurfacePoint(P z, double[] along) {
        double height = search.levels().level(level - 1, zeta());
        Optional<double[]> point = search.levels().areReaches()
                ? problem.rayPoint(z, along, height)
                : problem.levelSurfacePoint(along, height);
        report(
                point.isPresent() ? Kind.SURFACE_POINT : Kind.NO_SURFACE_POINT,
                OptionalDouble.of(height),
                Optional.empty());
        return point;
    }

    private Optional<P> step3LinearisedProblem(double[] surfacePoint) {
        Optional<P> solution =
                problem.linearisedProblem(search.accuracies().at(iterations)).solve(problem.gradient(surfacePoint));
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
        report(Kind.STOPPED, current);
        return new Result<>(new Outcome<>(current, stop, localSearches), iterations, unsolved);
    }

    private Optional<CriticalPoint<P>> climb(P start) {
        Optional<CriticalPoint<P>> found = problem.localSearch(tolerance()).climb(start);
        localSearches++;
        budget.spend(1);
        return found;
    }

    /** The comparison is strict, because accepting ties could go on for ever. */
    private boolean isBetter(CriticalPoint<P> candidate) {
        return candidate.value() > zeta() + tolerance() && Tolerances.improves(candidate.value(), zeta());
    }

    /** Climbs to one critical point end some τ apart. */
    private double noise() {
        return Math.max(Tolerances.allowedError(zeta()), 10 * tolerance());
    }

    private double tolerance() {
        return search.tolerances().at(Math.max(1, iterations));
    }

    private boolean mayGoOn() {
        stop = budget.stopReason();
        return stop == StopReason.FINISHED && (iterations == 0 || !abandoned.getAsBoolean());
    }

    private double zeta() {
        return valueOf(current);
    }

    private static <P> double valueOf(Optional<CriticalPoint<P>> point) {
        return point.isPresent() ? point.get().value() : Double.NEGATIVE_INFINITY;
    }

    private void report(Kind kind, Optional<CriticalPoint<P>> found) {
        OptionalDouble value = found.isPresent() ? OptionalDouble.of(found.get().value()) : OptionalDouble.empty();
        report(kind, value, found.map(CriticalPoint::point));
    }

    private void report(Kind kind, OptionalDouble value, Optional<P> point) {
        listener.accept(new LevelStep<>(kind, iterations, localSearches, level, direction, zeta(), value, point));
    }
}
