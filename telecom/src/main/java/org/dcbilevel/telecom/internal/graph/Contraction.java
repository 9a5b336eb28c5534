package org.dcbilevel.telecom.internal.graph;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Tasks;

/**
 * A graph contracted to some tolled arcs: a path is then a sequence of them, joined by shortest paths called legs. A
 * table costs one shortest-path tree for each row, after which routing no longer depends on the size of the graph.
 *
 * @param graph the whole graph
 * @param arcs the arcs that stay
 * @param lengths the lengths that legs see. With those arcs closed, a leg takes none of them
 * @param tolls what each arc of a leg pays the leader, or an empty array
 */
public record Contraction(Graph graph, int[] arcs, double[] lengths, double[] tolls) {
    /** The length of each of several legs, or infinity, and its tolls. */
    public record Legs(double[] length, double[] paid) {}

    /**
     * Returns a row for each arc's head and then each origin, with the legs to each arc's tail and then each destination.
     * The table is incomplete if the time runs out.
     */
    public Legs[] forwards(int[] origins, int[] destinations, int threads, Budget budget) {
        return table(graph.outgoing(), ends(graph::head, origins), ends(graph::tail, destinations), threads, budget);
    }

    /** Returns a row for each arc's tail, with the legs from each origin, unless the time runs out. */
    public Legs[] backwards(int[] origins, int threads, Budget budget) {
        return table(graph.incoming(), ends(graph::tail, new int[0]), origins, threads, budget);
    }

    private int[] ends(IntUnaryOperator end, int[] further) {
        return IntStream.concat(Arrays.stream(arcs).map(end), Arrays.stream(further))
                .toArray();
    }

    private Legs[] table(Graph.Star direction, int[] roots, int[] nodes, int threads, Budget budget) {
        Legs[] rows = new Legs[roots.length];
        Tasks.run(rows.length, threads, thread -> {
            ShortestPaths paths = new ShortestPaths(graph, tolls);
            return row -> {
                if (!budget.isOutOfTime()) {
                    rows[row] = paths.legs(direction, roots[row], nodes, lengths);
                }
            };
        });
        return rows;
    }
}
