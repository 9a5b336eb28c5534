package org.dcbilevel.telecom.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Congestion;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.topology.ImportOptions;
import org.dcbilevel.telecom.topology.ImportResult;
import org.dcbilevel.telecom.topology.Importer;
import org.dcbilevel.telecom.topology.LeaderLinks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Congestion and choke prices in every kind of file. */
class CongestionFilesTest {
    private static final Network NETWORK = Network.builder()
            .arc(Arc.of("A", "B", 6).withCongestion(Congestion.of(0.9, 25900)).withTariff(0, 30))
            .arc(Arc.of("A", "B", 7).withCongestion(new Congestion(2, 10, 1.5)))
            .arc(Arc.of("B", "A", 8))
            .demand(Demand.of("A", "B", 100).withChokePrice(80).withMaxPrice(50))
            .demand(Demand.of("B", "A", 5))
            .build();

    private static final String HEADER = "from,to,cost,tariff_max,Congestion cost,congestion_volume,congestion_power\n";

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Network readCsv(String arcs) throws IOException {
        return NetworkFiles.readCsv(
                write("arcs.csv", arcs),
                write("demands.csv", "from,to,volume,max_price,choke_price\nA,B,100,50,80\nB,A,5,,\n"));
    }

    private static void assertSame(Network read) {
        assertThat(read.arcs()).isEqualTo(NETWORK.arcs());
        assertThat(read.demands()).isEqualTo(NETWORK.demands());
    }

    @Test
    void jsonWorkbooksAndCsvHoldThem() throws IOException {
        for (String name : List.of("net.json", "net.xlsx")) {
            NetworkFiles.write(NETWORK, folder.resolve(name));
            assertSame(NetworkFiles.read(folder.resolve(name)));
        }
        assertThat(folder.resolve("net.json")).content().containsPattern("\"formatVersion\": ?3");
        assertSame(readCsv(HEADER + "A,B,6,30,0.9,25900,\nA,B,7,,2,10,1.5\nB,A,8,,0,,\n"));
    }

    @Test
    void aCongestionWithoutCostIsNoneAndKeepsTheOldVersion() throws IOException {
        Path file = write("net.json", """
                {"arcs": [{"from": 1, "to": 2, "cost": 1, "congestion": {"cost": 0, "volume": 1}}],
                 "demands": [{"from": 1, "to": 2, "volume": 1, "chokePrice": null}]}""");
        NetworkFiles.write(NetworkFiles.read(file), file);
        assertThat(file).content().containsPattern("\"formatVersion\": ?1").doesNotContain("congestion", "choke");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "congestion": {"cost": 1}                              | congestion.volume
            "congestion": {"cost": 1, "volume": 0}                 | congestion volume must be above 0
            "congestion": {"cost": 1, "volume": 1, "power": 0.5}   | congestion power must be from 1 to 32
            "congestion": {"cost": 1, "volume": 1, "pwer": 2}      | pwer
            "congestion": {"cost": 1, "volume": 1, "exponent": 2}  | exponent
            "congestion": 0.15                                     | congestion must be an object
            "congestion": {"cost": 1, "volume": 1e-9, "power": 32} | the delay of arc 1
            "congestion": {"cost": 1, "volume": 1}, "capacity": 4  | hard capacities do not work with congestion
            """)
    void faultyJsonIsRefusedWithItsCause(String keys, String cause) throws IOException {
        Path file = write(
                "net.json",
                "{\"arcs\": [{\"from\": 1, \"to\": 2, \"cost\": 1, " + keys
                        + "}], \"demands\": [{\"from\": 1, \"to\": 2, \"volume\": 1}]}");
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> NetworkFiles.read(file))
                .withMessageContainingAll("net.json", cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            congestion_cost                            | 1     | no congestion_volume
            congestion_volume                          | 1     | no congestion_cost
            congestion_cost,congestion_volume,capacity | 1,1,1 | hard capacities
            congestion_cost,congestion_volume,power    | 1,1,2 | power
            """)
    void aHalfStatedCongestionIsRefused(String headings, String cells, String cause) {
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> readCsv("from,to,cost," + headings + "\nA,B,1," + cells + "\n"))
                .withMessageContainingAll("arcs.csv", cause);
    }

    @Test
    void scenariosKeepChangeAndAddThem() throws IOException {
        Path changes = write("scenarios.csv", """
                scenario,change,from,to,value,congestion_cost,congestion_volume,choke_price
                s,rival_cost,A,B,9,,,
                s,volume_factor,A,B,2,,,
                s,congestion_volume_factor,,,2,,,
                s,choke_price_factor,,,0.5,,,
                s,add_rival_link,B,A,3,1,20,
                s,add_demand,B,A,4,,,12
                """);
        Network changed = Scenario.read(changes, NETWORK, warning -> {}).get(0).network();

        assertThat(changed.arcs().subList(1, 4))
                .containsExactly(
                        Arc.of("A", "B", 9).withCongestion(new Congestion(2, 20, 1.5)),
                        Arc.of("B", "A", 8),
                        Arc.of("B", "A", 3).withCongestion(Congestion.of(1, 20)));
        assertThat(changed.demands())
                .containsExactly(
                        Demand.of("A", "B", 200).withChokePrice(40).withMaxPrice(50),
                        Demand.of("B", "A", 5),
                        Demand.of("B", "A", 4).withChokePrice(12));
    }

    private ImportResult imported(String link, ImportOptions options) throws IOException {
        write("X_trips.tntp", "<TOTAL OD FLOW> 20\n<END OF METADATA>\nOrigin 1\n2 : 20;\n");
        Path net = write(
                "X_net.tntp",
                "<NUMBER OF NODES> 2\n<DISTANCE FACTOR> 0.5\n<END OF METADATA>\n1 2 " + link + " 0 0 1 ;\n");
        return Importer.read(List.of(net), options.withLeaderLinks(new LeaderLinks.Listed(List.of("1:2"))));
    }

    @Test
    void importKeepsTheDelayOfTheTimeAloneAndLimitsACaptiveAboveItsCongestedPrice() throws IOException {
        Network network = imported("10 6 4 0.25 2", ImportOptions.defaults()).network();

        assertThat(network.arcs())
                .containsExactly(Arc.of("1", "2", 7).withTariff().withCongestion(new Congestion(1, 10, 2)));
        assertThat(network.demands().get(0).maxPrice()).isEqualTo(2 * (7 + 4));
        assertThat(imported("10 6 4 0.25 0", ImportOptions.defaults()).network().arcs())
                .containsExactly(Arc.of("1", "2", 8).withTariff());
    }

    @Test
    void importLeavesCongestionOutOnlyIfToldOrWithAWarning() throws IOException {
        ImportOptions options = ImportOptions.defaults();
        for (ImportOptions other : List.of(options.withCost("length"), options.withSharedCapacity("capacity"))) {
            ImportResult result = imported("10 6 4 0.25 2", other);
            assertThat(result.network().hasCongestion()).isFalse();
            assertThat(result.warnings()).singleElement().asString().contains("--no-congestion");
            assertThat(imported("10 6 4 0.25 2", other.withCongestion(false)).warnings())
                    .isEmpty();
        }
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> imported("0 6 4 0.25 2", options))
                .withMessageContainingAll("line 4", "a capacity above 0", "--no-congestion");
    }
}
