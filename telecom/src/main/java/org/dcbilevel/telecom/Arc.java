package org.dcbilevel.telecom;

import java.util.Optional;

/**
 * A directed link. It is the leader's if it has a tariff range, and a competitor's otherwise.
 *
 * @param from the name of its tail
 * @param to the name of its head
 * @param cost what a unit of volume pays before any tariff
 * @param capacity the most that each demand may send, or infinity
 * @param sharedCapacity the most that all demands together may send, or infinity
 * @param tariff the range of the leader's tariff
 * @param congestion how it slows down as it fills; one whose cost is 0 counts as none
 */
public record Arc(
        String from,
        String to,
        double cost,
        double capacity,
        double sharedCapacity,
        Optional<TariffRange> tariff,
        Optional<Congestion> congestion) {
    /** Refuses negative numbers and an infinite cost. */
    public Arc {
        cost = Quantities.finite("cost", cost);
        capacity = Quantities.limit("capacity", capacity);
        sharedCapacity = Quantities.limit("sharedCapacity", sharedCapacity);
        congestion = congestion.filter(given -> given.cost() > 0);
    }

    /** Returns a competitor's arc without capacities. */
    public static Arc of(String from, String to, double cost) {
        return new Arc(
                from, to, cost, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Optional.empty(), Optional.empty());
    }

    /** Returns this arc as the leader's, with any tariff from 0 upwards. */
    public Arc withTariff() {
        return withTariff(0, Double.POSITIVE_INFINITY);
    }

    /** Returns this arc as the leader's, with a tariff in a range. */
    public Arc withTariff(double min, double max) {
        return new Arc(from, to, cost, capacity, sharedCapacity, Optional.of(new TariffRange(min, max)), congestion);
    }

    /** Returns this arc with a limit on each demand's volume. */
    public Arc withCapacity(double limit) {
        return new Arc(from, to, cost, limit, sharedCapacity, tariff, congestion);
    }

    /** Returns this arc with a limit on the total volume. */
    public Arc withSharedCapacity(double limit) {
        return new Arc(from, to, cost, capacity, limit, tariff, congestion);
    }

    /** Returns this arc with a cost that rises with its traffic. */
    public Arc withCongestion(Congestion value) {
        return new Arc(from, to, cost, capacity, sharedCapacity, tariff, Optional.of(value));
    }

    /** Returns this arc with another cost. */
    public Arc withCost(double value) {
        return new Arc(from, to, value, capacity, sharedCapacity, tariff, congestion);
    }

    /** Returns what a unit pays for congestion when all demands together send this much. */
    public double delay(double traffic) {
        return congestion.isPresent() ? congestion.get().delay(traffic) : 0;
    }
}
