package org.dcbilevel.telecom.internal.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.DisjointSets;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.LinearRule;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Demands that share no free tariff, price, rule or capacity with any other, so that their best revenue can be proved alone.
 * Finding them takes a nearly linear time in the usable arcs, by union-find.
 *
 * @param usableArcs the demands, with the arcs that they may use
 * @param tariffs the tariffs on those arcs and all that are linked to them, in rising order
 */
public record IndependentPart(List<UsableArcs> usableArcs, int[] tariffs) {
    /** Returns the parts that can earn something, the smallest first. */
    public static List<IndependentPart> split(Instance instance, PriceSpace space, List<UsableArcs> usableArcs) {
        // The demands come first, and then the arcs.
        int count = usableArcs.size();
        DisjointSets linked = new DisjointSets(count + instance.graph().arcs());
        BitSet ruled = new BitSet();
        for (LinearRule row : space.rules().rows()) {
            for (int tariff : row.tariffs()) {
                ruled.set(tariff);
                linked.join(count + instance.arcOfTariff(tariff), count + instance.arcOfTariff(row.tariffs()[0]));
            }
        }
        for (int i = 0; i < count; i++) {
            for (int arc : usableArcs.get(i).arcs()) {
                int tariff = instance.tariffOfArc(arc);
                if (Double.isFinite(instance.sharedCapacity(arc))
                        || (tariff != Instance.NONE && (space.isVariable(tariff) || ruled.get(tariff)))) {
                    linked.join(i, count + arc);
                }
            }
        }
        Map<Integer, List<UsableArcs>> groups = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            groups.computeIfAbsent(linked.find(i), unused -> new ArrayList<>()).add(usableArcs.get(i));
        }
        Map<Integer, List<Integer>> ruledByRoot = ruled.stream()
                .boxed()
                .collect(Collectors.groupingBy(tariff -> linked.find(count + instance.arcOfTariff(tariff))));
        return groups.entrySet().stream()
                .map(group -> of(instance, group.getValue(), ruledByRoot.getOrDefault(group.getKey(), List.of())))
                .filter(part -> part.tariffs.length > 0)
                .sorted(Comparator.comparingInt(IndependentPart::size))
                .toList();
    }

    private static IndependentPart of(Instance instance, List<UsableArcs> usableArcs, List<Integer> ruled) {
        IntStream paid = usableArcs.stream()
                .flatMapToInt(usable -> Arrays.stream(usable.arcs()))
                .map(instance::tariffOfArc)
                .filter(tariff -> tariff != Instance.NONE);
        return new IndependentPart(
                usableArcs,
                IntStream.concat(paid, ruled.stream().mapToInt(Integer::intValue))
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
