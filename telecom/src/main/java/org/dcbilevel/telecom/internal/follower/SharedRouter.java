package org.dcbilevel.telecom.internal.follower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * Routes demands together under shared capacities. It starts each routing from the one before, so among routings of
 * equal cost its choice depends on its history. For one thread.
 */
public final class SharedRouter {
    private final Instance instance;
    private final int[] demands;
    private final MulticommodityFlow master;
    private boolean congested;

    /** Takes demands each of which can be carried alone. */
    public SharedRouter(Instance instance, int[] demands, Router router) {
        this.instance = instance;
        this.demands = demands;
        master = new MulticommodityFlow(
                instance, Arrays.stream(demands).filter(instance::isActive).toArray(), router);
    }

    /** Returns a router of all demands, each of which must be able to travel alone. */
    public static SharedRouter of(Instance instance) {
        return new SharedRouter(instance, IntStream.range(0, instance.demands()).toArray(), new Router(instance));
    }

    /**
     * Returns the cheapest routes at finite tariffs, in the order of the demands. There are none if the network
     * {@link #isCongested}, the time is up, or rounding errors defeat the simplex.
     */
    public Optional<List<Route>> route(double[] tariffs, Budget budget) {
        MulticommodityFlow.Verdict verdict = master.solve(instance.lengths(tariffs), true, budget);
        congested |= verdict == MulticommodityFlow.Verdict.CONGESTED;
        if (verdict != MulticommodityFlow.Verdict.ROUTED) {
            return Optional.empty();
        }
        Iterator<Route> active = master.routes().iterator();
        List<Route> routes = new ArrayList<>();
        for (int demand : demands) {
            routes.add(instance.isActive(demand) ? active.next() : Route.EMPTY);
        }
        return Optional.of(routes);
    }

    /** Returns whether a routing has shown that the demands do not fit together. */
    public boolean isCongested() {
        return congested;
    }

    /** Returns arcs of a congested network whose shared capacities together are too small. */
    public List<Integer> bottlenecks() {
        return master.bottlenecks();
    }

    /** Returns the demands that cannot avoid the {@link #bottlenecks}. */
    public List<Integer> congestedDemands() {
        return master.congestedDemands();
    }
}
