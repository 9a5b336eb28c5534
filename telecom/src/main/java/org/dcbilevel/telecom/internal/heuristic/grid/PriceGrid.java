package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.PriceStep;
import org.dcbilevel.telecom.internal.model.TieMargins;

/**
 * A space with a step, as whole numbers of steps. The arrays must not be changed.
 *
 * @param step the size of a step, in the units of an {@link Instance}
 * @param lower each tariff's fewest steps
 * @param upper each tariff's most steps that are worth trying
 */
public record PriceGrid(double step, long[] lower, long[] upper) {
    /** The largest part of a tariff that a discount takes. */
    private static final double DEEPEST = 0.5;

    /**
     * Lays a grid over the space of an instance.
     *
     * @param limits tariffs above which an arc has no traffic. The grid goes one step further, to close the arc.
     */
    public static PriceGrid of(Instance instance, PriceStep step, PriceSpace limits) {
        double unit = instance.costUnit();
        double[] min = instance.space().lower();
        double[] max = instance.space().upper();
        long[] lower = new long[min.length];
        long[] upper = new long[min.length];
        for (int i = 0; i < min.length; i++) {
            step.requireCountable(instance.network(), instance.arcOfTariff(i), limits.upper()[i] * unit);
            lower[i] = step.ceiling(min[i] * unit);
            long closing = step.floor(limits.upper()[i] * unit * TieMargins.CLEAR) + 1;
            upper[i] = Math.max(lower[i], Math.min(closing, step.floor(max[i] * unit)));
        }
        return new PriceGrid(step.size() / unit, lower, upper);
    }

    /** Returns the nearest count that a tariff may take. */
    public long clamp(int tariff, long count) {
        return Math.max(lower[tariff], Math.min(upper[tariff], count));
    }

    /** Returns the point nearest to tariffs in the instance's units. */
    public long[] nearest(double[] tariffs) {
        long[] counts = new long[tariffs.length];
        Arrays.setAll(counts, i -> clamp(i, Math.round(tariffs[i] / step)));
        return counts;
    }

    /**
     * Returns the nearest point to tariffs that are all scaled down, so that their mean loses this many steps. Plain
     * rounding breaks ties at random; a uniform discount first tips them to the leader.
     */
    public long[] discounted(double[] tariffs, double steps) {
        double mean =
                Arrays.stream(tariffs).filter(tariff -> tariff > 0).average().orElse(step);
        return nearest(PriceSpace.times(tariffs, (1 - Math.min(DEEPEST, steps * step / mean)) / TieMargins.NARROW));
    }

    public PriceSpace space() {
        return new PriceSpace(tariffs(lower), tariffs(upper), OptionalDouble.of(step));
    }

    /** Returns the tariffs of a point, in the instance's units. */
    public double[] tariffs(long[] counts) {
        return Arrays.stream(counts).mapToDouble(count -> count * step).toArray();
    }
}
