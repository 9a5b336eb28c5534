package org.dcbilevel.telecom.internal.presolve;

import java.util.Arrays;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * The highest tariff at which a demand may still use an arc, whatever the other tariffs are within their limits. A
 * route through the arc must compete with the best detour at the highest tariffs, as a whole and on either side of the
 * arc. Only arcs that are sure to carry the whole volume count as detours, so it holds under
 * capacities too. Selecting a demand costs four shortest-path trees. For one thread.
 */
public final class TariffCaps {

    private final Instance instance;
    private final ShortestPaths paths;
    private final double[] lowest;
    private final double[] highest;
    private double[] lowFrom = {};
    private double[] lowTo = {};
    private double[] highFrom = {};
    private double[] highTo = {};
    private int destination;

    /** Takes a space that may be unbounded. */
    public TariffCaps(Instance instance, PriceSpace space) {
        this.instance = instance;
        paths = new ShortestPaths(instance.graph());
        lowest = instance.lengths(space.lower());
        highest = instance.lengths(space.upper());
    }

    /** Returns the lengths with those arcs closed on which a capacity may keep a demand from sending everything. */
    public static double[] wideLengths(Instance instance, int demand, double[] lengths) {
        if (!instance.isCapacitated(demand) && !instance.hasSharedCapacities()) {
            return lengths;
        }
        double[] wide = new double[lengths.length];
        Arrays.setAll(
                wide,
                arc -> instance.capacity(demand, arc) < instance.volume(demand)
                                || Double.isFinite(instance.sharedCapacity(arc))
                        ? Double.POSITIVE_INFINITY
                        : lengths[arc]);
        return wide;
    }

    /** Turns to a demand. */
    void select(int demand) {
        double[] detours = wideLengths(instance, demand, highest);
        destination = instance.destination(demand);
        lowFrom = paths.from(instance.origin(demand), lowest);
        lowTo = paths.to(destination, lowest);
        highFrom = paths.from(instance.origin(demand), detours);
        highTo = paths.to(destination, detours);
    }

    /** Returns the selected demand's cap on an arc: minus infinity if the arc is on none of its paths. */
    double cap(int arc) {
        int tail = instance.graph().tail(arc);
        int head = instance.graph().head(arc);
        if (tail == head || Double.isInfinite(lowFrom[tail] + lowTo[head])) {
            return Double.NEGATIVE_INFINITY;
        }
        double whole = highFrom[destination] - lowFrom[tail] - lowTo[head];
        return Math.min(whole, Math.min(highFrom[head] - lowFrom[tail], highTo[tail] - lowTo[head]))
                - instance.cost(arc);
    }

    /** Returns whether the selected demand may pay an arc's lowest tariff, up to rounding. */
    boolean mayUse(int arc) {
        double through = lowFrom[instance.graph().tail(arc)]
                + lowest[arc]
                + lowTo[instance.graph().head(arc)];
        return Double.isFinite(through)
                && cap(arc) + instance.cost(arc) + Tolerances.roundingError(through) >= lowest[arc];
    }
}
