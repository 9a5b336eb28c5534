package org.dcbilevel.telecom.topology;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.io.CsvTable;
import org.dcbilevel.telecom.internal.io.DemandSheet;

/** Reads the files of one import, in any order, and sorts out which gives the links and which the demands. */
final class SourceFiles {
    private static final Pattern TNTP_NAME =
            Pattern.compile("(?i)(.*)_(net|trips|node)s?(\\.tntp|\\.txt|\\.tntp\\.txt)(\\.gz)?");

    private final ImportOptions options;
    private final List<String> notes;
    private final List<Topology> parts = new ArrayList<>();
    private final List<TextFile> sheets = new ArrayList<>();
    private final Topology graph;
    private boolean hasTntp;

    SourceFiles(List<Path> files, ImportOptions options, List<String> notes) {
        this.options = options;
        this.notes = notes;
        files.forEach(this::read);
        readBeside(files, "net", withLinks().isEmpty());
        readBeside(files, "trips", sheets.isEmpty() && withDemands().isEmpty() && options.randomDemands.isEmpty());
        readBeside(files, "node", parts.stream().noneMatch(SourceFiles::isPositions));
        List<Topology> graphs = withLinks();
        if (graphs.isEmpty()) {
            throw new InputException(files.get(0), "there are no links; import needs a topology");
        }
        if (graphs.size() > 1) {
            throw new InputException(graphs.get(1).file, "this is a second topology; import one at a time");
        }
        graph = graphs.get(0);
        graph.checkDirections();
        parts.stream().filter(SourceFiles::isPositions).forEach(graph::place);
        parts.forEach(part -> part.costFactors.forEach((attribute, factor) -> {
            if (!graph.costFactors.computeIfAbsent(attribute, unused -> factor).equals(factor)) {
                throw new InputException(part.file, "its factor of " + attribute + " is not that of " + graph.file);
            }
        }));
        parts.forEach(part -> notes.addAll(part.notes));
    }

    private void read(Path file) {
        TextFile text = TextFile.read(file);
        Topology topology = new Topology(file, options);
        SourceFormat format = SourceFormat.of(text);
        hasTntp |= format == SourceFormat.TNTP;
        Runnable reader = switch (format) {
            case TNTP -> () -> TntpReader.read(text, topology);
            case XML -> () -> XmlInput.read(text, root -> xmlReader(root, topology));
            case SNDLIB -> () -> SndlibNativeReader.read(text, topology);
            case GML -> () -> GmlReader.read(text, topology);
            case DEMAND_SHEET -> () -> sheets.add(text);
        };
        reader.run();
        if (topology.listsDemands && topology.links.isEmpty() && topology.demands.count() == 0) {
            throw noDemands(file);
        }
        parts.add(topology);
    }

    private static InputException noDemands(Path file) {
        return new InputException(file, "this file of demands holds none with a volume");
    }

    private static Predicate<XmlInput.Element> xmlReader(String root, Topology topology) {
        return switch (root) {
            case "graphml" -> new GraphMlReader(topology)::take;
            case "network" -> new SndlibXmlReader(topology)::take;
            default ->
                throw new IllegalArgumentException(
                        "the root element must be graphml or SNDlib's network, not " + Words.quote(root));
        };
    }

    /** The three files of a TNTP network share a name, so one of them leads to the others. */
    private void readBeside(List<Path> files, String kind, boolean wanted) {
        for (Path file : wanted ? files : List.<Path>of()) {
            Matcher name = TNTP_NAME.matcher(String.valueOf(file.getFileName()));
            if (name.matches() && (name.group(3).length() > ".txt".length() || hasTntp)) {
                Optional<Path> beside = beside(file, name.group(1), kind).filter(other -> !files.contains(other));
                if (beside.isPresent()) {
                    notes.add("Also read " + beside.get() + ".");
                    read(beside.get());
                    return;
                }
            }
        }
    }

    /** Letter case differs among the public files of one network. A name in the same case is taken first. */
    private static Optional<Path> beside(Path file, String stem, String kind) {
        String[] names = file.toAbsolutePath().resolveSibling(".").toFile().list();
        return Stream.concat(
                        Stream.of(stem + "_" + kind + ".tntp"),
                        Stream.ofNullable(names)
                                .flatMap(Stream::of)
                                .sorted(Comparator.comparing((String name) -> !name.startsWith(stem))
                                        .thenComparing(name -> name)))
                .filter(name -> {
                    Matcher parts = TNTP_NAME.matcher(name);
                    return parts.matches()
                            && parts.group(1).equalsIgnoreCase(stem)
                            && parts.group(2).equalsIgnoreCase(kind);
                })
                .map(file::resolveSibling)
                .filter(Files::isRegularFile)
                .findFirst();
    }

    private static boolean isPositions(Topology part) {
        return part.links.isEmpty()
                && part.demands.count() == 0
                && !part.sites.values().isEmpty();
    }

    private List<Topology> withLinks() {
        return parts.stream().filter(part -> !part.links.isEmpty()).toList();
    }

    private List<Topology> withDemands() {
        return parts.stream().filter(part -> part.demands.count() > 0).toList();
    }

    List<Path> files() {
        return parts.stream().map(part -> part.file).toList();
    }

    Topology graph() {
        return graph;
    }

    /** Returns the demands, between the nodes' final names. A file of their own replaces those of the topology. */
    DemandPool demands(NodeIndex nodes) {
        List<Topology> others =
                withDemands().stream().filter(part -> part.links.isEmpty()).toList();
        List<Path> files = Stream.concat(
                        others.stream().map(part -> part.file), sheets.stream().map(TextFile::path))
                .toList();
        if (files.size() > 1) {
            throw new InputException(files.get(1), "this is a second file of demands; give one");
        }
        if (!files.isEmpty() && graph.demands.count() > 0) {
            notes.add("The demands of " + files.get(0) + " replace those of the topology.");
        }
        if (sheets.isEmpty()) {
            Topology source = others.isEmpty() ? graph : others.get(0);
            source.demands.rename(nodes::nameOf, source::fault);
            return source.demands;
        }
        DemandPool pool = new DemandPool(options.largestDemands);
        DemandSheet.read(
                new CsvTable(sheets.get(0)),
                cell -> nodes.nameOf(cell.text()),
                graph.warnings::add,
                (demand, labels) -> pool.add(demand, 0));
        if (pool.count() == 0) {
            throw noDemands(sheets.get(0).path());
        }
        return pool;
    }
}
