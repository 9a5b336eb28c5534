package org.dcbilevel.telecom.internal.equilibrium;

import java.util.List;
import java.util.Optional;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;

/** Makes the linear network in which each delay stays what it is in one response, for the methods that need linear costs. */
public final class FrozenNetwork {
    private FrozenNetwork() {}

    /** Returns a demand with its choke price as a maximum price. */
    public static Demand inelastic(Demand demand) {
        return demand.withMaxPrice(Math.min(demand.maxPrice(), demand.chokePrice()))
                .withChokePrice(Double.POSITIVE_INFINITY);
    }

    /** Returns it with some demands, and without labels. */
    public static Network of(Network network, Response response, List<Demand> demands) {
        Network.Builder frozen = Network.builder();
        network.nodes().forEach(frozen::node);
        network.prices().forEach(frozen::price);
        for (int index = 0; index < network.arcs().size(); index++) {
            Arc arc = network.arcs().get(index);
            double cost = Math.min(Network.MAX_QUANTITY, arc.cost() + arc.delay(response.traffic(index)));
            frozen.arc(new Arc(
                            arc.from(),
                            arc.to(),
                            cost,
                            arc.capacity(),
                            arc.sharedCapacity(),
                            arc.tariff(),
                            Optional.empty()))
                    .ownCost(index, network.ownCost(index));
            if (!network.pricesOf(index).isEmpty()) {
                frozen.pricesOf(index, network.pricesOf(index));
            }
        }
        demands.forEach(frozen::demand);
        network.rules().forEach(frozen::rule);
        return frozen.build();
    }
}
