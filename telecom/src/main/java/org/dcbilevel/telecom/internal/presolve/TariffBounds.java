package org.dcbilevel.telecom.internal.presolve;

import java.util.Arrays;
import java.util.List;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.model.Tasks;
import org.dcbilevel.telecom.internal.model.TieMargins;

/**
 * Finite limits on the tariffs that cut off no revenue. Above its upper limit no demand uses an arc, and lowering the
 * tariff to the limit only adds ties. So a search under pessimistic ties, or on a step, must be allowed a little
 * further. No demand may be captive. Under shared capacities a tariff without a maximum may be left without a limit.
 * It costs the {@link TariffCaps} of as many demands as time allows, and a short search around each arc.
 */
final class TariffBounds {
    /** Demands times arcs up to which {@link TariffCaps} are always worth their four trees a demand. */
    private static final long SMALL = 200_000;
    /** Demands times arcs past which they never are: only the limits that need no further routing are used. */
    private static final long LARGE = 10_000_000;
    /** The share of the time left that they may take in between. */
    private static final double TIME_SHARE = 0.15;

    /** The nodes searched for a way around an arc, so that the cost does not grow with the network. */
    private static final int DETOUR_NODES = 150;

    private TariffBounds() {}

    /** Takes each demand's route alone, without tariffs and at the highest. */
    static PriceSpace of(Instance instance, List<Route> free, List<Route> dearest, Run run) {
        double[] caps = largestCaps(instance, capsOnAnyArc(instance, free, dearest), run);
        Graph graph = instance.graph();
        ShortestPaths paths = new ShortestPaths(graph);
        double[] lengths = lengthsOpenToAll(instance);
        return instance.space().below(tariff -> {
            int arc = instance.arcOfTariff(tariff);
            double detour = paths.atMost(graph.tail(arc), graph.head(arc), lengths, DETOUR_NODES);
            double cap = Math.min(caps[tariff], detour - instance.cost(arc));
            // A pessimistic client sees a loss as a little larger, so closing the arc takes that much more.
            return Math.max(cap, cap / TieMargins.NARROW);
        });
    }

    private static double[] largestCaps(Instance instance, double[] anywhere, Run run) {
        long size = instance.size();
        Budget budget = run.budget();
        double deadline = budget.elapsedSeconds() + TIME_SHARE * budget.remainingSeconds();
        int threads = size <= SMALL ? 1 : Math.min(run.options().threads(), instance.demands());
        double[][] largest = new double[threads][instance.tariffs()];
        double[] ofSkipped = new double[instance.demands()];
        Tasks.run(instance.demands(), threads, thread -> {
            TariffCaps ofDemand = new TariffCaps(instance, instance.space());
            double[] own = largest[thread];
            return demand -> {
                if (size > LARGE || (size > SMALL && (budget.isOutOfTime() || budget.elapsedSeconds() > deadline))) {
                    ofSkipped[demand] = anywhere[demand];
                } else if (instance.isActive(demand)) {
                    ofDemand.select(demand);
                    Arrays.setAll(
                            own,
                            i -> Math.max(own[i], Math.min(anywhere[demand], ofDemand.cap(instance.arcOfTariff(i)))));
                }
            };
        });
        double[] caps = new double[instance.tariffs()];
        Arrays.fill(caps, Arrays.stream(ofSkipped).max().orElse(0));
        for (double[] own : largest) {
            Arrays.setAll(caps, i -> Math.max(caps[i], own[i]));
        }
        return caps;
    }

    /**
     * Returns each demand's limit on any one tariff. A demand on a single path pays no more than its least
     * cost can rise. Otherwise its flow differs from the one at the highest tariffs by cycles; one of them relieves the
     * arc and loads only arcs of that other flow, so the tariff is at most the sum of their lengths. The sum also covers
     * the maxima of those arcs themselves.
     */
    private static double[] capsOnAnyArc(Instance instance, List<Route> free, List<Route> dearest) {
        double[] costs = instance.costs();
        double[] highest = instance.lengths(instance.space().upper());
        // A loss on one arc leaves room for a higher tariff on another.
        double[] losses = Arrays.stream(instance.space().lower())
                .map(lower -> Math.min(0, lower))
                .toArray();
        boolean mayLose = Arrays.stream(losses).anyMatch(loss -> loss < 0);
        List<Route> cheapest = mayLose ? FollowerSolver.of(instance, 1).alone(losses) : free;
        double[] lowest = instance.lengths(costs, losses);
        double[] caps = new double[instance.demands()];
        for (int demand = 0; demand < caps.length; demand++) {
            if (instance.hasSharedCapacities()) {
                caps[demand] = Double.POSITIVE_INFINITY;
            } else if (instance.isCapacitated(demand)) {
                caps[demand] = Arrays.stream(dearest.get(demand).arcs())
                        .mapToDouble(arc -> highest[arc])
                        .sum();
            } else if (instance.isActive(demand)) {
                double rise =
                        dearest.get(demand).cost(highest) - cheapest.get(demand).cost(lowest);
                caps[demand] = Math.max(0, rise) / instance.volume(demand);
            }
        }
        return caps;
    }

    /** Returns the highest lengths, with the arcs closed that cannot carry the whole of every demand. */
    private static double[] lengthsOpenToAll(Instance instance) {
        double[] lengths = instance.lengths(instance.space().upper());
        Network network = instance.network();
        double largest =
                network.demands().stream().mapToDouble(Demand::volume).max().orElse(0);
        for (int arc = 0; arc < network.arcs().size(); arc++) {
            if (network.arcs().get(arc).capacity() < largest || Double.isFinite(instance.sharedCapacity(arc))) {
                lengths[arc] = Double.POSITIVE_INFINITY;
            }
        }
        for (Demand demand : network.demands()) {
            demand.capacities().forEach((arc, capacity) -> {
                if (capacity < demand.volume()) {
                    lengths[arc] = Double.POSITIVE_INFINITY;
                }
            });
        }
        return lengths;
    }
}
