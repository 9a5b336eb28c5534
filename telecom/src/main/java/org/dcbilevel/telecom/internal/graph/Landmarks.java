package org.dcbilevel.telecom.internal.graph;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.model.Graph;

/**
 * Lower bounds on all distances, from the triangle inequality with a few far-apart nodes (Goldberg and Harrelson,
 * "Computing the shortest path: A* search meets graph theory", SODA 2005). They hold for any lengths at or above those
 * that they were made for, and cost two shortest-path trees for each landmark. Immutable.
 */
public final class Landmarks {
    /** Gives no bounds. */
    public static final Landmarks NONE = new Landmarks(new double[0][]);

    private static final int COUNT = 6;

    /** With fewer nodes, or fewer searches to serve, they cost more than they save. */
    private static final int FEWEST_NODES = 300;

    private static final int FEWEST_SEARCHES = 100;

    /** Past this ratio of a distance to a length, rounding in the bounds could decide a tie. */
    private static final double WIDEST_RATIO = 1e5;

    /** None falls along an arc by more than the arc's length. */
    private final double[][] potentials;

    private Landmarks(double[][] potentials) {
        this.potentials = potentials;
    }

    /** Returns landmarks for so many searches, or {@link #NONE} if those are better off without. */
    public static Landmarks of(Graph graph, double[] lengths, int searches) {
        if (graph.nodes() < FEWEST_NODES || searches < FEWEST_SEARCHES || lengths.length == 0) {
            return NONE;
        }
        ShortestPaths paths = new ShortestPaths(graph);
        double[][] potentials = new double[2 * COUNT][];
        double[] nearest = paths.from(graph.tail(0), lengths);
        double longest = 0;
        for (int i = 0; i < COUNT; i++) {
            int landmark = farthest(nearest);
            double[] from = paths.from(landmark, lengths);
            double[] to = paths.to(landmark, lengths);
            double farthestFrom = from[farthest(from)];
            double farthestTo = to[farthest(to)];
            longest = Math.max(longest, Math.max(farthestFrom, farthestTo));
            for (int node = 0; node < nearest.length; node++) {
                nearest[node] = Math.min(nearest[node], Math.min(from[node], to[node]));
                from[node] = -Math.min(from[node], farthestFrom);
                to[node] = Math.min(to[node], farthestTo);
            }
            potentials[2 * i] = from;
            potentials[2 * i + 1] = to;
        }
        double shortest =
                Arrays.stream(lengths).filter(length -> length > 0).min().orElse(0);
        return longest > WIDEST_RATIO * shortest ? NONE : new Landmarks(potentials);
    }

    /** Returns the node with the largest finite distance. */
    private static int farthest(double[] distances) {
        int best = 0;
        double largest = -1;
        for (int node = 0; node < distances.length; node++) {
            if (distances[node] > largest && distances[node] != Double.POSITIVE_INFINITY) {
                largest = distances[node];
                best = node;
            }
        }
        return best;
    }

    public boolean isEmpty() {
        return potentials.length == 0;
    }

    /** Returns the bounds on the distances to a target that are best at a source. There must be landmarks. */
    public Estimate between(int source, int target) {
        double[][] best = potentials.clone();
        for (int place = 0; place < 3; place++) {
            for (int i = place + 1; i < best.length; i++) {
                double[] other = best[i];
                if (other[source] - other[target] > best[place][source] - best[place][target]) {
                    best[i] = best[place];
                    best[place] = other;
                }
            }
        }
        return new Estimate(best[0], best[1], best[2], target);
    }

    /** A lower bound on each node's distance to one target. */
    public record Estimate(double[] first, double[] second, double[] third, int target) {
        double at(int node) {
            double one = first[node] - first[target];
            double two = second[node] - second[target];
            double three = third[node] - third[target];
            return Math.max(Math.max(one, two), Math.max(three, 0));
        }

        /** Writes the bounds of all nodes into an array, and returns it. */
        public double[] fill(double[] bounds) {
            for (int node = 0; node < bounds.length; node++) {
                bounds[node] = at(node);
            }
            return bounds;
        }
    }
}
