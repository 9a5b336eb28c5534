package org.dcbilevel.telecom.internal.tolls;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.equilibrium.CostFunction;
import org.dcbilevel.telecom.internal.equilibrium.Links;

/**
 * The costs whose equilibrium maximises c(y)·(r - y) over the traffic y, for a reference traffic r and the links' own costs
 * c. Each is the derivative of c(y)(y - r). It is held constant below a floor, under which that term is not convex or its
 * derivative is negative. Immutable.
 */
final class AnchoredCosts implements CostFunction {
    private static final int BISECTIONS = 60;

    private final Links links;
    private final double[] reference;
    private final double[] floor;

    AnchoredCosts(Links links, double[] reference) {
        this.links = links;
        this.reference = reference.clone();
        floor = new double[reference.length];
        Arrays.setAll(floor, this::floor);
    }

    private double floor(int link) {
        // The tangent from no traffic touches here.
        double low = reference[link] * (1 - 1 / links.power(link));
        if (derivative(link, low) >= 0) {
            return low;
        }
        double high = reference[link];
        for (int left = BISECTIONS; left > 0; left--) {
            double middle = (low + high) / 2;
            if (derivative(link, middle) < 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    private double derivative(int link, double traffic) {
        return links.fixed(link)
                + links.delayPerUnit(link, traffic) * (traffic + links.power(link) * (traffic - reference[link]));
    }

    @Override
    public void evaluate(int link, double traffic, double[] cost, double[] slope) {
        double at = peak(link, traffic);
        double power = links.power(link);
        cost[link] = Math.max(0, derivative(link, at));
        double bend = at > 0 ? (power - 1) * reference[link] / at : 0;
        slope[link] = traffic < floor[link] ? 0 : power * links.delayPerUnit(link, at) * (power + 1 - bend);
    }

    /** Returns the y that maximises c(y)(r - y) + λy on a link, where λ is its cost here at some traffic. */
    double peak(int link, double traffic) {
        return Math.max(traffic, floor[link]);
    }
}
