package org.dcbilevel.telecom.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkJsonTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private Network read(String json) throws IOException {
        return NetworkFiles.read(Files.writeString(folder.resolve("net.json"), json.replace("'", "\"")), warnings::add);
    }

    @Test
    void everyPartOfTheModelIsWrittenAndReadBackExactly() {
        String odd = "</script> \"\u6771\u4eac\"\n";
        Network network = Network.builder()
                .node(Node.of(odd).at(-1.5, 1e-9).withThrough(false))
                .arc(Arc.of(odd, "2", 0.1 + 0.2)
                        .withTariff(1e-7, 1e20)
                        .withCapacity(3)
                        .withSharedCapacity(4))
                .arc(Arc.of("2", odd, 0).withTariff())
                .demand(Demand.of(odd, "2", 1.0 / 3)
                        .withMaxPrice(9)
                        .withCapacity(0, Double.POSITIVE_INFINITY)
                        .withCapacity(1, 2))
                .build();
        NetworkFiles.write(network, folder.resolve("out.json"));

        Network again = NetworkFiles.read(folder.resolve("out.json"));

        assertThat(again.nodes()).isEqualTo(network.nodes());
        assertThat(again.arcs()).isEqualTo(network.arcs());
        assertThat(again.demands()).isEqualTo(network.demands());
    }

    @Test
    void readsTheBenchmarksForm() throws IOException {
        Network network = read(
                "{'problem': {'K': [{'orig': 1, 'dest': 2, 'demand': 7.5}], 'V': 3,"
                        + " 'A': [{'src': 1, 'dst': 2, 'cost': 4, 'toll': true}, {'src': 1, 'dst': 2, 'cost': 9, 'toll': false}]}}");

        assertThat(network.nodes()).hasSize(3);
        assertThat(network.arcs()).containsExactly(Arc.of("1", "2", 4).withTariff(), Arc.of("1", "2", 9));
        assertThat(network.demands()).containsExactly(Demand.of("1", "2", 7.5));
    }

    @Test
    void warnsOfAMisspeltNodeUnlessTheNodesAreListed() throws IOException {
        String rest = "'demands': [{'from': 'Rome', 'to': 'Bari', 'volume': 1}],"
                + " 'arcs': [{'from': 'Rome', 'to': 'Bari', 'cost': 2}, {'from': 'rome ', 'to': 'Bari', 'cost': 1}]}";

        read("{'nodes': ['Rome', 'rome ', 'Bari'], " + rest);
        assertThat(warnings).isEmpty();

        read("{" + rest);
        assertThat(warnings).hasSize(2);
        assertThat(warnings.get(0)).contains("Rome", "different nodes");
        assertThat(warnings.get(1)).contains("rome", "misspelt");
    }

    @Test
    void pythonsInfinityAndNanAreNoLimit() throws IOException {
        assertThat(
                        read("{'demands': [], 'arcs': [{'from': 1, 'to': 2, 'cost': 1, 'capacity': NaN, 'tariff': {'max': Infinity}}]}")
                                .arcs())
                .containsExactly(Arc.of("1", "2", 1).withTariff());
    }

    @Test
    void warnsOnceOfAnUnknownKey() throws IOException {
        read("{'demands': [], 'arcs': [{'from': 1, 'to': 2, 'cost': 1, 'colour': {'a': [1]}},"
                + " {'from': 1, 'to': 2, 'cost': 1, 'colour': 2}]}");

        assertThat(warnings).singleElement().asString().contains("arc 1", "colour");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'from': 1, 'to': 2, 'cost': -1}                                | cost must be from 0
            {'from': 1, 'to': 2, 'cost': NaN}                               | cost must be a finite number
            {'from': 1, 'to': 2, 'cost': 1e999}                             | cost must be a finite number
            {'from': 1, 'to': 2, 'cost': '4'}                               | not the text
            {'from': 1, 'to': 2}                                            | "cost" is missing
            {'from': 1, 'to': 3, 'cost': 1}                                 | unknown node "3"
            {'from': 1, 'to': 2, 'cost': 1, 'cost': 2}                      | Duplicate
            {'from': 1, 'to': 2, 'cost': 1, 'tarif': {}}                    | did you mean "tariff"
            {'from': 1, 'to': 2, 'cost': 1, 'shared_capacity': 1}           | did you mean "sharedCapacity"
            {'from': 1, 'to': 2, 'cost': 1, 'tariff': {'min': 3, 'max': 2}} | is above its max
            {'from': 1, 'to': 2 'cost': 1}                                  | invalid JSON
            """)
    void namesTheLineTheArcAndTheCause(String arc, String cause) {
        assertThatThrownBy(() -> read("{'nodes': 2, 'demands': [],\n'arcs': [" + arc + "]}"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("net.json: line 2, arc 1: ", cause);
    }

    @Test
    void refusesWhatIsPastALimit() {
        assertThatThrownBy(() -> read("{'nodes': 2000000000}")).hasMessageContaining("from 0 to 200000");
        assertThatThrownBy(() -> read("{'problem': {'V': 2000000000}}")).hasMessageContaining("from 0 to 200000");
        assertThatThrownBy(() -> read("{'extra': " + "[".repeat(100_000))).hasMessageContaining("nesting depth");
        assertThatThrownBy(() -> read("{'formatVersion': 3}")).hasMessageContaining("newer than this program");
    }

    @Test
    void refusesAFileThatUnpacksPastTheLimit() throws IOException {
        Path file = folder.resolve("net.json.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(new byte[1 << 20]);
        }
        byte[] member = Files.readAllBytes(file);
        for (int i = 0; i < 64; i++) {
            Files.write(file, member, StandardOpenOption.APPEND);
        }

        assertThatThrownBy(() -> NetworkFiles.read(file)).hasMessageContaining("at most 64 MiB");
    }

    @Test
    void saysWhatToDoWithOtherFormats() throws IOException {
        Path topology = Files.writeString(folder.resolve("map.gml"), "graph [ ]");

        assertThatThrownBy(() -> NetworkFiles.read(topology)).hasMessageContaining("import");
        assertThatThrownBy(() -> NetworkFiles.read(TestData.root().resolve("examples/paper-arcs.csv")))
                .hasMessageContaining("--demands");
        assertThatThrownBy(() -> NetworkFiles.read(folder.resolve("absent.json")))
                .hasMessageContaining("no such file");
    }
}
