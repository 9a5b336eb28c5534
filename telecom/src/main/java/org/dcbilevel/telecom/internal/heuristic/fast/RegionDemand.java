package org.dcbilevel.telecom.internal.heuristic.fast;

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
     * @param bypass the leg from the origin to the destination
     */
    record OnPath(
            int demand,
            int[] tariffs,
            LegFinder.Legs entry,
            LegFinder.Legs exit,
            double[] estimate,
            double[] around,
            Leg bypass)
            implements RegionDemand {}

    /**
     * A demand that its capacities may split.
     *
     * @param demand its index in the instance
     * @param estimate every node's distance to the destination at the lowest free tariffs
     */
    record OnFlow(int demand, double[] estimate) implements RegionDemand {}
}
