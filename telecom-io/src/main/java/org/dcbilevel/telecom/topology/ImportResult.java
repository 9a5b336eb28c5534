package org.dcbilevel.telecom.topology;

import java.nio.file.Path;
import java.util.List;
import org.dcbilevel.telecom.Network;

/**
 * An imported network.
 *
 * @param network the network
 * @param source what the files held, before anything was added or left out
 * @param assumptions a sentence for each thing that was chosen, added or left out
 * @param warnings a sentence for each choice that the user should check
 * @param files the files that were read, with those found beside the given ones
 */
public record ImportResult(
        Network network, Counts source, List<String> assumptions, List<String> warnings, List<Path> files) {
    /** Copies the lists. */
    public ImportResult {
        assumptions = List.copyOf(assumptions);
        warnings = List.copyOf(warnings);
        files = List.copyOf(files);
    }

    /**
     * The sizes of a topology.
     *
     * @param nodes the nodes
     * @param links the links, each counted once whether it is directed or not
     * @param demands the demands with a positive volume between different nodes
     * @param totalVolume the sum of their volumes
     * @param parallelLinks the links beyond the first between the same ends
     * @param selfLoops the links from a node to itself
     * @param nodesWithoutCoordinates the nodes that have no position
     * @param repeatedLabels the nodes whose label an earlier node has
     * @param components the connected parts, ignoring direction
     */
    public record Counts(
            int nodes,
            int links,
            int demands,
            double totalVolume,
            int parallelLinks,
            int selfLoops,
            int nodesWithoutCoordinates,
            int repeatedLabels,
            int components) {}
}
