package org.dcbilevel.telecom.generate;

import java.util.ArrayList;
import java.util.List;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.internal.random.Draws;
import org.dcbilevel.telecom.internal.random.Ends;

/** Nodes in the plane and the two-way links that connect them all, each with a cost. */
record GeometricGraph(List<Node.Position> positions, List<Ends> links, List<Double> costs) {
    private static final double LOWEST_COST = 5;
    private static final double HIGHEST_COST = 35;
    private static final double SHARE_AT_HIGHEST_COST = 0.2;

    /** Returns a grid whose costs are drawn as in the public pricing benchmark. */
    static GeometricGraph grid(int rows, int columns, Draws draws) {
        List<Node.Position> positions = new ArrayList<>();
        List<Ends> links = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                int node = positions.size();
                positions.add(new Node.Position(column, rows - 1 - row));
                if (column + 1 < columns) {
                    links.add(new Ends(node, node + 1));
                }
                if (row + 1 < rows) {
                    links.add(new Ends(node, node + columns));
                }
            }
        }
        List<Double> costs = new ArrayList<>();
        while (costs.size() < links.size()) {
            boolean highest = draws.between(0, 1) < SHARE_AT_HIGHEST_COST;
            costs.add(highest ? HIGHEST_COST : draws.between(LOWEST_COST, HIGHEST_COST));
        }
        return new GeometricGraph(positions, links, costs);
    }
}
