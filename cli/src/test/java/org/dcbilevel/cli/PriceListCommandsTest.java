package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PriceListCommandsTest {
    private static final Path TOLLS = TestData.root().resolve("examples/tolls.json");
    private static final Path ROADS = TestData.root().resolve("examples/roads.xlsx");

    @TempDir
    Path folder;

    private static JsonNode json(Object... arguments) {
        return Invocation.parse(Invocation.ok(
                        Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray())
                .out());
    }

    @Test
    void aSavedWorkbookEarnsWhatItsRunReported() {
        Path list = folder.resolve("list.xlsx");
        JsonNode solved = json(
                "solve",
                ROADS,
                "--price-by",
                "zone",
                "--rate-per",
                "km",
                "--step",
                0.01,
                "--method",
                "population",
                "--work-limit",
                60,
                "--xlsx",
                list);
        JsonNode again = json("evaluate", ROADS, "--price-by", "zone", "--rate-per", "km", "--tariffs", list);
        assertThat(again.get("objective")).isEqualTo(solved.get("objective"));
        assertThat(again.get("prices")).isEqualTo(solved.get("prices")).hasSize(2);
        assertThat(solved.get("revenue").asDouble())
                .isGreaterThan(solved.get("objective").asDouble());
        assertThat(solved.at("/leaderArcs/0/labels/name").asText()).isEqualTo("M1");
    }

    @Test
    void aLinkThatLosesMoneyIsPointedOut() throws IOException {
        Path network = Files.writeString(folder.resolve("net.json"), """
                {"arcs": [{"from": "A", "to": "B", "cost": 1, "ownCost": 3, "tariff": {"max": 2}}],
                 "demands": [{"from": "A", "to": "B", "volume": 5}]}""");
        assertThat(Invocation.ok("solve", network).out()).contains("less than your own cost on arc 1 (A -> B)");
    }

    @Test
    void optionsThatContradictEachOtherAreNamed() {
        JsonNode result = json("solve", ROADS, "--today", "today", "--max-change", 0.1, "--average-cap", 5);
        assertThat(result.get("status").asText()).isEqualTo("infeasible");
        assertThat(result.get("message").asText()).contains("average tariff", "change of");
    }

    @Test
    void aComparisonTriesTheBasesPricesInEachScenario() throws IOException {
        Path changes =
                Files.writeString(folder.resolve("changes.csv"), "scenario;change;value\ngrowth;volume_factor;1,5\n");
        JsonNode growth = json(
                        "compare",
                        TOLLS,
                        "--scenarios",
                        changes,
                        "--start",
                        TestData.root().resolve("examples/tolls-today.csv"))
                .at("/scenarios/1");
        assertThat(growth.at("/result/objective").asDouble()).isCloseTo(1.5 * 890, within(1e-6));
        assertThat(growth.get("basePricesEarn").asDouble()).isCloseTo(1.5 * 890, within(1e-6));
        assertThat(growth.get("todaysPricesEarn").asDouble()).isCloseTo(1.5 * 620, within(1e-6));
    }

    @Test
    void aWideGapStopsTheRunWithoutAProof() {
        JsonNode result = json(
                "solve",
                TestData.root().resolve("examples/grid.json"),
                "--method",
                "exact",
                "--gap",
                0.5,
                "--work-limit",
                2000);
        assertThat(List.of(result.get("status").asText(), result.get("stop").asText()))
                .containsExactly("feasible", "finished");
        assertThat(result.get("gap").asDouble()).isBetween(0.001, 0.5);
    }

    @Test
    void aBatchKeepsMeansApartFromOtherRuns() throws IOException {
        Path table = folder.resolve("runs.csv");
        Invocation.ok("batch", TOLLS, "--cost-error", 0.05, "--work-limit", 200, "-o", table);
        Invocation.ok("batch", TOLLS, "--cost-error", 0.05, "--work-limit", 200, "--seeds", "1-2", "-o", table);
        assertThat(Files.readAllLines(table)).hasSize(3).last().asString().contains("cost-error 0.05");
        assertThat(Invocation.refusal("batch", TOLLS, "--work-limit", 200, "-o", table))
                .contains("cost-error 0.05");
    }
}
