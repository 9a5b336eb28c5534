package org.dcbilevel.telecom;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Seeded networks for the tests of the proof. */
public final class RingNetworks {
    private RingNetworks() {}

    /** A ring with chords, dense enough in tariffs for cuts and branching; some have shared prices, own costs and a cap. */
    public static Network of(long seed) {
        Random random = new Random(seed * 104_729);
        int nodes = 7;
        Network.Builder builder = Network.builder().price(new Price("rate", 0, 6));
        Map<Integer, Double> all = new TreeMap<>();
        for (int arc = 0; arc < 9; arc++) {
            int from = random.nextInt(nodes);
            builder.arc(Arc.of("n" + from, "n" + (from + 1 + random.nextInt(3)) % nodes, random.nextInt(4))
                    .withTariff());
            builder.ownCost(arc, seed % 2 * random.nextInt(4));
            all.put(arc, 1.0);
            if (seed % 3 == 0 && arc < 4) {
                builder.pricesOf(arc, Map.of("rate", 1 + random.nextInt(5) / 2.0));
            }
        }
        if (seed % 4 >= 2) {
            builder.rule(Rule.onArcs("cap", all).atMost(20 + random.nextInt(30)));
        }
        for (int i = 0; i < nodes; i++) {
            builder.arc(Arc.of("n" + i, "n" + (i + 1) % nodes, 4 + random.nextInt(9)));
        }
        for (int k = 0; k < 9; k++) {
            int from = random.nextInt(nodes);
            builder.demand(
                    Demand.of("n" + from, "n" + (from + 1 + random.nextInt(nodes - 1)) % nodes, 1 + random.nextInt(9)));
        }
        return builder.build();
    }
}
