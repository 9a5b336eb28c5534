package org.dcbilevel.telecom.io;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Price;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.LabelColumns;
import org.dcbilevel.telecom.internal.io.OutputTable;
import org.jspecify.annotations.Nullable;

/** A network as the sheets that {@link NetworkSheetReader} reads. */
final class NetworkTables {
    private static final int MOST_COLUMNS = 16_000;

    private final Network network;
    private final List<String> ruleNames = new ArrayList<>();

    /** Throws an {@link IllegalArgumentException} for a network that sheets cannot state. */
    NetworkTables(Network network) {
        this.network = network;
        for (Rule rule : network.rules()) {
            ruleNames.add(rule.name().isEmpty() ? "rule " + (ruleNames.size() + 1) : rule.name());
        }
        Set<String> headings =
                new HashSet<>(arcHeadings().stream().map(PriceSheets::key).toList());
        Stream.concat(network.prices().stream().map(Price::name), ruleNames.stream())
                .forEach(name -> {
                    if (!PriceSheets.canHeadColumn(name) || !headings.add(PriceSheets.key(name))) {
                        throw new IllegalArgumentException(
                                "a workbook cannot tell " + Words.quote(name) + " from another column; use JSON");
                    }
                });
        if (network.demands().stream().anyMatch(demand -> !demand.capacities().isEmpty())
                || headings.size() > MOST_COLUMNS) {
            throw new IllegalArgumentException("a workbook holds no capacities of single demands, and at most "
                    + MOST_COLUMNS + " prices and rules; use JSON");
        }
    }

    List<OutputTable> all() {
        List<OutputTable> tables = new ArrayList<>(List.of(arcs(), demands(), nodes()));
        if (!network.prices().isEmpty()) {
            tables.add(new OutputTable(
                    "prices",
                    OutputTable.header(List.of("name", "min", "max"), ruleNames),
                    () -> network.prices().stream()
                            .map(price -> row(
                                    Stream.of(price.name(), price.min(), price.max()),
                                    network.rules().stream()
                                            .map(rule -> weight(rule.prices().get(price.name())))))));
        }
        if (!ruleNames.isEmpty()) {
            tables.add(new OutputTable(
                    "rules",
                    List.of("name", "min", "max"),
                    () -> IntStream.range(0, ruleNames.size())
                            .mapToObj(r -> List.of(
                                    ruleNames.get(r),
                                    network.rules().get(r).min(),
                                    network.rules().get(r).max()))));
        }
        return tables;
    }

    private List<String> arcHeadings() {
        return OutputTable.headings(IntStream.range(0, network.arcs().size()).mapToObj(network::arcLabels));
    }

    private OutputTable arcs() {
        List<String> labels = arcHeadings();
        List<String> others = Stream.of(
                        labels.stream().map(LabelColumns::heading),
                        network.prices().stream().map(Price::name),
                        ruleNames.stream())
                .flatMap(names -> names)
                .toList();
        List<String> own = List.of(
                "from", "to", "cost", "capacity", "shared_capacity", "owned", "tariff_min", "tariff_max", "own_cost");
        return new OutputTable(
                "arcs",
                Stream.of(
                                own.stream(),
                                ifCongested(CongestionColumns.ALL.stream().map(Column::heading)),
                                others.stream())
                        .flatMap(names -> names)
                        .toList(),
                () -> IntStream.range(0, network.arcs().size()).mapToObj(index -> {
                    Arc arc = network.arcs().get(index);
                    return row(
                            Stream.of(arc.from(), arc.to(), arc.cost(), arc.capacity(), arc.sharedCapacity()),
                            arc.tariff()
                                    .<Stream<?>>map(
                                            range -> Stream.of("yes", range.min(), range.max(), network.ownCost(index)))
                                    .orElse(Stream.of("no", "", "", "")),
                            ifCongested(CongestionColumns.cells(arc)),
                            OutputTable.cells(labels, network.arcLabels(index)),
                            network.prices().stream()
                                    .map(price -> weight(network.pricesOf(index).get(price.name()))),
                            network.rules().stream()
                                    .map(rule -> weight(rule.arcs().get(index))));
                }));
    }

    private <T> Stream<T> ifCongested(Stream<T> cells) {
        return network.hasCongestion() ? cells : Stream.empty();
    }

    private OutputTable demands() {
        int columns = network.demands().stream().anyMatch(Demand::isElastic) ? 5 : 4;
        List<String> labels = OutputTable.headings(
                IntStream.range(0, network.demands().size()).mapToObj(network::demandLabels));
        return new OutputTable(
                "demands",
                Stream.concat(
                                Stream.of("from", "to", "volume", "max_price", "choke_price")
                                        .limit(columns),
                                labels.stream().map(LabelColumns::heading))
                        .toList(),
                () -> IntStream.range(0, network.demands().size()).mapToObj(index -> {
                    Demand demand = network.demands().get(index);
                    return row(
                            Stream.of(
                                            demand.from(),
                                            demand.to(),
                                            demand.volume(),
                                            demand.maxPrice(),
                                            demand.chokePrice())
                                    .limit(columns),
                            OutputTable.cells(labels, network.demandLabels(index)));
                }));
    }

    private OutputTable nodes() {
        return new OutputTable(
                "nodes",
                List.of("name", "x", "y", "through"),
                () -> network.nodes().stream()
                        .map(node -> row(
                                Stream.of(node.name()),
                                node.position()
                                        .<Stream<?>>map(at -> Stream.of(at.x(), at.y()))
                                        .orElse(Stream.of("", "")),
                                Stream.of(node.through() ? "yes" : "no"))));
    }

    private static Object weight(@Nullable Double weight) {
        return weight == null ? "" : weight;
    }

    static List<Object> row(Stream<?>... parts) {
        return Stream.of(parts).<Object>flatMap(part -> part).toList();
    }
}
