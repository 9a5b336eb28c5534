package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.dcbilevel.cli.Invocation.ok;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the product to the files that releases wrote, in a folder for each format version. Those must never be edited. */
class CompatibilityTest {
    private static final Path STORED = TestData.root().resolve("cli/src/test/resources");

    private static JsonNode storedResult(String version) throws IOException {
        return Invocation.parse(Files.readString(STORED.resolve(version).resolve("result.json")));
    }

    @ParameterizedTest
    @CsvSource({"format-1, network.json", "format-2, network.json", "format-2, network.xlsx", "format-3, network.json"})
    void solvesAReleasedNetworkAndKeepsTheFieldsOfItsResult(String version, String network) throws IOException {
        JsonNode released = storedResult(version);
        JsonNode now = ok(
                        "solve",
                        STORED.resolve(version).resolve(network),
                        "--work-limit",
                        2000,
                        "--threads",
                        1,
                        "--json")
                .json();

        assertThat(now.get("status").asText()).isEqualTo("optimal");
        assertThat(now.get("objective").asDouble())
                .isCloseTo(released.get("objective").asDouble(), withinPercentage(1e-4));
        released.properties()
                .forEach(field -> assertThat(now.path(field.getKey()).getNodeType())
                        .as(field.getKey())
                        .isEqualTo(field.getValue().getNodeType()));
        assertThat(now.at("/flows/0").fieldNames()).toIterable().contains("demand", "arc", "volume");
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-2", "format-3"})
    void aReleasedWorkbookIsItsNetworkWhole(String version) {
        assertThat(NetworkFiles.read(STORED.resolve(version).resolve("network.xlsx")))
                .usingRecursiveComparison()
                .isEqualTo(NetworkFiles.read(STORED.resolve(version).resolve("network.json")));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aNetworkIsWrittenInTheOldestVersionThatHoldsIt(int version, @TempDir Path folder) throws IOException {
        Path copy = folder.resolve("network.json");
        NetworkFiles.write(NetworkFiles.read(STORED.resolve("format-" + version + "/network.json")), copy);

        assertThat(Invocation.parse(Files.readString(copy)).get("formatVersion").asInt())
                .isEqualTo(version);
    }

    @ParameterizedTest
    @CsvSource({
        "format-1, result.json",
        "format-1, tariffs.csv",
        "format-2, result.json",
        "format-2, tariffs.csv",
        "format-2, result.xlsx",
        "format-3, result.json"
    })
    void evaluatesReleasedTariffs(String version, String file) throws IOException {
        Path folder = STORED.resolve(version);
        JsonNode result = ok("evaluate", folder.resolve("network.json"), "--tariffs", folder.resolve(file), "--json")
                .json();

        for (String field : List.of("objective", "followerCost")) {
            assertThat(result.get(field).asDouble())
                    .isCloseTo(storedResult(version).get(field).asDouble(), withinPercentage(1e-7));
        }
        assertThat(result.get("warnings")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"format-1, 0", "format-2, 1e-6"})
    void resumesAReleasedBatchTable(String version, String gap, @TempDir Path folder) throws IOException {
        Path table = Files.copy(STORED.resolve(version).resolve("runs.csv"), folder.resolve("runs.csv"));
        List<String> before = Files.readAllLines(table);
        ok(
                "batch",
                STORED.resolve(version).resolve("network.json"),
                "--gap=" + gap,
                "--methods=auto,multistart",
                "--seeds=1-3",
                "--work-limit=2000",
                "--threads=1",
                "-o",
                table);
        List<String> after = Files.readAllLines(table);

        assertThat(after).hasSize(before.size() + 2);
        // A repeated run would differ in its seconds. New columns may follow the old ones.
        assertThat(before).allMatch(old -> after.stream().anyMatch(line -> line.startsWith(old)));
    }
}
