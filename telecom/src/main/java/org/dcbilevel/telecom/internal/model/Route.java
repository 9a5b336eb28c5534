package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.Map;

/**
 * How one demand is carried, in the units of its {@link Instance}. The arrays must not be changed.
 *
 * @param arcs the arcs with positive volume
 * @param volumes the volume on each of them
 * @param isCarried false if the whole volume cannot be sent, in which case there are no arcs
 */
public record Route(int[] arcs, double[] volumes, boolean isCarried) {
    /** The part of a volume that may go unsent. It is far below the usual rounding error, as it decides feasibility. */
    public static final double NEGLIGIBLE = 2e-14;

    /** The route of a demand that cannot be carried. */
    public static final Route BLOCKED = new Route(new int[0], new double[0], false);

    /** The route of a demand with nothing to send. */
    public static final Route EMPTY = new Route(new int[0], new double[0], true);

    /** Returns the route that sends a whole volume along a path. */
    public static Route along(int[] path, double volume) {
        double[] volumes = new double[path.length];
        Arrays.fill(volumes, volume);
        return new Route(path, volumes, true);
    }

    /** Returns the route with these volumes by arc, in the map's order. */
    public static Route of(Map<Integer, Double> flow) {
        return new Route(
                flow.keySet().stream().mapToInt(Integer::intValue).toArray(),
                flow.values().stream().mapToDouble(Double::doubleValue).toArray(),
                true);
    }

    /** Returns whether another route lists the same arcs and volumes. */
    public boolean isSame(Route other) {
        return Arrays.equals(arcs, other.arcs) && Arrays.equals(volumes, other.volumes);
    }

    /** Returns its volume on every arc of a graph. */
    public double[] dense(Graph graph) {
        double[] flow = new double[graph.arcs()];
        for (int i = 0; i < arcs.length; i++) {
            flow[arcs[i]] = volumes[i];
        }
        return flow;
    }

    /** Returns what the whole volume costs at these lengths, or infinity if it is not carried. */
    public double cost(double[] lengths) {
        double sum = isCarried ? 0 : Double.POSITIVE_INFINITY;
        for (int i = 0; i < arcs.length; i++) {
            sum += volumes[i] * lengths[arcs[i]];
        }
        return sum;
    }

    /** Returns what the whole volume pays the leader. */
    public double revenue(Instance instance, double[] tariffs) {
        double sum = 0;
        for (int i = 0; i < arcs.length; i++) {
            int tariff = instance.tariffOfArc(arcs[i]);
            sum += tariff == Instance.NONE ? 0 : volumes[i] * tariffs[tariff];
        }
        return sum;
    }
}
