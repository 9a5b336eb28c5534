package org.dcbilevel.telecom.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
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
import org.junit.jupiter.params.provider.ValueSource;

/** Topologies as igraph, networkx, Gephi, yEd, OSMnx, SNDlib and TransportationNetworks write them. */
class OtherProgramsTest {
    private static final Path FAULTS = TestData.root().resolve("data/faults/files");
    private static final ImportOptions DEFAULTS = ImportOptions.defaults();
    private static final double NONE = Double.POSITIVE_INFINITY;

    @TempDir
    Path folder;

    private String notes = "";

    private Network read(ImportOptions options, Path... files) {
        ImportResult result = Importer.read(List.of(files), options);
        notes = String.join("\n", result.assumptions())
                + result.warnings().stream().map("\nWarning: "::concat).collect(Collectors.joining());
        return result.network();
    }

    private Network fault(String name, ImportOptions options) {
        return read(options, FAULTS.resolve(name));
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Network text(String text, ImportOptions options) throws IOException {
        return read(options, file("input", text));
    }

    private static ImportOptions marked(String attribute) {
        return DEFAULTS.withLeaderLinks(new LeaderLinks.Attribute(attribute, Optional.empty()));
    }

    private static ImportOptions listed(String links) {
        return DEFAULTS.withLeaderLinks(new LeaderLinks.Listed(List.of(links)));
    }

    @Test
    void missingAndInfiniteValuesHaveTheirPlainMeaning() throws IOException {
        assertThat(fault("nan-owner.graphml", marked("mine")).leaderArcs()).containsExactly(0);
        assertThat(fault("nan-owner.graphml", listed("A:B").withSharedCapacity("cap"))
                        .arcs())
                .extracting(Arc::sharedCapacity)
                .containsExactly(20.0, NONE, NONE);
        assertThatThrownBy(() -> fault("nan-owner.graphml", DEFAULTS.withCost("mine")))
                .hasMessageContaining("line 7: this link has no attribute");
        Network network = text("""
            graph [ node [ id 0 x NAN y 1 ] node [ id 1 ] edge [ source 0 target 1 own "us" cap +INF ]
            edge [ source 1 target 0 own "None" cap 2 ] directed 1 ]""", marked("own").withSharedCapacity("cap"));
        assertThat(network.leaderArcs()).containsExactly(0);
        assertThat(network.arcs()).extracting(Arc::sharedCapacity).containsExactly(NONE, 2.0);
    }

    @Test
    void anEmptyValueIsNotTheDefault() {
        assertThatThrownBy(() -> text("""
            <graphml><key id="c" attr.name="cost"><default>3</default></key><graph><node id="a"/>
            <edge source="a" target="a"><data key="c"/></edge></graph></graphml>""", DEFAULTS.withCost("cost")))
                .hasMessageContaining("line 2: this link has no attribute");
    }

    @Test
    void anInfiniteCostClosesItsLinkAndMattersOnlyIfItIsUsed() {
        assertThat(fault("Inf_net.tntp", DEFAULTS.withCost("length")).arcs()).hasSize(5);
        assertThat(fault("Inf_net.tntp", DEFAULTS).arcs()).extracting(Arc::cost).containsExactly(0.0, 2.0, 1.0, 2.0);
        assertThat(notes).contains("infinite (1)");
    }

    @Test
    void anExactNameWins() throws IOException {
        assertThat(fault("folded-keys.graphml", DEFAULTS.withCost("cost")).arcs())
                .extracting(Arc::cost)
                .containsExactly(1.0, 2.0);
        assertThat(fault("folded-keys.graphml", DEFAULTS.withCost("cost_")).arcs())
                .extracting(Arc::cost)
                .containsExactly(7.0, 8.0);
        Path graph = file(
                "g.gml",
                "graph [ node [ id 7 ] node [ id 8 Label \"no\" label \"7.0\" ] edge [ source 7 target 8 hops 4 ] ]");
        Network network = read(
                listed("7:8").withTariffs(new TariffRange(0, 1)).withCost("hops"),
                graph,
                file("d.csv", "from,to,volume_,volume\n7.0,7,9,2"));
        assertThat(network.demands()).containsExactly(Demand.of("7.0", "7", 2));
        assertThat(network.arcs().get(0).cost()).isEqualTo(4);
    }

    @Test
    void aNameMayHoldACommaOrAnEntity() throws IOException {
        assertThat(fault("comma-name.gml", listed("Salem, OR:Boise")).leaderArcs())
                .hasSize(2);
        assertThat(fault("comma-name.gml", listed("Salem, OR:Boise,Boise:Salem, OR"))
                        .leaderArcs())
                .hasSize(2);
        assertThat(fault("edge-directed.gml", listed("A:B, 1")).leaderArcs()).hasSize(3);
        assertThat(fault("entities.gml", DEFAULTS).nodes())
                .extracting(Node::name)
                .containsExactly("K\u00f6ln", "R&D \"1\"", "Z\u00fcrich");
        assertThat(text("graph [ node [ id 1 label \"a&notes\" ] edge [ source 1 target 1 ] ]", DEFAULTS)
                        .nodes())
                .containsExactly(Node.of("a&notes"));
    }

    @Test
    void yedGivesLabelsPositionsAndGroups() throws IOException {
        assertThat(read(DEFAULTS, FAULTS.resolve("yed.graphml"), FAULTS.resolve("ac.csv"))
                        .nodes())
                .containsExactly(
                        Node.of("A").at(0, 0),
                        Node.of("B").at(30, 40),
                        Node.of("C").at(60, 0));
        Network network = text("""
            <graphml><graph edgedefault="directed"><node id="g"><graph><node id="a"/><node id="b"/></graph></node>
            <edge source="a" target="b"><data key="d"><y:PolyLineEdge><y:Arrows source="none" target="none"/>
            <y:EdgeLabel>12<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge></data></edge></graph></graphml>""", listed("a:b").withCost("label"));
        assertThat(network.arcs()).containsExactly(Arc.of("a", "b", 12).withTariff());
        assertThat(notes).contains("flattened", "Arrowheads");
    }

    @Test
    void anEdgeOfGephiHasItsOwnDirection() throws IOException {
        assertThat(fault("edge-directed.gml", DEFAULTS.withCost("value")).arcs())
                .extracting(Arc::cost)
                .containsExactly(3.0, 5.0, 5.0);
        assertThat(text("""
            <graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/>
            <edge source="a" target="b" type="directed"/></graph></graphml>""", DEFAULTS).arcs()).hasSize(1);
    }

    @Test
    void sndlibCountsRoutingUnitsAndSaysWhatItLeavesOut() throws IOException {
        assertThat(fault("snd-unit.txt", DEFAULTS.withSharedCapacity("capacity"))
                        .demands())
                .extracting(Demand::volume)
                .containsExactly(20.0);
        for (String text : List.of("""
            NODES ( a ( 1 2 ) () () b ( 2 3 ) ) LINKS ( l ( a b ) 0 0 1 0 ( 40 900 160 2000 ) )
            DEMANDS ( d ( a b ) 5 4 3 )""", """
            <network><networkStructure><nodes><node id="a"/><node id="b"/></nodes><links><link id="l">
            <source>a</source><target>b</target><additionalModules><addModule><capacity>160</capacity><cost>2000</cost>
            </addModule></additionalModules></link></links></networkStructure><demands><demand><source>a</source>
            <target>b</target><routingUnit>5</routingUnit><demandValue>4</demandValue><maxPathLength>3</maxPathLength>
            </demand></demands></network>""")) {
            ImportOptions installed = DEFAULTS.withSharedCapacity("capacity");
            assertThat(text(text, installed).demands())
                    .extracting(Demand::volume)
                    .containsExactly(20.0);
            assertThat(notes).contains("path length", "Warning: 1 of 1 links have the capacity 0", "moduleCapacity");
            assertThat(text(text, installed.withZeroCapacityUnlimited(true)).arcs())
                    .extracting(Arc::sharedCapacity)
                    .containsOnly(NONE);
            assertThat(text(text, DEFAULTS.withSharedCapacity("moduleCapacity")).arcs())
                    .extracting(Arc::sharedCapacity)
                    .containsOnly(160.0);
            assertThat(notes).doesNotContain("Warning");
        }
    }

    @Test
    void tntpFindsItsOtherFilesInAnyCaseAndObeysItsHeader() {
        assertThat(fault("Caps_Net.tntp", listed("4:2")).demands())
                .extracting(Demand::volume)
                .containsExactly(5.0);
        assertThatThrownBy(() -> fault("Lanes_net.tntp", marked("toll")))
                .hasMessageContainingAll("no link has the attribute \"toll\"", "critical_speed");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "~ capacity in veh/h, length in miles\n1 2 9 8 7 0 0 0 5 1 ;",
                "~ Init node Term node Capacity Length Free Flow Time B Power Speed limit Toll Type ;\n1 2 9 8 7 0 0 0 5 1;",
                "~\tTail\tHead\tToll (cents)\tTime of day\tFree Flow Time (min)\t;\n\t1\t2\t5\t3\t7\t;",
                "~ link_id init_node term_node toll fftt\n~ checked in May\n3 1 2 5 7",
                "~ i j toll capacity free_flow_time ;\n1 2 5 9 7 ;",
                "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\ttoll\t;\n\t1\t2\t\tNaN\t7\t5\t;"
            })
    void everyHeaderGivesTheSameLink(String rows) throws IOException {
        ImportOptions options = DEFAULTS.withLeaderLinks(new LeaderLinks.Attribute("toll", Optional.of("5")));
        assertThat(text("<NUMBER OF LINKS> 1\n<FIRST THRU NODE> -1\n<END OF METADATA>\n" + rows, options)
                        .arcs())
                .containsExactly(Arc.of("1", "2", 7).withTariff());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <TOLL FACTOR> 0.5                        | 9.5
            <DISTANCE FACTOR> 0.25                   | 9
            <toll_factor> 1/<Distance Factor> 2      | 28
            <TOLL FACTOR> 0/<ORIGINAL HEADER> ~ toll | 7
            """)
    void tntpAddsTollAndDistanceByTheirFactors(String tags, double cost) throws IOException {
        String net = tags.replace("/", "\n") + "\n<NUMBER OF LINKS> 1\n<END OF METADATA>\n1 2 9 8 7 0 0 0 5 1 ;";
        assertThat(text(net, DEFAULTS).arcs()).extracting(Arc::cost).containsExactly(cost);
        assertThat(text(net, DEFAULTS.withCost("length")).arcs())
                .extracting(Arc::cost)
                .containsExactly(8.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <NUMBER OF LINKS> 1/<TOLL WEIGHT> 2/1 2 9 8 7 ;                                | line 2: the tag <TOLL WEIGHT>
            <NUMBER OF LINKS> 1/<FIRST TRU NODE> 2/1 2 9 8 7 ;                             | line 2: the tag <FIRST TRU NODE>
            <NUMBER OF LINKS> 1/<TOLL FACTOR> 0,5/1 2 9 8 7 ;                              | line 2: <TOLL FACTOR> must be a number
            <NUMBER OF LINKS> 1/<TOLL FACTOR> 1/1 2 9 8 7 ;                                | no link has the attribute "toll"
            <NUMBER OF LINKS> 1/<FIRST THRU NODE> 1/<FIRST THROUGH NODE> 2                 | line 3: <FIRST THRU NODE> is given twice
            <TOTAL OD FLOW> 10/Origin 1/2 : 4;                                             | the trips add up to 4
            <TOTAL OD FLOW> 0/Origin 1/2 : 0;                                              | holds none with a volume
            <network><demands></demands></network>                                         | holds none with a volume
            graph [ directd 1 node [ id 1 ] ]                                              | unknown key "directd"
            graph [ node [ id 1 ] edge [ source 1 target 1 oneway 1 ] ]                    | its attribute "oneway" says otherwise
            graph [ directed 1 node [ id 1 ] edge [ source 1 target 1 two_way 1 ] ]        | its attribute "two_way" says otherwise
            graph [ node [ id 1 ] edge [ source 1 target 1 cost_eur 4 ] ]                  | "cost_eur" suggests a cost
            graph [ node [ id 1 ] edge [ source 1 target 1 cost 4 ]/edge [ source 1 target 1 ] ] | line 2: this link has no attribute "cost"
            graph [ node [ id 1 ] edge [ source 1 target 1 cost "4,5" ] ]                  | cost must be a number
            """)
    void whatWouldChangeTheNetworkIsNotPassedOver(String lines, String message) {
        assertThatThrownBy(() -> text(lines.replaceAll("(?<!<)/", "\n"), DEFAULTS))
                .hasMessageContaining(message);
    }

    @Test
    void aGmlLinkThatIsOneWayInADirectedGraphIsRead() throws IOException {
        assertThat(text("graph [ node [ id 1 ] edge [ source 1 target 1 oneway 1 ] directed 1 ]", DEFAULTS)
                        .arcs())
                .hasSize(1);
    }

    @Test
    void coordinatesAreWhatTheUserOrTheFileSaysAndAGuessGetsAWarning() throws IOException {
        ImportOptions distance = DEFAULTS.withCost("distance");
        String graph = """
            <graphml><key id="k" attr.name="crs"/><graph><node id="a"><data key="x">0</data><data key="y">0</data></node>
            <node id="b"><data key="x">0</data><data key="y">1</data></node><edge source="a" target="b"/>
            %s</graph></graphml>""";
        assertThat(text(graph.formatted("<data key='k'>epsg:4326</data>"), distance)
                        .arcs()
                        .get(0)
                        .cost())
                .isEqualTo(111.195);
        assertThat(notes).doesNotContain("Warning");
        assertThat(text(graph.formatted(""), distance).arcs().get(0).cost()).isEqualTo(1);
        assertThat(notes).contains("Warning", "--coordinates degrees");
        assertThat(text(graph.formatted(""), distance.withCoordinates(Coordinates.DEGREES))
                        .arcs()
                        .get(0)
                        .cost())
                .isEqualTo(111.195);

        Path net = file("b_net.tntp", "<NUMBER OF LINKS> 1\n1 2 1 1 1 ;");
        file("B_Nodes.tntp", "Node X Y ;\n1 0 0 ;\n2 3 4 ;");
        assertThat(read(distance, net).arcs().get(0).cost()).isGreaterThan(500);
        assertThat(notes).contains("Warning", "--coordinates planar");
        assertThat(read(distance.withCoordinates(Coordinates.PLANAR), net)
                        .arcs()
                        .get(0)
                        .cost())
                .isEqualTo(5);
        file("B_Nodes.tntp", "Node Lat Lon ;\n1 0 0 ;\n2 3 4 ;");
        assertThat(read(distance, net).nodes().get(1)).isEqualTo(Node.of("2").at(4, 3));
    }
}
