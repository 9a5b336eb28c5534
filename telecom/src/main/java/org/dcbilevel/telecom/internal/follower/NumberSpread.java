package org.dcbilevel.telecom.internal.follower;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Names;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * Judges how far doubles can be trusted on a network. Money and volume are scaled apart, so each has its own spread. A
 * number that only stands for "no limit" or "never", such as a cost above that of every arc in use, does not count.
 */
public final class NumberSpread {
    /** The ratio of two volumes, or of a length to a tariff, from which the routing in doubles may miss a flow or a tie. */
    private static final double DOUBTFUL = 1e5;

    /** The ratio of a length to a tariff from which it misses a tie even without shared capacities. */
    private static final double TIE_LOST = 1e8;

    /** The share of the longest length times all volume below which a bound is in doubt, if the money is far apart. */
    private static final double SMALL_REVENUE = 1e-8;

    /** The same if the volumes are, as long as the smallest is this share of the largest. */
    private static final double TINY_REVENUE = 1e-12;

    /** The LPs' tolerances are those of lengths of this size, even where all routes are shorter. */
    private static final double LEAST_LENGTH = 15;

    private final Instance instance;
    private final double[] tariffs;

    /** The greatest length of an arc in use, and the same if it is not below the least length. */
    private final double used;

    private final double longest;
    private final double total;
    private final NumberRange volumes = new NumberRange("the volumes and capacities");
    private final NumberRange money = new NumberRange("the costs and prices");

    /** Takes the routes at some tariffs. */
    public NumberSpread(Instance instance, double[] tariffs, List<Route> routes) {
        this(instance, tariffs, routes, 0);
    }

    private NumberSpread(Instance instance, double[] tariffs, List<Route> routes, double forced) {
        this.instance = instance;
        this.tariffs = tariffs;
        double[] lengths = instance.lengths(tariffs);
        // A shared capacity can push volume onto any arc.
        double dearest =
                instance.hasSharedCapacities() ? Arrays.stream(instance.costs()).reduce(forced, Math::max) : forced;
        used = routes.stream()
                .flatMapToInt(route -> Arrays.stream(route.arcs()))
                .mapToDouble(arc -> Math.max(lengths[arc], instance.cost(arc)))
                .reduce(dearest, Math::max);
        longest = Math.max(LEAST_LENGTH, used);
        total = instance.meanVolume() * instance.demands();
        addNumbers(instance.network());
    }

    /** Takes the routes at the highest tariffs. Those that rules and prices imply count as numbers too. */
    public static NumberSpread ofAllTariffs(Instance instance, List<Route> dearest) {
        double[] upper = instance.space().upper();
        // Rules and prices pass on the rounding of a large own cost or a large minimum, whether its arc is used or not.
        boolean linked = !instance.network().rules().isEmpty()
                || !instance.network().prices().isEmpty();
        double forced = linked
                ? Arrays.stream(instance.space().lower()).map(Math::abs).max().orElse(0)
                : 0;
        NumberSpread spread = new NumberSpread(instance, upper, dearest, forced);
        for (int i = 0; i < instance.network().leaderArcs().size(); i++) {
            int arc = instance.arcOfTariff(i);
            spread.addMoney(
                    instance.toNetwork(i, upper[i]),
                    "the highest allowed tariff of ",
                    () -> Names.arc(instance.network(), arc));
        }
        return spread;
    }

    private void addNumbers(Network network) {
        double largest =
                network.demands().stream().mapToDouble(Demand::volume).max().orElse(0);
        for (int a = 0; a < network.arcs().size(); a++) {
            Arc arc = network.arcs().get(a);
            int index = a;
            Supplier<String> name = () -> Names.arc(network, index);
            addMoney(arc.cost(), "the cost of ", name);
            addMoney(network.ownCost(a), "the own cost of ", name);
            arc.tariff().ifPresent(range -> {
                addMoney(range.min(), "the lowest tariff of ", name);
                addMoney(range.max(), "the highest tariff of ", name);
            });
            volumes.add(arc.capacity() < largest ? arc.capacity() : 0, () -> "the capacity of " + name.get());
            volumes.add(
                    instance.sharedCapacity(a) * instance.volumeUnit(), () -> "the shared capacity of " + name.get());
        }
        for (int k : instance.activeDemands()) {
            Demand demand = network.demands().get(k);
            Supplier<String> name = () -> Names.demand(network, k);
            addMoney(demand.maxPrice(), "the maximum price of ", name);
            volumes.add(demand.volume(), () -> "the volume of " + name.get());
            demand.capacities()
                    .values()
                    .forEach(limit ->
                            volumes.add(Math.min(limit, demand.volume()), () -> "a capacity of " + name.get()));
        }
    }

    private void addMoney(double amount, String what, Supplier<String> owner) {
        money.add(amount <= 2 * longest * instance.costUnit() ? amount : 0, () -> what + owner.get());
    }

    /** Returns whether doubles may have missed a flow or a tie that matters beside the revenue of the routes. */
    public boolean isDoubtful(double revenue) {
        return (volumes.ratio() > DOUBTFUL && splits()) || hasTinyTariff(DOUBTFUL, Tolerances.roundingError(revenue));
    }

    /** Names the numbers at fault if they are more than 1e9 apart, and doubles have probably missed such a thing. */
    public Optional<String> spoilsRouting(double revenue) {
        double ratio = instance.hasSharedCapacities() ? DOUBTFUL : TIE_LOST;
        double highest =
                Math.min(longest, Arrays.stream(tariffs).map(Math::abs).max().orElse(0));
        return money.excess()
                .filter(any -> hasTinyTariff(ratio, Tolerances.allowedError(revenue)))
                .or(() -> volumes.excess().filter(any -> splits() && Math.abs(revenue) * DOUBTFUL < highest * total));
    }

    /** Names the numbers at fault if a bound of this size may be false. It is in the network's units. */
    public Optional<String> spoilsBound(double bound) {
        double perUnit = Math.abs(bound) / (total * instance.revenueUnit());
        double least = volumes.ratio() * TINY_REVENUE > 1 ? SMALL_REVENUE : TINY_REVENUE;
        return money.excess()
                .filter(any -> perUnit < SMALL_REVENUE * longest)
                .or(() -> volumes.excess().filter(any -> perUnit < least * used));
    }

    boolean hasWideVolumes() {
        return volumes.excess().isPresent();
    }

    private boolean splits() {
        return instance.hasSharedCapacities()
                || IntStream.range(0, instance.demands()).anyMatch(instance::isCapacitated);
    }

    private boolean hasTinyTariff(double ratio, double negligibleRevenue) {
        return Arrays.stream(tariffs)
                .map(Math::abs)
                .anyMatch(tariff -> tariff * ratio < longest && tariff * total > negligibleRevenue);
    }
}
