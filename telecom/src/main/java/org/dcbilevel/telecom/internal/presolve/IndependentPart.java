package org.dcbilevel.telecom.internal.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dcbilevel.telecom.internal.graph.Components;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Demands that share no free tariff and no capacity with any other, so that their best revenue can be proved alone.
 * Finding them takes a nearly linear time in the usable arcs, by union-find.
 *
 * @param usableArcs the demands, with the arcs that they may use
 * @param tariffs the tariffs on those arcs, in rising order
 */
public record IndependentPart(List<UsableArcs> usableArcs, int[] tariffs) {
    /** Returns the parts that can earn something, the smallest first. */
    public static List<IndependentPart> split(Instance instance, PriceSpace space, List<UsableArcs> usableArcs) {
        Components linked = new Components(usableArcs.size());
        Map<Integer, Integer> firstUser = new HashMap<>();
        for (int i = 0; i < usableArcs.size(); i++) {
            for (int arc : usableArcs.get(i).arcs()) {
                int tariff = instance.tariffOfArc(arc);
                if (Double.isFinite(instance.sharedCapacity(arc))
                        || (tariff != Instance.NONE && space.isVariable(tariff))) {
                    Integer other = firstUser.putIfAbsent(arc, i);
                    if (other != null) {
                        linked.join(i, other);
                    }
                }
            }
        }
        Map<Integer, List<UsableArcs>> groups = new LinkedHashMap<>();
        for (int i = 0; i < usableArcs.size(); i++) {
            groups.computeIfAbsent(linked.root(i), unused -> new ArrayList<>()).add(usableArcs.get(i));
        }
        return groups.values().stream()
                .map(group -> of(instance, group))
                .filter(part -> part.tariffs.length > 0)
                .sorted(Comparator.comparingInt(IndependentPart::size))
                .toList();
    }

    private static IndependentPart of(Instance instance, List<UsableArcs> usableArcs) {
        return new IndependentPart(
                usableArcs,
                usableArcs.stream()
                        .flatMapToInt(usable -> Arrays.stream(usable.arcs()))
                        .map(instance::tariffOfArc)
                        .filter(tariff -> tariff != Instance.NONE)
                        .distinct()
                        .sorted()
                        .toArray());
    }

    /** Returns the number of flow variables. */
    public int size() {
        return usableArcs.stream().mapToInt(usable -> usable.arcs().length).sum();
    }

    public int[] demands() {
        return usableArcs.stream().mapToInt(UsableArcs::demand).toArray();
    }
}
