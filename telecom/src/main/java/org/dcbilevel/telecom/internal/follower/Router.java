package org.dcbilevel.telecom.internal.follower;

import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.Workers;
import org.dcbilevel.telecom.internal.graph.MinCostFlow;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/** Routes demands at least cost. An object serves one thread. */
public final class Router {
    /** Arcs times demands, below which starting a thread costs more than it saves. */
    private static final long WORK_PER_THREAD = 200_000;

    private final Instance instance;
    private final ShortestPaths paths;
    private final MinCostFlow flow;

    public Router(Instance instance) {
        this.instance = instance;
        paths = new ShortestPaths(instance.graph());
        flow = new MinCostFlow(instance);
    }

    /** Returns every demand's cheapest route at these tariffs, of which infinite ones close their arcs. */
    public static List<Route> routeAll(Instance instance, double[] tariffs, int threads) {
        double[] lengths = instance.lengths(tariffs);
        Route[] routes = new Route[instance.demands()];
        int workers = (int) Math.min(threads, 1 + (long) lengths.length * routes.length / WORK_PER_THREAD);
        Workers.run(workers, worker -> {
            Router router = new Router(instance);
            for (int demand = worker; demand < routes.length; demand += workers) {
                routes[demand] = router.route(demand, lengths);
            }
        });
        return List.of(routes);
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
