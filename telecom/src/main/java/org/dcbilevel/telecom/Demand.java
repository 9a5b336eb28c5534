package org.dcbilevel.telecom;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A volume that the client sends from one node to another.
 *
 * @param from the name of its origin
 * @param to the name of its destination
 * @param volume how much is sent
 * @param maxPrice the most that a unit pays from end to end before it stays away, or infinity
 * @param chokePrice the price from end to end at which the volume, falling linearly from a price of 0, reaches 0; or
 *     infinity
 * @param capacities capacities that replace the arcs' own for this demand, by arc index from 0
 */
public record Demand(
        String from, String to, double volume, double maxPrice, double chokePrice, Map<Integer, Double> capacities) {
    /** Refuses negative numbers and an infinite volume. */
    public Demand {
        volume = Quantities.finite("volume", volume);
        maxPrice = Quantities.limit("maxPrice", maxPrice);
        chokePrice = Quantities.positive("chokePrice", Quantities.limit("chokePrice", chokePrice));
        capacities.values().forEach(capacity -> Quantities.limit("capacity", capacity));
        capacities = Collections.unmodifiableMap(new TreeMap<>(capacities));
    }

    /** Returns a demand that pays any price. */
    public static Demand of(String from, String to, double volume) {
        return new Demand(from, to, volume, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Map.of());
    }

    /** Returns this demand with a limit on what it pays. */
    public Demand withMaxPrice(double limit) {
        return new Demand(from, to, volume, limit, chokePrice, capacities);
    }

    /** Returns this demand as an elastic one: at a price p it sends volume·(1 - p / price). */
    public Demand withChokePrice(double price) {
        return new Demand(from, to, volume, maxPrice, price, capacities);
    }

    /** Returns this demand with another volume. */
    public Demand withVolume(double value) {
        return new Demand(from, to, value, maxPrice, chokePrice, capacities);
    }

    /** Returns this demand with its own capacity on the arc with this index. */
    public Demand withCapacity(int arc, double limit) {
        Map<Integer, Double> changed = new TreeMap<>(capacities);
        changed.put(arc, limit);
        return new Demand(from, to, volume, maxPrice, chokePrice, changed);
    }

    /** Returns whether it has a choke price. */
    public boolean isElastic() {
        return Double.isFinite(chokePrice);
    }

    /** Returns what the trips were worth that are not made if this much stays away. Those worth least stay away first. */
    double worth(double lost) {
        double belowMax = isElastic() ? Math.min(lost, volume * (maxPrice / chokePrice)) : 0;
        return (belowMax > 0 ? chokePrice * (belowMax / volume) * belowMax / 2 : 0)
                + (lost > belowMax ? (lost - belowMax) * maxPrice : 0);
    }
}
