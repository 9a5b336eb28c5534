package org.dcbilevel.telecom.topology;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.DisjointSets;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.TariffRange;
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
        nodes = new NodeIndex(topology.sites.values());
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
        try {
            new ImportedDemands(network.build(), options, notes).from(given).forEach(network::demand);
            return new ImportResult(network.build(), counts, notes, topology.warnings, sources.files());
        } catch (IllegalArgumentException e) {
            throw new InputException(topology.file, String.valueOf(e.getMessage()));
        }
    }

    private void addArcs(Network.Builder network) {
        double[] costs = new LinkCosts(topology, nodes, ends, options, notes).compute();
        BitSet owned = new Ownership(topology, nodes, ends).choose(options, notes);
        TariffRange range = options.tariffs;
        notes.add("Tariffs range from " + Numbers.format(range.min())
                + (Double.isFinite(range.max()) ? " to " + Numbers.format(range.max()) + "." : " without limit."));
        Optional<LinkDelays> delays = LinkDelays.of(topology, options, notes);
        double[] capacities = sharedCapacities(delays.isPresent());
        long closed = Arrays.stream(costs).filter(Double::isInfinite).count();
        if (closed > 0) {
            notes.add("Links whose cost is infinite (" + closed + ") are left out.");
        }
        for (int i = 0; i < ends.size(); i++) {
            if (Double.isInfinite(costs[i])) {
                continue;
            }
            Link link = topology.links.get(i);
            String from = nodes.name(ends.get(i).from());
            String to = nodes.name(ends.get(i).to());
            Optional<TariffRange> tariff = owned.get(i) ? Optional.of(range) : Optional.empty();
            try {
                Arc arc =
                        new Arc(from, to, costs[i], Double.POSITIVE_INFINITY, capacities[i], tariff, Optional.empty());
                network.arc(delays.isPresent() ? delays.get().addTo(arc, i) : arc);
                if (!link.directed()) {
                    network.arc(new Arc(
                            to, from, costs[i], Double.POSITIVE_INFINITY, capacities[i], tariff, Optional.empty()));
                }
            } catch (IllegalArgumentException e) {
                throw topology.fault(link.line(), String.valueOf(e.getMessage()));
            }
        }
    }

    private void noteShape(ImportResult.Counts counts) {
        if (topology.links.stream().anyMatch(link -> !link.directed())) {
            notes.add("Each undirected link becomes two arcs.");
        }
        if (counts.repeatedLabels() > 0) {
            notes.add("Nodes that share a label have their ids added to their names.");
        }
        if (counts.components() > 1) {
            notes.add("The network falls into " + counts.components() + " parts with no link between them.");
        }
    }

    private double[] sharedCapacities(boolean congested) {
        if (options.sharedCapacity.isEmpty()) {
            topology.linkAttribute("capacity")
                    .filter(name -> !congested)
                    .ifPresent(name -> notes.add("The links' capacities are not used."));
            return ends.stream().mapToDouble(link -> Double.POSITIVE_INFINITY).toArray();
        }
        String name = topology.requireLinkAttribute(options.sharedCapacity.get());
        notes.add("Shared capacities are the attribute " + Words.quote(name) + ", where a link has it.");
        double[] given = topology.numbers(name);
        long zeros = Arrays.stream(given).filter(capacity -> capacity == 0).count();
        if (zeros > 0 && options.zeroIsUnlimited.isEmpty()) {
            boolean modules = name.equals("capacity")
                    && topology.linkAttribute(SndlibNativeReader.MODULE_CAPACITY)
                            .isPresent();
            topology.warnings.add(zeros + " of " + given.length
                    + " links have the capacity 0, and carry nothing. If 0 means no limit, give --zero-capacity unlimited."
                    + (modules
                            ? " These are pre-installed capacities; --shared-capacity moduleCapacity takes each link's largest module."
                            : ""));
        }
        boolean lifted = options.zeroIsUnlimited.orElse(false);
        return Arrays.stream(given)
                .map(capacity ->
                        Double.isNaN(capacity) || (lifted && capacity == 0) ? Double.POSITIVE_INFINITY : capacity)
                .toArray();
    }

    private ImportResult.Counts count(DemandPool demands) {
        DisjointSets components = new DisjointSets(nodes.size());
        Set<Ends> distinct = new HashSet<>();
        int parts = nodes.size();
        int loops = 0;
        for (int i = 0; i < ends.size(); i++) {
            Ends link = ends.get(i);
            distinct.add(topology.links.get(i).directed() ? link : link.unordered());
            parts -= components.join(link.from(), link.to()) ? 1 : 0;
            loops += link.from() == link.to() ? 1 : 0;
        }
        int unplaced = (int) topology.sites.values().stream()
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
