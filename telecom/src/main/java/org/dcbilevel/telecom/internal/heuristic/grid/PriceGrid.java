package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.model.AffineRoute;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Lattice;
import org.dcbilevel.telecom.internal.model.Names;
import org.dcbilevel.telecom.internal.model.PriceRules;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.PriceStep;
import org.dcbilevel.telecom.internal.model.TieMargins;

/**
 * A bounded space with a step, as whole numbers of steps. A tariff that is a sum of prices always counts 0. The arrays
 * must not be changed.
 *
 * @param space the same points as tariffs
 * @param step the size of an arc's step, in the units of an {@link Instance}
 * @param lower each tariff's fewest steps
 * @param upper each tariff's most steps that are worth trying
 * @param sums the tariffs that are sums of prices
 */
public record PriceGrid(PriceSpace space, double step, long[] lower, long[] upper, Map<Integer, PriceRules.Sum> sums) {
    /** The largest part of a tariff that a discount takes. */
    private static final double DEEPEST = 0.5;

    /**
     * Lays a grid over the space of an instance.
     *
     * @param limits tariffs above which an arc has no traffic. The grid goes one step further, to close the arc.
     */
    public static PriceGrid of(Instance instance, PriceStep step, PriceSpace limits) {
        PriceSpace all = instance.space();
        Lattice lattice = all.lattice().orElseThrow();
        PriceSpace part = all.below(i -> {
            if (!lattice.holds(i)) {
                return Double.NEGATIVE_INFINITY;
            }
            double limit = instance.toNetwork(i, limits.upper()[i]);
            step.requireCountable(Names.tariff(instance.network(), i), limit);
            return lattice.value(i, step.floor(limit * TieMargins.CLEAR) + 1.0);
        });
        return new PriceGrid(
                new PriceSpace(part.lower(), part.upper(), all.lattice(), part.rules()),
                step.size() / instance.costUnit(),
                counts(lattice, part.lower()),
                counts(lattice, part.upper()),
                all.rules().sums().stream().collect(Collectors.toMap(PriceRules.Sum::tariff, sum -> sum)));
    }

    private static long[] counts(Lattice lattice, double[] tariffs) {
        return IntStream.range(0, tariffs.length)
                .mapToLong(i -> Math.round(lattice.count(i, tariffs[i])))
                .toArray();
    }

    Lattice lattice() {
        return space.lattice().orElseThrow();
    }

    /** Returns the nearest count that a tariff may take. */
    public long clamp(int tariff, long count) {
        return Math.max(lower[tariff], Math.min(upper[tariff], count));
    }

    /** Returns an allowed point near tariffs in the instance's units. */
    public long[] nearest(double[] tariffs) {
        return counts(lattice(), space.project(tariffs));
    }

    /** Returns an allowed point near one that may break rules. */
    long[] allowed(long[] counts) {
        return space.rules().rules().isEmpty() ? counts : nearest(tariffs(counts));
    }

    /**
     * Returns the nearest point to tariffs that are all scaled down, so that their mean loses this many steps. Plain
     * rounding breaks ties at random; a uniform discount first tips them to the leader.
     */
    public long[] discounted(double[] tariffs, double steps) {
        double mean = IntStream.range(0, tariffs.length)
                .filter(i -> lattice().holds(i) && tariffs[i] > 0)
                .mapToDouble(i -> tariffs[i] / lattice().sizes()[i])
                .average()
                .orElse(1);
        return nearest(PriceSpace.times(tariffs, (1 - Math.min(DEEPEST, steps / mean)) / TieMargins.NARROW));
    }

    /** Returns the tariffs of a point, in the instance's units. */
    public double[] tariffs(long[] counts) {
        Lattice lattice = lattice();
        return space.rules()
                .derive(IntStream.range(0, counts.length)
                        .mapToDouble(i -> lattice.value(i, (double) counts[i]))
                        .toArray());
    }

    /** Returns a route whose volumes are what it pays more, in steps, for a step of each decision. */
    AffineRoute onDecisions(AffineRoute route) {
        if (sums.isEmpty()) {
            return route;
        }
        Map<Integer, Double> volumes = new TreeMap<>();
        for (int i = 0; i < route.tariffs().length; i++) {
            PriceRules.Sum sum = sums.get(route.tariffs()[i]);
            if (sum == null) {
                volumes.put(route.tariffs()[i], route.volumes()[i]);
                continue;
            }
            for (int k = 0; k < sum.prices().length; k++) {
                int price = sum.prices()[k];
                volumes.merge(
                        price,
                        route.volumes()[i] * sum.weights()[k] * (lattice().sizes()[price] / step),
                        Double::sum);
            }
        }
        return AffineRoute.of(route.cost(), volumes);
    }

    /** Returns what a route pays, in steps, when every count is 0. */
    double paymentAtZero(AffineRoute route) {
        return route.payment(lattice().origins()) / step;
    }
}
