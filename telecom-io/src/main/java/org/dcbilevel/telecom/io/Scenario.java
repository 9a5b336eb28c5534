package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.Table;

/**
 * A variant of a network, stated as a few changes to it. Immutable.
 *
 * @param name what the sheet calls it
 * @param network the changed network
 * @param baseArcs for each of its arcs, the index that it has in the base, or -1 if it is new
 */
public record Scenario(String name, Network network, List<Integer> baseArcs) {
    /** Copies the list. */
    public Scenario {
        baseArcs = List.copyOf(baseArcs);
    }

    /** Returns the scenario without any change. */
    public static Scenario unchanged(String name, Network network) {
        return new Scenario(
                name, network, IntStream.range(0, network.arcs().size()).boxed().toList());
    }

    /**
     * Reads scenarios from a CSV, or from the sheet "scenarios" of a workbook, in the order in which they first appear.
     *
     * @throws InputException if a change is unknown, or fits nothing in the network
     */
    public static List<Scenario> read(Path file, Network base, Consumer<String> warnings) {
        return ScenarioReader.read(Table.read(file, "scenarios", warnings), base, warnings);
    }

    /** Returns tariffs of the base by the index of their arcs here. New arcs have none. */
    public Map<Integer, Double> carry(Network base, List<Double> tariffs) {
        Map<Integer, Double> carried = new TreeMap<>();
        for (int arc : network.leaderArcs()) {
            if (baseArcs.get(arc) >= 0) {
                carried.put(arc, tariffs.get(Collections.binarySearch(base.leaderArcs(), baseArcs.get(arc))));
            }
        }
        return carried;
    }
}
