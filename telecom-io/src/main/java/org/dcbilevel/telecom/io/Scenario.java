package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.internal.io.Table;
import org.dcbilevel.telecom.internal.model.PriceFit;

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

    /**
     * Returns the tariffs of another scenario of the same base on this one. An arc that only this one has charges what the
     * prices of the others make, as under a rate per km. Failing that it gets a default. Both stay within its range.
     *
     * @param otherwise gives the default, by the position among the leader's arcs
     */
    public List<Double> tariffsFrom(Scenario other, List<Double> tariffs, IntToDoubleFunction otherwise) {
        Map<Object, Double> known = new HashMap<>();
        other.identities().forEach(identity -> known.put(identity, tariffs.get(known.size())));
        List<Object> own = identities();
        List<Double> made = PriceFit.completed(
                network,
                own.stream()
                        .map(identity -> known.getOrDefault(identity, Double.NaN))
                        .toList());
        return IntStream.range(0, made.size())
                .mapToObj(i -> {
                    TariffRange range = network.arcs()
                            .get(network.leaderArcs().get(i))
                            .tariff()
                            .orElseThrow();
                    double value = made.get(i).isNaN() ? otherwise.applyAsDouble(i) : made.get(i);
                    return known.getOrDefault(own.get(i), Math.max(range.min(), Math.min(range.max(), value)));
                })
                .toList();
    }

    /** A leader's arc is known by its index in the base, or if it is new by its ends and its order among such arcs. */
    private List<Object> identities() {
        Map<List<String>, Integer> counts = new HashMap<>();
        List<Object> identities = new ArrayList<>();
        for (int index : network.leaderArcs()) {
            List<String> ends = List.of(
                    network.arcs().get(index).from(), network.arcs().get(index).to());
            identities.add(
                    baseArcs.get(index) >= 0
                            ? baseArcs.get(index)
                            : List.of(ends, counts.merge(ends, 1, Integer::sum)));
        }
        return identities;
    }
}
