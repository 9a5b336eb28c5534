package org.dcbilevel.dcsearch;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The directions along which a {@link LevelSurfaceSearch} meets the level surfaces of f.
 *
 * @param <P> the type of a point
 */
@FunctionalInterface
public interface DirectionSet<P> {
    /** Returns the directions to try from a critical point, in order, in the coordinates that f depends on. */
    List<double[]> around(P critical);

    /** Is what the search calls. A set that draws random numbers overrides it, and takes them from the run's generator. */
    default List<double[]> around(P critical, RandomGenerator random) {
        return around(critical);
    }
}
