package org.dcbilevel.telecom.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Rule;

/** A network whose arcs and demands can be changed, added and removed. Rules and capacities follow their arcs. */
final class NetworkDraft {
    /** An arc with what the network holds beside it. */
    static final class DraftArc {
        final int base;
        Arc arc;
        double ownCost;
        Map<String, Double> prices = Map.of();
        Map<String, String> labels = Map.of();

        DraftArc(int base, Arc arc) {
            this.base = base;
            this.arc = arc;
        }
    }

    final List<DraftArc> links = new ArrayList<>();
    final List<Demand> demands;
    final List<Map<String, String>> demandLabels = new ArrayList<>();
    private final Network base;

    NetworkDraft(Network base) {
        this.base = base;
        demands = new ArrayList<>(base.demands());
        IntStream.range(0, demands.size()).mapToObj(base::demandLabels).forEach(demandLabels::add);
        for (Arc arc : base.arcs()) {
            DraftArc link = new DraftArc(links.size(), arc);
            link.ownCost = base.ownCost(link.base);
            link.prices = base.pricesOf(link.base);
            link.labels = base.arcLabels(link.base);
            links.add(link);
        }
    }

    void add(Demand demand, Map<String, String> labels) {
        demands.add(demand);
        demandLabels.add(labels);
    }

    Scenario build(String name) {
        Network.Builder builder = Network.builder();
        base.nodes().forEach(builder::node);
        base.prices().forEach(builder::price);
        Map<Integer, Integer> moved = new HashMap<>();
        for (int index = 0; index < links.size(); index++) {
            DraftArc link = links.get(index);
            builder.arc(link.arc).ownCost(index, link.ownCost).arcLabels(index, link.labels);
            if (!link.prices.isEmpty()) {
                builder.pricesOf(index, link.prices);
            }
            moved.put(link.base, index);
        }
        for (int index = 0; index < demands.size(); index++) {
            Demand old = demands.get(index);
            builder.demand(new Demand(
                            old.from(),
                            old.to(),
                            old.volume(),
                            old.maxPrice(),
                            old.chokePrice(),
                            renumbered(old.capacities(), moved)))
                    .demandLabels(index, demandLabels.get(index));
        }
        base.rules().stream()
                .map(rule ->
                        new Rule(rule.name(), rule.prices(), renumbered(rule.arcs(), moved), rule.min(), rule.max()))
                .filter(rule -> !rule.prices().isEmpty() || !rule.arcs().isEmpty())
                .forEach(builder::rule);
        return new Scenario(
                name, builder.build(), links.stream().map(link -> link.base).toList());
    }

    private static Map<Integer, Double> renumbered(Map<Integer, Double> byArc, Map<Integer, Integer> moved) {
        Map<Integer, Double> kept = new HashMap<>();
        byArc.forEach((arc, value) -> Optional.ofNullable(moved.get(arc)).ifPresent(index -> kept.put(index, value)));
        return kept;
    }
}
