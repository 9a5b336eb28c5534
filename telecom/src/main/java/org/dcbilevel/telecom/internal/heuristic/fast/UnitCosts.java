package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * Tariffs, and what each demand spends and pays at them for a unit of volume. The arrays must not be changed.
 *
 * @param tariffs all tariffs
 * @param price each demand's least cost, with the tariffs shaded
 * @param paid the tariffs in that cost, unshaded
 */
record UnitCosts(double[] tariffs, double[] price, double[] paid) {
    /** Routes are chosen at tariffs shaded like the optimistic follower's, so that ties go to the leader. */
    static final double SHADE = Ties.OPTIMISTIC.factor();

    /** Routes all demands. */
    static UnitCosts at(Instance instance, double[] tariffs, int threads) {
        List<Route> routes = Router.routeAll(instance, shaded(tariffs), threads);
        double[] lengths = instance.lengths(shaded(tariffs));
        UnitCosts standing = new UnitCosts(tariffs, new double[routes.size()], new double[routes.size()]);
        for (int demand = 0; demand < routes.size(); demand++) {
            if (instance.isActive(demand)) {
                standing.price[demand] = routes.get(demand).cost(lengths) / instance.volume(demand);
                standing.paid[demand] = routes.get(demand).revenue(instance, tariffs) / instance.volume(demand);
            }
        }
        return standing;
    }

    static double[] shaded(double[] tariffs) {
        return Arrays.stream(tariffs).map(tariff -> SHADE * tariff).toArray();
    }

    /** Returns the tariffs with their revenue in the network's units. */
    CriticalPoint<double[]> valued(Instance instance) {
        return new CriticalPoint<>(tariffs, revenue(instance) * instance.revenueUnit());
    }

    double revenue(Instance instance) {
        return IntStream.range(0, paid.length)
                .mapToDouble(demand -> instance.volume(demand) * paid[demand])
                .sum();
    }
}
