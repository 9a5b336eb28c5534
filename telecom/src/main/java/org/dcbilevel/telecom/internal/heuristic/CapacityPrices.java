package org.dcbilevel.telecom.internal.heuristic;

import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * Multipliers of the shared capacities, kept near their optimum by subgradient steps while the tariffs drift. With them
 * added to the lengths, demands that are routed alone fit the capacities on average.
 */
final class CapacityPrices {
    /** The prices move this many times as far as the tariffs, so that they keep up. */
    private static final double PACE = 6;

    /** The most overflow that counts in one step, as a multiple of the capacity plus a mean volume. */
    private static final double MOST_EXCESS = 2;

    private final Instance instance;
    private final int[] limited;
    private final double[] prices;

    CapacityPrices(Instance instance) {
        this.instance = instance;
        prices = new double[instance.graph().arcs()];
        limited = IntStream.range(0, prices.length)
                .filter(arc -> Double.isFinite(instance.sharedCapacity(arc)))
                .toArray();
    }

    /** Returns each arc's cost with its tariff and its price. */
    double[] lengths(double[] tariffs) {
        double[] lengths = instance.lengths(tariffs);
        for (int arc : limited) {
            lengths[arc] += prices[arc];
        }
        return lengths;
    }

    /** Moves each price towards the one that fills its arc, given the routes of all demands and the tariffs' step. */
    void adjust(List<Route> routes, double step) {
        if (limited.length == 0) {
            return;
        }
        double[] traffic = new double[prices.length];
        for (Route route : routes) {
            for (int i = 0; i < route.arcs().length; i++) {
                traffic[route.arcs()[i]] += route.volumes()[i];
            }
        }
        double volume = instance.meanVolume();
        for (int arc : limited) {
            double capacity = instance.sharedCapacity(arc);
            double excess = (traffic[arc] - capacity) / (capacity + volume);
            prices[arc] = Math.max(0, prices[arc] + PACE * step * Math.min(MOST_EXCESS, excess));
        }
    }
}
