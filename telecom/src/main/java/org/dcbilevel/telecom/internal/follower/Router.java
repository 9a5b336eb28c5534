package org.dcbilevel.telecom.internal.follower;

import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.graph.Landmarks;
import org.dcbilevel.telecom.internal.graph.MinCostFlow;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * Routes one demand at a time: by a shortest path, or by a min-cost flow if its capacities may split it. For one
 * thread.
 */
public final class Router {

    private final Instance instance;
    private final ShortestPaths paths;
    private final MinCostFlow flow;
    private final double[] bounds;

    public Router(Instance instance) {
        this.instance = instance;
        paths = new ShortestPaths(instance.graph());
        flow = new MinCostFlow(instance);
        bounds = new double[instance.graph().nodes()];
    }

    /** Returns one demand's cheapest route under its own capacities, as if no capacity were shared. */
    public Route route(int demand, double[] lengths) {
        return route(demand, lengths, Landmarks.NONE);
    }

    /** The same sooner, with landmarks for lengths no greater than these. With others the route may be a dearer one. */
    public Route route(int demand, double[] lengths, Landmarks landmarks) {
        if (!instance.isActive(demand)) {
            return Route.EMPTY;
        }
        int origin = instance.origin(demand);
        int destination = instance.destination(demand);
        Landmarks.Estimate estimate = landmarks.isEmpty() ? null : landmarks.between(origin, destination);
        if (!instance.isCapacitated(demand)) {
            double length = estimate == null
                    ? paths.between(origin, destination, lengths)
                    : paths.between(origin, estimate, lengths);
            return Double.isFinite(length)
                    ? Route.along(paths.pathTo(destination), instance.volume(demand))
                    : Route.BLOCKED;
        }
        if (!flow.solve(demand, lengths, estimate == null ? null : estimate.fill(bounds))) {
            return Route.BLOCKED;
        }
        return new Route(
                IntStream.range(0, flow.size()).map(flow::arc).toArray(),
                IntStream.range(0, flow.size()).mapToDouble(flow::volume).toArray(),
                true);
    }
}
