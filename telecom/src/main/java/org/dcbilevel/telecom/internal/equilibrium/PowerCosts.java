package org.dcbilevel.telecom.internal.equilibrium;

import org.dcbilevel.telecom.internal.model.Instance;

/**
 * The links' own costs with tariffs on top. An equilibrium under them minimises Beckmann's potential plus the tariffs
 * paid. With a weight w, each unit also pays w times what it adds to the total cost, and the equilibrium minimises that
 * sum plus w times the total cost. Immutable.
 */
public final class PowerCosts implements CostFunction {
    private final Links links;
    private final double[] fixed;
    private final double[] factor;

    /** A slope on top, by link. */
    private final double[] extra;

    private PowerCosts(PowerCosts source, double[] extra) {
        links = source.links;
        fixed = source.fixed;
        factor = source.factor;
        this.extra = extra;
    }

    /**
     * Takes costs and tariffs in the instance's units.
     *
     * @param costs the arcs' costs without traffic: those of the instance or of a scenario
     * @param own the weight of a unit's own cost, which is 1 for any real traffic
     * @param weight that of the total cost
     */
    private PowerCosts(Links links, double[] costs, double[] tariffs, double own, double weight) {
        this.links = links;
        Instance instance = links.instance();
        fixed = new double[links.count()];
        factor = new double[links.count()];
        extra = new double[links.count()];
        for (int link = 0; link < fixed.length; link++) {
            boolean isArc = link < links.arcs();
            fixed[link] = (own + weight) * links.fixed(link, costs);
            factor[link] = (own + weight * (isArc ? links.power(link) + 1 : 1)) * links.delayFactor(link, costs);
        }
        for (int tariff = 0; tariff < tariffs.length && !instance.isPrice(tariff); tariff++) {
            int arc = instance.arcOfTariff(tariff);
            // A negative margin that the follower perceives as a little larger may exceed the cost.
            fixed[arc] = Math.max(0, fixed[arc] + tariffs[tariff]);
        }
    }

    /** Returns the costs that traffic meets, given the arcs' costs without traffic and the tariffs. */
    public static PowerCosts of(Links links, double[] costs, double[] tariffs) {
        return new PowerCosts(links, costs, tariffs, 1, 0);
    }

    /** The same with a weight on the total cost. */
    public static PowerCosts weighted(Links links, double[] costs, double[] tariffs, double weight) {
        return new PowerCosts(links, costs, tariffs, 1, weight);
    }

    /** Returns the marginal costs, whose equilibrium is the routing of least total cost: the system optimum. */
    public static PowerCosts marginal(Links links) {
        return new PowerCosts(links, links.instance().costs(), new double[0], 0, 1);
    }

    /** Returns these costs with a further slope on each link, which no total cost counts. The array must not be changed. */
    public PowerCosts steeper(double[] slopes) {
        return new PowerCosts(this, slopes);
    }

    @Override
    public void evaluate(int link, double traffic, double[] cost, double[] slope) {
        double perUnit = factor[link] * links.delayPerUnit(link, traffic);
        cost[link] = fixed[link] + (perUnit + extra[link]) * traffic;
        slope[link] = links.power(link) * perUnit + extra[link];
    }

    /** Returns the sum of the integrals of the costs up to some traffic, which an equilibrium minimises. */
    public double potential(double[] traffic) {
        double sum = 0;
        for (int link = 0; link < traffic.length; link++) {
            if (traffic[link] > 0) {
                double delay = factor[link] * links.delay(link, traffic[link]);
                sum += traffic[link]
                        * (fixed[link] + extra[link] * traffic[link] / 2 + delay / (links.power(link) + 1));
            }
        }
        return sum;
    }
}
