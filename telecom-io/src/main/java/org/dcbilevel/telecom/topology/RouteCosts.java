package org.dcbilevel.telecom.topology;

import java.util.function.ToDoubleFunction;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Graph;

/** The costs of the cheapest routes in a network, which pass no node that is closed to through traffic. */
final class RouteCosts {
    private final Network network;
    private final Graph graph;
    private final ShortestPaths paths;
    private final double[] costs;
    private final double[] lengths;

    /** Prices each arc by a function, in which infinity closes it. */
    RouteCosts(Network network, ToDoubleFunction<Arc> cost) {
        this.network = network;
        graph = new Graph(
                network.nodes().size(),
                network.arcs().stream()
                        .mapToInt(arc -> network.nodeIndex(arc.from()))
                        .toArray(),
                network.arcs().stream()
                        .mapToInt(arc -> network.nodeIndex(arc.to()))
                        .toArray());
        paths = new ShortestPaths(graph);
        costs = network.arcs().stream().mapToDouble(cost).toArray();
        lengths = new double[costs.length];
        for (int node = 0; node < graph.nodes(); node++) {
            setExits(node, network.nodes().get(node).through());
        }
    }

    /** Returns the cost of reaching each node, or infinity. */
    double[] from(int origin) {
        setExits(origin, true);
        double[] distances = paths.from(origin, lengths);
        setExits(origin, network.nodes().get(origin).through());
        return distances;
    }

    private void setExits(int node, boolean open) {
        Graph.Star exits = graph.outgoing();
        for (int i = exits.first()[node]; i < exits.first()[node + 1]; i++) {
            lengths[exits.arc()[i]] = open ? costs[exits.arc()[i]] : Double.POSITIVE_INFINITY;
        }
    }
}
