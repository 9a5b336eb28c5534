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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the product to the files that version 0.1.0 wrote. Those must never be edited. */
class CompatibilityTest {
    private static final Path RELEASED = TestData.root().resolve("cli/src/test/resources/released-0.1.0");
    private static final Path NETWORK = RELEASED.resolve("network.json");
    private static final double REVENUE = 2112.834;

    @Test
    void solvesAReleasedNetworkAndKeepsTheFieldsOfItsResult() throws IOException {
        JsonNode released = Invocation.parse(Files.readString(RELEASED.resolve("result.json")));
        JsonNode now = ok("solve", NETWORK, "--work-limit", 2000, "--threads", 1, "--json")
                .json();

        assertThat(now.get("status").asText()).isEqualTo("optimal");
        assertThat(now.get("objective").asDouble()).isCloseTo(REVENUE, withinPercentage(1e-4));
        released.properties()
                .forEach(field -> assertThat(now.path(field.getKey()).getNodeType())
                        .as(field.getKey())
                        .isEqualTo(field.getValue().getNodeType()));
        assertThat(now.at("/flows/0").fieldNames()).toIterable().contains("demand", "arc", "volume");
    }

    @ParameterizedTest
    @ValueSource(strings = {"result.json", "tariffs.csv"})
    void evaluatesReleasedTariffs(String file) {
        JsonNode result = ok("evaluate", NETWORK, "--tariffs", RELEASED.resolve(file), "--json")
                .json();

        assertThat(result.get("objective").asDouble()).isCloseTo(REVENUE, withinPercentage(1e-7));
        assertThat(result.get("followerCost").asDouble()).isCloseTo(17216.283, withinPercentage(1e-7));
    }

    @Test
    void resumesAReleasedBatchTable(@TempDir Path folder) throws IOException {
        Path table = Files.copy(RELEASED.resolve("runs.csv"), folder.resolve("runs.csv"));
        List<String> before = Files.readAllLines(table);
        ok(
                "batch",
                NETWORK,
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
