package org.dcbilevel.telecom.internal.presolve;

import java.util.Arrays;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Workers;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.graph.BoundedDijkstra;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Finite limits on the tariffs that cut off no revenue. Above its upper limit no demand uses an arc, and lowering the
 * tariff to the limit only adds ties. So a search under pessimistic ties, or on a price list, must be allowed a little
 * further. No demand may be captive. Under shared capacities a tariff without a maximum may be left without a limit.
 */
public final class TariffBounds {
    /** Demands times arcs up to which {@link TariffCaps} are always worth their four trees a demand. */
    private static final long SMALL = 200_000;
    /** Demands times arcs past which they never are: only the limits that need no further routing are used. */
    private static final long LARGE = 10_000_000;
    /** The share of the time left that they may take in between. */
    private static final double TIME_SHARE = 0.15;

    private TariffBounds() {}

    /** Returns the limits. */
    public static PriceSpace of(ExtremeRoutes extremes, Run run) {
        Instance instance = extremes.instance();
        double[] lower = instance.minTariffs();
        double[] upper = instance.maxTariffs();
        double[] rooms = largestRooms(extremes, run);
        BoundedDijkstra detours = new BoundedDijkstra(instance.graph(), lengthsOpenToAll(instance));
        for (int tariff = 0; tariff < upper.length; tariff++) {
            int arc = instance.arcOfTariff(tariff);
            double room = Math.min(rooms[tariff], detours.around(arc) - instance.cost(arc));
            upper[tariff] = Math.max(lower[tariff], Math.min(upper[tariff], room));
        }
        return new PriceSpace(lower, upper);
    }

    private static double[] largestRooms(ExtremeRoutes extremes, Run run) {
        Instance instance = extremes.instance();
        long size = (long) instance.demands() * instance.graph().arcs();
        Budget budget = run.budget();
        double deadline = budget.elapsedSeconds() + TIME_SHARE * budget.remainingSeconds();
        double[] anywhere = roomsOnAnyArc(extremes);
        double[][] largest =
                new double[size <= SMALL ? 1 : Math.min(run.options().threads(), instance.demands())][];
        Workers.run(largest.length, worker -> {
            TariffCaps rooms = new TariffCaps(instance, instance.minTariffs(), instance.maxTariffs());
            double[] own = new double[instance.tariffs()];
            double ofSkipped = 0;
            for (int demand = worker; demand < instance.demands(); demand += largest.length) {
                if (size > LARGE || (size > SMALL && (budget.isOutOfTime() || budget.elapsedSeconds() > deadline))) {
                    ofSkipped = Math.max(ofSkipped, anywhere[demand]);
                } else if (instance.isActive(demand)) {
                    rooms.select(demand);
                    for (int tariff = 0; tariff < own.length; tariff++) {
                        double room = Math.min(anywhere[demand], rooms.room(instance.arcOfTariff(tariff)));
                        own[tariff] = Math.max(own[tariff], room);
                    }
                }
            }
            double floor = ofSkipped;
            largest[worker] =
                    Arrays.stream(own).map(room -> Math.max(room, floor)).toArray();
        });
        double[] rooms = new double[instance.tariffs()];
        Arrays.setAll(
                rooms,
                tariff -> Arrays.stream(largest)
                        .mapToDouble(own -> own[tariff])
                        .max()
                        .orElseThrow());
        return rooms;
    }

    /**
     * Returns each demand's limit on any one tariff. A demand on a single path pays no more than its
     * payment limit. Otherwise its flow differs from the one at the highest tariffs by cycles; one of them relieves the
     * arc and loads only arcs of that other flow, so the tariff is at most the sum of their lengths. The sum also covers
     * the maxima of those arcs themselves.
     */
    private static double[] roomsOnAnyArc(ExtremeRoutes extremes) {
        Instance instance = extremes.instance();
        double[] highest = instance.lengths(instance.maxTariffs());
        double[] rooms = extremes.paymentLimits();
        for (int demand = 0; demand < rooms.length; demand++) {
            if (instance.hasSharedCapacities()) {
                rooms[demand] = Double.POSITIVE_INFINITY;
            } else if (instance.isCapacitated(demand)) {
                rooms[demand] = Arrays.stream(extremes.dearest().get(demand).arcs())
                        .mapToDouble(arc -> highest[arc])
                        .sum();
            } else if (instance.isActive(demand)) {
                rooms[demand] /= instance.volume(demand);
            }
        }
        return rooms;
    }

    /** Returns the highest lengths, with the arcs closed that cannot carry the whole of every demand. */
    private static double[] lengthsOpenToAll(Instance instance) {
        double[] lengths = instance.lengths(instance.maxTariffs());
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
