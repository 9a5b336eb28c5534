package org.dcbilevel.telecom.generate;

import java.util.ArrayList;
import java.util.List;
import org.dcbilevel.core.internal.DisjointSets;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.internal.random.Draws;
import org.dcbilevel.telecom.internal.random.Ends;

/**
 * Random points in a square, two of which are linked if no third lies in the circle that has them as its diameter.
 * Only points in nearby cells are compared, so the time is linear.
 */
final class GabrielGraph {
    private static final double POINTS_PER_CELL = 2;
    private static final int REACH_IN_CELLS = 2;

    /** Makes links about as long as those of a grid are dear. */
    private static final double CELL_WIDTH = 30;

    private final int side;
    private final List<Node.Position> points = new ArrayList<>();
    private final List<List<Integer>> cells = new ArrayList<>();
    private final List<Ends> links = new ArrayList<>();
    private final DisjointSets components;

    private GabrielGraph(int nodes, Draws draws) {
        side = (int) Math.ceil(Math.sqrt(nodes / POINTS_PER_CELL));
        components = new DisjointSets(nodes);
        while (cells.size() < side * side) {
            cells.add(new ArrayList<>());
        }
        for (int node = 0; node < nodes; node++) {
            Node.Position point =
                    new Node.Position(draws.between(0, side * CELL_WIDTH), draws.between(0, side * CELL_WIDTH));
            points.add(point);
            cells.get(cellOf(point.y()) * side + cellOf(point.x())).add(node);
        }
    }

    /** Returns a connected layout in which a link costs its length. */
    static GeometricGraph layout(int nodes, Draws draws) {
        GabrielGraph graph = new GabrielGraph(nodes, draws);
        for (int node = 0; node < nodes; node++) {
            graph.linkNeighbours(node);
        }
        graph.bridgeGaps();
        List<Double> lengths = graph.links.stream()
                .map(link -> Math.sqrt(graph.squaredDistance(link.from(), link.to())))
                .toList();
        return new GeometricGraph(graph.points, graph.links, lengths);
    }

    private void linkNeighbours(int node) {
        List<Integer> near = near(points.get(node));
        for (int other : near) {
            if (other > node && isCircleEmpty(node, other, near)) {
                components.join(node, other);
                links.add(new Ends(node, other));
            }
        }
    }

    private boolean isCircleEmpty(int a, int b, List<Integer> near) {
        double diameter = squaredDistance(a, b);
        for (int third : near) {
            if (squaredDistance(a, third) + squaredDistance(third, b) < diameter) {
                return false;
            }
        }
        return true;
    }

    private List<Integer> near(Node.Position point) {
        List<Integer> near = new ArrayList<>();
        int row = cellOf(point.y());
        int column = cellOf(point.x());
        for (int r = Math.max(0, row - REACH_IN_CELLS); r <= Math.min(side - 1, row + REACH_IN_CELLS); r++) {
            for (int c = Math.max(0, column - REACH_IN_CELLS); c <= Math.min(side - 1, column + REACH_IN_CELLS); c++) {
                near.addAll(cells.get(r * side + c));
            }
        }
        return near;
    }

    /** A gap wider than the reach can cut points off, so a walk through all cells links whatever is still apart. */
    private void bridgeGaps() {
        int previous = -1;
        for (int row = 0; row < side; row++) {
            for (int step = 0; step < side; step++) {
                for (int node : cells.get(row * side + (row % 2 == 0 ? step : side - 1 - step))) {
                    if (previous >= 0 && components.join(previous, node)) {
                        links.add(new Ends(previous, node));
                    }
                    previous = node;
                }
            }
        }
    }

    private int cellOf(double coordinate) {
        return Math.min(side - 1, (int) (coordinate / CELL_WIDTH));
    }

    private double squaredDistance(int a, int b) {
        double dx = points.get(a).x() - points.get(b).x();
        double dy = points.get(a).y() - points.get(b).y();
        return dx * dx + dy * dy;
    }
}
