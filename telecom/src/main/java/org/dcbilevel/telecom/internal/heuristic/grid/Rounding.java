package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.model.PriceGrid;
import org.dcbilevel.telecom.internal.model.TieMargins;

/** Puts tariffs on a grid. Plain rounding breaks ties at random; a uniform discount first tips them to the leader. */
public final class Rounding {
    /** The largest part of a tariff that a discount takes. */
    private static final double DEEPEST = 0.5;

    private Rounding() {}

    /** Returns the nearest point to tariffs that are all scaled down, so that their mean loses this many steps. */
    public static long[] discounted(PriceGrid grid, double[] tariffs, double steps) {
        double mean =
                Arrays.stream(tariffs).filter(tariff -> tariff > 0).average().orElse(grid.step());
        double scale = (1 - Math.min(DEEPEST, steps * grid.step() / mean)) / TieMargins.NARROW;
        return grid.nearest(Arrays.stream(tariffs).map(tariff -> scale * tariff).toArray());
    }
}
