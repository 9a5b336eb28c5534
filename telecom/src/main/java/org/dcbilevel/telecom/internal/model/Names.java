package org.dcbilevel.telecom.internal.model;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Rule;

/** Names the parts of a network as its user counts them, from 1. */
public final class Names {
    private static final int MOST_NAMED = 5;

    private Names() {}

    public static String demand(Network network, int index) {
        Demand demand = network.demands().get(index);
        return "demand " + (index + 1) + " (" + named(network.demandLabels(index)) + demand.from() + " -> "
                + demand.to() + ")";
    }

    public static String arc(Network network, int index) {
        Arc arc = network.arcs().get(index);
        return "arc " + (index + 1) + " (" + named(network.arcLabels(index)) + arc.from() + " -> " + arc.to() + ")";
    }

    /** Names a tariff of an {@link Instance}, where the prices follow the leader's arcs. */
    public static String tariff(Network network, int tariff) {
        int arcs = network.leaderArcs().size();
        return tariff < arcs
                ? "the tariff of " + arc(network, network.leaderArcs().get(tariff))
                : "the price " + Words.quote(network.prices().get(tariff - arcs).name());
    }

    /** Names a rule. One on a single link is named with that link, unless it says the link's name itself. */
    public static String rule(Network network, Rule rule, int index) {
        String link = rule.arcs().size() == 1 && rule.prices().isEmpty()
                ? network.arcLabels(rule.arcs().keySet().iterator().next()).getOrDefault(Network.NAME, "")
                : "";
        return "rule " + (index + 1) + (rule.name().isEmpty() ? "" : " (" + Words.quote(rule.name()) + ")")
                + (rule.name().contains(link) ? "" : " on " + link);
    }

    /** Refuses a network with congestion or an elastic demand, for something that needs linear costs and fixed volumes. */
    public static void requireLinear(Network network, String what, String advice) {
        if (network.needsEquilibrium()) {
            throw new IllegalArgumentException(what + " does not work with "
                    + (network.hasCongestion() ? "congestion" : "elastic demand (chokePrice)") + "; " + advice);
        }
    }

    /** Names the first few of a list. */
    public static String some(List<Integer> indices, IntFunction<String> name) {
        return indices.stream().limit(MOST_NAMED).map(name::apply).collect(Collectors.joining(", "))
                + (indices.size() > MOST_NAMED ? " and " + (indices.size() - MOST_NAMED) + " more" : "");
    }

    private static String named(Map<String, String> labels) {
        return labels.containsKey(Network.NAME) ? labels.get(Network.NAME) + ", " : "";
    }
}
