package org.dcbilevel.telecom.topology;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.internal.graph.Components;
import org.dcbilevel.telecom.internal.random.Ends;

/** Turns a topology in GraphML, GML, SNDlib's native format or XML, or TNTP into a tariff network. */
public final class Importer {
    private final ImportOptions options;
    private final List<String> notes = new ArrayList<>();
    private final SourceFiles sources;
    private final Topology topology;
    private final NodeIndex nodes;
    private final List<Ends> ends;

    private Importer(List<Path> files, ImportOptions options) {
        this.options = options;
        sources = new SourceFiles(files, options, notes);
        topology = sources.graph();
        nodes = new NodeIndex(topology.sites());
        ends = nodes.ends(topology);
    }

    /**
     * Imports a network. The files' content tells their formats.
     *
     * @param files a topology and, in any order, a file of demands (CSV, SNDlib or TNTP) and one of positions (TNTP)
     * @throws org.dcbilevel.core.InputException if a file is faulty or lacks what the options ask for
     */
    public static ImportResult read(List<Path> files, ImportOptions options) {
        if (files.isEmpty()) {
            throw new IllegalArgumentException("there are no files to import");
        }
        return new Importer(files, options).convert();
    }

    private ImportResult convert() {
        DemandPool given = sources.demands(nodes);
        ImportResult.Counts counts = count(given);
        noteShape(counts);
        Network.Builder network = Network.builder();
        for (int i = 0; i < nodes.size(); i++) {
            network.node(new Node(
                    nodes.name(i), nodes.site(i).position(), nodes.site(i).through()));
        }
        addArcs(network);
        new ImportedDemands(network.build(), options, notes).from(given).forEach(network::demand);
        return new ImportResult(network.build(), counts, notes);
    }

    private void addArcs(Network.Builder network) {
        double[] costs = new LinkCosts(topology, nodes, ends, notes).of(options);
        BitSet owned = new Ownership(topology, nodes, ends).choose(options, notes);
        noteLimits();
        for (int i = 0; i < ends.size(); i++) {
            Link link = topology.links().get(i);
            String from = nodes.name(ends.get(i).from());
            String to = nodes.name(ends.get(i).to());
            Optional<TariffRange> tariff = owned.get(i) ? Optional.of(options.tariffs()) : Optional.empty();
            try {
                network.arc(new Arc(from, to, costs[i], Double.POSITIVE_INFINITY, link.sharedCapacity, tariff));
                if (!link.directed) {
                    network.arc(new Arc(to, from, costs[i], Double.POSITIVE_INFINITY, link.sharedCapacity, tariff));
                }
            } catch (IllegalArgumentException e) {
                throw topology.fault(link.line, String.valueOf(e.getMessage()));
            }
        }
    }

    private void noteShape(ImportResult.Counts counts) {
        if (topology.links().stream().anyMatch(link -> !link.directed)) {
            notes.add("Each undirected link becomes two arcs.");
        }
        if (counts.repeatedLabels() > 0) {
            notes.add("Nodes that share a label have their ids added to their names.");
        }
        if (counts.components() > 1) {
            notes.add("The network falls into " + counts.components() + " parts with no link between them.");
        }
    }

    private void noteLimits() {
        TariffRange range = options.tariffs();
        notes.add("Tariffs range from " + Numbers.format(range.min())
                + (Double.isFinite(range.max()) ? " to " + Numbers.format(range.max()) + "." : " without limit."));
        if (options.sharedCapacity().isPresent()) {
            String name = options.sharedCapacity().get();
            topology.requireLinkAttribute(name);
            notes.add("Shared capacities are the attribute " + Words.quote(name) + ", where a link has it.");
        } else if (topology.hasLinkAttribute("capacity")) {
            notes.add("The links' capacities are not used.");
        }
    }

    private ImportResult.Counts count(DemandPool demands) {
        Components components = new Components(nodes.size());
        Set<Ends> distinct = new HashSet<>();
        int parts = nodes.size();
        int loops = 0;
        for (int i = 0; i < ends.size(); i++) {
            Ends link = ends.get(i);
            distinct.add(topology.links().get(i).directed ? link : link.unordered());
            parts -= components.join(link.from(), link.to()) ? 1 : 0;
            loops += link.from() == link.to() ? 1 : 0;
        }
        int unplaced = (int) topology.sites().stream()
                .filter(site -> site.position().isEmpty())
                .count();
        return new ImportResult.Counts(
                nodes.size(),
                ends.size(),
                demands.count(),
                demands.totalVolume(),
                ends.size() - distinct.size(),
                loops,
                unplaced,
                nodes.repeatedLabels(),
                parts);
    }
}
