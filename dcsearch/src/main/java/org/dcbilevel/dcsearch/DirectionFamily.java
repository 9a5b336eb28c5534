package org.dcbilevel.dcsearch;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A rule for directions that sees only coordinates, and so serves any problem. A direction is a point that a ray passes
 * through: {@link LevelKind} says where the ray begins.
 */
@FunctionalInterface
public interface DirectionFamily {
    /**
     * Returns the directions to try from a critical point. It is asked again after each gain. The arrays have one value for
     * each coordinate that f depends on, and must not be changed.
     *
     * @param lower with {@code upper}, a finite box that shows how far each coordinate reaches
     * @param random the run's generator: draw from no other, and the run repeats with its seed
     */
    List<double[]> around(double[] critical, double[] lower, double[] upper, RandomGenerator random);
}
