package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.internal.CsvWriter;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Flow;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.TariffRange;

/**
 * Writes a response as spreadsheets, in UTF-8 with commas and at full precision. Arcs and demands count from 1. A name
 * that a spreadsheet would run as a formula gets an apostrophe in front.
 */
public final class ResultCsv {
    private static final char BYTE_ORDER_MARK = '\ufeff';
    private static final int LAST_ASCII = 127;

    private ResultCsv() {}

    /** Replaces a file by a row for each leader arc, which {@link TariffFiles#read} reads again. */
    public static void writeTariffs(Network network, Response response, Path file) {
        AtomicFiles.write(file, out -> {
            out.write(header(network, "arc,from,to,cost,tariff_min,tariff_max,tariff,traffic,revenue"));
            for (int i = 0; i < network.leaderArcs().size(); i++) {
                int index = network.leaderArcs().get(i);
                Arc arc = network.arcs().get(index);
                TariffRange range = arc.tariff().orElseThrow();
                double tariff = response.tariffs().get(i);
                double traffic = response.traffic(index);
                out.write(CsvWriter.row(Stream.concat(
                        named(index, arc.from(), arc.to()),
                        Stream.of(arc.cost(), range.min(), range.max(), tariff, traffic, tariff * traffic))));
            }
        });
    }

    /** Replaces a file by a row for each demand on each arc that it uses. */
    public static void writeFlows(Network network, Response response, Path file) {
        AtomicFiles.write(file, out -> {
            out.write(header(network, "demand,origin,destination,arc,from,to,volume"));
            for (Flow flow : response.flows()) {
                Demand demand = network.demands().get(flow.demand());
                Arc arc = network.arcs().get(flow.arc());
                Stream<Object> ends = Stream.concat(
                        named(flow.demand(), demand.from(), demand.to()), named(flow.arc(), arc.from(), arc.to()));
                out.write(CsvWriter.row(Stream.concat(ends, Stream.of(flow.volume()))));
            }
        });
    }

    /** Excel needs a byte order mark to see UTF-8, and scripts stumble over it, so it is there only when it matters. */
    private static String header(Network network, String columns) {
        boolean ascii =
                network.nodes().stream().allMatch(node -> node.name().chars().allMatch(c -> c <= LAST_ASCII));
        return (ascii ? columns : BYTE_ORDER_MARK + columns) + "\n";
    }

    private static Stream<Object> named(int index, String from, String to) {
        return Stream.of(index + 1, CsvWriter.text(from), CsvWriter.text(to));
    }
}
