package org.dcbilevel.telecom.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * The data of the set D as flat, immutable arrays. Each demand keeps only the nodes on its walks from origin to
 * destination: elsewhere its flow is zero and its potentials are unbounded. A link is one demand's copy of an arc, and
 * a site its copy of a node.
 */
final class Domain {
    /** A capacity of this many volumes counts as none. Its price would be too small to tell from rounding. */
    private static final double UNLIMITED = 1000;

    /** The power of two nearest to an instance's typical volume over its typical cost. */
    private static final double VOLUMES_PER_COST = 4;

    /**
     * One demand's copy of an arc.
     *
     * @param tariff the index of the arc's tariff, or {@link Instance#NONE}
     * @param tail the site that it leaves
     * @param head the site that it enters
     */
    record Link(int demand, int arc, int tariff, int tail, int head, double cost, double capacity) {
        boolean isOwned() {
            return tariff != Instance.NONE;
        }

        /** Returns the arc's tariff, which is 0 on a competitor's arc. */
        double charge(double[] tariffs) {
            return isOwned() ? tariffs[tariff] : 0;
        }
    }

    /**
     * One demand's copy of a node.
     *
     * @param supply the volume at the origin, its negative at the destination, and otherwise 0
     */
    record Site(int demand, int node, double supply) {
        /** The destination's flow row is redundant and is dropped, and its potential is fixed at 0. */
        boolean isDestination() {
            return supply < 0;
        }
    }

    private final Instance instance;
    private final double costUnit;
    private final double volumeUnit;
    private final PriceSpace box;
    private final List<Link> links = new ArrayList<>();
    private final List<Site> sites = new ArrayList<>();
    private final int[] firstLink;
    private final int[] firstSite;
    private final int[][] linksOfTariff;
    private final double[] maxTraffic;

    /**
     * Lays out an instance.
     *
     * @param limits limits that cut off no revenue, in the instance's units
     * @param normalised whether to take balanced units and these limits, instead of the network's own
     */
    Domain(Instance instance, PriceSpace limits, boolean normalised) {
        this.instance = instance;
        costUnit = normalised ? instance.costUnit() : 1;
        volumeUnit = normalised ? instance.volumeUnit() * VOLUMES_PER_COST : 1;
        double[] lower = instance.space().lower().clone();
        double[] upper = instance.space().upper().clone();
        for (int a = 0; a < upper.length; a++) {
            lower[a] *= costFactor();
            upper[a] = costFactor() * (normalised || Double.isInfinite(upper[a]) ? limits.upper()[a] : upper[a]);
        }
        box = new PriceSpace(lower, upper);
        firstLink = new int[instance.demands() + 1];
        firstSite = new int[instance.demands() + 1];
        ShortestPaths paths = new ShortestPaths(instance.graph());
        for (int demand = 0; demand < instance.demands(); demand++) {
            if (instance.isActive(demand)) {
                add(demand, paths);
            }
            firstLink[demand + 1] = links.size();
            firstSite[demand + 1] = sites.size();
        }
        Map<Integer, List<Integer>> byTariff = IntStream.range(0, links.size())
                .boxed()
                .collect(Collectors.groupingBy(l -> links.get(l).tariff()));
        linksOfTariff = new int[upper.length][];
        maxTraffic = new double[upper.length];
        for (int a = 0; a < upper.length; a++) {
            linksOfTariff[a] = byTariff.getOrDefault(a, List.of()).stream()
                    .mapToInt(Integer::intValue)
                    .toArray();
            for (int l : linksOfTariff[a]) {
                Link link = links.get(l);
                maxTraffic[a] += Math.min(link.capacity(), volumeFactor() * instance.volume(link.demand()));
            }
        }
    }

    private void add(int demand, ShortestPaths paths) {
        Graph graph = instance.graph();
        double[] open = new double[graph.arcs()];
        Arrays.setAll(open, arc -> instance.capacity(demand, arc) > 0 ? 0 : Double.POSITIVE_INFINITY);
        double[] before = paths.from(instance.origin(demand), open);
        double[] after = paths.to(instance.destination(demand), open);
        double volume = volumeFactor() * instance.volume(demand);
        int[] siteOf = new int[graph.nodes()];
        for (int node = 0; node < siteOf.length; node++) {
            siteOf[node] = sites.size();
            if (Double.isFinite(before[node] + after[node])) {
                int sign = node == instance.origin(demand) ? 1 : node == instance.destination(demand) ? -1 : 0;
                sites.add(new Site(demand, node, sign * volume));
            }
        }
        for (int arc = 0; arc < open.length; arc++) {
            int tail = graph.tail(arc);
            int head = graph.head(arc);
            if (tail != head && Double.isFinite(before[tail] + open[arc] + after[head])) {
                double capacity = volumeFactor() * instance.capacity(demand, arc);
                links.add(new Link(
                        demand,
                        arc,
                        instance.tariffOfArc(arc),
                        siteOf[tail],
                        siteOf[head],
                        costFactor() * instance.cost(arc),
                        capacity < UNLIMITED * volume ? capacity : volume));
            }
        }
    }

    Instance instance() {
        return instance;
    }

    /** Returns the network's cost that is 1 here. */
    double costUnit() {
        return costUnit;
    }

    /** Returns the network's volume that is 1 here. */
    double volumeUnit() {
        return volumeUnit;
    }

    /** Returns what turns a cost of the instance into one here. */
    double costFactor() {
        return instance.costUnit() / costUnit;
    }

    /** Returns what turns a volume of the instance into one here. */
    double volumeFactor() {
        return instance.volumeUnit() / volumeUnit;
    }

    PriceSpace box() {
        return box;
    }

    int tariffs() {
        return maxTraffic.length;
    }

    double maxTraffic(int tariff) {
        return maxTraffic[tariff];
    }

    /** Returns the links of a leader arc. The array must not be changed. */
    int[] linksOf(int tariff) {
        return linksOfTariff[tariff];
    }

    int links() {
        return links.size();
    }

    Link link(int index) {
        return links.get(index);
    }

    int sites() {
        return sites.size();
    }

    Site site(int index) {
        return sites.get(index);
    }

    /** Returns where a demand's links begin, which is where those of the one before end. */
    int firstLink(int demand) {
        return firstLink[demand];
    }

    /** Returns where a demand's sites begin, which is where those of the one before end. */
    int firstSite(int demand) {
        return firstSite[demand];
    }
}
