package org.dcbilevel.dcsearch;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.LocalSearch;

/**
 * A convex set over which f - g is maximised. f depends on the first n of a point's coordinates, and reads no others.
 * Directions, slopes and the subgradients of f have n values.
 *
 * @param <P> the type of a point, which must be immutable
 */
public interface FeasibleSet<P> {
    /** Returns the vector at which f and g are evaluated for a point. The caller does not change it. */
    double[] coordinates(P point);

    /** Returns the n lower ends of a finite box that scales directions and levels. The set may reach beyond it. */
    double[] lower();

    /** Returns the n upper ends of that box. */
    double[] upper();

    /**
     * Returns a point of the set at which g, less the linear function with this slope, is within the accuracy of its
     * least value; or nothing if none was found. A set that was made for one g may rely on it.
     */
    Optional<P> minimise(ConvexFunction<double[]> g, double[] slope, double accuracy);

    /** Returns whether a point is known to lie in the set. A search returns no less than such a start. */
    default boolean contains(P point) {
        return false;
    }

    /** Returns a local search that is faster on this objective than the d.c. algorithm, if the set has one. */
    default Optional<LocalSearch<P>> localSearch(DcDecomposition<double[]> objective, double tolerance) {
        return Optional.empty();
    }

    /** Returns the largest value of f at the box's corners, or that of a corner with no higher neighbour. */
    default double largest(ToDoubleFunction<double[]> f) {
        double[] lower = lower();
        double[] upper = upper();
        double[] corner = upper.clone();
        double most = f.applyAsDouble(corner);
        for (int j = 0, unchanged = 0; unchanged < corner.length; j = (j + 1) % corner.length) {
            double end = corner[j];
            corner[j] = end == upper[j] ? lower[j] : upper[j];
            double value = f.applyAsDouble(corner);
            if (value > most) {
                most = value;
                unchanged = 1;
            } else {
                corner[j] = end;
                unchanged++;
            }
        }
        return most;
    }
}
