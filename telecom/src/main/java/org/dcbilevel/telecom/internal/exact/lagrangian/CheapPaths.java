package org.dcbilevel.telecom.internal.exact.lagrangian;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.formulation.CandidatePath;
import org.dcbilevel.telecom.internal.formulation.PathEnumeration;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Lists the paths of a demand that cost little more than its cheapest. A long trip has too many paths to list them all, but
 * every other one wastes so much that the leader loses on it anyway. Demands share the two trees from each tariff's arc.
 * Threads may share it.
 */
final class CheapPaths {
    /** The waste up to which paths are listed, as a part of the most that the demand could pay. */
    private static final double WASTE = 0.6;
    /** The waste shrinks by this factor while there are more paths than this, or more tariffs. */
    private static final double SHRINKING = 0.75;

    private static final int MOST_PATHS = 300;
    private static final int MOST_TARIFFS = 130;
    private static final int MOST_ATTEMPTS = 12;

    /**
     * Lengths are at the lowest tariffs.
     *
     * @param paths all paths that the demand may take, up to the longest
     * @param longest a length that every other path has at least
     * @param dearest the demand's least cost at the highest tariffs
     */
    record Listing(int demand, List<CandidatePath> paths, double longest, double dearest) {}

    /** The distances from a node: without the leader's arcs, and at the highest tariffs. */
    private record Trees(double[] free, double[] dear) {}

    private final Instance instance;
    private final PriceSpace space;
    private final double[] lowest;
    private final double[] highest;
    private final double[] closed;
    private final Map<Integer, Trees> fromHeads = new ConcurrentHashMap<>();

    CheapPaths(Instance instance, PriceSpace space) {
        this.instance = instance;
        this.space = space;
        lowest = instance.lengths(space.lower());
        highest = instance.lengths(space.upper());
        double[] unlimited = new double[space.size()];
        Arrays.fill(unlimited, Double.POSITIVE_INFINITY);
        closed = instance.lengths(unlimited);
    }

    /** Returns about the bytes that the trees take. */
    static long memory(Instance instance) {
        return 2L * Double.BYTES * instance.tariffs() * instance.graph().nodes();
    }

    /** Returns the arcs of all trees that listing takes. */
    static double work(Instance instance) {
        return (2.0 * instance.tariffs() + 4.0 * instance.demands())
                * instance.graph().arcs();
    }

    /** Returns the cheap paths of a demand without capacities, unless it can pay nothing or too many of them tie. */
    Optional<Listing> of(int demand, ShortestPaths paths) {
        Graph graph = instance.graph();
        int destination = instance.destination(demand);
        double[] from = paths.from(instance.origin(demand), lowest);
        double[] to = paths.to(destination, lowest);
        Trees start = trees(instance.origin(demand), paths);
        double dearest = start.dear[destination];
        double waste = WASTE * (dearest - from[destination]);
        double error = Tolerances.roundingError(dearest);
        for (int attempt = 0; attempt < MOST_ATTEMPTS && waste > error; attempt++, waste *= SHRINKING) {
            double longest = from[destination] + waste;
            int[] arcs = IntStream.range(0, space.size())
                    .map(instance::arcOfTariff)
                    .filter(arc -> from[graph.tail(arc)] + lowest[arc] + to[graph.head(arc)] <= longest + error)
                    .toArray();
            Optional<List<CandidatePath>> found = arcs.length > MOST_TARIFFS
                    ? Optional.empty()
                    : PathEnumeration.upTo(
                            instance,
                            space,
                            withoutLongLegs(contracted(arcs, start, to, destination, paths), from, longest + 2 * error),
                            longest + error,
                            MOST_PATHS);
            if (found.isPresent()) {
                return Optional.of(new Listing(demand, found.get(), longest, dearest));
            }
        }
        return Optional.empty();
    }

    /** Closes the legs between two arcs that no path within a length can take, or every step would try them all. */
    private PathEnumeration.Tables withoutLongLegs(PathEnumeration.Tables tables, double[] fromOrigin, double longest) {
        int[] arcs = tables.arcs();
        for (int i = 0; i < arcs.length; i++) {
            double left = longest - fromOrigin[instance.graph().head(arcs[i])];
            double[] legs = tables.free()[i];
            for (int j = 0; j < arcs.length; j++) {
                if (legs[j] + lowest[arcs[j]] + tables.leastToGo()[j] > left) {
                    legs[j] = Double.POSITIVE_INFINITY;
                }
            }
        }
        return tables;
    }

    private Trees trees(int node, ShortestPaths paths) {
        return new Trees(paths.from(node, closed), paths.from(node, highest));
    }

    private PathEnumeration.Tables contracted(
            int[] arcs, Trees start, double[] toDestination, int destination, ShortestPaths paths) {
        Graph graph = instance.graph();
        double[][] free = new double[arcs.length + 1][arcs.length + 1];
        double[][] dear = new double[arcs.length + 1][arcs.length + 1];
        for (int i = 0; i <= arcs.length; i++) {
            Trees trees = i == arcs.length
                    ? start
                    : fromHeads.computeIfAbsent(graph.head(arcs[i]), head -> trees(head, paths));
            for (int j = 0; j <= arcs.length; j++) {
                int goal = j == arcs.length ? destination : graph.tail(arcs[j]);
                free[i][j] = trees.free[goal];
                dear[i][j] = trees.dear[goal];
            }
        }
        double[] leastToGo = Arrays.stream(arcs)
                .mapToDouble(arc -> toDestination[graph.head(arc)])
                .toArray();
        return new PathEnumeration.Tables(arcs, free, dear, leastToGo);
    }
}
