package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * Tariffs, and what each demand spends and pays at them for a unit of volume. The arrays must not be changed.
 *
 * @param tariffs all tariffs
 * @param price each demand's least cost, as the optimistic follower perceives it
 * @param paid the true tariffs in that cost
 */
record UnitCosts(double[] tariffs, double[] price, double[] paid) {
    /** Routes all demands. */
    static UnitCosts at(Instance instance, double[] tariffs, int threads) {
        double[] perceived = TieRule.OPTIMISTIC.perceived(tariffs);
        List<Route> routes = FollowerSolver.of(instance, threads).alone(perceived);
        double[] lengths = instance.lengths(perceived);
        UnitCosts costs = new UnitCosts(tariffs, new double[routes.size()], new double[routes.size()]);
        for (int demand = 0; demand < routes.size(); demand++) {
            if (instance.isActive(demand)) {
                costs.price[demand] = routes.get(demand).cost(lengths) / instance.volume(demand);
                costs.paid[demand] = routes.get(demand).revenue(instance, tariffs) / instance.volume(demand);
            }
        }
        return costs;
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
