package org.dcbilevel.telecom.internal.follower;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.graph.Landmarks;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.model.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * The follower's problem for some demands. Without shared capacities each demand is routed alone by the {@link Router}.
 * With them it is one {@link MulticommodityFlow}, which starts from its last routing, so among routings of equal cost
 * its choice depends on its history. For one caller at a time.
 */
public final class FollowerSolver {
    /** Arcs times demands, below which starting a thread costs more than it saves. */
    private static final long WORK_PER_THREAD = 200_000;

    /** Arcs times demands, past which one routing is long enough to watch the deadline. */
    private static final long SLOW = 5_000_000;

    private final Instance instance;
    private final int[] demands;
    private final Router router;
    private final int threads;

    /** Whether the LP of shared capacities may miss a whole flow, so that {@link ExactRouting} has the last word. */
    private final boolean exact;

    private @Nullable MulticommodityFlow joint;

    /** Takes some demands, and a router that other solvers of the same thread may share. */
    public FollowerSolver(Instance instance, int[] demands, Router router) {
        this(instance, demands, router, 1, false);
    }

    private FollowerSolver(Instance instance, int[] demands, Router router, int threads, boolean exact) {
        this.exact = exact;
        this.instance = instance;
        this.demands = demands;
        this.router = router;
        this.threads = threads;
    }

    /** Returns the follower of all demands. */
    public static FollowerSolver of(Instance instance, int threads) {
        int worthwhile = Tasks.threadsFor(instance.size(), WORK_PER_THREAD, threads);
        boolean exact = instance.hasSharedCapacities()
                && ExactRouting.fits(instance)
                && new NumberSpread(instance, new double[0], List.of()).hasWideVolumes();
        return new FollowerSolver(
                instance, IntStream.range(0, instance.demands()).toArray(), new Router(instance), worthwhile, exact);
    }

    /** Returns the {@link #cheapest} routes under a tie rule. */
    public Optional<List<Route>> respond(double[] tariffs, TieRule ties, Budget budget) {
        if (!ties.makesLengthNegative(instance, tariffs) || !ExactRouting.fits(instance)) {
            return cheapest(ties.perceived(tariffs), budget);
        }
        double[] lengths = instance.costs();
        IntStream.range(0, tariffs.length).forEach(i -> lengths[instance.arcOfTariff(i)] += ties.perceived(tariffs[i]));
        return exactly(lengths);
    }

    private Optional<List<Route>> exactly(double[] lengths) {
        return ExactRouting.solve(
                        instance,
                        Arrays.stream(lengths).mapToObj(BigDecimal::new).toArray(BigDecimal[]::new))
                .map(all -> Arrays.stream(demands).mapToObj(all::get).toList());
    }

    /**
     * Returns the cheapest routes, in the order of the demands. Under shared capacities, each demand must be able to
     * travel {@link #alone}, and there are no routes after {@link #bottleneck}, if the time is up, or if rounding errors
     * defeat the simplex.
     */
    public Optional<List<Route>> cheapest(double[] tariffs, Budget budget) {
        return cheapestAt(instance.lengths(tariffs), budget);
    }

    /** The same at any arc lengths. */
    public Optional<List<Route>> cheapestAt(double[] lengths, Budget budget) {
        return instance.hasSharedCapacities() ? together(lengths, budget) : Optional.of(aloneAt(lengths));
    }

    /** Returns each demand's cheapest route as if no capacity were shared. An infinite tariff closes its arc. */
    public List<Route> alone(double[] tariffs) {
        return aloneAt(instance.lengths(tariffs));
    }

    private List<Route> aloneAt(double[] lengths) {
        Landmarks landmarks = Landmarks.of(instance.graph(), lengths, demands.length);
        Route[] routes = new Route[demands.length];
        Tasks.run(routes.length, threads, thread -> {
            Router own = thread == 0 ? router : new Router(instance);
            return i -> {
                if (instance.size() > SLOW) {
                    instance.requireTime();
                }
                routes[i] = own.route(demands[i], lengths, landmarks);
            };
        });
        return List.of(routes);
    }

    /**
     * Returns the number of groups that choose their routes apart: one for each demand, or one under shared capacities.
     */
    public int groups() {
        return instance.hasSharedCapacities() ? 1 : demands.length;
    }

    /** Returns one group's cheapest routes at these arc lengths, on the terms of {@link #cheapest}. */
    public Optional<List<Route>> routeGroup(int group, double[] lengths, Budget budget) {
        return instance.hasSharedCapacities()
                ? together(lengths, budget)
                : Optional.of(List.of(router.route(demands[group], lengths)));
    }

    /** Returns why the demands do not fit together, if a routing has shown that. */
    public Optional<MulticommodityFlow.Bottleneck> bottleneck() {
        return joint == null ? Optional.empty() : joint.bottleneck();
    }

    private Optional<List<Route>> together(double[] lengths, Budget budget) {
        if (joint == null) {
            joint = new MulticommodityFlow(
                    instance, Arrays.stream(demands).filter(instance::isActive).toArray(), router);
        }
        boolean solved = joint.solve(lengths, true, budget);
        if (exact && !budget.isOutOfTime()) {
            return exactly(lengths);
        }
        if (!solved) {
            return Optional.empty();
        }
        Iterator<Route> active = joint.routes().iterator();
        return Optional.of(Arrays.stream(demands)
                .mapToObj(demand -> instance.isActive(demand) ? active.next() : Route.EMPTY)
                .toList());
    }
}
