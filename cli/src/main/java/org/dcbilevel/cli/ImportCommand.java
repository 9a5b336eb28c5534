package org.dcbilevel.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.telecom.topology.Coordinates;
import org.dcbilevel.telecom.topology.ImportOptions;
import org.dcbilevel.telecom.topology.ImportResult;
import org.dcbilevel.telecom.topology.Importer;
import org.dcbilevel.telecom.topology.LeaderLinks;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Turns a topology and its demands into a tariff network. */
@Command(
        name = "import",
        description = "Turn a GraphML, GML, SNDlib or TNTP topology into a network.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel import Geant2012.graphml --output geant.json",
            "  dcbilevel import map.gml demands.csv --leader-attribute owner=us -o net.json",
            "  dcbilevel import City_net.tntp --largest-demands 2000 --output city.json"
        })
final class ImportCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "A topology, and any files of demands or positions.")
    private List<Path> files = List.of();

    @ArgGroup
    private Leader leader = new Leader();

    @Option(
            names = "--cost",
            paramLabel = "NAME",
            description = "A link attribute, distance or hops (default: the first of these that the file gives).")
    private @Nullable String cost;

    @Option(names = "--no-congestion", description = "Leave out the delays that a TNTP file states.")
    private boolean noCongestion;

    @Option(
            names = "--shared-capacity",
            paramLabel = "NAME",
            description = "The link attribute that limits the total traffic (default: none).")
    private @Nullable String sharedCapacity;

    @Option(
            names = "--zero-capacity",
            paramLabel = "closed|unlimited",
            description = "What a shared capacity of 0 means (default: closed, with a warning).")
    private @Nullable ZeroCapacity zeroCapacity;

    @Option(
            names = "--coordinates",
            paramLabel = "degrees|planar",
            description = "What the positions are, for distances (default: as the file says, else a guess).")
    private @Nullable Coordinates coordinates;

    @Mixin
    private TariffRangeMixin tariffs;

    @Option(
            names = "--demands",
            paramLabel = "N|FILE",
            description = "Draw N demands, or read them from a file (default: the topology's, else 50 are drawn).")
    private @Nullable String demands;

    @Option(names = "--largest-demands", paramLabel = "N", description = "Keep only the N largest demands.")
    private @Nullable Integer largestDemands;

    @Option(
            names = "--max-price-factor",
            paramLabel = "F",
            description = "Every demand pays at most F times its cheapest route (default: 2, for captive ones only).")
    private @Nullable Double maxPriceFactor;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of all random choices (default: 1).")
    private long seed = 1;

    @Mixin
    private NetworkOutputMixin output;

    enum ZeroCapacity {
        CLOSED,
        UNLIMITED
    }

    /** The ways to choose the leader's links, of which at most one is given. */
    static final class Leader {
        @Option(
                names = "--leader-share",
                paramLabel = "S",
                description = "The leader owns a random share of the links (default: 0.2).")
        private @Nullable Double share;

        @Option(
                names = "--leader-attribute",
                paramLabel = "NAME[=VALUE]",
                description = "The leader owns the links with this attribute.")
        private @Nullable String attribute;

        @Option(
                names = "--leader-links",
                paramLabel = "LINK",
                description = "The leader owns these links, between commas, each an id or FROM:TO.")
        private @Nullable List<String> links;

        @Option(
                names = "--leader-file",
                paramLabel = "LINKS.csv",
                description = "The leader owns the links in the columns from and to.")
        private @Nullable Path file;

        Optional<LeaderLinks> rule() {
            if (share != null) {
                return Optional.of(new LeaderLinks.Share(share));
            }
            if (attribute != null) {
                String[] parts = attribute.split("=", 2);
                return Optional.of(new LeaderLinks.Attribute(
                        parts[0], Stream.of(parts).skip(1).findFirst()));
            }
            if (links != null) {
                return Optional.of(new LeaderLinks.Listed(links));
            }
            return Optional.ofNullable(file).map(LeaderLinks.InFile::new);
        }
    }

    @Override
    public void run() {
        List<Path> inputs = new ArrayList<>(files);
        ImportOptions options;
        try {
            options = options();
            if (demands != null && demands.matches("-?\\d{1,9}")) {
                options = options.withRandomDemands(Integer.parseInt(demands));
            } else if (demands != null) {
                inputs.add(Path.of(demands));
            }
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        ImportResult result = Importer.read(inputs, options);
        OutputFiles.check(spec, List.of(), result.files());
        result.warnings().forEach(Main.warnings(spec));
        ImportResult.Counts source = result.source();
        List<String> notes = new ArrayList<>();
        notes.add("Read " + Text.count(source.nodes(), "node") + ", " + Text.count(source.links(), "link") + " and "
                + Text.count(source.demands(), "demand") + ".");
        result.assumptions().forEach(assumption -> notes.add("  " + assumption));
        output.publish(result.network(), json(source).put("assumptions", result.assumptions()), notes);
    }

    private ImportOptions options() {
        ImportOptions options = ImportOptions.defaults()
                .withTariffs(tariffs.range())
                .withSeed(seed)
                .withCongestion(!noCongestion);
        options = leader.rule().map(options::withLeaderLinks).orElse(options);
        options = cost == null ? options : options.withCost(cost);
        options = sharedCapacity == null ? options : options.withSharedCapacity(sharedCapacity);
        options = zeroCapacity == null
                ? options
                : options.withZeroCapacityUnlimited(zeroCapacity == ZeroCapacity.UNLIMITED);
        options = coordinates == null ? options : options.withCoordinates(coordinates);
        options = largestDemands == null ? options : options.withLargestDemands(largestDemands);
        return maxPriceFactor == null ? options : options.withMaxPriceFactor(maxPriceFactor);
    }

    private static JsonObject json(ImportResult.Counts source) {
        return new JsonObject()
                .put("nodes", source.nodes())
                .put("links", source.links())
                .put("demands", source.demands())
                .put("totalVolume", source.totalVolume())
                .put("parallelLinks", source.parallelLinks())
                .put("selfLoops", source.selfLoops())
                .put("nodesWithoutCoordinates", source.nodesWithoutCoordinates())
                .put("repeatedLabels", source.repeatedLabels())
                .put("components", source.components());
    }
}
