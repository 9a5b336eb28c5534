package org.dcbilevel.telecom.internal.follower;

import java.util.stream.IntStream;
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

    public Router(Instance instance) {
        this.instance = instance;
        paths = new ShortestPaths(instance.graph());
        flow = new MinCostFlow(instance);
    }

    /** Returns one demand's cheapest route under its own capacities, as if no capacity were shared. */
    public Route route(int demand, double[] lengths) {
        if (!instance.isActive(demand)) {
            return Route.EMPTY;
        }
        if (!instance.isCapacitated(demand)) {
            int destination = instance.destination(demand);
            return Double.isFinite(paths.between(instance.origin(demand), destination, lengths))
                    ? Route.along(paths.pathTo(destination), instance.volume(demand))
                    : Route.BLOCKED;
        }
        if (!flow.solve(demand, lengths, null)) {
            return Route.BLOCKED;
        }
        return new Route(
                IntStream.range(0, flow.size()).map(flow::arc).toArray(),
                IntStream.range(0, flow.size()).mapToDouble(flow::volume).toArray(),
                true);
    }
}
