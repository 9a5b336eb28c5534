package org.dcbilevel.telecom.internal.presolve;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * The arcs that a demand may use at some tariffs within their limits. Leaving out the others changes no least cost.
 *
 * @param demand the demand
 * @param arcs the arcs, in rising order
 * @param caps for each of them, the most that may be added to its cost while the demand uses it
 */
public record UsableArcs(int demand, int[] arcs, double[] caps) {
    public static UsableArcs of(Instance instance, PriceSpace space, TariffCaps caps, int demand) {
        if (!instance.isActive(demand)) {
            return new UsableArcs(demand, new int[0], new double[0]);
        }
        caps.select(demand);
        Graph graph = instance.graph();
        int[] arcs = IntStream.range(0, graph.arcs())
                .filter(arc -> caps.mayUse(arc)
                        && graph.head(arc) != instance.origin(demand)
                        && graph.tail(arc) != instance.destination(demand)
                        && Math.min(instance.capacity(demand, arc), instance.sharedCapacity(arc)) > 0)
                .toArray();
        return new UsableArcs(
                demand,
                arcs,
                Arrays.stream(arcs)
                        .mapToDouble(arc -> Math.max(lowestTariff(instance, space, arc), caps.cap(arc)))
                        .toArray());
    }

    private static double lowestTariff(Instance instance, PriceSpace space, int arc) {
        int tariff = instance.tariffOfArc(arc);
        return tariff == Instance.NONE ? 0 : space.lower()[tariff];
    }

    /** Returns whether a capacity may send the demand along several paths. */
    public boolean maySplit(Instance instance) {
        return sharesCapacity(instance)
                || Arrays.stream(arcs).anyMatch(arc -> instance.capacity(demand, arc) < instance.volume(demand));
    }

    public boolean sharesCapacity(Instance instance) {
        return Arrays.stream(arcs).anyMatch(arc -> Double.isFinite(instance.sharedCapacity(arc)));
    }
}
