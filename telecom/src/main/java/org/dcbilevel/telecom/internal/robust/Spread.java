package org.dcbilevel.telecom.internal.robust;

import java.util.List;
import java.util.function.IntToDoubleFunction;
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
            Exposure one = Exposure.of(instance, cheap.get(demand), own);
            Exposure other = Exposure.of(instance, dear.get(demand), own);
            // The rivals' common factor moves both routes, so only the difference counts.
            double variance = new Exposure(
                            one.squares + other.squares, one.rivals - other.rivals, one.maxPrice - other.maxPrice)
                    .variance(error);
            volume += own;
            paid += cheap.get(demand).revenue(instance, tariffs);
            deviation += own * Math.sqrt(variance);
        }
        return of(deviation, paid, volume);
    }

    /** Takes the traffic at half the tariffs, which no tie drives away. */
    private static Spread inEquilibrium(Instance instance, CostError error, double[] tariffs, int threads) {
        Links links = new Links(instance);
        Assignment assignment = new Assignment(links, threads);
        assignment.solve(
                PowerCosts.of(links, instance.costs(), PriceSpace.times(tariffs, 0.5)), ROUGH_GAP, instance.deadline());
        return ofTraffic(instance, error, tariffs, arc -> assignment.traffic()[arc]);
    }

    /** Takes the mean route from the arcs' traffic, and a rival like it with one more arc, which makes the tie. That needs no routing. */
    static Spread ofTraffic(Instance instance, CostError error, double[] tariffs, IntToDoubleFunction traffic) {
        double squares = 0;
        double borne = 0;
        double avoidable = 0;
        double paid = 0;
        for (int arc = 0; arc < instance.network().arcs().size(); arc++) {
            double volume = traffic.applyAsDouble(arc);
            double cost = instance.cost(arc) - instance.ownCost(arc);
            int tariff = instance.tariffOfArc(arc);
            squares += volume * cost * cost;
            borne += volume * instance.cost(arc);
            avoidable += tariff == Instance.NONE ? 0 : volume * instance.cost(arc);
            paid += tariff == Instance.NONE ? 0 : volume * tariffs[tariff];
        }
        double limited = instance.network().demands().stream()
                        .filter(demand -> Double.isFinite(Math.min(demand.maxPrice(), demand.chokePrice())))
                        .count()
                / Math.max(1.0, instance.demands());
        double volume = instance.meanVolume() * instance.demands();
        return of(
                Math.sqrt(new Exposure(2 * volume * squares + paid * paid, avoidable + paid, limited * (borne + paid))
                        .variance(error)),
                paid,
                volume);
    }

    /** Takes sums over all volume. */
    private static Spread of(double deviation, double paid, double volume) {
        double payment = volume > 0 ? Math.abs(paid) / volume : 0;
        double cost = Math.max(volume > 0 ? deviation / volume : 0, LEAST * payment);
        return new Spread(cost, Math.max(payment, cost));
    }

    /** What the three errors act on: the sum of the squared costs, the rivals' costs, and a maximum price. */
    private record Exposure(double squares, double rivals, double maxPrice) {
        /** Returns that of a unit on a route. */
        static Exposure of(Instance instance, Route route, double volume) {
            double squares = 0;
            double rivals = 0;
            double maxPrice = 0;
            for (int i = 0; i < route.arcs().length; i++) {
                int arc = route.arcs()[i];
                double cost = (instance.cost(arc) - instance.ownCost(arc)) * route.volumes()[i] / volume;
                if (arc < instance.network().arcs().size()) {
                    squares += cost * cost;
                    rivals += instance.tariffOfArc(arc) == Instance.NONE ? cost : 0;
                } else {
                    maxPrice += cost;
                }
            }
            return new Exposure(squares, rivals, maxPrice);
        }

        double variance(CostError error) {
            return UNIFORM_VARIANCE
                    * (Math.pow(error.arcs(), 2) * squares
                            + Math.pow(error.rivals() * rivals, 2)
                            + Math.pow(error.maxPrices() * maxPrice, 2));
        }
    }

    /** Returns the change of all tariffs by a common factor that moves a payment by one deviation. */
    double relative() {
        return cost / payment;
    }
}
