package org.dcbilevel.telecom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Checks a response against the definitions, with Bellman and Ford's shortest paths and none of the solver's code. */
final class WardropConditions {
    private WardropConditions() {}

    static void check(Network network, Response response) {
        double[] price = new double[network.arcs().size()];
        double totalCost = 0;
        for (int index = 0; index < price.length; index++) {
            Arc arc = network.arcs().get(index);
            double traffic = response.traffic(index);
            price[index] = arc.cost()
                    + arc.congestion()
                            .map(own -> own.cost() * Math.pow(traffic / own.volume(), own.power()))
                            .orElse(0.0);
            totalCost += traffic * price[index];
        }
        IntStream.range(0, response.tariffs().size())
                .forEach(i ->
                        price[network.leaderArcs().get(i)] += response.tariffs().get(i));
        double[] traffic = new double[price.length];
        response.flows().forEach(flow -> traffic[flow.arc()] += flow.volume());
        IntStream.range(0, price.length).forEach(arc -> assertNear(traffic[arc], response.traffic(arc), 1e-12));
        for (int demand = 0; demand < network.demands().size(); demand++) {
            totalCost += check(network, response, demand, price);
        }
        assertNear(totalCost, response.totalCost(), 1e-9);
        assertTrue(response.equilibriumGap() <= 1e-9);
    }

    /** Returns what the demand's trips that are not made were worth. */
    private static double check(Network network, Response response, int index, double[] price) {
        Demand demand = network.demands().get(index);
        double least = distances(network, demand.from(), price)[network.nodeIndex(demand.to())];
        double lost = response.lostVolume(index);
        double sent = demand.volume() - lost;
        double[] surplus = new double[network.nodes().size()];
        surplus[network.nodeIndex(demand.from())] += sent;
        surplus[network.nodeIndex(demand.to())] -= sent;
        double paid = 0;
        for (Flow flow : response.flows()) {
            if (flow.demand() == index) {
                Arc arc = network.arcs().get(flow.arc());
                assertTrue(flow.volume() > 0 && mayLeave(network, arc, demand.from()));
                surplus[network.nodeIndex(arc.from())] -= flow.volume();
                surplus[network.nodeIndex(arc.to())] += flow.volume();
                paid += flow.volume() * price[flow.arc()];
            }
        }
        Arrays.stream(surplus).forEach(volume -> assertEquals(0, volume, 1e-11 * demand.volume()));
        assertEquals(sent * least, paid, 2e-7 * demand.volume() * least, "only the cheapest routes are used");
        double willing = demand.volume() * Math.max(0, 1 - least / demand.chokePrice());
        double slack = 2e-7 * demand.volume();
        assertTrue(sent <= (least > demand.maxPrice() * (1 + 2e-7) ? 0 : willing) + slack, "too much is sent");
        assertTrue(sent >= (least < demand.maxPrice() * (1 - 2e-7) ? willing : 0) - slack, "too little is sent");
        if (lost == 0 || !demand.isElastic()) {
            return lost == 0 ? 0 : lost * demand.maxPrice();
        }
        double last = demand.chokePrice() * lost / demand.volume();
        double above = Math.max(0, last - demand.maxPrice());
        return (last * last - above * above) * demand.volume() / (2 * demand.chokePrice());
    }

    private static boolean mayLeave(Network network, Arc arc, String origin) {
        return arc.from().equals(origin)
                || network.nodes().get(network.nodeIndex(arc.from())).through();
    }

    private static double[] distances(Network network, String origin, double[] price) {
        double[] distance = new double[network.nodes().size()];
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
        distance[network.nodeIndex(origin)] = 0;
        for (int round = 0; round < distance.length; round++) {
            for (int index = 0; index < price.length; index++) {
                Arc arc = network.arcs().get(index);
                int head = network.nodeIndex(arc.to());
                if (mayLeave(network, arc, origin)) {
                    distance[head] = Math.min(distance[head], distance[network.nodeIndex(arc.from())] + price[index]);
                }
            }
        }
        return distance;
    }

    private static void assertNear(double expected, double actual, double part) {
        assertEquals(expected, actual, part * Math.max(Math.abs(expected), 1));
    }
}
