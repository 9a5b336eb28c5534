package org.dcbilevel.telecom.internal.model;

import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;

/** Names the parts of a network as its user counts them, from 1. */
public final class Names {
    private Names() {}

    public static String demand(Network network, int index) {
        Demand demand = network.demands().get(index);
        return "demand " + (index + 1) + " (" + demand.from() + " -> " + demand.to() + ")";
    }

    public static String arc(Network network, int index) {
        Arc arc = network.arcs().get(index);
        return "arc " + (index + 1) + " (" + arc.from() + " -> " + arc.to() + ")";
    }
}
