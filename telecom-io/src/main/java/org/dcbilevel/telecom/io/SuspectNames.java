package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;

/** Where a file lists no nodes, a misspelt name makes a new one. This points out the first sign of each kind. */
final class SuspectNames {
    private SuspectNames() {}

    static void warn(Path file, Network network, Consumer<String> warnings) {
        Stream.concat(twins(network).stream(), deadEnd(network).stream())
                .forEach(sign -> warnings.accept(file + ": " + sign));
    }

    private static Optional<String> twins(Network network) {
        Map<String, String> seen = new HashMap<>();
        for (Node node : network.nodes()) {
            String twin = seen.putIfAbsent(Words.trim(node.name()).toLowerCase(Locale.ROOT), node.name());
            if (twin != null) {
                return Optional.of(
                        Words.quote(node.name()) + " and " + Words.quote(twin) + " are taken as different nodes");
            }
        }
        return Optional.empty();
    }

    private static Optional<String> deadEnd(Network network) {
        Map<String, Boolean> namedOnce = new HashMap<>();
        Consumer<String> count = name -> namedOnce.put(name, !namedOnce.containsKey(name));
        network.arcs().forEach(arc -> {
            count.accept(arc.from());
            count.accept(arc.to());
        });
        network.demands().forEach(demand -> {
            count.accept(demand.from());
            count.accept(demand.to());
        });
        return network.nodes().stream()
                .map(Node::name)
                .filter(name -> namedOnce.getOrDefault(name, false))
                .findFirst()
                .map(name -> "the node " + Words.quote(name)
                        + " has one arc and no demand, so nothing can use that arc; is the name misspelt?");
    }
}
