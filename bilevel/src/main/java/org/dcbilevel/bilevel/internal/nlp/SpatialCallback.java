package org.dcbilevel.bilevel.internal.nlp;

import java.util.List;
import org.dcbilevel.core.Budget;

/** What one thread's {@link SpatialRelaxation} asks of the problem behind it. A point has a value for each column. */
public interface SpatialCallback {
    /** Looks near a point for a solution below a value, keeps it, and returns its objective or else infinity. */
    double improve(double[] point, double below, Budget budget);

    /** Hears that {@link SpatialRelaxation#isEndless} has become true. */
    default void foundNoBound() {}

    /** Returns disjunctions that cut off a point by clearly more than those in force do. */
    default List<LazyDisjunction> separate(double[] point, List<LazyDisjunction> inForce, Budget budget) {
        return List.of();
    }
}
