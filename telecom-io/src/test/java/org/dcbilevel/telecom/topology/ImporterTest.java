package org.dcbilevel.telecom.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.TariffRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImporterTest {
    private static final Path SAMPLES = TestData.root().resolve("telecom-io/src/test/resources/samples");
    private static final Path BACKBONE = TestData.root().resolve("examples/backbone.graphml");
    private static final Path RING = SAMPLES.resolve("ring.gml");
    private static final Path TOWN = SAMPLES.resolve("town_net.tntp");
    private static final ImportOptions DEFAULTS = ImportOptions.defaults();

    @TempDir
    Path folder;

    private static Network network(ImportOptions options, Path... files) {
        return Importer.read(List.of(files), options).network();
    }

    private static List<String> leaderArcs(LeaderLinks rule, Path file) {
        Network network = network(DEFAULTS.withLeaderLinks(rule), file);
        return network.leaderArcs().stream()
                .map(network.arcs()::get)
                .map(arc -> arc.from() + ">" + arc.to())
                .toList();
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void repeatedLabelsGetTheirIdsAndEntitiesAreDecoded() {
        assertThat(network(DEFAULTS, RING).nodes())
                .extracting(Node::name)
                .containsExactly("K\u00f6ln & Bonn", "Hub (1)", "Hub (2)", "3");
    }

    @Test
    void costsAreAnAttributeADistanceOrOne() {
        assertThat(network(DEFAULTS, RING).arcs())
                .extracting(Arc::cost)
                .containsExactly(2.5, 2.5, 10.0, 10.0, 1.0, 1.0, 7.0, 7.0);
        // The last link has an end without coordinates, and gets the median.
        assertThat(network(DEFAULTS.withCost("distance"), RING).arcs())
                .extracting(Arc::cost)
                .containsExactly(3.0, 3.0, 4.0, 4.0, 5.0, 5.0, 4.0, 4.0);
        assertThat(network(DEFAULTS.withCost("hops"), RING).arcs())
                .extracting(Arc::cost)
                .containsOnly(1.0);
        assertThat(network(DEFAULTS.withCost("Length"), TOWN).arcs().get(0).cost())
                .isEqualTo(100);
    }

    @Test
    void degreesGiveGreatCircleDistances() {
        Arc first = network(DEFAULTS, BACKBONE).arcs().get(0);

        assertThat(List.of(first.from(), first.to())).containsExactly("London", "Paris");
        assertThat(first.cost()).isCloseTo(344, within(2.0));
    }

    @Test
    void theLeadersLinksComeFromAListASheetOrAnAttribute() throws IOException {
        List<String> hubs = List.of("Hub (1)>Hub (2)", "Hub (2)>Hub (1)");

        assertThat(leaderArcs(new LeaderLinks.Listed(List.of("2:Hub (1)")), RING))
                .isEqualTo(hubs);
        assertThat(leaderArcs(new LeaderLinks.Listed(List.of("trunk")), RING)).isEqualTo(hubs);
        assertThat(leaderArcs(new LeaderLinks.InFile(file("l.csv", "From;To\n1;2")), RING))
                .isEqualTo(hubs);
        assertThat(leaderArcs(new LeaderLinks.Attribute("Owner", Optional.of("US")), RING))
                .isEqualTo(hubs);
        assertThat(leaderArcs(new LeaderLinks.Attribute("toll", Optional.empty()), TOWN))
                .containsExactly("4>3");
        assertThat(leaderArcs(new LeaderLinks.Listed(List.of("1:4")), TOWN)).containsExactly("1>4");
    }

    @Test
    void aShareLeavesAWayRoundAndFollowsTheSeed() {
        Set<List<Integer>> choices = new HashSet<>();
        for (int seed = 0; seed < 10; seed++) {
            Network network = network(DEFAULTS.withSeed(seed), BACKBONE);
            choices.add(network.leaderArcs());

            assertThat(network.leaderArcs())
                    .hasSize(6)
                    .isEqualTo(network(DEFAULTS.withSeed(seed), BACKBONE).leaderArcs());
            assertThat(network.demands()).hasSize(50).allMatch(demand -> Double.isInfinite(demand.maxPrice()));
        }
        assertThat(choices).hasSizeGreaterThan(1);
    }

    @Test
    void aCaptiveDemandGetsAMaximumPriceFromARouteThatPassesNoZone() {
        ImportOptions options = DEFAULTS.withLeaderLinks(new LeaderLinks.Attribute("toll", Optional.empty()))
                .withCongestion(false);

        ImportResult result = Importer.read(List.of(TOWN), options);

        assertThat(network(options.withCongestion(true), TOWN).demands().get(1).maxPrice())
                .as("with the delays of its 30 units")
                .isCloseTo(2 * (5 + 6) * (1 + 0.15 * Math.pow(30.0 / 900, 4)), within(1e-9));
        assertThat(result.network().nodes()).extracting(Node::through).containsExactly(false, false, false, true);
        assertThat(result.network().nodes().get(1).position()).contains(new Node.Position(500, 600));
        assertThat(result.network().demands())
                .containsExactly(
                        Demand.of("1", "2", 10), Demand.of("1", "3", 30).withMaxPrice(2 * (5 + 6)));
        assertThat(String.join("\n", result.assumptions()))
                .contains("no route (1)", "cannot avoid the leader (1)", "town_trips.tntp");
        assertThat(network(options.withTariffs(new TariffRange(0, 9)), TOWN)
                        .demands()
                        .get(1)
                        .maxPrice())
                .isInfinite();
        assertThat(network(options.withMaxPriceFactor(3), TOWN).demands())
                .extracting(Demand::maxPrice)
                .containsExactly(3.0, 33.0);
    }

    @Test
    void sharedCapacitiesComeWithMaximumPrices() {
        Network network = network(DEFAULTS.withSharedCapacity("capacity"), SAMPLES.resolve("ring.txt"));

        assertThat(network.arcs()).extracting(Arc::sharedCapacity).containsExactly(40.0, 40.0, 0.0, 0.0, 0.0, 0.0);
        assertThat(network.demands()).isNotEmpty().allMatch(demand -> Double.isFinite(demand.maxPrice()));
    }

    @Test
    void bothSyntaxesOfSndlibGiveOneNetwork() {
        Network text = network(DEFAULTS, SAMPLES.resolve("ring.txt"));
        Network xml = network(DEFAULTS, SAMPLES.resolve("ring.xml"));

        assertThat(text.arcs()).isEqualTo(xml.arcs());
        assertThat(text.demands())
                .isEqualTo(xml.demands())
                .containsExactly(Demand.of("A", "C", 12.5), Demand.of("B", "A", 3));
    }

    @Test
    void keepsTheLargestDemandsInTheirOrder() throws IOException {
        Path demands = file("d.csv", "from,to,volume\nLondon,Paris,5\nParis,Wien,1\nWien,Paris,9\nParis,London,5");

        assertThat(network(DEFAULTS.withLargestDemands(2), demands, BACKBONE).demands())
                .containsExactly(Demand.of("London", "Paris", 5), Demand.of("Wien", "Paris", 9));
    }

    @Test
    void graphMlGivesDefaultsDirectionsAndAnEncoding() throws IOException {
        Path file = Files.writeString(folder.resolve("g"), """
                <?xml version="1.0" encoding="ISO-8859-2"?>
                <graphml><key id="k" for="edge" attr.name="cost"><default>3</default></key>
                <graph edgedefault="directed"><edge source="a" target="\u00b3"/>
                <edge source="a" target="\u00b3" directed="false"><data key="k"><![CDATA[4]]></data></edge>
                <node id="a"/><node id="\u00b3"/></graph></graphml>""", StandardCharsets.ISO_8859_1);

        assertThat(network(DEFAULTS.withLeaderLinks(new LeaderLinks.Share(0)), file)
                        .arcs())
                .containsExactly(Arc.of("a", "\u0142", 3), Arc.of("a", "\u0142", 4), Arc.of("\u0142", "a", 4));
    }

    @Test
    void xmlOpensNoOtherFile() throws IOException {
        Path secret = file("secret.txt", "hidden");
        Path dtd = file("outer.dtd", "<!ENTITY e 'hidden'>");
        String body =
                "<graphml><graph><node id='a'><data key='label'>&e;</data></node><edge source='a' target='a'/></graph></graphml>";
        String inner = "<!DOCTYPE graphml [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]>";
        String outer = "<!DOCTYPE graphml SYSTEM '" + dtd.toUri() + "'>";

        for (String doctype : List.of(inner, outer, "<!--" + " ".repeat(20_000) + "-->" + inner)) {
            Path file = file("g.graphml", doctype + body);
            assertThatThrownBy(() -> network(DEFAULTS, file))
                    .isInstanceOf(InputException.class)
                    .hasMessageNotContaining("hidden");
        }
        assertThat(network(DEFAULTS, file("g.graphml", outer + body.replace("&e;", "b")))
                        .nodes())
                .containsExactly(Node.of("b"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            graph [ node [ id 1 ]^edge [ source 1 target 2 ] ]       | line 2: unknown node "2"
            graph [ node [ id 1 ]^node [ id 1 ] ]                    | line 2: node "1" is listed twice
            graph [^node [ id 1 label "a ] ]                         | line 2: a quotation mark is not closed
            graph [^node [ id 1 ]                                    | line 2: the file ends
            graph [ node [ id 1 ] ]                                  | there are no links
            <graphml><graph>^<hyperedge/></graph></graphml>          | line 2: a hyperedge
            <graphml>^<graph></graphml>                              | line 2: invalid XML
            <html/>                                                  | line 1: the root element
            NODES ( a b )^LINKS ( l ( a b ) 1 2 x 4 ( ) )            | line 2: routingCost must be a number
            NODES ( a )^LINKS ( l ( a a ) 0 0 1 0 ( ) )^DEMANDS ( d ( a z ) 1 2 UNLIMITED ) | line 3: unknown node "z"
            <NUMBER OF NODES> 2000000000                             | line 1: <NUMBER OF NODES> must be a whole number from 0 to 200000
            <NUMBER OF LINKS> 2^1 2 1 1 1 ;                          | line 2: there are 1 links, but <NUMBER OF LINKS> is 2
            <NUMBER OF LINKS> 1^1 2 1 1 ;                            | line 2: a link needs
            hello                                                    | this is not GraphML
            """)
    void namesTheLineAndTheCause(String text, String message) throws IOException {
        Path file = file("input", text.replace("^", "\n"));

        assertThatThrownBy(() -> network(DEFAULTS, file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("input: " + message);
    }

    @Test
    void refusesOptionsThatTheFileCannotMeet() {
        assertThatThrownBy(() -> network(DEFAULTS.withCost("delay"), RING))
                .hasMessageContainingAll("no link has", "\"weight\"");
        assertThatThrownBy(() -> network(DEFAULTS.withCost("owner"), RING))
                .hasMessageContaining("owner must be a number");
        assertThatThrownBy(() -> leaderArcs(new LeaderLinks.Listed(List.of("4:1")), TOWN))
                .hasMessageContaining("no link \"4:1\"");
        assertThatThrownBy(() -> leaderArcs(new LeaderLinks.Attribute("owner", Optional.of("x")), RING))
                .hasMessageContaining("on no link");
        assertThatThrownBy(() -> network(DEFAULTS, RING, BACKBONE)).hasMessageContaining("second topology");
    }

    @Test
    void refusesWhatIsPastALimit() throws IOException {
        Path deep = file("deep.xml", "<graphml>" + "<a>".repeat(10_000));
        Path wide = file("wide.xml", "<graphml a='" + "x".repeat(5_000_000) + "'/>");
        Path brackets = file("deep.gml", "graph [ a " + "[ a ".repeat(10_000));
        Path longWord = file("long.gml", "graph [ a " + "x".repeat(200_000));

        assertThatThrownBy(() -> network(DEFAULTS, deep)).hasMessageContaining("at most 64 deep");
        assertThatThrownBy(() -> network(DEFAULTS, brackets)).hasMessageContaining("at most 64 deep");
        assertThatThrownBy(() -> network(DEFAULTS, wide)).hasMessageContaining("a tag or a comment");
        assertThatThrownBy(() -> network(DEFAULTS, longWord)).hasMessageContaining("100000 characters");
    }
}
