package org.dcbilevel.bilevel.internal.convex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.calculus.Vectors;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.LocalSearch;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.DcProblem;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.LevelSurfaceProblem;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;
import org.dcbilevel.dcsearch.LinearisedProblem;
import org.dcbilevel.dcsearch.PenalisedDcProblem;
import org.dcbilevel.dcsearch.PenaltyLevelSearch;

/**
 * Maximises F = f - g on a convex set, subject to constraints pᵢ - qᵢ ≥ 0 with convex parts, by an exact penalty (Strekalovsky,
 * "Global optimality conditions and exact penalization", 2019). With h = max(0, wᵢ(qᵢ - pᵢ)), Φ = F - μ h is d.c., and its convex
 * part is f + μ Σ wᵢpᵢ. The weights w make each constraint as steep as F, so μ has no unit.
 *
 * <p>The linearised problem replaces f and each pᵢ by its tangent inside the maximum. That is closer to Φ than a tangent of the
 * sum, in which constraints that are far from binding would shorten every step. Not safe to share among threads.
 */
public final class ExactPenalty implements PenalisedDcProblem<double[]> {
    /** The points of the box at which steepness is measured. */
    private static final int SAMPLES = 8;

    private static final int MAX_TANGENTS = 200;
    private static final int MAX_BUNDLE_STEPS = 100;

    /** The local searches without any feasible point after which μ rises. */
    private static final int TRIES_PER_PENALTY = 3;

    private static final double PENALTY_SHARE = 1e-3;

    /** The share of τ to which the best point is climbed once more at the end. */
    private static final double LAST_SHARE = 1e-5;

    private final DcDecomposition<double[]> objective;
    private final List<DcDecomposition<double[]>> constraints;
    private final ConvexSet set;
    private final LevelSettings settings;
    private final Run run;
    private final double unit;
    private final double[] weights;
    private final double[] steepness;
    private Optional<UnaryOperator<double[]>> ownClimb = Optional.empty();
    private Predicate<CriticalPoint<double[]>> verifier = point -> true;
    private Optional<CriticalPoint<double[]>> best = Optional.empty();
    private double penalty;
    private double weakPenalty;
    private int tries;

    /** Takes the problem. τ and ε shrink with an objective that changes by less than 1 across the box. */
    public ExactPenalty(
            DcDecomposition<double[]> objective,
            List<DcDecomposition<double[]>> constraints,
            ConvexSet set,
            LevelSettings settings,
            Run run) {
        this.objective = objective;
        this.constraints = constraints;
        this.set = set;
        this.run = run;
        double[] sizes = steepness(
                Stream.concat(constraints.stream(), Stream.of(objective)).toList());
        unit = sizes[constraints.size()];
        steepness = Arrays.copyOf(sizes, constraints.size());
        weights = Arrays.stream(steepness).map(size -> unit / size).toArray();
        this.settings = settings.withAccuracies(
                settings.tolerances().times(Math.min(1, unit)),
                settings.accuracies().times(Math.min(1, unit)));
    }

    /** Returns by how much each function changes along its steepest coordinate across the box, at a typical point. */
    private double[] steepness(List<DcDecomposition<double[]>> functions) {
        RandomGenerator random = new SplittableRandom(1);
        double[][] found = new double[functions.size()][SAMPLES];
        for (int k = 0; k < SAMPLES; k++) {
            double[] point = set.uniform(random);
            for (int i = 0; i < found.length; i++) {
                double[] slope = ConvexSet.gradient(
                        functions.get(i).g(), functions.get(i).f().subgradient(point), point);
                for (int j = 0; j < slope.length; j++) {
                    found[i][k] = Math.max(found[i][k], Math.abs(slope[j]) * set.widths()[j]);
                }
            }
        }
        return Arrays.stream(found)
                .map(sizes -> Arrays.stream(sizes)
                        .filter(size -> size > 0 && Double.isFinite(size))
                        .sorted()
                        .toArray())
                .mapToDouble(sizes -> sizes.length == 0 ? 1 : sizes[sizes.length / 2])
                .toArray();
    }

    /** Replaces the local search by one that returns where it ended, feasible or not. */
    public ExactPenalty climbingBy(UnaryOperator<double[]> climb) {
        ownClimb = Optional.of(climb);
        return this;
    }

    /** Lets each point that would be the best so far count only if it passes a check, which may also keep it. */
    public ExactPenalty verifiedBy(Predicate<CriticalPoint<double[]>> check) {
        verifier = check;
        return this;
    }

    /** Searches from the point of the set that is nearest to a start, and returns the best one that met all constraints. */
    public LevelSurfaceSearch.Result<double[]> search(double[] start, ObjDoubleConsumer<LevelStep<double[]>> listener) {
        Optional<double[]> inside = set.nearest(start);
        if (inside.isEmpty()) {
            return new LevelSurfaceSearch.Result<>(
                    new Outcome<>(best, run.budget().stopReason(), 0), 0, 0);
        }
        offer(inside.get());
        long[] unsolved = {0};
        PenaltyLevelSearch.Result<double[]> end =
                PenaltyLevelSearch.solve(this, inside.get(), run.budget(), (step, mu) -> {
                    unsolved[0] += step.kind() == LevelStep.Kind.UNSOLVED ? 1 : 0;
                    listener.accept(step, mu);
                });
        if (penalty > 0) {
            best.flatMap(found -> localSearch(LAST_SHARE * settings.tolerances().finest())
                            .climb(found.point()))
                    .ifPresent(found -> offer(found.point()));
        }
        Outcome<double[]> outcome = end.end().outcome();
        return new LevelSurfaceSearch.Result<>(
                new Outcome<>(best, outcome.stop(), outcome.localSearches()), end.iterations(), unsolved[0]);
    }

    @Override
    public LevelSettings settings() {
        return settings;
    }

    @Override
    public LevelSurfaceSearch<double[]> searchAt(double value) {
        penalty = value;
        tries = 0;
        LevelSurfaceSearch<double[]> plain = new DcProblem<>(
                        constraints.isEmpty() ? objective : new DcDecomposition<>(new Part(false), new Part(true)),
                        set,
                        this::localSearch)
                .search(settings);
        return new LevelSurfaceSearch<>(
                constraints.isEmpty() ? plain.problem() : new Linearised(plain.problem()),
                plain.directions(),
                plain.levels(),
                plain.tolerances(),
                plain.accuracies(),
                plain.confirmations(),
                run.options().seed());
    }

    private LocalSearch<double[]> localSearch(double tolerance) {
        if (constraints.isEmpty() && ownClimb.isEmpty()) {
            return DcProblem.localSearch(objective, set, tolerance, run.budget());
        }
        return start -> {
            double[] end = ownClimb.map(own -> own.apply(start)).orElseGet(() -> descend(start, tolerance));
            double[] point = set.contains(end) ? end : start;
            offer(point);
            weakPenalty = best.isEmpty() && ++tries >= TRIES_PER_PENALTY ? penalty : weakPenalty;
            return Optional.of(new CriticalPoint<>(point, phi(point))).filter(found -> Double.isFinite(found.value()));
        };
    }

    /** The d.c. algorithm on Φ. */
    private double[] descend(double[] start, double tolerance) {
        double[] point = start;
        for (int solves = 0; solves < MAX_TANGENTS && !run.budget().isOutOfTime(); solves++) {
            double[] next =
                    linearised(point, point, leastGain(point, tolerance)).orElse(point);
            double gain = phi(next) - phi(point);
            point = gain > 0 ? next : point;
            if (!(gain > leastGain(point, tolerance))) {
                break;
            }
        }
        return point;
    }

    /** Where a constraint is broken, a gain counts by its share of the penalty: less than τ may remove that, and more may not dent it. */
    private double leastGain(double[] point, double tolerance) {
        return isExact(point) ? tolerance : PENALTY_SHARE * penalty * gap(point);
    }

    /** Solves the convex problem of the tangents at a point, from a start in the set. */
    private Optional<double[]> linearised(double[] at, double[] start, double accuracy) {
        double[] slope = objective.f().subgradient(at);
        boolean finite = Arrays.stream(slope).allMatch(Double::isFinite);
        List<ConvexFunction<double[]>> excesses = new ArrayList<>();
        for (int i = 0; i < weights.length; i++) {
            ConvexFunction<double[]> p = constraints.get(i).f();
            double[] tangent = p.subgradient(at);
            double offset = p.value(at) - Vectors.dot(tangent, at);
            finite &= Double.isFinite(offset);
            excesses.add(new Excess(penalty * weights[i], constraints.get(i).g(), tangent, offset));
        }
        return finite
                ? Optional.of(set.bundle()
                        .minimise(objective.g(), slope, excesses, penalty * unit, start, accuracy, MAX_BUNDLE_STEPS))
                : Optional.empty();
    }

    /** Returns F. */
    public double objectiveAt(double[] point) {
        return objective.value(point);
    }

    private double phi(double[] point) {
        return objective.value(point) - (isExact(point) ? 0 : penalty * gap(point));
    }

    @Override
    public double gap(double[] point) {
        double most = 0;
        for (int i = 0; i < weights.length; i++) {
            most = Math.max(most, -weights[i] * constraints.get(i).value(point));
        }
        return most;
    }

    @Override
    public boolean isExact(double[] point) {
        for (int i = 0; i < weights.length; i++) {
            double p = constraints.get(i).f().value(point);
            double q = constraints.get(i).g().value(point);
            if (!(q - p <= Tolerances.roundingError(Math.max(Math.abs(q), Math.min(1, steepness[i]))))) {
                return false;
            }
        }
        return true;
    }

    /** A current point that breaks a constraint, and yet beats all that meet them, shows that μ is too small. */
    @Override
    public void verify(double[] point) {
        offer(point);
        if (!isExact(point) && best.filter(found -> phi(point) > found.value()).isPresent()) {
            weakPenalty = penalty;
        }
    }

    private void offer(double[] point) {
        CriticalPoint<double[]> valued = new CriticalPoint<>(point, objective.value(point));
        if (Double.isFinite(valued.value())
                && best.filter(found -> found.value() >= valued.value()).isEmpty()
                && isExact(point)
                && verifier.test(valued)) {
            best = Optional.of(valued);
        }
    }

    @Override
    public boolean isTooWeak(double value) {
        return !constraints.isEmpty() && value <= weakPenalty;
    }

    /** A multiple of q less a tangent of p. */
    private record Excess(double weight, ConvexFunction<double[]> q, double[] tangent, double offset)
            implements ConvexFunction<double[]> {
        @Override
        public double value(double[] point) {
            return weight * (q.value(point) - offset - Vectors.dot(tangent, point));
        }

        @Override
        public double[] subgradient(double[] point) {
            double[] gradient = ConvexSet.gradient(q, tangent, point);
            Arrays.setAll(gradient, j -> weight * gradient[j]);
            return gradient;
        }
    }

    /** The convex part of Φ, or the one that is subtracted. They give the paper's levels. */
    private final class Part implements ConvexFunction<double[]> {
        private final boolean subtracted;

        Part(boolean subtracted) {
            this.subtracted = subtracted;
        }

        /** In the subtracted part, the constraint that is broken most stands with its q. */
        private List<ConvexFunction<double[]>> terms(double[] point) {
            double most = subtracted ? gap(point) : 0;
            List<ConvexFunction<double[]>> terms = new ArrayList<>();
            for (int i = 0; i < weights.length; i++) {
                boolean worst = most > 0 && -weights[i] * constraints.get(i).value(point) >= most;
                terms.add(worst ? constraints.get(i).g() : constraints.get(i).f());
                most = worst ? 0 : most;
            }
            return terms;
        }

        @Override
        public double value(double[] point) {
            List<ConvexFunction<double[]>> terms = terms(point);
            return (subtracted ? objective.g() : objective.f()).value(point)
                    + IntStream.range(0, weights.length)
                            .mapToDouble(
                                    i -> penalty * weights[i] * terms.get(i).value(point))
                            .sum();
        }

        @Override
        public double[] subgradient(double[] point) {
            List<ConvexFunction<double[]>> terms = terms(point);
            double[] sum = (subtracted ? objective.g() : objective.f())
                    .subgradient(point)
                    .clone();
            for (int i = 0; i < weights.length; i++) {
                double weight = penalty * weights[i];
                double[] term = terms.get(i).subgradient(point);
                Arrays.setAll(sum, j -> sum[j] + weight * term[j]);
            }
            return sum;
        }
    }

    /** The problem whose step 3 takes the surface point itself, as it needs a tangent of each pᵢ there. */
    private final class Linearised implements LevelSurfaceProblem<double[]> {
        private final LevelSurfaceProblem<double[]> plain;

        Linearised(LevelSurfaceProblem<double[]> plain) {
            this.plain = plain;
        }

        @Override
        public LocalSearch<double[]> localSearch(double tolerance) {
            return plain.localSearch(tolerance);
        }

        @Override
        public Optional<double[]> levelSurfacePoint(double[] direction, double level) {
            return plain.levelSurfacePoint(direction, level);
        }

        @Override
        public Optional<double[]> rayPoint(double[] critical, double[] direction, double reach) {
            return plain.rayPoint(critical, direction, reach);
        }

        @Override
        public Optional<double[]> randomStart(RandomGenerator random) {
            return linearisedProblem(settings.accuracies().first()).solve(set.uniform(random));
        }

        @Override
        public double[] gradient(double[] surfacePoint) {
            return surfacePoint;
        }

        @Override
        public LinearisedProblem<double[], double[]> linearisedProblem(double accuracy) {
            return at -> set.nearest(at)
                    .flatMap(start -> linearised(at, start, accuracy).or(() -> linearised(start, start, accuracy)));
        }
    }
}
