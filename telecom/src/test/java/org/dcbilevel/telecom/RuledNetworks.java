package org.dcbilevel.telecom;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Tiny random networks with prices, rules and own costs, and their best list among whole numbers. */
final class RuledNetworks {
    /** No decision of these networks is worth raising further. */
    static final int HIGHEST = 11;

    private RuledNetworks() {}

    static Network draw(long seed, boolean withCapacities) {
        Random random = new Random(seed * 7919);
        int capacities = withCapacities ? random.nextInt(4) : 0;
        int nodes = 3 + random.nextInt(2);
        Network.Builder builder = Network.builder();
        int prices = random.nextInt(3);
        for (int p = 0; p < prices; p++) {
            builder.price(new Price("p" + p, random.nextInt(4) / 3, limit(random, capacities == 3)));
        }
        int leaders = 2 + random.nextInt(4);
        int decisions = prices;
        for (int a = 0; a < leaders; a++) {
            int from = random.nextInt(nodes);
            Arc arc = new Arc(
                    "n" + from,
                    "n" + (from + 1 + random.nextInt(nodes - 1)) % nodes,
                    random.nextInt(3),
                    capacities == 2 ? 1 + random.nextInt(4) : Double.POSITIVE_INFINITY,
                    capacities == 3 ? 1 + random.nextInt(5) : Double.POSITIVE_INFINITY,
                    Optional.of(new TariffRange(random.nextInt(5) / 4, limit(random, capacities == 3))),
                    Optional.empty());
            boolean priced = prices > 0 && (decisions == 3 || random.nextBoolean());
            if (!priced && decisions == 3) {
                leaders = a;
                break;
            }
            builder.arc(arc).ownCost(a, random.nextBoolean() ? 0 : random.nextInt(30) / 10.0);
            decisions += priced ? 0 : 1;
            if (priced) {
                Map<String, Double> weights = new TreeMap<>();
                for (int term = random.nextInt(2); term >= 0; term--) {
                    weights.put("p" + random.nextInt(prices), random.nextInt(2, 6) / 2.0);
                }
                builder.pricesOf(a, weights);
            }
        }
        for (int rule = random.nextInt(3); rule > 0; rule--) {
            builder.rule(rule(random, leaders, prices));
        }
        for (int i = 0; i < nodes; i++) {
            builder.arc(Arc.of("n" + i, "n" + (i + 1) % nodes, 1 + random.nextInt(3)));
            builder.arc(Arc.of("n" + (i + 1) % nodes, "n" + i, 1 + random.nextInt(3)));
        }
        for (int k = 2 + random.nextInt(4); k > 0; k--) {
            int from = random.nextInt(nodes);
            Demand demand =
                    Demand.of("n" + from, "n" + (from + 1 + random.nextInt(nodes - 1)) % nodes, 1 + random.nextInt(4));
            builder.demand(random.nextInt(4) == 0 ? demand.withMaxPrice(2 + random.nextInt(5)) : demand);
        }
        return builder.build();
    }

    private static double limit(Random random, boolean finite) {
        return finite || random.nextInt(3) == 0 ? 2 + random.nextInt(7) : Double.POSITIVE_INFINITY;
    }

    private static Rule rule(Random random, int arcs, int prices) {
        Map<Integer, Double> all = new TreeMap<>();
        IntStream.range(0, arcs).forEach(arc -> all.put(arc, 1.0));
        int one = random.nextInt(arcs);
        Rule difference = Rule.onArcs("order", Map.of(one, 1.0, (one + 1) % arcs, -1.0));
        return switch (random.nextInt(prices == 2 ? 6 : 5)) {
            case 0 -> Rule.onArcs("cap", all).atMost(2 + random.nextInt(8));
            case 1 -> Rule.onArcs("floor", all).atLeast(2 + random.nextInt(9));
            case 2 -> difference.atMost(random.nextInt(4) - 2);
            case 3 -> difference.atLeast(-1).atMost(random.nextInt(2) - 1);
            case 4 -> Rule.onArcs("total", all).atLeast(6).atMost(6.5);
            default ->
                Rule.onPrices("close", Map.of("p0", 1.0, "p1", -1.0))
                        .atLeast(-1)
                        .atMost(1);
        };
    }

    /** Returns the most that a list of whole numbers up to {@link #HIGHEST} earns, or minus infinity if none is allowed. */
    static double bestWholeList(Network network, Ties ties) {
        Follower follower = Follower.of(network);
        int prices = network.prices().size();
        int decisions = prices
                + (int) network.leaderArcs().stream()
                        .filter(arc -> network.pricesOf(arc).isEmpty())
                        .count();
        double best = Double.NEGATIVE_INFINITY;
        for (int code = 0; code < Math.pow(HIGHEST + 1, decisions); code++) {
            double[] values = new double[decisions];
            for (int i = 0, rest = code; i < decisions; i++, rest /= HIGHEST + 1) {
                values[i] = rest % (HIGHEST + 1);
            }
            List<Double> tariffs = new ArrayList<>();
            int own = prices;
            for (int arc : network.leaderArcs()) {
                tariffs.add(network.pricesOf(arc).isEmpty() ? values[own++] : sum(network.pricesOf(arc), values));
            }
            if (allows(network, tariffs, values)) {
                best = Math.max(
                        best, follower.respond(tariffs, ties).orElseThrow().profit());
            }
        }
        return best;
    }

    /** Checks every range, sum and rule with none of the product's code. */
    static boolean allows(Network network, List<Double> tariffs, double[] prices) {
        boolean allowed = IntStream.range(0, network.prices().size())
                .allMatch(p -> inside(
                        prices[p],
                        network.prices().get(p).min(),
                        network.prices().get(p).max()));
        for (int arc : network.leaderArcs()) {
            TariffRange range = network.arcs().get(arc).tariff().orElseThrow();
            allowed &= inside(tariffs.get(arc), range.min(), range.max())
                    && (network.pricesOf(arc).isEmpty()
                            || inside(tariffs.get(arc) - sum(network.pricesOf(arc), prices), 0, 0));
        }
        for (Rule rule : network.rules()) {
            double value = sum(rule.prices(), prices)
                    + rule.arcs().entrySet().stream()
                            .mapToDouble(term -> term.getValue() * tariffs.get(term.getKey()))
                            .sum();
            allowed &= inside(value, rule.min(), rule.max());
        }
        return allowed;
    }

    private static boolean inside(double value, double min, double max) {
        return value >= min - 1e-8 && value <= max + 1e-8;
    }

    private static double sum(Map<String, Double> weights, double[] prices) {
        return weights.entrySet().stream()
                .mapToDouble(term ->
                        term.getValue() * prices[Integer.parseInt(term.getKey().substring(1))])
                .sum();
    }
}
