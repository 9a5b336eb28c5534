package org.dcbilevel.telecom.internal.graph;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;

/** Finds the tariffs near a given one, by a breadth-first search along arcs in either direction. For one thread. */
public final class NearbyTariffs {
    private final Instance instance;
    private final Graph graph;
    private final int[] queue;
    private final int[] visit;
    private int visits;

    public NearbyTariffs(Instance instance) {
        this.instance = instance;
        graph = instance.graph();
        queue = new int[graph.nodes()];
        visit = new int[graph.nodes()];
    }

    /** Returns, for each of these tariffs, the positions of those that it is connected with, itself and nearest first. */
    public int[][] among(int[] tariffs) {
        int[] position = new int[instance.tariffs()];
        Arrays.fill(position, Instance.NONE);
        for (int i = 0; i < tariffs.length; i++) {
            position[tariffs[i]] = i;
        }
        int[][] lists = new int[tariffs.length][];
        Arrays.setAll(
                lists,
                i -> Arrays.stream(nearest(tariffs[i], tariffs.length, other -> position[other] != Instance.NONE))
                        .map(other -> position[other])
                        .toArray());
        return lists;
    }

    /** Returns a tariff and the wanted ones nearest to it, at most {@code count} in all. */
    public int[] nearest(int centre, int count, IntPredicate wanted) {
        int[] found = new int[count];
        int size = 0;
        found[size++] = centre;
        visits++;
        int arc = instance.arcOfTariff(centre);
        int end = enqueue(graph.head(arc), enqueue(graph.tail(arc), 0));
        Graph.Star out = graph.outgoing();
        Graph.Star in = graph.incoming();
        for (int next = 0; next < end && size < count; next++) {
            int node = queue[next];
            for (int i = out.first()[node]; i < out.first()[node + 1]; i++) {
                int tariff = instance.tariffOfArc(out.arc()[i]);
                if (tariff != Instance.NONE && tariff != centre && size < count && wanted.test(tariff)) {
                    found[size++] = tariff;
                }
                end = enqueue(out.neighbour()[i], end);
            }
            for (int i = in.first()[node]; i < in.first()[node + 1]; i++) {
                end = enqueue(in.neighbour()[i], end);
            }
        }
        return Arrays.copyOf(found, size);
    }

    private int enqueue(int node, int end) {
        if (visit[node] == visits) {
            return end;
        }
        visit[node] = visits;
        queue[end] = node;
        return end + 1;
    }
}
