package org.dcbilevel.telecom.internal.model;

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
}
