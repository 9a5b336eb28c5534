package org.dcbilevel.dcsearch;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.LocalSearch;
import org.dcbilevel.core.Tolerances;

/**
 * Derives the parts of a {@link LevelSurfaceSearch} from a decomposition and a feasible set. The levels of f and g lie on
 * rays from the origin, where f must then be finite. They measure f above its tangent there, so that each ray meets each at
 * most once.
 *
 * @param <P> the type of a point, which must be immutable
 */
public final class DcProblem<P> implements LevelSurfaceProblem<P> {
    /** The accuracy of a random start, which a local search follows. */
    private static final double START_ACCURACY = 1e-4;

    /** The most doublings and halvings in the search for a level along a ray. */
    private static final int MAX_TRIALS = 128;

    private final DcDecomposition<double[]> objective;
    private final FeasibleSet<P> set;
    private final DoubleFunction<LocalSearch<P>> localSearch;
    private final double[] lower;
    private final double[] upper;
    private final double[] slopeAtOrigin;
    private final double valueAtOrigin;

    /**
     * Takes a local search of one's own.
     *
     * @param localSearch gives, for each τ, the search that ends at gains of at most τ. Its values are those of f - g
     */
    public DcProblem(
            DcDecomposition<double[]> objective, FeasibleSet<P> set, DoubleFunction<LocalSearch<P>> localSearch) {
        this.objective = objective;
        this.set = set;
        this.localSearch = localSearch;
        lower = set.lower();
        upper = set.upper();
        double[] origin = new double[lower.length];
        slopeAtOrigin = objective.f().subgradient(origin);
        valueAtOrigin = objective.f().value(origin);
        if (slopeAtOrigin.length != origin.length) {
            throw new IllegalArgumentException(
                    "a subgradient of f has " + slopeAtOrigin.length + " values, not " + origin.length);
        }
    }

    /**
     * Climbs by the set's own {@link FeasibleSet#localSearch}, or else by the d.c. algorithm, until the gain is at most τ or
     * the budget's time is up. A start need not be feasible.
     */
    public DcProblem(DcDecomposition<double[]> objective, FeasibleSet<P> set, Budget budget) {
        this(objective, set, tolerance -> localSearch(objective, set, tolerance, budget));
    }

    /** Returns the local search of {@link #DcProblem(DcDecomposition, FeasibleSet, Budget)}, to use by itself. */
    public static <P> LocalSearch<P> localSearch(
            DcDecomposition<double[]> objective, FeasibleSet<P> set, double tolerance, Budget budget) {
        return set.localSearch(objective, tolerance)
                .orElseGet(() -> new DcAlgorithm<>(objective, set, tolerance, budget));
    }

    /** Returns the search with these settings. It solves one convex problem if the levels are those of g. */
    public LevelSurfaceSearch<P> search(LevelSettings settings) {
        return search(settings, new DirectionSet<>() {
            @Override
            public List<double[]> around(P critical) {
                return around(critical, new SplittableRandom(1));
            }

            @Override
            public List<double[]> around(P critical, RandomGenerator random) {
                return settings.directions()
                        .around(Arrays.copyOf(set.coordinates(critical), lower.length), lower, upper, random);
            }
        });
    }

    /** Like {@link #search(LevelSettings)}, with directions of one's own. */
    public LevelSurfaceSearch<P> search(LevelSettings settings, DirectionSet<P> directions) {
        return new LevelSurfaceSearch<>(
                this,
                directions,
                levels(settings),
                settings.tolerances(),
                settings.accuracies(),
                settings.confirmations(),
                1);
    }

    /** Step 0. If the least g is not found, the levels of f stand in. */
    private LevelGrid levels(LevelSettings settings) {
        if (settings.levels() == LevelKind.REACH) {
            return LevelGrid.ofReaches(settings.intervals());
        }
        if (!Double.isFinite(valueAtOrigin) || !isFinite(slopeAtOrigin)) {
            throw new IllegalArgumentException(
                    "the levels of f and g lie on rays from the origin, where this f has no tangent; use reaches");
        }
        double highest = Math.max(0, set.largest(this::height));
        if (!Double.isFinite(highest)) {
            throw new IllegalArgumentException("the levels of f and g need f to be finite on the box; use reaches");
        }
        Optional<P> lowest = settings.levels() == LevelKind.G
                ? linearisedProblem(settings.accuracies().first()).solve(slopeAtOrigin)
                : Optional.empty();
        return lowest.map(set::coordinates)
                .map(vector -> objective.g().value(vector) - tangent(vector))
                .map(least -> LevelGrid.ofG(least, least + highest, settings.intervals()))
                .orElseGet(() -> LevelGrid.ofF(highest, settings.intervals()));
    }

    @Override
    public Optional<double[]> rayPoint(P critical, double[] direction, double reach) {
        requireUsable(direction);
        double[] point = Arrays.copyOf(set.coordinates(critical), lower.length);
        for (int j = 0; j < point.length; j++) {
            point[j] += reach * (direction[j] - point[j]);
        }
        return Optional.of(point).filter(DcProblem::isFinite);
    }

    @Override
    public Optional<CriticalPoint<P>> ifFeasible(P point) {
        return Optional.of(point)
                .filter(set::contains)
                .map(inside -> new CriticalPoint<>(inside, objective.value(set.coordinates(inside))))
                .filter(valued -> Double.isFinite(valued.value()));
    }

    /** Takes the first step of the d.c. algorithm from a uniform point of the box. */
    @Override
    public Optional<P> randomStart(RandomGenerator random) {
        return linearisedProblem(START_ACCURACY).solve(gradient(RandomDirections.uniform(lower, upper, random)));
    }

    @Override
    public LocalSearch<P> localSearch(double tolerance) {
        return localSearch.apply(tolerance);
    }

    /** The first trial is exact for a quadratic f. For any other, bisection follows. */
    @Override
    public Optional<double[]> levelSurfacePoint(double[] direction, double level) {
        requireUsable(direction);
        double guess = Math.sqrt(level / height(direction));
        double multiple = guess > 0 && Double.isFinite(guess) ? guess : 1;
        double below = 0;
        double above = Double.POSITIVE_INFINITY;
        for (int trial = 0; trial < MAX_TRIALS && level > 0; trial++) {
            double factor = multiple;
            double[] point =
                    Arrays.stream(direction).map(value -> factor * value).toArray();
            double excess = height(point) - level;
            if (Math.abs(excess) <= Tolerances.allowedError(level)) {
                return Optional.of(point);
            }
            if (excess < 0) {
                below = multiple;
            } else {
                above = multiple;
            }
            multiple = Double.isFinite(above) ? (below + above) / 2 : 2 * multiple;
        }
        return Optional.empty();
    }

    /** A ray may leave the box. Where f has no tangent out there, that at the nearest point of the box stands in. */
    @Override
    public double[] gradient(double[] surfacePoint) {
        double[] slope = objective.f().subgradient(surfacePoint);
        return isFinite(slope) ? slope : objective.f().subgradient(DcAlgorithm.clamped(surfacePoint, lower, upper));
    }

    @Override
    public LinearisedProblem<P, double[]> linearisedProblem(double accuracy) {
        return slope -> isFinite(slope) ? set.minimise(objective.g(), slope, accuracy) : Optional.empty();
    }

    private void requireUsable(double[] direction) {
        if (direction.length != lower.length) {
            throw new IllegalArgumentException("a direction has " + direction.length + " values, not " + lower.length);
        }
        for (int j = 0; j < direction.length; j++) {
            if (!Double.isFinite(direction[j])) {
                throw new IllegalArgumentException(
                        "a direction has the value " + direction[j] + " at the coordinate " + j);
            }
        }
    }

    static boolean isFinite(double[] vector) {
        for (double value : vector) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    private double height(double[] vector) {
        return objective.f().value(vector) - tangent(vector);
    }

    private double tangent(double[] vector) {
        double sum = valueAtOrigin;
        for (int j = 0; j < slopeAtOrigin.length; j++) {
            sum += slopeAtOrigin[j] * vector[j];
        }
        return sum;
    }
}
