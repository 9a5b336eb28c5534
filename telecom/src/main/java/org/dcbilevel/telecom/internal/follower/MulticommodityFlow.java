package org.dcbilevel.telecom.internal.follower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.telecom.internal.graph.Landmarks;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * The cheapest multicommodity flow, by column generation (Dantzig-Wolfe decomposition). A column is one way to carry a
 * whole demand under its own capacities, and its variable is the volume that goes that way. There is a row for each
 * demand, and one for each limited arc that some column uses, so the LP stays small on a large network. A round costs
 * one warm LP solve and one routing of each demand. Columns and basis are kept from one solve to the next. For one
 * thread.
 */
public final class MulticommodityFlow {
    /** A route enters if it undercuts its demand's price by this fraction, which is far below that of a tie. */
    private static final double UNDERCUT = 1e-12;

    /** Reduced costs and duals below this may have the wrong sign within the tolerances of the simplex. */
    private static final double DOUBTFUL = 1e-3;

    /** Magnifies the doubtful reduced costs until those of a tie are far above the tolerances. */
    private static final double MAGNIFICATION = 1e5;

    /** Reduced costs are capped here when they are magnified: well above the doubtful ones. */
    private static final double CLEAR = 10 * DOUBTFUL;

    /** The first price of overflow, as a multiple of the dearest route without shared capacities. */
    private static final double OVERFLOW_FACTOR = 3;

    /** Columns for each row past which those without volume are dropped. */
    private static final int COLUMNS_PER_ROW = 8;

    /** Arcs whose shared capacities together are too small, and the demands that cannot avoid them. */
    public record Bottleneck(List<Integer> arcs, List<Integer> demands) {}

    private final Instance instance;
    private final int[] demands;
    private final Router router;
    private final List<Column> columns = new ArrayList<>();
    private final Set<Key> known = new HashSet<>();
    private final List<Limit> limits = new ArrayList<>();
    private final Map<Integer, Limit> sharedLimits = new HashMap<>();
    private final Map<Integer, Limit> softLimits = new HashMap<>();
    private final double[] demandPrices;
    private SimplexSolver solver;
    private boolean feasible;
    private boolean overflows;
    private boolean overflowAlone;
    private double overflowPrice;
    private double[] lengths = {};
    private double[] demandOffsets;
    private double magnification = 1;

    /** Takes the demands to route, each of which must be active and able to travel alone. */
    public MulticommodityFlow(Instance instance, int[] demands, Router router) {
        this.instance = instance;
        this.demands = demands;
        this.router = router;
        demandPrices = new double[demands.length];
        demandOffsets = new double[demands.length];
        solver = emptySolver();
    }

    /** Charges each unit by which an arc's traffic exceeds a level. The arcs must be named before the first solve. */
    public void setSoftLimit(int arc, double level, double surcharge) {
        Limit limit = softLimits.computeIfAbsent(arc, unused -> register(new Limit(arc, true)));
        limit.level = level;
        limit.surcharge = surcharge;
    }

    /** Returns what the last solve added to an arc's length for its soft limit: at most the surcharge. */
    public double softPrice(int arc) {
        return Objects.requireNonNull(softLimits.get(arc)).price;
    }

    /**
     * Routes at these lengths, and returns whether that succeeded. Only an exact solve tells apart routes whose costs
     * differ by less than a millionth.
     */
    public boolean solve(double[] arcLengths, boolean exact, Budget budget) {
        if (columns.isEmpty()) {
            findFeasible(arcLengths, budget);
        } else if (feasible && columns.size() > COLUMNS_PER_ROW * solver.rowCount()) {
            dropIdleColumns();
        }
        lengths = arcLengths;
        return feasible && generate(1, budget) && (!exact || generate(MAGNIFICATION, budget));
    }

    /** Returns the routes of the last solve, in the order of the demands. */
    List<Route> routes() {
        double[] carried = new double[demands.length];
        List<Column> used = columns.stream().filter(Column::isUsed).toList();
        used.forEach(column -> carried[column.row] += column.volume);
        List<Map<Integer, Double>> flows = Stream.<Map<Integer, Double>>generate(TreeMap::new)
                .limit(demands.length)
                .toList();
        for (Column column : used) {
            for (int i = 0; i < column.route.arcs().length; i++) {
                double volume = column.route.volumes()[i] * (column.volume / carried[column.row]);
                flows.get(column.row).merge(column.route.arcs()[i], volume, Double::sum);
            }
        }
        double[] priced = pricedLengths();
        List<Route> routes = new ArrayList<>();
        for (int row = 0; row < demands.length; row++) {
            // A demand that is too small for the simplex to notice takes its cheapest route.
            Route route = carried[row] > 0 ? Route.of(flows.get(row)) : router.route(demands[row], priced);
            if (instance.isCapacitated(demands[row]) && meetsNoLimit(route)) {
                // The LP cannot tell apart two routes that differ in a tiny share of the volume, but the router can.
                Route cheapest = router.route(demands[row], priced);
                route = meetsNoLimit(cheapest) ? cheapest : route;
            }
            routes.add(route);
        }
        return routes;
    }

    private boolean meetsNoLimit(Route route) {
        return Arrays.stream(route.arcs())
                .noneMatch(arc -> Double.isFinite(instance.sharedCapacity(arc)) || softLimits.containsKey(arc));
    }

    Optional<Bottleneck> bottleneck() {
        if (!overflows) {
            return Optional.empty();
        }
        return Optional.of(new Bottleneck(
                limits.stream()
                        .filter(limit -> limit.price > DOUBTFUL)
                        .map(limit -> limit.arc)
                        .sorted()
                        .toList(),
                IntStream.range(0, demands.length)
                        .filter(row -> demandPrices[row] > DOUBTFUL)
                        .mapToObj(row -> demands[row])
                        .toList()));
    }

    /**
     * Finds columns that fit together, which they then do at any lengths. A price on overflow mostly does it, and with
     * routes that stay useful. Otherwise the overflow alone is minimised, which also proves a bottleneck.
     */
    private void findFeasible(double[] arcLengths, Budget budget) {
        lengths = arcLengths;
        for (int row = 0; row < demands.length; row++) {
            add(row, router.route(demands[row], arcLengths));
        }
        overflowPrice = 1
                + OVERFLOW_FACTOR
                        * columns.stream().mapToDouble(this::cost).max().orElse(0);
        boolean finished = generate(1, budget);
        if (finished && overflows()) {
            lengths = new double[arcLengths.length];
            overflowPrice = 1;
            overflowAlone = true;
            finished = generate(1, budget);
            overflowAlone = false;
        }
        feasible = finished && !overflows();
        overflows = finished && !feasible;
    }

    private boolean overflows() {
        double largest =
                Arrays.stream(demands).mapToDouble(instance::volume).max().orElse(0);
        return limits.stream()
                .anyMatch(limit ->
                        !limit.soft && solver.value(limit.overflow) > Route.NEGLIGIBLE * (largest + limit.level));
    }

    /**
     * Sets the objective. A magnified one has the same optimum: the last duals are taken out of it, and what they
     * clearly decide is fixed or capped, so only the near-ties are left.
     */
    private void loadCosts(double factor) {
        magnification = factor;
        demandOffsets = factor == 1 ? new double[demands.length] : demandPrices.clone();
        for (Limit limit : limits) {
            limit.offset = factor > 1 && limit.price > DOUBTFUL ? limit.price : 0;
            load(limit);
        }
        for (Column column : columns) {
            solver.setCost(column.index, cost(column));
        }
    }

    private void load(Limit limit) {
        solver.setRowBounds(limit.row, limit.offset > 0 ? limit.level : Double.NEGATIVE_INFINITY, limit.level);
        if (limit.overflow != Instance.NONE) {
            solver.setColumnBounds(limit.overflow, 0, limit.soft || !feasible ? Double.POSITIVE_INFINITY : 0);
            double surcharge = overflowAlone ? 0 : magnification * (limit.surcharge - limit.offset);
            solver.setCost(limit.overflow, limit.soft || feasible ? surcharge : overflowPrice);
        }
    }

    private double cost(Column column) {
        double cost = column.route.cost(lengths) / instance.volume(demands[column.row]);
        if (magnification == 1) {
            return cost;
        }
        for (int i = 0; i < column.limits.size(); i++) {
            cost += column.limits.get(i).offset * column.shares[i];
        }
        return magnification * Math.min(cost - demandOffsets[column.row], CLEAR);
    }

    /** Alternates the LP and the search for cheaper routes until there is none. */
    private boolean generate(double factor, Budget budget) {
        loadCosts(factor);
        boolean added = true;
        while (added) {
            LpStatus status = solver.solve(budget);
            if (status != LpStatus.OPTIMAL) {
                return false;
            }
            Arrays.setAll(demandPrices, row -> demandOffsets[row] + solver.dual(row) / magnification);
            limits.forEach(limit -> limit.price = Math.max(0, limit.offset - solver.dual(limit.row) / magnification));
            columns.forEach(column -> column.volume = solver.value(column.index));
            if (overflowAlone && solver.objective() <= 0) {
                return true;
            }
            double[] priced = pricedLengths();
            Landmarks landmarks = Landmarks.of(instance.graph(), priced, demands.length);
            added = false;
            for (int row = 0; row < demands.length; row++) {
                if (budget.isOutOfTime()) {
                    return false;
                }
                Route route = router.route(demands[row], priced, landmarks);
                if (route.cost(priced) < (1 - UNDERCUT) * demandPrices[row] * instance.volume(demands[row])) {
                    added |= add(row, route);
                }
            }
        }
        return true;
    }

    private double[] pricedLengths() {
        double[] priced = lengths.clone();
        limits.forEach(limit -> priced[limit.arc] += limit.price);
        return priced;
    }

    private boolean add(int row, Route route) {
        if (!known.add(new Key(
                row,
                Arrays.stream(route.arcs()).boxed().toList(),
                Arrays.stream(route.volumes()).boxed().toList()))) {
            return false;
        }
        List<Limit> touched = new ArrayList<>();
        double[] shares = new double[2 * route.arcs().length + 1];
        for (int i = 0; i < route.arcs().length; i++) {
            int arc = route.arcs()[i];
            int first = touched.size();
            if (Double.isFinite(instance.sharedCapacity(arc))) {
                touched.add(sharedLimits.computeIfAbsent(arc, this::sharedLimit));
            }
            Optional.ofNullable(softLimits.get(arc)).ifPresent(touched::add);
            Arrays.fill(shares, first, touched.size(), route.volumes()[i] / instance.volume(demands[row]));
        }
        shares[touched.size()] = 1;
        Column column =
                new Column(row, route, touched, Arrays.copyOf(shares, touched.size() + 1), solver.columnCount());
        int[] rows = IntStream.concat(touched.stream().mapToInt(limit -> limit.row), IntStream.of(row))
                .toArray();
        solver.addColumn(0, Double.POSITIVE_INFINITY, cost(column), rows, column.shares);
        columns.add(column);
        return true;
    }

    private Limit sharedLimit(int arc) {
        Limit limit = new Limit(arc, false);
        limit.level = instance.sharedCapacity(arc);
        return register(limit);
    }

    private Limit register(Limit limit) {
        limit.row = solver.addRow(Double.NEGATIVE_INFINITY, limit.level, new int[0], new double[0]);
        limit.overflow = limit.soft || !feasible
                ? solver.addColumn(0, 0, 0, new int[] {limit.row}, new double[] {-1})
                : Instance.NONE;
        limits.add(limit);
        load(limit);
        return limit;
    }

    private void dropIdleColumns() {
        List<Column> kept = columns.stream().filter(column -> column.volume > 0).collect(Collectors.toList());
        // The first column of each demand stays too, in case its volume is below the tolerances.
        kept.addAll(0, columns.subList(0, demands.length));
        List<Limit> soft = limits.stream().filter(limit -> limit.soft).toList();
        solver = emptySolver();
        columns.clear();
        known.clear();
        limits.clear();
        sharedLimits.clear();
        soft.forEach(this::register);
        kept.forEach(column -> add(column.row, column.route));
    }

    private SimplexSolver emptySolver() {
        LinearProgram.Builder program = LinearProgram.builder();
        for (int demand : demands) {
            program.addRow(instance.volume(demand), instance.volume(demand));
        }
        return new SimplexSolver(program.build());
    }

    private record Key(int row, List<Integer> arcs, List<Double> volumes) {}

    private final class Column {
        final int row;
        final Route route;
        final List<Limit> limits;

        /** The part of the demand on each limited arc, and then the 1 of the demand's row. */
        final double[] shares;

        final int index;
        double volume;

        Column(int row, Route route, List<Limit> limits, double[] shares, int index) {
            this.row = row;
            this.route = route;
            this.limits = limits;
            this.shares = shares;
            this.index = index;
        }

        boolean isUsed() {
            return volume > Route.NEGLIGIBLE * instance.volume(demands[row]);
        }
    }

    /** A row on the traffic of an arc. A soft one may be exceeded at a surcharge. */
    private static final class Limit {
        final int arc;
        final boolean soft;
        int row;
        int overflow;
        double level;
        double surcharge;
        double price;
        double offset;

        Limit(int arc, boolean soft) {
            this.arc = arc;
            this.soft = soft;
        }
    }
}
