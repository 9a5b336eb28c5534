package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dcbilevel.telecom.internal.model.PriceRules;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/** The prices with few enough arcs to fit into a region. A tariff can move there only with its prices and their other arcs. */
final class LocalPrices {
    private static final int MOST_ARCS = 40;

    private final PriceSpace space;
    private final Map<Integer, List<Integer>> arcsOfPrice = new HashMap<>();
    private final Map<Integer, int[]> pricesOfArc = new HashMap<>();

    LocalPrices(PriceSpace space) {
        this.space = space;
        for (PriceRules.Sum sum : space.rules().sums()) {
            pricesOfArc.put(sum.tariff(), sum.prices());
            Arrays.stream(sum.prices())
                    .filter(space::isVariable)
                    .forEach(price -> arcsOfPrice
                            .computeIfAbsent(price, unused -> new ArrayList<>())
                            .add(sum.tariff()));
        }
    }

    /** Returns the part of the decisions that no region can change. */
    double wideShare() {
        return arcsOfPrice.values().stream()
                        .filter(arcs -> arcs.size() > MOST_ARCS)
                        .count()
                / Math.max(1.0, space.decisions().length);
    }

    /** Takes tariffs from the front of a list, each with its local prices and their arcs, until there are enough. */
    int[] complete(int[] nearest, int size) {
        Set<Integer> free = new LinkedHashSet<>();
        for (int i = 0; i < nearest.length && free.size() < size; i++) {
            free.add(nearest[i]);
            for (int price : pricesOfArc.getOrDefault(nearest[i], new int[0])) {
                List<Integer> arcs = arcsOfPrice.get(price);
                if (arcs != null && arcs.size() <= MOST_ARCS && free.add(price)) {
                    free.addAll(arcs);
                }
            }
        }
        return free.stream().mapToInt(Integer::intValue).toArray();
    }
}
