package org.dcbilevel.telecom.internal.follower;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * The follower's LP in exact decimal arithmetic, for numbers that lie too far apart for doubles. It is the revised simplex
 * on paths, with a row for each demand and for each capacity that some path has met. The inverse is kept times the basis's
 * determinant, so every division is exact (Bareiss), and the lexicographic rule prevents cycling. A pivot costs a
 * shortest-path search on long numbers, so it suits small networks only.
 */
public final class ExactRouting {
    /** The most demands times arcs, without and with shared capacities. */
    private static final long LARGEST = 100_000;

    private static final long LARGEST_SHARED = 20_000;

    /** The cost of volume that is not carried: far above that of any path. */
    private static final BigDecimal UNCARRIED = new BigDecimal("1e400");

    /** The key of the basic variable's value in a row of the inverse, and of a capacity that all demands share. */
    private static final int VALUE = -1;

    private static final int ALL = -1;

    /** A column: a path of a demand, its artificial variable if it has no arcs, or the slack of a capacity. */
    private record Path(int demand, List<Integer> arcs, BigDecimal cost) {}

    private static final Path SLACK = new Path(ALL, List.of(), ZERO);

    private final Instance instance;
    private final BigDecimal[] lengths;
    private final List<Path> basis = new ArrayList<>();
    private final List<NavigableMap<Integer, BigDecimal>> inverse = new ArrayList<>();

    /** The row of each capacity, by demand and arc. */
    private final Map<List<Integer>, Integer> limits = new HashMap<>();

    private NavigableMap<Integer, BigDecimal> duals = new TreeMap<>();
    private BigDecimal determinant = ONE;

    private ExactRouting(Instance instance, BigDecimal[] lengths) {
        this.instance = instance;
        this.lengths = lengths;
    }

    /** Returns whether a network is small enough. */
    public static boolean fits(Instance instance) {
        return instance.size() <= (instance.hasSharedCapacities() ? LARGEST_SHARED : LARGEST);
    }

    /** Returns the cheapest routes at some lengths, or nothing if the demands cannot be carried. */
    public static Optional<List<Route>> solve(Instance instance, BigDecimal[] lengths) {
        Route[] routes = new Route[instance.demands()];
        Arrays.fill(routes, Route.EMPTY);
        int[] active = instance.activeDemands();
        int together = instance.hasSharedCapacities() ? active.length : 1;
        for (int first = 0; first < active.length; first += together) {
            int[] group = Arrays.copyOfRange(active, first, first + together);
            ExactRouting simplex = new ExactRouting(instance, lengths);
            simplex.minimise(group);
            Arrays.stream(group).forEach(demand -> routes[demand] = simplex.route(demand));
        }
        return Optional.of(List.of(routes)).filter(all -> all.stream().allMatch(Route::isCarried));
    }

    private void minimise(int[] demands) {
        for (int demand : demands) {
            int row = addRow(new Path(demand, List.of(), UNCARRIED), instance.volume(demand));
            duals.put(row, UNCARRIED);
            duals.merge(VALUE, sum(inverse.get(row), List.of(VALUE)).multiply(UNCARRIED), BigDecimal::add);
        }
        for (int row = 0, unchanged = 0; unchanged < demands.length; row = (row + 1) % demands.length) {
            instance.requireTime();
            // With no slack to enter, no capacity has a negative price.
            for (int limit = demands.length; limit < basis.size(); limit++) {
                limit = enter(SLACK, List.of(limit)) ? demands.length - 1 : limit;
            }
            Path path = shortestPath(demands[row]);
            unchanged = !path.arcs.isEmpty() && enter(path, rowsOf(path, row)) ? 0 : unchanged + 1;
        }
    }

    private int addRow(Path basic, double volume) {
        BigDecimal side = BigDecimal.valueOf(volume * instance.volumeUnit()).multiply(determinant);
        inverse.add(new TreeMap<>(Map.of(VALUE, side, basis.size(), determinant)));
        basis.add(basic);
        return basis.size() - 1;
    }

    private List<Integer> rowsOf(Path path, int ofDemand) {
        List<Integer> rows = new ArrayList<>(List.of(ofDemand));
        for (int arc : path.arcs) {
            for (int user : List.of(path.demand, ALL)) {
                double limit = user == ALL ? instance.sharedCapacity(arc) : instance.capacity(user, arc);
                if (user == ALL ? Double.isFinite(limit) : limit < instance.volume(user)) {
                    rows.add(limits.computeIfAbsent(List.of(user, arc), unused -> addRow(SLACK, limit)));
                }
            }
        }
        return rows;
    }

    /** Corrects labels, since a loss that the client perceives as larger can make a length negative. No arc stands twice. */
    private Path shortestPath(int demand) {
        Graph graph = instance.graph();
        Map<Integer, Path> labels = new HashMap<>(Map.of(instance.origin(demand), SLACK));
        for (Deque<Integer> open = new ArrayDeque<>(labels.keySet()); !open.isEmpty(); ) {
            int node = open.remove();
            Path before = labels.getOrDefault(node, SLACK);
            for (int i = graph.outgoing().first()[node]; i < graph.outgoing().first()[node + 1]; i++) {
                int arc = graph.outgoing().arc()[i];
                int head = graph.head(arc);
                BigDecimal cost = before.cost
                        .add(lengths[arc].multiply(determinant))
                        .subtract(dual(demand, arc))
                        .subtract(dual(ALL, arc));
                Path known = labels.get(head);
                if ((known == null || cost.compareTo(known.cost) < 0)
                        && head != node
                        && before.arcs.stream().noneMatch(own -> graph.tail(own) == head)) {
                    labels.put(
                            head,
                            new Path(
                                    demand,
                                    Stream.concat(before.arcs.stream(), Stream.of(arc))
                                            .toList(),
                                    cost));
                    open.add(head);
                }
            }
        }
        List<Integer> arcs = labels.getOrDefault(instance.destination(demand), SLACK).arcs;
        return new Path(demand, arcs, arcs.stream().map(arc -> lengths[arc]).reduce(ZERO, BigDecimal::add));
    }

    private BigDecimal dual(int user, int arc) {
        Integer row = limits.get(List.of(user, arc));
        return row == null ? ZERO : duals.getOrDefault(row, ZERO);
    }

    /** Brings a column with a 1 in these rows into the basis if its reduced cost is negative, and returns whether it is. */
    private boolean enter(Path path, List<Integer> rows) {
        BigDecimal gain = sum(duals, rows).subtract(path.cost.multiply(determinant));
        if (gain.signum() <= 0) {
            return false;
        }
        List<BigDecimal> column = inverse.stream().map(row -> sum(row, rows)).toList();
        int leaving = IntStream.range(0, column.size())
                .filter(i -> column.get(i).signum() > 0)
                .reduce((i, j) -> combine(column.get(j), inverse.get(i), column.get(i), inverse.get(j), ONE)
                                        .firstEntry()
                                        .getValue()
                                        .signum()
                                < 0
                        ? i
                        : j)
                .orElseThrow();
        BigDecimal pivot = column.get(leaving);
        for (int i = 0; i < column.size(); i++) {
            if (i != leaving && (column.get(i).signum() != 0 || pivot.compareTo(determinant) != 0)) {
                inverse.set(i, combine(pivot, inverse.get(i), column.get(i), inverse.get(leaving), determinant));
            }
        }
        duals = combine(pivot, duals, gain, inverse.get(leaving), determinant);

        basis.set(leaving, path);
        determinant = pivot;
        return true;
    }

    private static BigDecimal sum(Map<Integer, BigDecimal> vector, List<Integer> rows) {
        return rows.stream().map(row -> vector.getOrDefault(row, ZERO)).reduce(ZERO, BigDecimal::add);
    }

    /** Returns (a·one - b·other) / divisor, without its zeros. */
    private static NavigableMap<Integer, BigDecimal> combine(
            BigDecimal a,
            Map<Integer, BigDecimal> one,
            BigDecimal b,
            Map<Integer, BigDecimal> other,
            BigDecimal divisor) {
        TreeMap<Integer, BigDecimal> result = new TreeMap<>();
        one.forEach((key, value) -> result.put(key, a.multiply(value)));
        other.forEach((key, value) -> result.merge(key, b.multiply(value).negate(), BigDecimal::add));
        result.values().removeIf(value -> value.signum() == 0);
        result.replaceAll((key, value) -> value.divide(divisor));
        return result;
    }

    private Route route(int demand) {
        Map<Integer, Double> flow = new TreeMap<>();
        for (int i = 0; i < basis.size(); i++) {
            BigDecimal scaled = inverse.get(i).getOrDefault(VALUE, ZERO);
            double volume = scaled.divide(determinant, MathContext.DECIMAL128).doubleValue() / instance.volumeUnit();
            if (basis.get(i).demand == demand && volume > 0) {
                if (basis.get(i).arcs.isEmpty() && volume > Route.NEGLIGIBLE * instance.volume(demand)) {
                    return Route.BLOCKED;
                }
                basis.get(i).arcs.forEach(arc -> flow.merge(arc, volume, Double::sum));
            }
        }
        return Route.of(flow);
    }
}
