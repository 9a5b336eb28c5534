package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;
import org.jspecify.annotations.Nullable;

/**
 * One way to carry a demand, or all demands if they share capacities, reduced to what decides its price. Two offers are
 * equal if they put the same volumes on the leader's arcs: the rest of a cheapest route follows from those.
 */
final class AffineRoute {
    final double cost;

    /** The tariffs that it pays, in ascending order. */
    final int[] tariffs;

    final double[] volumes;

    AffineRoute(Instance instance, List<Route> routes) {
        Map<Integer, Double> paid = new TreeMap<>();
        double sum = 0;
        for (Route route : routes) {
            for (int i = 0; i < route.arcs().length; i++) {
                int arc = route.arcs()[i];
                sum += route.volumes()[i] * instance.cost(arc);
                if (instance.tariffOfArc(arc) != Instance.NONE) {
                    paid.merge(instance.tariffOfArc(arc), route.volumes()[i], Double::sum);
                }
            }
        }
        cost = sum;
        tariffs = paid.keySet().stream().mapToInt(Integer::intValue).toArray();
        volumes = paid.values().stream().mapToDouble(Double::doubleValue).toArray();
    }

    double volumeOn(int tariff) {
        int position = Arrays.binarySearch(tariffs, tariff);
        return position < 0 ? 0 : volumes[position];
    }

    /** Returns the sum of volumes times steps. */
    double payment(long[] counts) {
        double sum = 0;
        for (int i = 0; i < tariffs.length; i++) {
            sum += volumes[i] * (double) counts[tariffs[i]];
        }
        return sum;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AffineRoute offer
                && Arrays.equals(tariffs, offer.tariffs)
                && Arrays.equals(volumes, offer.volumes);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(tariffs) + Arrays.hashCode(volumes);
    }
}
