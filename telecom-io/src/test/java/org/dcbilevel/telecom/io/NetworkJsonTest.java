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
import java.util.Map;
import java.util.Set;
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
import org.junit.jupiter.params.provider.ValueSource;

class NetworkJsonTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private Network read(String json) throws IOException {
        return NetworkFiles.read(
                Files.writeString(folder.resolve("net.json"), json.replace("'", "\"")), Set.of(), warnings::add);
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
    void refusesAMisspeltNodeUnlessTheNodesAreListed() throws IOException {
        String rest = "'demands': [{'from': 'Rome', 'to': 'Bari', 'volume': 1}],"
                + " 'arcs': [{'from': 'Rome', 'to': 'Bari', 'cost': 2}, {'from': 'rome ', 'to': 'Bari', 'cost': 1}]}";

        read("{'nodes': ['Rome', 'rome ', 'Bari'], " + rest);
        assertThat(warnings).isEmpty();

        assertThatThrownBy(() -> read("{" + rest))
                .hasMessageContaining("arc 2: \"rome \" and \"Rome\" look like one node");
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
                + " {'from': 2, 'to': 1, 'cost': 1, 'colour': 2}]}");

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
            {'from': 1, 'to': 2, 'cost': 1, 'maxToll': 3}                   | "maxToll" suggests a limit
            {'from': 1, 'to': 2, 'cost': 1, 'twoWay': true}                 | "twoWay" suggests a direction
            {'from': 1, 'to': 2, 'cost': 1, 'toll': true}                   | "toll" suggests a cost
            {'from': 1, 'to': 2, 'cost': 1, 'owned': true}                  | "owned" suggests ownership
            {'from': 1, 'to': 2, 'cost': 1, 'extra': {'cap': 3}}            | "extra" suggests a limit
            {'from': 1, 'to': 2, 'cost': 1, 'tariff': {'hi': 3}}            | "hi" suggests a limit by its place
            {'from': 1, 'to': 2 'cost': 1}                                  | invalid JSON
            """)
    void namesTheLineTheArcAndTheCause(String arc, String cause) {
        assertThatThrownBy(() -> read("{'nodes': 2, 'demands': [],\n'arcs': [" + arc + "]}"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("net.json: line 2, arc 1: ", cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'constraints': []",
                "'directed': false",
                "'edges': []",
                "'sense': 'min'",
                "'step': 1",
                "'options': {'maxTariff': 2}"
            })
    void refusesAKeyOfTheNetworkThatWouldChangeIt(String field) {
        assertThatThrownBy(() -> read("{'arcs': [], 'demands': [], " + field + "}"))
                .hasMessageContaining("suggests");
    }

    @Test
    void aLabelMayBeAnySingleValueOrNone() throws IOException {
        Network network = read("{'directed': true, 'demands': [], 'arcs': [{'from': 1, 'to': 2, 'cost': 1,"
                + " 'labels': {'a': null, 'b': NaN, 'c': '', 'd': true, 'toll': 2.5}}]}");
        assertThat(network.arcLabels(0)).isEqualTo(Map.of("d", "true", "toll", "2.5"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            model.lp  | anything                     | the LP format
            model.txt | \\ a comment;Maximize;obj: x | the LP format
            model     | max: 3x + 2y                 | the LP format
            model.aux | anything                     | an AUX file
            model.txt | N 1;M 4;LC 1                 | an AUX file
            model     | @NUMVARS;1                   | an AUX file
            model.txt | * c;NAME x;ROWS; N obj       | a model in MPS
            """)
    void namesTheFormatOfAModel(String name, String lines, String format) throws IOException {
        Path file = Files.writeString(folder.resolve(name), lines.replace(";", "\n"));
        assertThatThrownBy(() -> NetworkFiles.read(file)).hasMessageContaining(format);
    }

    @Test
    void refusesWhatIsPastALimit() {
        assertThatThrownBy(() -> read("{'nodes': 2000000000}")).hasMessageContaining("from 0 to 200000");
        assertThatThrownBy(() -> read("{'problem': {'V': 2000000000}}")).hasMessageContaining("from 0 to 200000");
        assertThatThrownBy(() -> read("{'extra': " + "[".repeat(100_000))).hasMessageContaining("nesting depth");
        assertThatThrownBy(() -> read("{'formatVersion': 4}")).hasMessageContaining("newer than this program");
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
