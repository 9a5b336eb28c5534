package org.dcbilevel.telecom.internal.presolve;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * Every demand's route without tariffs and at the highest tariffs, where an arc without a maximum is closed. Shared
 * capacities are ignored.
 *
 * @param instance the network
 * @param free the routes without tariffs
 * @param dearest the routes at the highest tariffs
 */
public record ExtremeRoutes(Instance instance, List<Route> free, List<Route> dearest) {
    /** Routes all demands twice. */
    public static ExtremeRoutes of(Instance instance, int threads) {
        return new ExtremeRoutes(
                instance,
                Router.routeAll(instance, new double[instance.tariffs()], threads),
                Router.routeAll(instance, instance.maxTariffs(), threads));
    }

    /** Returns the first demand that no tariffs let through. */
    public OptionalInt blockedDemand() {
        return firstNotCarried(free);
    }

    /** Returns the first demand that needs an arc without a maximum, and so pays any price. */
    public OptionalInt captiveDemand() {
        return firstNotCarried(dearest);
    }

    /** Returns the most that each demand can pay: what its cost rises by from no tariffs to the highest. */
    public double[] paymentLimits() {
        double[] costs = instance.lengths(new double[instance.tariffs()]);
        double[] highest = instance.lengths(instance.maxTariffs());
        double[] limits = new double[free.size()];
        Arrays.setAll(
                limits,
                k -> Math.max(0, dearest.get(k).cost(highest) - free.get(k).cost(costs)));
        return limits;
    }

    private static OptionalInt firstNotCarried(List<Route> routes) {
        return IntStream.range(0, routes.size())
                .filter(k -> !routes.get(k).isCarried())
                .findFirst();
    }
}
