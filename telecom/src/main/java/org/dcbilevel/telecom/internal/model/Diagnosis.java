package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.List;
import org.dcbilevel.core.Status;
import org.dcbilevel.telecom.Network;

/** Why a network has no optimum, in the user's terms, with the indices of the demands and arcs at fault. */
public record Diagnosis(Status status, String message, List<Integer> demands, List<Integer> arcs) {
    public Diagnosis(Status status, String message) {
        this(status, message, List.of(), List.of());
    }

    /** Returns that a demand cannot be carried. */
    public static Diagnosis blocked(Network network, int demand) {
        return new Diagnosis(
                Status.INFEASIBLE,
                Names.demand(network, demand) + " cannot be carried: there is no route, or too little capacity",
                List.of(demand),
                List.of());
    }

    /** Returns that a demand would pay any price, given its route without tariffs. */
    public static Diagnosis captive(Instance instance, int demand, Route free) {
        return new Diagnosis(
                Status.UNBOUNDED,
                Names.demand(instance.network(), demand)
                        + " cannot avoid the arcs whose tariff has no maximum, so it would pay any price:"
                        + " give the demand a maxPrice, or those tariffs a max",
                List.of(demand),
                Arrays.stream(free.arcs())
                        .filter(arc -> instance.tariffOfArc(arc) != Instance.NONE
                                && Double.isInfinite(instance.space().upper()[instance.tariffOfArc(arc)]))
                        .boxed()
                        .toList());
    }
}
