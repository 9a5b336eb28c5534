package org.dcbilevel.telecom;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/** Small random networks with congestion or elastic demand. Whole costs, zeros and parallel arcs make ties common. */
final class CongestedNetworks {
    static final int HIGHEST_TARIFF = 8;

    private static final double[] POWERS = {1, 1, 2, 2.5, 4, 4, 8};

    private CongestedNetworks() {}

    static Network.Builder draw(RandomGenerator random, int nodes, int tariffs) {
        return draw(random, nodes, tariffs, HIGHEST_TARIFF);
    }

    /** A ring keeps every demand routable. */
    static Network.Builder draw(RandomGenerator random, int nodes, int tariffs, double highest) {
        Network.Builder network = Network.builder();
        boolean closed = random.nextInt(4) == 0;
        for (int node = 0; node <= nodes; node++) {
            network.node(Node.of("n" + node).withThrough(node < nodes || !closed));
        }
        double congested = random.nextInt(4) / 3.0;
        int arcs = tariffs + nodes + 2 + random.nextInt(2 * nodes);
        for (int index = 0; index < arcs; index++) {
            int ring = index - tariffs;
            int from = ring >= 0 && ring <= nodes ? ring : random.nextInt(nodes + 1);
            int to = ring >= 0 && ring <= nodes
                    ? (ring + 1) % nodes
                    : ring == nodes + 1 ? nodes : random.nextInt(nodes + 1);
            Arc arc = Arc.of("n" + (ring == nodes + 1 ? 0 : from), "n" + to, random.nextInt(ring < 0 ? 3 : 7));
            if (random.nextDouble() < congested) {
                arc = arc.withCongestion(new Congestion(
                        0.5 * (1 + random.nextInt(6)), 2 + random.nextInt(12), POWERS[random.nextInt(POWERS.length)]));
            }
            network.arc(ring < 0 ? arc.withTariff(random.nextInt(5) / 4, highest) : arc);
            if (ring < 0 && random.nextInt(4) == 0) {
                network.ownCost(index, 1 + random.nextInt(2));
            }
        }
        for (int left = 1 + random.nextInt(2 * nodes); left > 0; left--) {
            Demand demand =
                    Demand.of("n" + random.nextInt(nodes + 1), "n" + random.nextInt(nodes + 1), random.nextInt(9));
            demand = congested == 0 || random.nextInt(3) == 0 ? demand.withChokePrice(4 + random.nextInt(20)) : demand;
            network.demand(random.nextInt(4) == 0 ? demand.withMaxPrice(random.nextInt(16)) : demand);
        }
        return network;
    }

    /** Adds a rule on the first two tariffs, or makes them one price, or does neither. */
    static Network withPriceList(Network.Builder network, RandomGenerator random) {
        return switch (random.nextInt(6)) {
            case 0 ->
                network.rule(Rule.onArcs("cap", Map.of(0, 1.0, 1, 1.0)).atMost(2 + random.nextInt(5)))
                        .build();
            case 1 ->
                network.rule(Rule.onArcs("apart", Map.of(0, 1.0, 1, -1.0))
                                .atLeast(1)
                                .atMost(1))
                        .build();
            case 2 ->
                network.price(Price.of("rate"))
                        .pricesOf(0, Map.of("rate", 1.0))
                        .pricesOf(1, Map.of("rate", 2.0))
                        .build();
            default -> network.build();
        };
    }

    /** Returns the allowed pairs of tariffs among the multiples of a step. */
    static List<List<Double>> grid(Network network, double step) {
        List<List<Double>> grid = new ArrayList<>();
        for (double first = lowest(network, 0); first <= HIGHEST_TARIFF; first += step) {
            for (double second = lowest(network, 1); second <= HIGHEST_TARIFF; second += step) {
                if (PriceList.ofTariffs(network, List.of(first, second)).keepsRules()) {
                    grid.add(List.of(first, second));
                }
            }
        }
        return grid;
    }

    private static double lowest(Network network, int arc) {
        return network.arcs().get(arc).tariff().orElseThrow().min();
    }
}
