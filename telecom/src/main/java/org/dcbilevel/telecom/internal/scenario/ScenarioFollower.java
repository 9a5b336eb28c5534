package org.dcbilevel.telecom.internal.scenario;

import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.equilibrium.Assignment;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.equilibrium.WardropSolver;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;
import org.jspecify.annotations.Nullable;

/** Routes the demands of a feasible network at a scenario's costs. For one thread. */
public final class ScenarioFollower {
    private final Instance instance;
    private FollowerSolver solver;
    private @Nullable WardropSolver equilibria;

    public ScenarioFollower(Instance instance) {
        this.instance = instance;
        solver = FollowerSolver.of(instance, 1);
    }

    /** Returns the cheapest routes of all demands, or nothing if the time is up first. */
    public Optional<List<Route>> route(double[] costs, double[] tariffs, Budget budget) {
        double[] lengths = instance.lengths(costs, tariffs);
        Optional<List<Route>> routes = solver.cheapestAt(lengths, budget);
        if (routes.isPresent() || budget.isOutOfTime()) {
            return routes;
        }
        // Rounding errors may pile up in a simplex that has served many scenarios.
        solver = FollowerSolver.of(instance, 1);
        routes = solver.cheapestAt(lengths, budget);
        if (routes.isEmpty() && !budget.isOutOfTime()) {
            throw new IllegalStateException(
                    "rounding errors kept the simplex from routing under the shared capacities");
        }
        return routes;
    }

    /** Returns what the leader earns, or the negated total cost, in the network's units, or NaN if the time is up first. */
    public double earnings(double[] costs, double[] tariffs, TieRule ties, Budget budget) {
        if (instance.usesEquilibria()) {
            if (equilibria == null) {
                Links links = new Links(instance);
                equilibria = WardropSolver.within(links, new Assignment(links, 1), WardropSolver.LARGEST_GAP / 2);
            }
            return equilibria.verify(costs, tariffs, ties, budget) ? equilibria.value(costs, tariffs) : Double.NaN;
        }
        Optional<List<Route>> routes = route(costs, ties.perceived(tariffs), budget);
        if (routes.isEmpty()) {
            return Double.NaN;
        }
        double sum = 0;
        for (Route route : routes.get()) {
            sum += route.revenue(instance, tariffs);
        }
        return sum * instance.revenueUnit();
    }
}
