package org.dcbilevel.dcsearch;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.LocalSearch;
import org.dcbilevel.core.Tolerances;

/**
 * Derives the parts of a {@link LevelSurfaceSearch} from a decomposition and a feasible set. Directions are rays from the
 * origin, where f must be finite. Levels measure f above its tangent there, so that each ray meets each at most once.
 *
 * @param <P> the type of a point, which must be immutable
 */
public final class DcProblem<P> implements LevelSurfaceProblem<P> {
    /** The most convex problems of one climb, which ends one that creeps by tiny gains. */
    private static final int MAX_TANGENTS = 1000;

    /** The most doublings and halvings in the search for a level along a ray. */
    private static final int MAX_TRIALS = 128;

    private final DcDecomposition<double[]> objective;
    private final FeasibleSet<P> set;
    private final DoubleFunction<LocalSearch<P>> localSearch;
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
        double[] origin = new double[set.lower().length];
        slopeAtOrigin = objective.f().subgradient(origin);
        valueAtOrigin = objective.f().value(origin);
        if (slopeAtOrigin.length != origin.length || !Double.isFinite(valueAtOrigin)) {
            throw new IllegalArgumentException("at the origin, f must be finite and have a subgradient of "
                    + origin.length + " values; it is " + valueAtOrigin + ", with " + slopeAtOrigin.length);
        }
    }

    /**
     * Climbs by the d.c. algorithm (Pham Dinh and Le Thi, 1997): it linearises f at the point and solves the convex
     * problem, until the gain is at most τ or the budget's time is up. A start need not be feasible.
     */
    public DcProblem(DcDecomposition<double[]> objective, FeasibleSet<P> set, Budget budget) {
        this(objective, set, tolerance -> start -> climb(objective, set, start, tolerance, budget));
    }

    private static <P> Optional<CriticalPoint<P>> climb(
            DcDecomposition<double[]> objective, FeasibleSet<P> set, P start, double tolerance, Budget budget) {
        Optional<CriticalPoint<P>> reached = Optional.empty();
        double gain = Double.POSITIVE_INFINITY;
        for (int solves = 0; solves < MAX_TANGENTS && gain > tolerance && !budget.isOutOfTime(); solves++) {
            P from = reached.map(CriticalPoint::point).orElse(start);
            Optional<CriticalPoint<P>> next = set.minimise(
                            objective.g(), objective.f().subgradient(set.coordinates(from)), tolerance)
                    .map(point -> new CriticalPoint<>(point, objective.value(set.coordinates(point))));
            gain = valueOf(next) - valueOf(reached);
            reached = gain > 0 ? next : reached;
        }
        return reached;
    }

    private static <P> double valueOf(Optional<CriticalPoint<P>> point) {
        return point.map(CriticalPoint::value).orElse(Double.NEGATIVE_INFINITY);
    }

    /** Returns the search with these settings. It solves one convex problem if the levels are those of g. */
    public LevelSurfaceSearch<P> search(LevelSettings settings) {
        double[] ranges = set.upper().clone();
        double[] lower = set.lower();
        Arrays.setAll(ranges, j -> ranges[j] - lower[j]);
        return search(settings, critical -> settings.directions().around(set.coordinates(critical), ranges));
    }

    /** Like {@link #search(LevelSettings)}, with directions of one's own. */
    public LevelSurfaceSearch<P> search(LevelSettings settings, DirectionSet<P> directions) {
        return new LevelSurfaceSearch<>(
                this, directions, levels(settings), settings.tolerances(), settings.accuracies());
    }

    /** Step 0. If the least g is not found, the levels of f stand in. */
    private LevelGrid levels(LevelSettings settings) {
        double highest = Math.max(0, set.largest(this::height));
        Optional<P> lowest = settings.levelsOfG()
                ? linearisedProblem(settings.accuracies().first()).solve(slopeAtOrigin)
                : Optional.empty();
        return lowest.map(set::coordinates)
                .map(vector -> objective.g().value(vector) - tangent(vector))
                .map(least -> LevelGrid.ofG(least, least + highest, settings.intervals()))
                .orElseGet(() -> LevelGrid.ofF(highest, settings.intervals()));
    }

    @Override
    public LocalSearch<P> localSearch(double tolerance) {
        return localSearch.apply(tolerance);
    }

    /** The first trial is exact for a quadratic f. For any other, bisection follows. */
    @Override
    public Optional<double[]> levelSurfacePoint(double[] direction, double level) {
        if (direction.length != slopeAtOrigin.length) {
            throw new IllegalArgumentException(
                    "a direction has " + direction.length + " values, not " + slopeAtOrigin.length);
        }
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

    @Override
    public double[] gradient(double[] surfacePoint) {
        return objective.f().subgradient(surfacePoint);
    }

    @Override
    public LinearisedProblem<P, double[]> linearisedProblem(double accuracy) {
        return slope -> set.minimise(objective.g(), slope, accuracy);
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
