package org.dcbilevel.telecom.internal.robust;

import java.util.List;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.internal.equilibrium.Assignment;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.equilibrium.PowerCosts;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * The scale on which the mean revenue is smooth, from which the search takes its steps.
 *
 * @param cost a typical standard deviation of the difference in unit cost between a demand's route and its rival
 * @param payment what a unit of volume typically pays, and no less than that deviation
 */
record Spread(double cost, double payment) {
    /** The variance of a factor that is uniform from -1 to 1. */
    private static final double UNIFORM_VARIANCE = 1.0 / 3;

    /** The cost counts as at least this part of the payment, as when the routes have no costs to be wrong about. */
    private static final double LEAST = 1e-5;

    private static final double ROUGH_GAP = 1e-3;

    /** Measures it on the routes at half and at twice some good tariffs. */
    static Spread at(Instance instance, CostError error, double[] tariffs, int threads) {
        if (instance.usesEquilibria()) {
            return inEquilibrium(instance, error, tariffs, threads);
        }
        FollowerSolver follower = FollowerSolver.of(instance, threads);
        List<Route> cheap = follower.alone(PriceSpace.times(tariffs, 0.5));
        List<Route> dear = follower.alone(PriceSpace.times(tariffs, 2));
        double volume = 0;
        double paid = 0;
        double deviation = 0;
        for (int demand : instance.activeDemands()) {
            double own = instance.volume(demand);
            double variance = variance(instance, error, cheap.get(demand), own)
                    + variance(instance, error, dear.get(demand), own);
            volume += own;
            paid += cheap.get(demand).revenue(instance, tariffs);
            deviation += own * Math.sqrt(variance);
        }
        return of(deviation, paid, volume);
    }

    /** Takes the mean route from the arcs' traffic. */
    private static Spread inEquilibrium(Instance instance, CostError error, double[] tariffs, int threads) {
        Links links = new Links(instance);
        Assignment assignment = new Assignment(links, threads);
        double volume = instance.meanVolume() * instance.demands();
        double variance = 0;
        for (double factor : new double[] {2, 0.5}) {
            assignment.solve(
                    PowerCosts.of(links, instance.costs(), PriceSpace.times(tariffs, factor)),
                    ROUGH_GAP,
                    instance.deadline());
            double squares = 0;
            double rivals = 0;
            for (int arc = 0; arc < links.arcs(); arc++) {
                double cost = instance.cost(arc) - instance.ownCost(arc);
                squares += assignment.traffic()[arc] * cost * cost;
                rivals +=
                        instance.tariffOfArc(arc) == Instance.NONE ? assignment.traffic()[arc] * cost : 0;
            }
            variance += variance(error, volume * squares, rivals);
        }
        return of(Math.sqrt(variance), links.value(instance.costs(), tariffs, assignment.traffic()), volume);
    }

    /** Takes sums over all volume. */
    private static Spread of(double deviation, double paid, double volume) {
        double payment = volume > 0 ? Math.abs(paid) / volume : 0;
        double cost = Math.max(volume > 0 ? deviation / volume : 0, LEAST * payment);
        return new Spread(cost, Math.max(payment, cost));
    }

    private static double variance(Instance instance, CostError error, Route route, double volume) {
        double squares = 0;
        double rivals = 0;
        for (int i = 0; i < route.arcs().length; i++) {
            int arc = route.arcs()[i];
            double cost = arc < instance.network().arcs().size()
                    ? (instance.cost(arc) - instance.ownCost(arc)) * route.volumes()[i] / volume
                    : 0;
            squares += cost * cost;
            rivals += instance.tariffOfArc(arc) == Instance.NONE ? cost : 0;
        }
        return variance(error, squares, rivals);
    }

    private static double variance(CostError error, double squares, double rivals) {
        return UNIFORM_VARIANCE * (Math.pow(error.arcs(), 2) * squares + Math.pow(error.rivals() * rivals, 2));
    }

    /** Returns the change of all tariffs by a common factor that moves a payment by one deviation. */
    double relative() {
        return cost / payment;
    }
}
