package org.dcbilevel.telecom.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Ties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublicTopologiesTest {
    private static ImportResult read(String name) {
        return Importer.read(List.of(TestData.shared("networks/" + name)), ImportOptions.defaults());
    }

    @Test
    void everyFileHasItsPublishedCountsAndNoCaptiveDemand() {
        List<Map<String, String>> rows = TestData.table("networks/expected.tsv");
        assertThat(rows).isNotEmpty();
        for (Map<String, String> row : rows) {
            String name = Objects.requireNonNull(row.get("file"));
            ImportOptions options = ImportOptions.defaults().withLargestDemands(200);
            ImportResult result = Importer.read(List.of(TestData.shared("networks/" + name)), options);
            ImportResult.Counts counts = result.source();
            Network network = result.network();

            assertThat(Stream.of(
                                    counts.nodes(),
                                    counts.links(),
                                    counts.demands(),
                                    counts.parallelLinks(),
                                    counts.selfLoops(),
                                    counts.nodesWithoutCoordinates(),
                                    counts.repeatedLabels(),
                                    counts.components())
                            .map(String::valueOf))
                    .as(name)
                    .isEqualTo(Stream.of(
                                    "nodes",
                                    "links",
                                    "demands",
                                    "parallel_links",
                                    "self_loops",
                                    "nodes_without_coordinates",
                                    "repeated_labels",
                                    "components")
                            .map(row::get)
                            .toList());
            assertThat(counts.totalVolume())
                    .as(name)
                    .isCloseTo(Double.parseDouble(row.getOrDefault("total_demand", "")), within(1e-3));
            assertThat(network.arcs()).hasSize(counts.links() * (name.endsWith(".tntp") ? 1 : 2));
            assertThat(network.leaderArcs()).isNotEmpty();
            List<Double> prohibitive = Collections.nCopies(network.leaderArcs().size(), 1e7);
            assertThat(Follower.of(network)
                            .respond(prohibitive, Ties.OPTIMISTIC)
                            .orElseThrow()
                            .revenue())
                    .as(name)
                    .isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"zoo/Abilene.gml, zoo/Abilene.graphml", "sndlib-format/zoo-bics.txt, sndlib-format/zoo-bics.xml"})
    void twoFormatsOfOneTopologyGiveOneNetwork(String first, String second) {
        Network one = read(first).network();
        Network other = read(second).network();

        assertThat(one.nodes()).isEqualTo(other.nodes());
        assertThat(one.arcs()).isEqualTo(other.arcs());
        assertThat(one.demands()).isEqualTo(other.demands());
    }
}
