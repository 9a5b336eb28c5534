package org.dcbilevel.telecom.internal.heuristic.fast;

import org.dcbilevel.telecom.internal.graph.Contraction.Legs;

/** A demand that a region's free tariffs can win, with what routing it needs. */
sealed interface RegionDemand {
    /** Returns the demand's index in the instance. */
    int demand();

    /**
     * A demand that one path can carry. The arrays have one entry for each free arc that it may use.
     *
     * @param demand its index in the instance
     * @param tariffs those free arcs
     * @param entry the legs from the origin
     * @param exit the legs to the destination
     * @param estimate the distance on to the destination at the lowest free tariffs
     * @param around the least length of a path through the arc, without the arc itself
     * @param bypass the length of the leg from the origin to the destination
     * @param bypassPaid its fixed tariffs
     */
    record OnPath(
            int demand,
            int[] tariffs,
            Legs entry,
            Legs exit,
            double[] estimate,
            double[] around,
            double bypass,
            double bypassPaid)
            implements RegionDemand {}

    /**
     * A demand that its capacities may split.
     *
     * @param demand its index in the instance
     * @param estimate every node's distance to the destination at the lowest free tariffs
     */
    record OnFlow(int demand, double[] estimate) implements RegionDemand {}
}
