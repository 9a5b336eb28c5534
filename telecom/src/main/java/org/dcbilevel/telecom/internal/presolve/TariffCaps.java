package org.dcbilevel.telecom.internal.presolve;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * The highest tariff at which a demand may still use an arc, whatever the other tariffs are within their limits. A
 * route through the arc must compete with the best detour at the highest tariffs, as a whole and on either side of the
 * arc. Only arcs that are sure to carry the whole volume count as detours, so it holds under
 * capacities too. Selecting a demand costs four shortest-path trees. For one thread.
 */
public final class TariffCaps {
    /** The relative error of a distance. */
    private static final double ROUNDING = 1e-11;

    private final Instance instance;
    private final ShortestPaths paths;
    private final double[] lowest;
    private final double[] highest;
    private double[] lowFrom = {};
    private double[] lowTo = {};
    private double[] highFrom = {};
    private double[] highTo = {};
    private int destination;

    /** Takes limits on the tariffs, of which the upper ones may be infinite. */
    public TariffCaps(Instance instance, double[] lower, double[] upper) {
        this.instance = instance;
        paths = new ShortestPaths(instance.graph());
        lowest = instance.lengths(lower);
        highest = instance.lengths(upper);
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
    public void select(int demand) {
        double[] detours = wideLengths(instance, demand, highest);
        destination = instance.destination(demand);
        lowFrom = paths.from(instance.origin(demand), lowest);
        lowTo = paths.to(destination, lowest);
        highFrom = paths.from(instance.origin(demand), detours);
        highTo = paths.to(destination, detours);
    }

    /** Returns the selected demand's room on an arc: minus infinity if the arc is on none of its paths. */
    public double room(int arc) {
        int tail = instance.graph().tail(arc);
        int head = instance.graph().head(arc);
        if (tail == head || Double.isInfinite(lowFrom[tail] + lowTo[head])) {
            return Double.NEGATIVE_INFINITY;
        }
        double whole = highFrom[destination] - lowFrom[tail] - lowTo[head];
        return Math.min(whole, Math.min(highFrom[head] - lowFrom[tail], highTo[tail] - lowTo[head]))
                - instance.cost(arc);
    }

    /** Returns whether the selected demand has room for an arc's lowest tariff, or lacks it through rounding alone. */
    public boolean mayUse(int arc) {
        double through = lowFrom[instance.graph().tail(arc)]
                + lowest[arc]
                + lowTo[instance.graph().head(arc)];
        return Double.isFinite(through) && room(arc) + instance.cost(arc) + ROUNDING * through >= lowest[arc];
    }
}
