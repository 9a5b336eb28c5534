package org.dcbilevel.telecom.internal.follower;

import java.util.stream.IntStream;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * How the follower breaks ties: it routes at tariffs that it perceives a little lower or higher, and is charged the true
 * ones. Every model of the follower compares routes through this class.
 */
public enum TieRule {
    OPTIMISTIC(Ties.OPTIMISTIC.factor()),
    PESSIMISTIC(Ties.PESSIMISTIC.factor());

    private final double factor;

    TieRule(double factor) {
        this.factor = factor;
    }

    public static TieRule of(Ties ties) {
        return ties == Ties.OPTIMISTIC ? OPTIMISTIC : PESSIMISTIC;
    }

    /** Returns what a tariff, or a sum of them, weighs against the arcs' own costs. */
    public double perceived(double payment) {
        return factor * payment;
    }

    /** Returns the tariffs at which the follower routes. */
    public double[] perceived(double[] tariffs) {
        return PriceSpace.times(tariffs, factor);
    }

    /** Returns whether a loss is perceived as larger than its arc's cost. Only {@link ExactRouting} can route then. */
    public boolean makesLengthNegative(Instance instance, double[] tariffs) {
        return factor > 1
                && IntStream.range(0, tariffs.length)
                        .anyMatch(i -> instance.cost(instance.arcOfTariff(i)) + perceived(tariffs[i]) < 0);
    }

    /** Returns the payment that weighs as much as a cost. */
    public double breakEven(double cost) {
        return cost / factor;
    }
}
