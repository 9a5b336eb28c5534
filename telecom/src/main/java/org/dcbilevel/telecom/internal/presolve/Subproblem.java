package org.dcbilevel.telecom.internal.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Demands that share no free tariff and no capacity with any other, so that their best revenue can be proved alone.
 *
 * @param corridors the demands, with the arcs that they may use
 * @param tariffs the tariffs on those arcs, in rising order
 */
public record Subproblem(List<UsableArcs> corridors, int[] tariffs) {
    /** Returns the parts that can earn something, the smallest first. */
    public static List<Subproblem> split(Instance instance, PriceSpace box, List<UsableArcs> corridors) {
        int[] parent = IntStream.range(0, corridors.size()).toArray();
        Map<Integer, Integer> firstUser = new HashMap<>();
        for (int i = 0; i < parent.length; i++) {
            for (int arc : corridors.get(i).arcs()) {
                int tariff = instance.tariffOfArc(arc);
                if (Double.isFinite(instance.sharedCapacity(arc))
                        || (tariff != Instance.NONE && box.lower()[tariff] < box.upper()[tariff])) {
                    Integer other = firstUser.putIfAbsent(arc, i);
                    if (other != null) {
                        parent[root(parent, i)] = root(parent, other);
                    }
                }
            }
        }
        Map<Integer, List<UsableArcs>> groups = new LinkedHashMap<>();
        for (int i = 0; i < parent.length; i++) {
            groups.computeIfAbsent(root(parent, i), unused -> new ArrayList<>()).add(corridors.get(i));
        }
        return groups.values().stream()
                .map(group -> of(instance, group))
                .filter(part -> part.tariffs.length > 0)
                .sorted(Comparator.comparingInt(Subproblem::size))
                .toList();
    }

    public static Subproblem of(Instance instance, List<UsableArcs> corridors) {
        return new Subproblem(
                corridors,
                corridors.stream()
                        .flatMapToInt(corridor -> Arrays.stream(corridor.arcs()))
                        .map(instance::tariffOfArc)
                        .filter(tariff -> tariff != Instance.NONE)
                        .distinct()
                        .sorted()
                        .toArray());
    }

    private static int root(int[] parent, int member) {
        int node = member;
        while (parent[node] != node) {
            parent[node] = parent[parent[node]];
            node = parent[node];
        }
        return node;
    }

    /** Returns the number of flow variables. */
    public int size() {
        return corridors.stream().mapToInt(corridor -> corridor.arcs().length).sum();
    }

    public int[] demands() {
        return corridors.stream().mapToInt(UsableArcs::demand).toArray();
    }
}
