package org.dcbilevel.telecom;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.dcbilevel.core.Status;
import org.dcbilevel.telecom.TariffResult.Findings;
import org.dcbilevel.telecom.internal.follower.SharedRouter;
import org.dcbilevel.telecom.internal.presolve.ExtremeRoutes;

/** Says in the user's terms why a network has no optimum. */
final class Diagnosis {
    private static final int MOST_NAMED = 5;

    private Diagnosis() {}

    /** Returns the verdict on a network in which some demand is blocked or captive. */
    static Optional<Findings> of(ExtremeRoutes extremes) {
        Network network = extremes.instance().network();
        OptionalInt blocked = extremes.blockedDemand();
        if (blocked.isPresent()) {
            return Optional.of(Findings.without(
                    Status.INFEASIBLE,
                    demand(network, blocked.getAsInt())
                            + " cannot be carried: there is no route, or too little capacity"));
        }
        return extremes.captiveDemand().stream()
                .mapToObj(captive -> unbounded(network, captive))
                .findFirst();
    }

    /** Returns the verdict on a network whose demands can each be carried, but which was not routed as a whole. */
    static Findings unrouted(Network network, SharedRouter router) {
        if (!router.isCongested()) {
            return Findings.without(
                    Status.UNKNOWN, "no routing within the shared capacities was found before the run ended");
        }
        return Findings.without(
                Status.INFEASIBLE,
                some(router.congestedDemands(), index -> demand(network, index))
                        + " cannot be carried: there is too little shared capacity on "
                        + some(router.bottlenecks(), index -> arc(network, index)));
    }

    private static String some(List<Integer> indices, IntFunction<String> name) {
        return indices.stream().limit(MOST_NAMED).map(name::apply).collect(Collectors.joining(", "))
                + (indices.size() > MOST_NAMED ? " and " + (indices.size() - MOST_NAMED) + " more" : "");
    }

    private static Findings unbounded(Network network, int captive) {
        return Findings.without(
                Status.UNBOUNDED,
                demand(network, captive)
                        + " cannot avoid the arcs whose tariff has no maximum, so it would pay any price:"
                        + " give the demand a maxPrice, or those tariffs a max");
    }

    static String demand(Network network, int index) {
        Demand demand = network.demands().get(index);
        return "demand " + (index + 1) + " (" + demand.from() + " -> " + demand.to() + ")";
    }

    static String arc(Network network, int index) {
        Arc arc = network.arcs().get(index);
        return "arc " + (index + 1) + " (" + arc.from() + " -> " + arc.to() + ")";
    }
}
