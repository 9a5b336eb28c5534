package org.dcbilevel.telecom.internal.equilibrium;

import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Graph;

/**
 * One origin's shortest paths, and what other paths from it cost more. Most known paths are the shortest, or leave it by the
 * same detour as many others. Their keys show that, so few need to be summed. For one thread.
 */
final class PathSearch {
    /** The detours that are remembered, which is a power of two. */
    private static final int SLOTS = 1024;

    private final Links links;
    private final Graph graph;
    private final ShortestPaths paths;

    /** The key of the shortest path to each node. */
    private final long[] keys;

    /** For some detours: the difference in key and in cost, and the search in which they were met. */
    private final long[] detour = new long[SLOTS];

    private final double[] extraCost = new double[SLOTS];
    private final long[] metIn = new long[SLOTS];
    private long searches;
    private double[] costs = {};

    PathSearch(Links links) {
        this.links = links;
        graph = links.instance().graph();
        paths = new ShortestPaths(graph);
        keys = new long[graph.nodes()];
    }

    /** Searches from a node, given its last tree, and returns the new one. */
    int[] from(int origin, double[] linkCosts, int[] lastTree) {
        costs = linkCosts;
        searches++;
        int[] tree = paths.regrow(origin, costs, links.arcs(), lastTree);
        keys[origin] = 0;
        for (int arc : tree) {
            keys[graph.head(arc)] = keys[graph.tail(arc)] + links.key(arc);
        }
        return tree;
    }

    double distance(int node) {
        return paths.distance(node);
    }

    LoadedPath pathTo(int node) {
        return new LoadedPath(paths.pathTo(node), keys[node], false);
    }

    /** Returns the cost of a way to a node. */
    double cost(LoadedPath path, int node) {
        if (path.staysAway) {
            return costs[path.links[0]];
        }
        long difference = path.key - keys[node];
        if (difference == 0) {
            return distance(node);
        }
        int slot = (int) difference & (SLOTS - 1);
        if (metIn[slot] != searches || detour[slot] != difference) {
            metIn[slot] = searches;
            detour[slot] = difference;
            extraCost[slot] = Swap.sum(costs, path.links) - distance(node);
        }
        return distance(node) + extraCost[slot];
    }
}
