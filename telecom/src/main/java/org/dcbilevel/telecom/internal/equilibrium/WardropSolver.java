package org.dcbilevel.telecom.internal.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.Flow;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Names;

/**
 * Finds equilibria under a tie rule. The traffic on a congested arc is the same in all equilibria, so the rule applies to the
 * tariffs of the other arcs alone. It first decides the ties at the tariffs that the rule perceives, and then goes on to
 * the equilibrium at the true ones, in which volume that ties stays where it is. For one caller at a time.
 */
public final class WardropSolver {
    /** The largest relative gap, at the true tariffs, of an equilibrium that counts. */
    public static final double LARGEST_GAP = 1e-9;

    /** The gap that is sought. Traffic is only about as accurate as its root. */
    private static final double SOUGHT_GAP = 1e-13;

    /** What any unit may pay above its cheapest path, as a part of its price: far less than the tie rule changes. */
    private static final double UNIT_GAP = 1e-11;

    /** The part of the tie rule that is kept without congestion, for ties that are off by rounding. Its gap is small enough. */
    private static final double WEAKER = 4e-3;

    /** The most that an arc in use may cost, over the price of the leader's dearest. */
    private static final double WIDEST = 1e12;

    private final Links links;
    private final Instance instance;
    private final Assignment assignment;
    private final boolean tiesMatter;
    private final double gap;
    private final double unitGap;

    private WardropSolver(Links links, Assignment assignment, double gap, double unitGap) {
        this.links = links;
        this.assignment = assignment;
        this.gap = gap;
        this.unitGap = unitGap;
        instance = links.instance();
        tiesMatter = instance.network().tiesMatter();
    }

    /** Returns the solver that goes on for as long as rounding allows. */
    public static WardropSolver exact(Links links, int threads) {
        return new WardropSolver(links, new Assignment(links, threads), SOUGHT_GAP, UNIT_GAP);
    }

    /** Returns the solver that works on an assignment, and goes past a gap only to decide ties. */
    public static WardropSolver within(Links links, Assignment assignment, double gap) {
        boolean tiesMatter = links.instance().network().tiesMatter();
        return new WardropSolver(
                links, assignment, Math.max(SOUGHT_GAP, gap), tiesMatter ? UNIT_GAP : Double.POSITIVE_INFINITY);
    }

    /**
     * Settles the traffic, starting from the last. Returns false if the time is up first.
     *
     * @param costs the arcs' costs without traffic
     */
    public boolean settle(double[] costs, double[] tariffs, TieRule ties, Budget budget) {
        if (!tiesMatter) {
            return settle(costs, tariffs, budget);
        }
        // Even a slight change of price moves much traffic on a congested arc that is almost empty.
        double rest = instance.network().hasCongestion() ? 0 : WEAKER;
        double[] perceived = perceived(tariffs, ties, 1);
        return settle(withNegative(costs, perceived), budget) && settle(costs, perceived(tariffs, ties, rest), budget);
    }

    private boolean settle(double[] costs, double[] tariffs, Budget budget) {
        return settle(PowerCosts.of(links, costs, tariffs), budget);
    }

    private boolean settle(CostFunction costs, Budget budget) {
        return assignment.solve(costs, gap, unitGap, budget) || !budget.isOutOfTime();
    }

    /**
     * A pessimistic client sees a loss as a little larger. On an arc that is free to use, the cost is then below 0, which
     * the search for paths allows unless it closes a negative cycle.
     */
    private CostFunction withNegative(double[] costs, double[] perceived) {
        PowerCosts clamped = PowerCosts.of(links, costs, perceived);
        double[] negative = new double[links.count()];
        for (int i = 0; i < perceived.length && !instance.isPrice(i); i++) {
            int arc = instance.arcOfTariff(i);
            negative[arc] = links.rises(arc) ? 0 : Math.min(0, costs[arc] + perceived[i]);
        }
        double sum = Arrays.stream(negative).sum();
        if (sum == 0) {
            return clamped;
        }
        Graph graph = instance.graph();
        ShortestPaths paths = new ShortestPaths(graph);
        double[] lengths = instance.lengths(costs, perceived);
        for (int arc = 0; arc < links.arcs(); arc++) {
            if (negative[arc] < 0 && paths.between(graph.head(arc), graph.tail(arc), lengths) <= -2 * sum) {
                negative[arc] = 0;
            }
        }
        return (link, traffic, cost, slope) -> {
            clamped.evaluate(link, traffic, cost, slope);
            cost[link] += negative[link];
        };
    }

    /** Returns the tariffs at which traffic routes if this part of a tie rule is applied. */
    private double[] perceived(double[] tariffs, TieRule ties, double part) {
        double[] perceived = tariffs.clone();
        for (int i = 0; i < tariffs.length && !instance.isPrice(i); i++) {
            if (!links.rises(instance.arcOfTariff(i))) {
                perceived[i] += part * (ties.perceived(tariffs[i]) - tariffs[i]);
            }
        }
        return perceived;
    }

    /**
     * Settles the traffic, sums it afresh and measures its gap at the true tariffs. Returns false if the time is up before it counts.
     *
     * @throws IllegalArgumentException if rounding errors keep the gap above {@link #LARGEST_GAP}, or hide the tariffs
     */
    public boolean verify(double[] costs, double[] tariffs, TieRule ties, Budget budget) {
        boolean inTime = settle(costs, tariffs, ties, budget);
        assignment.measure(PowerCosts.of(links, costs, tariffs));
        if (inTime && assignment.gap() > LARGEST_GAP) {
            // A loss that is larger than the price makes the rest of the tie rule too strong.
            inTime = settle(costs, tariffs, budget);
            assignment.measure(PowerCosts.of(links, costs, tariffs));
        }
        if (inTime && !(assignment.gap() <= LARGEST_GAP)) {
            throw new IllegalArgumentException("rounding errors keep the equilibrium at a relative gap of "
                    + assignment.gap() + ", above " + LARGEST_GAP
                    + "; the costs, volumes or congestion powers lie too far apart");
        }
        requireVisible(costs, tariffs);
        // The last digits are not worth a result, unless they decide ties.
        return inTime || (!tiesMatter && assignment.gap() <= LARGEST_GAP);
    }

    /** Beside a huge cost every routing has a tiny gap, whatever the tariffs are. */
    private void requireVisible(double[] costs, double[] tariffs) {
        double[] traffic = assignment.traffic();
        double leaders = IntStream.range(0, tariffs.length)
                .filter(i -> !instance.isPrice(i) && tariffs[i] != 0)
                .mapToDouble(i -> Math.abs(tariffs[i]) + assignment.costs()[instance.arcOfTariff(i)])
                .max()
                .orElse(Double.POSITIVE_INFINITY);
        double volume = instance.meanVolume();
        // A tariff that is only rounding says nothing of the network's numbers.
        double smallest = IntStream.range(0, links.arcs())
                .mapToDouble(arc -> costs[arc] + links.delay(arc, volume))
                .filter(cost -> cost > 0)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        for (int arc = 0; arc < links.arcs(); arc++) {
            if (traffic[arc] > 0 && costs[arc] > WIDEST * Math.max(leaders, smallest)) {
                throw new IllegalArgumentException(Names.arc(instance.network(), arc)
                        + " carries traffic at more than 1e12 times the price of the leader's arcs, so rounding hides"
                        + " the tariffs; lower its cost");
            }
        }
    }

    /** Returns the {@link Links#value} of the traffic at the costs and tariffs of its solve, in the network's units. */
    public double value(double[] costs, double[] tariffs) {
        return links.value(costs, tariffs, assignment.traffic()) * instance.revenueUnit();
    }

    /** Returns the paths and their volumes. */
    public Assignment assignment() {
        return assignment;
    }

    /** Returns the traffic by arc, in the network's units. */
    public double[] traffic() {
        return Arrays.stream(assignment.traffic(), 0, links.arcs())
                .map(traffic -> traffic * instance.volumeUnit())
                .toArray();
    }

    /** Returns the volume that stays away by demand, in the network's units. */
    public double[] lostVolumes() {
        return IntStream.range(0, instance.demands())
                .mapToDouble(k -> instance.volumeUnit()
                        * Math.min(instance.volume(k), on(links.chokeLink(k)) + on(links.maxLink(k))))
                .toArray();
    }

    private double on(int link) {
        return link == Instance.NONE ? 0 : assignment.traffic()[link];
    }

    /** Returns the positive flows in the network's units, by demand and then by arc. */
    public List<Flow> flows() {
        List<Flow> flows = new ArrayList<>();
        IntStream.range(0, instance.demands())
                .forEach(demand -> assignment.volumes(demand).forEach((link, volume) -> {
                    if (link < links.arcs()) {
                        flows.add(new Flow(demand, link, volume * instance.volumeUnit()));
                    }
                }));
        return flows;
    }
}
