package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.Price;
import org.dcbilevel.telecom.TariffRange;
import org.jspecify.annotations.Nullable;

/**
 * A network as immutable arrays, in units that put typical costs near 10 and volumes near 50. The units are powers of
 * two, so the change is exact.
 *
 * <p>Arcs, demands and tariffs keep their indices. Two features become plain graph, so no algorithm needs to know them:
 * the arcs that leave a node closed to passing traffic start at a twin of it, and a demand with a maximum price starts
 * at a private node with a free arc to its origin and a bypass to its destination. Those arcs follow the network's.
 *
 * <p>Own costs vanish too. An arc's cost here includes the leader's own, and its tariff is the margin above that, which
 * may be negative. So what the algorithms call revenue is the profit, and ties go by it.
 *
 * <p>A named price is one more tariff, after those of the leader's arcs, on a loop that no demand can reach. So a point
 * carries its prices, and only the {@link PriceSpace} knows that some tariffs are sums of others.
 */
public final class Instance {
    /** The index that stands for no tariff, arc or node. */
    public static final int NONE = -1;

    private static final double TYPICAL_COST = 10;
    private static final double TYPICAL_VOLUME = 50;

    private final Network stated;
    private final Objective objective;
    private final Network network;
    private final Graph graph;
    private final double costUnit;
    private final double volumeUnit;
    private final double[] cost;
    private final double[] capacity;
    private final double[] sharedCapacity;
    private final int[] tariffOfArc;
    private final int[] arcOfTariff;
    private final double[] unit;
    private @Nullable AllowedPrices allowed;
    private final Optional<PriceStep> step;
    private final int[] origin;
    private final int[] destination;
    private final int[] bypass;
    private final double[] volume;
    private final boolean[] capacitated;
    /** Whether each demand has capacities of its own. */
    private final boolean[] overrides;

    private final boolean shared;
    private final Budget deadline;

    private Instance(Network stated, Objective objective, Optional<PriceStep> step, Budget deadline) {
        this.deadline = deadline;
        this.stated = stated;
        this.objective = objective;
        network = objective == Objective.TOTAL_COST ? withoutOwnCosts(stated) : stated;
        this.step = step;
        List<Arc> arcs = network.arcs();
        List<Demand> demands = network.demands();
        costUnit = unit(arcs.stream().mapToDouble(Instance::typicalPrice), TYPICAL_COST);
        volumeUnit = unit(demands.stream().mapToDouble(Demand::volume), TYPICAL_VOLUME);
        int arcCount = arcs.size()
                + network.prices().size()
                + 2
                        * (int) demands.stream()
                                .filter(demand -> Double.isFinite(demand.maxPrice()))
                                .count();
        cost = perArc(arcCount, arc -> arc.cost() / costUnit, 0);
        capacity = perArc(arcCount, arc -> arc.capacity() / volumeUnit, Double.POSITIVE_INFINITY);
        double total = demands.stream().mapToDouble(Demand::volume).sum();
        sharedCapacity = perArc(
                arcCount,
                arc -> arc.sharedCapacity() < total ? arc.sharedCapacity() / volumeUnit : Double.POSITIVE_INFINITY,
                Double.POSITIVE_INFINITY);
        arcOfTariff = IntStream.concat(
                        network.leaderArcs().stream().mapToInt(Integer::intValue),
                        IntStream.range(arcCount - network.prices().size(), arcCount))
                .toArray();
        for (int arc : arcOfTariff) {
            cost[arc] += ownCost(arc);
        }
        tariffOfArc = new int[arcCount];
        Arrays.fill(tariffOfArc, NONE);
        for (int tariff = 0; tariff < arcOfTariff.length; tariff++) {
            tariffOfArc[arcOfTariff[tariff]] = tariff;
        }
        unit = units();
        volume = demands.stream()
                .mapToDouble(demand -> demand.volume() / volumeUnit)
                .toArray();
        origin = new int[volume.length];
        destination = new int[volume.length];
        bypass = new int[volume.length];
        graph = connect(arcCount);

        double narrowest = Arrays.stream(capacity).min().orElse(Double.POSITIVE_INFINITY);
        capacitated = new boolean[volume.length];
        overrides = new boolean[volume.length];
        for (int k = 0; k < volume.length; k++) {
            Demand demand = demands.get(k);
            overrides[k] = !demand.capacities().isEmpty();
            capacitated[k] = narrowest < volume[k]
                    || demand.capacities().values().stream().anyMatch(limit -> limit < demand.volume());
        }
        shared = Arrays.stream(sharedCapacity).anyMatch(Double::isFinite);
    }

    public static Instance of(Network network) {
        return of(network, Objective.REVENUE);
    }

    public static Instance of(Network network, Objective objective) {
        return of(network, objective, OptionalDouble.empty(), Budget.unlimited());
    }

    /** Returns the instance whose tariffs must be multiples of a step, if there is one. Each range must hold one. */
    public static Instance of(Network network, Objective objective, OptionalDouble step, Budget deadline) {
        if (objective == Objective.TOTAL_COST) {
            network.firstCapacity().ifPresent(limit -> {
                throw new IllegalArgumentException(
                        limit + ", and the objective total-cost does not work with hard capacities");
            });
        }
        return new Instance(
                network, objective, step.stream().mapToObj(PriceStep::new).findAny(), deadline);
    }

    private static Network withoutOwnCosts(Network network) {
        Network.Builder builder = network.toBuilder();
        network.leaderArcs().forEach(arc -> builder.ownCost(arc, 0));
        return builder.build();
    }

    /** A price is measured so that its largest weight in a tariff is about 1. */
    private double[] units() {
        Map<String, Double> largest = new HashMap<>();
        network.leaderArcs()
                .forEach(
                        arc -> network.pricesOf(arc).forEach((name, weight) -> largest.merge(name, weight, Math::max)));
        return DoubleStream.concat(
                        network.leaderArcs().stream().mapToDouble(arc -> costUnit),
                        network.prices().stream()
                                .mapToDouble(price -> Math.scalb(
                                        costUnit, -Math.getExponent(largest.getOrDefault(price.name(), 1.0)))))
                .toArray();
    }

    private static double typicalPrice(Arc arc) {
        return arc.cost() > 0 ? arc.cost() : arc.tariff().map(TariffRange::max).orElse(0.0);
    }

    private static double unit(DoubleStream values, double typical) {
        double[] sorted = values.filter(value -> value >= Double.MIN_NORMAL && Double.isFinite(value))
                .sorted()
                .toArray();
        return sorted.length == 0
                ? 1
                : Math.scalb(1.0, Math.getExponent(sorted[sorted.length / 2] / typical * Math.sqrt(2)));
    }

    private double[] perArc(int count, ToDoubleFunction<Arc> quantity, double onAddedArcs) {
        List<Arc> arcs = network.arcs();
        double[] values = new double[count];
        Arrays.setAll(values, arc -> arc < arcs.size() ? quantity.applyAsDouble(arcs.get(arc)) : onAddedArcs);
        return values;
    }

    /** Builds the graph, and fills in the demands' ends and bypasses. */
    private Graph connect(int arcCount) {
        int nodes = network.nodes().size();
        int[] exit = new int[nodes];
        for (int node = 0; node < exit.length; node++) {
            exit[node] = network.nodes().get(node).through() ? node : nodes++;
        }
        int[] tail = new int[arcCount];
        int[] head = new int[arcCount];
        int next = 0;
        for (Arc arc : network.arcs()) {
            tail[next] = exit[network.nodeIndex(arc.from())];
            head[next++] = network.nodeIndex(arc.to());
        }
        for (int k = 0; k < volume.length; k++) {
            Demand demand = network.demands().get(k);
            destination[k] = network.nodeIndex(demand.to());
            origin[k] = demand.from().equals(demand.to()) ? destination[k] : exit[network.nodeIndex(demand.from())];
            bypass[k] = NONE;
            if (Double.isFinite(demand.maxPrice())) {
                tail[next] = nodes;
                head[next++] = origin[k];
                tail[next] = nodes;
                head[next] = destination[k];
                cost[next] = demand.maxPrice() / costUnit;
                bypass[k] = next++;
                origin[k] = nodes++;
            }
        }
        Arrays.fill(tail, next, arcCount, nodes);
        Arrays.fill(head, next, arcCount, nodes);
        return new Graph(next < arcCount ? nodes + 1 : nodes, tail, head);
    }

    /** Returns the budget for solves that a result cannot do without. It outlasts the run's own by a little. */
    public Budget deadline() {
        return deadline;
    }

    /** Throws a {@link DeadlineException} once the {@link #deadline} has passed. */
    public void requireTime() {
        if (deadline.isOutOfTime()) {
            throw new DeadlineException();
        }
    }

    /** Returns the network as it was given. */
    public Network stated() {
        return stated;
    }

    public Objective objective() {
        return objective;
    }

    /** Returns whether searches and scenarios work on equilibria, which the total cost needs on any network. */
    public boolean usesEquilibria() {
        return network.needsEquilibrium() || objective == Objective.TOTAL_COST;
    }

    /** Returns the network. Own costs are no part of the total cost, so under that objective it has none. */
    public Network network() {
        return network;
    }

    public Graph graph() {
        return graph;
    }

    /** Returns the network's cost that is 1 here. */
    public double costUnit() {
        return costUnit;
    }

    /** Returns the network's volume that is 1 here. */
    public double volumeUnit() {
        return volumeUnit;
    }

    /** Returns the network's revenue that is 1 here. */
    public double revenueUnit() {
        return costUnit * volumeUnit;
    }

    public double cost(int arc) {
        return cost[arc];
    }

    /** Returns the part of an arc's {@link #cost} that is the leader's own. */
    public double ownCost(int arc) {
        return network.ownCost(arc) / costUnit;
    }

    /** Returns the most that a demand may send on an arc, or infinity. */
    public double capacity(int demand, int arc) {
        Double limit =
                overrides[demand] ? network.demands().get(demand).capacities().get(arc) : null;
        return limit == null ? capacity[arc] : limit / volumeUnit;
    }

    /** Returns the most that all demands together may send on an arc: infinity if there is room for all. */
    public double sharedCapacity(int arc) {
        return sharedCapacity[arc];
    }

    public boolean hasSharedCapacities() {
        return shared;
    }

    /** Returns whether some per-demand capacity is below a demand's volume, so that it may need several paths. */
    public boolean isCapacitated(int demand) {
        return capacitated[demand];
    }

    public int tariffs() {
        return arcOfTariff.length;
    }

    /** Returns the index of an arc's tariff, or {@link #NONE}. */
    public int tariffOfArc(int arc) {
        return tariffOfArc[arc];
    }

    public int arcOfTariff(int tariff) {
        return arcOfTariff[tariff];
    }

    /** Returns the tariffs that the user allows. */
    public PriceSpace space() {
        return allowed().space();
    }

    /** Works out what the user allows when it is first asked for, since rules take an LP. */
    public synchronized AllowedPrices allowed() {
        if (allowed == null) {
            allowed = new AllowedPrices(this, network.rules());
        }
        return allowed;
    }

    /** Returns the network's tariff or price that is 1 here. */
    public double unit(int tariff) {
        return unit[tariff];
    }

    /** Returns whether a tariff stands for a named price. */
    public boolean isPrice(int tariff) {
        return tariff >= network.leaderArcs().size();
    }

    /** Returns the stated range of a tariff or price, in the network's units. */
    TariffRange range(int tariff) {
        if (!isPrice(tariff)) {
            return network.arcs().get(arcOfTariff[tariff]).tariff().orElseThrow();
        }
        Price price = network.prices().get(tariff - network.leaderArcs().size());
        return new TariffRange(price.min(), price.max());
    }

    /** Returns the step in the network's units. */
    public Optional<PriceStep> step() {
        return step;
    }

    /** Returns the network's tariffs in the units here. That is enough to route by, but the prices are left at 0. */
    public double[] fromNetwork(List<Double> tariffs) {
        return IntStream.range(0, tariffs())
                .mapToDouble(i -> i < tariffs.size() ? fromNetwork(i, tariffs.get(i)) : 0)
                .toArray();
    }

    public double fromNetwork(int tariff, double value) {
        return value / unit[tariff] - ownCost(arcOfTariff[tariff]);
    }

    /** Returns the point of the network's tariffs, with the prices that come nearest to making them. */
    public double[] pointOf(List<Double> tariffs) {
        return fromNetwork(Stream.concat(tariffs.stream(), PriceFit.of(network, tariffs).stream())
                .toList());
    }

    public double toNetwork(int tariff, double value) {
        double ownCost = ownCost(arcOfTariff[tariff]);
        return ownCost == 0 ? value * unit[tariff] : PriceFit.clean((value + ownCost) * unit[tariff]);
    }

    /** Returns the leader's tariffs at an allowed point in the network's units, clean of binary rounding on a step. */
    public List<Double> toNetwork(double[] point) {
        Map<String, Double> prices = new HashMap<>();
        pricesAt(point)
                .forEach(value -> prices.put(network.prices().get(prices.size()).name(), value));
        return IntStream.range(0, network.leaderArcs().size())
                .mapToObj(i -> network.pricesOf(arcOfTariff[i]).isEmpty()
                        ? decision(i, point)
                        : inRange(
                                i,
                                PriceFit.tariff(
                                        network.pricesOf(arcOfTariff[i]),
                                        name -> Objects.requireNonNull(prices.get(name)))))
                .toList();
    }

    /** Returns the named prices in the same way. */
    public List<Double> pricesAt(double[] point) {
        return IntStream.range(network.leaderArcs().size(), tariffs())
                .mapToObj(i -> decision(i, point))
                .toList();
    }

    private double decision(int tariff, double[] point) {
        double value = inRange(tariff, toNetwork(tariff, point[tariff]));
        return step.isPresent() ? step.get().round(value) : value;
    }

    private double inRange(int tariff, double value) {
        TariffRange range = range(tariff);
        return Math.max(range.min(), Math.min(range.max(), value));
    }

    public int demands() {
        return volume.length;
    }

    public int origin(int demand) {
        return origin[demand];
    }

    /** Returns the node at which a demand enters the network's arcs, which is its origin unless it has a private one. */
    public int source(int demand) {
        return bypass[demand] == NONE ? origin[demand] : graph.head(bypass[demand] - 1);
    }

    public int destination(int demand) {
        return destination[demand];
    }

    public double volume(int demand) {
        return volume[demand];
    }

    /** Returns whether a demand has volume to send between two different nodes. */
    public boolean isActive(int demand) {
        return volume[demand] > 0 && origin[demand] != destination[demand];
    }

    public int[] activeDemands() {
        return IntStream.range(0, demands()).filter(this::isActive).toArray();
    }

    /** Returns the mean volume of the demands, or 1 if there are none. */
    public double meanVolume() {
        return Arrays.stream(volume).average().orElse(1);
    }

    /** Returns demands times arcs, which the work of one routing grows with. */
    public long size() {
        return (long) demands() * graph.arcs();
    }

    /** Returns the arc on which a demand stays away, or {@link #NONE}. */
    public int bypass(int demand) {
        return bypass[demand];
    }

    /** Returns each arc's cost without any tariff. */
    public double[] costs() {
        return cost.clone();
    }

    /** Returns each arc's cost plus its tariff. An infinite tariff closes the arc. */
    public double[] lengths(double[] tariffs) {
        return lengths(cost, tariffs);
    }

    /** The same with other costs than the instance's. */
    public double[] lengths(double[] costs, double[] tariffs) {
        double[] lengths = costs.clone();
        for (int tariff = 0; tariff < tariffs.length; tariff++) {
            // A negative margin that the follower perceives as a little larger may exceed the cost.
            lengths[arcOfTariff[tariff]] = Math.max(0, lengths[arcOfTariff[tariff]] + tariffs[tariff]);
        }
        return lengths;
    }
}
