package org.dcbilevel.telecom.internal.tolls;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.internal.equilibrium.Assignment;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.equilibrium.PowerCosts;
import org.dcbilevel.telecom.internal.equilibrium.WardropSolver;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * The leader's value under the paper's penalty μ, as a difference of two concave functions. Let V(x) be the least potential
 * at the tariffs x, whose gradient is the traffic y(x). The value is μ(V(x) - W(x)). For revenue W(x) is V(θx) with θ = 1 -
 * 1/μ, and for total cost W is V with the total cost over μ added to the potential. So a gradient takes two equilibria.
 *
 * <p>The value is maximised, and is in the instance's units. It is never below the true one, tends to it as μ grows, and is
 * smoother for a small μ. For one thread.
 */
public final class PenalisedValue {
    /** The relative gap of the equilibria times μ², since μ magnifies the error in the traffic, which is the gap's root. */
    private static final double SCALED_GAP = 1e-2;

    private static final double LOOSEST_GAP = 1e-5;
    private static final double TIGHTEST_GAP = 1e-13;

    /** Traffic below this part of a demand is rounding. */
    private static final double EMPTY = 1e-12;

    private final Links links;
    private final Instance instance;
    private final double[] costs;
    private final Assignment plain;
    private final Assignment penalised;
    private final double[] slopes;
    private boolean started;

    public PenalisedValue(Links links, int threads) {
        this.links = links;
        instance = links.instance();
        costs = instance.costs();
        slopes = new double[links.count()];
        plain = new Assignment(links, threads);
        penalised = new Assignment(links, threads);
    }

    /** Gives the leader's uncongested arcs a slope, so that traffic leaves them gradually and the value has no kinks. */
    void soften(double slope) {
        links.instance().network().leaderArcs().forEach(arc -> slopes[arc] = links.rises(arc) ? 0 : slope);
    }

    /** Returns the tariffs last given with what that slope added to them. Without the slope, they have the same equilibrium. */
    double[] hardened(double[] tariffs) {
        double[] hardened = tariffs.clone();
        for (int i = 0; i < tariffs.length && !instance.isPrice(i); i++) {
            hardened[i] += slopes[instance.arcOfTariff(i)] * plain.traffic()[instance.arcOfTariff(i)];
        }
        return hardened;
    }

    /** Returns the tariffs last valued, each lowered towards 0 as far as its arc stays empty. */
    double[] withoutSlack(double[] tariffs) {
        double[] slacks = plain.slacks();
        double empty = EMPTY * instance.meanVolume();
        double[] lowered = tariffs.clone();
        for (int i = 0; i < tariffs.length && !instance.isPrice(i); i++) {
            int arc = instance.arcOfTariff(i);
            if (plain.traffic()[arc] <= empty && tariffs[i] > 0) {
                lowered[i] = Math.max(0, tariffs[i] - slacks[arc]);
            }
        }
        return lowered;
    }

    /** Returns the factor on the tariffs at which the penalised traffic would be real, or nearly. */
    static double discount(double penalty) {
        return 1 - 1 / penalty;
    }

    /** Returns the value under a penalty above 1, and writes its gradient by tariff. Both are off once the time is up. */
    double at(double[] tariffs, double penalty, double[] gradient, Budget budget) {
        return at(costs, tariffs, penalty, gradient, budget);
    }

    /** The same at other costs of the arcs. */
    public double at(double[] arcCosts, double[] tariffs, double penalty, double[] gradient, Budget budget) {
        boolean revenue = instance.objective() == Objective.REVENUE;
        double weight = revenue ? discount(penalty) : 1;
        PowerCosts own = PowerCosts.of(links, arcCosts, tariffs);
        PowerCosts other = revenue
                ? PowerCosts.of(links, arcCosts, PriceSpace.times(tariffs, weight))
                : PowerCosts.weighted(links, arcCosts, tariffs, 1 / penalty);
        double gap = Math.max(TIGHTEST_GAP, Math.min(LOOSEST_GAP, SCALED_GAP / (penalty * penalty)));
        own = own.steeper(slopes);
        other = other.steeper(slopes);
        plain.solve(own, gap, budget);
        if (!started) {
            penalised.copy(plain);
            started = true;
        }
        penalised.solve(other, gap, budget);
        Arrays.fill(gradient, 0);
        for (int i = 0; i < gradient.length && !instance.isPrice(i); i++) {
            int arc = instance.arcOfTariff(i);
            gradient[i] = penalty * (plain.traffic()[arc] - weight * penalised.traffic()[arc]);
        }
        return penalty * (own.potential(plain.traffic()) - other.potential(penalised.traffic()));
    }

    /** Returns about the true value of the tariffs last given, or of those at the {@link #discount} if that is higher. A penalty of 1 allows no discount. */
    double reached(double[] tariffs, double penalty) {
        double own = links.value(costs, tariffs, plain.traffic());
        return instance.objective() == Objective.REVENUE && penalty > 1
                ? Math.max(own, discount(penalty) * links.value(costs, tariffs, penalised.traffic()))
                : own;
    }

    /** Returns the true value of some tariffs in the network's units, from an equilibrium of this gap, unless the time is up. */
    OptionalDouble exact(double[] tariffs, TieRule ties, double gap, Budget budget) {
        WardropSolver solver = WardropSolver.within(links, plain, gap);
        return solver.settle(costs, tariffs, ties, budget)
                ? OptionalDouble.of(solver.value(costs, tariffs))
                : OptionalDouble.empty();
    }
}
