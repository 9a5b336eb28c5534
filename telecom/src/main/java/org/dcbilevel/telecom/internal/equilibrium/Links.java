package org.dcbilevel.telecom.internal.equilibrium;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Congestion;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * Everything on which volume meets a cost, in the units of an {@link Instance}. The first links are the network's arcs.
 * Each further one belongs to a demand, whose volume on it stays away: at a cost that rises from 0 to its choke price, or at
 * its maximum price. So every demand has a fixed volume, and an elastic one needs no method of its own. Immutable.
 */
public final class Links {
    /** About the arcs on a demand's path. */
    private static final long STEPS_PER_DEMAND = 10;

    private final Instance instance;
    private final int arcs;

    /** The link of each demand's choke price, and that of its maximum price, or {@link Instance#NONE}. */
    private final int[] chokeLink;

    private final int[] maxLink;
    /** The demand of each link that is no arc. */
    private final int[] demandOf;

    private final double[] fixed;
    private final double[] delay;
    private final double[] inverseVolume;
    private final double[] power;
    private final long[] keys;

    /** The active demands, in groups of one origin. */
    private final int[][] byOrigin;

    public Links(Instance instance) {
        this.instance = instance;
        List<Demand> demands = instance.network().demands();
        arcs = instance.network().arcs().size();
        chokeLink = new int[demands.size()];
        maxLink = new int[demands.size()];
        int count = arcs;
        for (int k = 0; k < demands.size(); k++) {
            boolean active = instance.volume(k) > 0 && instance.source(k) != instance.destination(k);
            chokeLink[k] = active && demands.get(k).isElastic() ? count++ : Instance.NONE;
            maxLink[k] = active && demands.get(k).maxPrice() < demands.get(k).chokePrice() ? count++ : Instance.NONE;
        }
        demandOf = new int[count];
        fixed = new double[count];
        delay = new double[count];
        inverseVolume = new double[count];
        power = new double[count];
        keys = new SplittableRandom(0).longs(count).toArray();
        Arrays.fill(power, 1);
        IntStream.range(0, arcs).forEach(this::addArc);
        IntStream.range(0, demands.size()).forEach(this::addDemand);
        byOrigin = groups();
    }

    private void addArc(int index) {
        Arc arc = instance.network().arcs().get(index);
        fixed[index] = instance.cost(index);
        if (arc.congestion().isPresent()) {
            Congestion congestion = arc.congestion().get();
            delay[index] = congestion.cost() / instance.costUnit();
            inverseVolume[index] = instance.volumeUnit() / congestion.volume();
            power[index] = congestion.power();
        }
    }

    private void addDemand(int index) {
        Demand demand = instance.network().demands().get(index);
        if (chokeLink[index] != Instance.NONE) {
            delay[chokeLink[index]] = demand.chokePrice() / instance.costUnit();
            inverseVolume[chokeLink[index]] = 1 / instance.volume(index);
            demandOf[chokeLink[index]] = index;
        }
        if (maxLink[index] != Instance.NONE) {
            fixed[maxLink[index]] = demand.maxPrice() / instance.costUnit();
            demandOf[maxLink[index]] = index;
        }
    }

    private int[][] groups() {
        int[] sorted = IntStream.range(0, instance.demands())
                .filter(k -> instance.volume(k) > 0 && instance.source(k) != instance.destination(k))
                .boxed()
                .sorted(Comparator.comparingInt(instance::source))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] firsts = IntStream.rangeClosed(0, sorted.length)
                .filter(i ->
                        i == 0 || i == sorted.length || instance.source(sorted[i]) != instance.source(sorted[i - 1]))
                .toArray();
        return IntStream.range(1, firsts.length)
                .mapToObj(group -> Arrays.copyOfRange(sorted, firsts[group - 1], firsts[group]))
                .toArray(int[][]::new);
    }

    public Instance instance() {
        return instance;
    }

    public int count() {
        return fixed.length;
    }

    /** Returns how many of the links are arcs. */
    public int arcs() {
        return arcs;
    }

    /** Returns the demands that send volume, in groups of one origin. The arrays must not be changed. */
    public int[][] byOrigin() {
        return byOrigin;
    }

    /** Returns about how many steps one search for cheaper paths takes. */
    public static long size(Instance instance) {
        long origins = IntStream.range(0, instance.demands())
                .map(instance::source)
                .distinct()
                .count();
        return origins * instance.network().arcs().size() + STEPS_PER_DEMAND * instance.demands();
    }

    /** Returns a random number that stands for a link. Two sets of links have the same sum by a chance of 5e-20. */
    long key(int link) {
        return keys[link];
    }

    int chokeLink(int demand) {
        return chokeLink[demand];
    }

    int maxLink(int demand) {
        return maxLink[demand];
    }

    /** Returns the first demand that cannot stay away and has no path among the arcs of finite length. */
    public OptionalInt firstWithoutPath(double[] lengths) {
        // Only finite and infinite are told apart, so the search has nothing to sort.
        double[] open = Arrays.stream(lengths)
                .map(length -> Double.isFinite(length) ? 0 : length)
                .toArray();
        ShortestPaths search = new ShortestPaths(instance.graph());
        return Arrays.stream(byOrigin)
                .flatMapToInt(demands -> {
                    search.regrow(instance.source(demands[0]), open, arcs, new int[0]);
                    return Arrays.stream(demands)
                            .filter(k -> chokeLink[k] == Instance.NONE && maxLink[k] == Instance.NONE)
                            .filter(k -> Double.isInfinite(search.distance(instance.destination(k))));
                })
                .min();
    }

    /** Returns a link's cost without traffic or tariff. */
    public double fixed(int link) {
        return fixed[link];
    }

    /** The same among some costs of the instance's arcs, where a bypass stands for its maximum price. */
    double fixed(int link, double[] costs) {
        return link < arcs ? costs[link] : link == maxLink[demandOf[link]] ? costs[instance.bypass(demandOf[link])] : 0;
    }

    /** Returns the factor on a link's delay. A scenario's costs may be followed by one for each demand's choke price. */
    double delayFactor(int link, double[] costs) {
        int first = instance.graph().arcs();
        return link < arcs || costs.length == first ? 1 : costs[first + demandOf[link]];
    }

    /** Returns whether a link's cost rises with its traffic. Then that traffic is the same in every equilibrium. */
    public boolean rises(int link) {
        return delay[link] > 0;
    }

    public double power(int link) {
        return power[link];
    }

    /** Returns the part of a link's cost that its traffic causes. */
    public double delay(int link, double traffic) {
        return delayPerUnit(link, traffic) * traffic;
    }

    /** Returns the delay over the traffic, which times the power is the slope of the cost. */
    public double delayPerUnit(int link, double traffic) {
        double load = traffic * inverseVolume[link];
        double exponent = power[link];
        double factor = exponent == Congestion.USUAL_POWER
                ? load * load * load
                : exponent == 1 ? 1 : exponent == 2 ? load : Math.pow(load, exponent - 1);
        return delay[link] * inverseVolume[link] * factor;
    }

    /**
     * Returns what a search maximises: the revenue, or the negated total cost.
     *
     * @param costs the arcs' costs without traffic
     */
    public double value(double[] costs, double[] tariffs, double[] traffic) {
        if (instance.objective() == Objective.TOTAL_COST) {
            return -totalCost(costs, traffic);
        }
        double revenue = 0;
        for (int i = 0; i < tariffs.length && !instance.isPrice(i); i++) {
            revenue += tariffs[i] * traffic[instance.arcOfTariff(i)];
        }
        return revenue;
    }

    /** Returns what the traffic on the arcs bears without tariffs, plus the worth of the trips not made. */
    public double totalCost(double[] costs, double[] traffic) {
        double sum = 0;
        for (int link = 0; link < traffic.length; link++) {
            double delayed = delayFactor(link, costs) * delay(link, traffic[link]);
            sum += traffic[link] * (fixed(link, costs) + (link < arcs ? delayed : delayed / 2));
        }
        return sum;
    }
}
