package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;

/**
 * The tariffs of a price list, as whole numbers of steps. The arrays must not be changed.
 *
 * @param step the size of a step, in the units of an {@link Instance}
 * @param lower each tariff's fewest steps
 * @param upper each tariff's most steps that are worth trying
 */
public record PriceGrid(double step, long[] lower, long[] upper) {
    /**
     * Lays a grid over the ranges of a network, each of which must hold a multiple of the step.
     *
     * @param limits tariffs above which an arc has no traffic. The grid goes one step further, to close the arc.
     */
    public static PriceGrid of(Instance instance, PriceStep step, PriceSpace limits) {
        double unit = instance.costUnit();
        double[] min = instance.minTariffs();
        double[] max = instance.maxTariffs();
        long[] lower = new long[min.length];
        long[] upper = new long[min.length];
        for (int i = 0; i < min.length; i++) {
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

    /** Returns the limits in the instance's units. */
    public PriceSpace box() {
        return new PriceSpace(tariffs(lower), tariffs(upper));
    }

    /** Returns the tariffs of a point, in the instance's units. */
    public double[] tariffs(long[] counts) {
        return Arrays.stream(counts).mapToDouble(count -> count * step).toArray();
    }
}
