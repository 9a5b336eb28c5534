package org.dcbilevel.telecom.internal.exact;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * Demands whose revenue can be proved apart from the others, as a single-level model of them sees it. All arrays by
 * demand follow the order of {@link #demands}, and all values are in the units of the instance.
 */
public interface Submarket {
    /** Returns the demands. */
    int[] demands();

    /** Returns the column of a tariff, or {@link Instance#NONE} if these demands never pay it. */
    int tariffColumn(int tariff);

    /** Returns the column of the share of a demand on an arc, or {@link Instance#NONE} if it never uses the arc. */
    int shareColumn(int position, int arc);

    /** Returns the {@link LeastShare least share} of a demand that an arc can carry, or 0. */
    double granule(int position);

    /** Returns the routes at these tariffs under the tie rule, or nothing if routing fails. */
    Optional<List<Route>> respond(double[] tariffs);

    /** Values tariffs, moved into their limits and onto the grid, and keeps them if they are the best. */
    OptionalDouble offer(double[] tariffs);
}
