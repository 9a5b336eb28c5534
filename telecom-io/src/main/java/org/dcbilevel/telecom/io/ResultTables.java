package org.dcbilevel.telecom.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.OutputTable;

/** A response as tables, at full precision and with the user's labels. Arcs and demands count from 1. */
final class ResultTables {
    private ResultTables() {}

    static OutputTable tariffs(Network network, Response response, Optional<PriceList> safe) {
        List<String> labels = OutputTable.headings(network.leaderArcs().stream().map(network::arcLabels));
        String columns = "arc,from,to,cost,tariff_min,tariff_max,tariff,traffic,revenue"
                + (network.hasOwnCosts() ? ",own_cost,profit" : "");
        // The heading is taken even without safe tariffs, or a label of that name would be read as them.
        List<String> own = List.of((columns + "," + Column.SAFE_TARIFF.heading()).split(","));
        List<String> header = new ArrayList<>(OutputTable.header(own, labels));
        String last = header.remove(own.size() - 1);
        safe.ifPresent(list -> header.add(last));
        return new OutputTable(
                "tariffs",
                header,
                () -> IntStream.range(0, network.leaderArcs().size()).mapToObj(i -> {
                    int index = network.leaderArcs().get(i);
                    Arc arc = network.arcs().get(index);
                    TariffRange range = arc.tariff().orElseThrow();
                    double tariff = response.tariffs().get(i);
                    double traffic = response.traffic(index);
                    double ownCost = network.ownCost(index);
                    return NetworkTables.row(
                            Stream.of(
                                    index + 1,
                                    arc.from(),
                                    arc.to(),
                                    arc.cost(),
                                    range.min(),
                                    range.max(),
                                    tariff,
                                    traffic,
                                    tariff * traffic),
                            network.hasOwnCosts() ? Stream.of(ownCost, (tariff - ownCost) * traffic) : Stream.empty(),
                            OutputTable.cells(labels, network.arcLabels(index)),
                            safe.stream().map(list -> list.tariffs().get(i)));
                }));
    }

    static OutputTable flows(Network network, Response response) {
        List<String> ofDemands = OutputTable.headings(
                IntStream.range(0, network.demands().size()).mapToObj(network::demandLabels));
        List<String> ofArcs = IntStream.range(0, network.arcs().size())
                        .anyMatch(arc -> network.arcLabels(arc).containsKey(Network.NAME))
                ? List.of(Network.NAME)
                : List.of();
        List<String> own = new ArrayList<>(List.of("demand", "origin", "destination", "arc", "from", "to", "volume"));
        ofArcs.forEach(name -> own.add("link"));
        return new OutputTable(
                "flows",
                OutputTable.header(own, ofDemands),
                () -> response.flows().stream().map(flow -> {
                    Demand demand = network.demands().get(flow.demand());
                    Arc arc = network.arcs().get(flow.arc());
                    return NetworkTables.row(
                            Stream.of(
                                    flow.demand() + 1,
                                    demand.from(),
                                    demand.to(),
                                    flow.arc() + 1,
                                    arc.from(),
                                    arc.to(),
                                    flow.volume()),
                            OutputTable.cells(ofArcs, network.arcLabels(flow.arc())),
                            OutputTable.cells(ofDemands, network.demandLabels(flow.demand())));
                }));
    }
}
