package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A route as an affine function of the tariffs: what it costs without them, and its volume on each. Two are equal if
 * they put the same volumes on the same tariffs, since the rest of a cheapest route follows from those. The arrays must
 * not be changed.
 *
 * @param cost the constant term
 * @param tariffs the tariffs that it pays, each once
 * @param volumes their coefficients
 */
public record AffineRoute(double cost, int[] tariffs, double[] volumes) {
    /** Returns the sum of some routes, with its tariffs in rising order. */
    public static AffineRoute of(Instance instance, List<Route> routes) {
        Map<Integer, Double> paid = new TreeMap<>();
        double cost = 0;
        for (Route route : routes) {
            for (int i = 0; i < route.arcs().length; i++) {
                int arc = route.arcs()[i];
                cost += route.volumes()[i] * instance.cost(arc);
                if (instance.tariffOfArc(arc) != Instance.NONE) {
                    paid.merge(instance.tariffOfArc(arc), route.volumes()[i], Double::sum);
                }
            }
        }
        return of(cost, paid);
    }

    /** Returns the route with these volumes by tariff, in the map's order. */
    public static AffineRoute of(double cost, Map<Integer, Double> paid) {
        return new AffineRoute(
                cost,
                paid.keySet().stream().mapToInt(Integer::intValue).toArray(),
                paid.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    public double volumeOn(int tariff) {
        for (int i = 0; i < tariffs.length; i++) {
            if (tariffs[i] == tariff) {
                return volumes[i];
            }
        }
        return 0;
    }

    /** Adds a multiple of its volumes to an array over all tariffs. */
    public void addTo(double[] traffic, double weight) {
        for (int i = 0; i < tariffs.length; i++) {
            traffic[tariffs[i]] += volumes[i] * weight;
        }
    }

    /** Returns what it pays at these tariffs. */
    public double payment(double[] values) {
        double sum = 0;
        for (int i = 0; i < tariffs.length; i++) {
            sum += volumes[i] * values[tariffs[i]];
        }
        return sum;
    }

    /** Returns what it pays at tariffs that are counted in steps. */
    public double payment(long[] counts) {
        double sum = 0;
        for (int i = 0; i < tariffs.length; i++) {
            sum += volumes[i] * (double) counts[tariffs[i]];
        }
        return sum;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AffineRoute route
                && Arrays.equals(tariffs, route.tariffs)
                && Arrays.equals(volumes, route.volumes);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(tariffs) + Arrays.hashCode(volumes);
    }
}
