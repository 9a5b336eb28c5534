package org.dcbilevel.telecom.internal.heuristic;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.graph.Landmarks;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * The linearised problem over linked tariffs: maximise L(x) - θ Y·x, for the follower's least cost L and a traffic Y. Its
 * columns are the tariffs, each demand's least cost and the price of each shared capacity. Its rows are the rules, and the
 * routes that routing finds to be cheaper than the LP believes. A round costs one routing and one warm solve. For one thread.
 */
public final class PricingLp {
    private static final int MOST_ROUNDS = 200;

    /** The rows for each demand past which the slack ones are dropped. */
    private static final int ROWS_PER_DEMAND = 6;

    private final Instance instance;
    private final PriceSpace space;
    private final int[] demands;
    private final Router router;
    private final SimplexSolver solver;
    private final Map<Integer, Integer> capacityPrices = new TreeMap<>();
    private final int firstRoute;

    /** Takes a bounded space. */
    public PricingLp(Instance instance, PriceSpace space) {
        this.instance = instance;
        this.space = space;
        demands = instance.activeDemands();
        router = new Router(instance);
        LinearProgram.Builder program = LinearProgram.builder().sense(Sense.MAXIMIZE);
        space.addTo(program, i -> "x" + i);
        for (int demand : demands) {
            program.addColumn(0, Double.POSITIVE_INFINITY, instance.volume(demand));
        }
        // Limits the LP while it lacks routes. No way around a full arc is longer than all arcs together.
        double longest = Arrays.stream(instance.lengths(space.upper())).sum();
        for (int arc = 0; arc < instance.graph().arcs(); arc++) {
            if (Double.isFinite(instance.sharedCapacity(arc))) {
                capacityPrices.put(arc, program.addColumn(0, longest * demands.length, -instance.sharedCapacity(arc)));
            }
        }
        firstRoute = program.rowCount();
        solver = new SimplexSolver(program.build());
    }

    /** Returns a maximiser, unless the time runs out or rounding errors defeat the simplex. */
    public Optional<double[]> solve(double[] traffic, double discount, Budget budget) {
        for (int i = 0; i < traffic.length; i++) {
            solver.setCost(i, -discount * traffic[i]);
        }
        if (solver.rowCount() == firstRoute) {
            addRoutes(Arrays.copyOf(space.upper(), solver.columnCount()), true);
        }
        double[] before = {};
        for (int round = 0; round < MOST_ROUNDS && solver.solve(budget) == LpStatus.OPTIMAL; round++) {
            double[] point = solver.values();
            if (Arrays.equals(point, before)) {
                // The new rows are violated by less than the simplex notices.
                break;
            }
            before = point;
            if (round == 0 && solver.rowCount() > firstRoute + ROWS_PER_DEMAND * demands.length) {
                solver.removeRows(IntStream.range(firstRoute, solver.rowCount())
                        .filter(row -> solver.rowUpper(row) - solver.rowActivity(row)
                                > Tolerances.allowedError(1 + solver.rowUpper(row)))
                        .toArray());
            }
            if (!addRoutes(point, false)) {
                return Optional.of(space.clamp(point));
            }
        }
        return Optional.empty();
    }

    private boolean addRoutes(double[] point, boolean all) {
        double[] lengths = instance.lengths(space.clamp(point));
        capacityPrices.forEach((arc, column) -> lengths[arc] += Math.max(0, point[column]));
        Landmarks landmarks = Landmarks.of(instance.graph(), lengths, demands.length);
        int before = solver.rowCount();
        for (int k = 0; k < demands.length; k++) {
            Route route = router.route(demands[k], lengths, landmarks);
            double believed = point[space.size() + k];
            if (all
                    || route.cost(lengths) / instance.volume(demands[k])
                            < believed - Tolerances.roundingError(1 + believed)) {
                addRow(k, route);
            }
        }
        return solver.rowCount() > before;
    }

    private void addRow(int position, Route route) {
        Map<Integer, Double> terms = new TreeMap<>(Map.of(space.size() + position, 1.0));
        double cost = 0;
        for (int i = 0; i < route.arcs().length; i++) {
            int arc = route.arcs()[i];
            double share = route.volumes()[i] / instance.volume(demands[position]);
            cost += share * instance.cost(arc);
            terms.put(instance.tariffOfArc(arc), -share);
            terms.put(capacityPrices.getOrDefault(arc, Instance.NONE), -share);
        }
        terms.remove(Instance.NONE);
        solver.addRow(
                Double.NEGATIVE_INFINITY,
                cost,
                terms.keySet().stream().mapToInt(Integer::intValue).toArray(),
                terms.values().stream().mapToDouble(Double::doubleValue).toArray());
    }
}
