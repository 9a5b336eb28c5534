package org.dcbilevel.telecom.internal.equilibrium;

/** The traffic on each link, with its cost and the slope of that cost kept up to date. For one thread. */
final class LinkLoads {
    final double[] traffic;
    final double[] cost;
    final double[] slope;
    private CostFunction costs = (link, volume, unusedCost, unusedSlope) -> {};

    LinkLoads(int links) {
        traffic = new double[links];
        cost = new double[links];
        slope = new double[links];
    }

    /** Values all traffic under other costs. */
    void charge(CostFunction value) {
        costs = value;
        for (int link = 0; link < traffic.length; link++) {
            costs.evaluate(link, traffic[link], cost, slope);
        }
    }

    /** Adds traffic, and returns the new cost. */
    double add(int link, double volume) {
        double sum = traffic[link] + volume;
        // Rounding may leave less than nothing, of which there is no power.
        traffic[link] = sum > 0 ? sum : 0;
        costs.evaluate(link, traffic[link], cost, slope);
        return cost[link];
    }
}
