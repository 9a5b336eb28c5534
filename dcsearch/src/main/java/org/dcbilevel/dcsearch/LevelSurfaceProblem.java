package org.dcbilevel.dcsearch;

import java.util.Optional;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.LocalSearch;

/**
 * A problem of maximising f - g, as a {@link LevelSurfaceSearch} sees it. Directions, level-surface points and
 * gradients are vectors in the coordinates that f depends on, which may be fewer than those of a point.
 *
 * @param <P> the type of a point, which must be immutable
 */
public interface LevelSurfaceProblem<P> {
    /** Returns the local search that ends at gains of at most τ. */
    LocalSearch<P> localSearch(double tolerance);

    /** Returns the multiple of a direction at which f has this value, or nothing if there is none. */
    Optional<double[]> levelSurfacePoint(double[] direction, double level);

    /** Returns z + t(d - z), or nothing if f has no tangent there. Only a search with reaches t needs it. */
    default Optional<double[]> rayPoint(P critical, double[] direction, double reach) {
        throw new UnsupportedOperationException("levels that are reaches need a problem with a rayPoint");
    }

    /** Returns a point with its objective, if it is known to be feasible. A search returns no less than such a start. */
    default Optional<CriticalPoint<P>> ifFeasible(P point) {
        return Optional.empty();
    }

    /** Returns a start that owes nothing to earlier points. Without one, a search ends after its first round. */
    default Optional<P> randomStart(RandomGenerator random) {
        return Optional.empty();
    }

    /** Returns the gradient of f. */
    double[] gradient(double[] surfacePoint);

    /** Returns the problem of maximising a gradient's linear function minus g, to the accuracy ε. */
    LinearisedProblem<P, double[]> linearisedProblem(double accuracy);
}
