package org.dcbilevel.telecom.internal.presolve;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;

/** Upper limits on the revenue that need no search. They are in the units of the instance. */
public final class RevenueBound {
    private RevenueBound() {}

    /**
     * Returns what the least cost of some demands rises by from no tariffs to the highest. They never pay more in all,
     * and never spend less on the arcs' own costs, so the leader gets at most the difference.
     *
     * @param free their cheapest routes without tariffs
     * @param dearest their cheapest routes at the highest tariffs
     */
    public static double between(Instance instance, List<Route> free, List<Route> dearest, double[] highest) {
        double[] costs = instance.costs();
        double limit = 0;
        double error = 0;
        for (int i = 0; i < free.size(); i++) {
            // In this order, large costs cannot swallow small tariffs.
            double cost = dearest.get(i).cost(costs);
            limit += (cost - free.get(i).cost(costs)) + dearest.get(i).revenue(instance, highest);
            double rounding = dearest.get(i).arcs().length * Math.ulp(cost);
            boolean matters = rounding > Tolerances.roundingError(smallestTerm(costs, free.get(i), dearest.get(i)));
            boolean exact = dearest.get(i).isSame(free.get(i))
                    || (isWhole(instance, dearest.get(i), cost) && isWhole(instance, free.get(i), cost));
            error += matters && !exact ? rounding : 0;
        }
        // Where the difference keeps few digits, the rest must not be lost.
        return Math.max(0, limit) + (error > Tolerances.roundingError(limit) ? error : 0);
    }

    /** Returns whether a route's volumes and costs are whole numbers whose sum, at most this, a double holds exactly. */
    private static boolean isWhole(Instance instance, Route route, double sum) {
        return Numbers.isWhole(sum * instance.revenueUnit())
                && Arrays.stream(route.volumes()).allMatch(volume -> Numbers.isWhole(volume * instance.volumeUnit()))
                && Arrays.stream(route.arcs())
                        .allMatch(arc -> Numbers.isWhole(instance.cost(arc) * instance.costUnit()));
    }

    /** Returns the least volume on some routes times their least positive cost. */
    private static double smallestTerm(double[] costs, Route... routes) {
        double volume = Stream.of(routes)
                .flatMapToDouble(route -> Arrays.stream(route.volumes()))
                .min()
                .orElse(0);
        return volume
                * Stream.of(routes)
                        .flatMapToInt(route -> Arrays.stream(route.arcs()))
                        .mapToDouble(arc -> costs[arc])
                        .filter(cost -> cost > 0)
                        .min()
                        .orElse(0);
    }

    /** Returns what the leader would earn with every arc full at its highest tariff. */
    static double whenFull(Instance instance, PriceSpace space) {
        double total = Arrays.stream(instance.activeDemands())
                .mapToDouble(instance::volume)
                .sum();
        return IntStream.range(0, instance.network().leaderArcs().size())
                .mapToDouble(tariff -> Math.max(0, space.upper()[tariff])
                        * Math.min(total, instance.sharedCapacity(instance.arcOfTariff(tariff))))
                .sum();
    }
}
