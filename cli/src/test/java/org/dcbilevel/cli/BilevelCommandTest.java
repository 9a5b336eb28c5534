package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BilevelCommandTest {
    private static final Path MPS = TestData.root().resolve("examples/subsidy.mps");
    private static final Path AUX = TestData.root().resolve("examples/subsidy.aux");

    @TempDir
    Path folder;

    @Test
    void theAuxFileBesideAModelIsFound() {
        JsonNode result =
                Invocation.ok("solve", MPS, "--work-limit", 90, "--json").json();
        assertThat(result.get("status").asText()).isEqualTo("optimal");
        assertThat(result.get("objective").asDouble()).isCloseTo(16, within(1e-9));
        assertThat(result.get("followerCost").asDouble()).isCloseTo(21, within(1e-9));
        assertThat(result.at("/variables/ELECTRIC").asDouble()).isCloseTo(9, within(1e-9));
        assertThat(Invocation.ok("solve", MPS, "--method", "exact").out())
                .contains("optimal", "16 (minimised)")
                .containsPattern("SUBSIDY +leader +4\\R");
    }

    @Test
    void aGeneratedModelHasTheOptimumThatWasPrinted() {
        Path mps = folder.resolve("made.mps");
        JsonNode made = Invocation.ok("generate", "linear", "--leaders", 3, "--followers", 4, "-o", mps, "--json")
                .json();
        JsonNode result =
                Invocation.ok("solve", mps, "--method", "exact", "--json").json();
        assertThat(result.get("status").asText()).isEqualTo("optimal");
        assertThat(result.get("objective").asDouble())
                .isCloseTo(made.get("optimum").asDouble(), within(1e-6));
        assertThat(Invocation.refusal("generate", "linear", "--leaders", 0, "-o", mps))
                .contains("at least 1");
        assertThat(Invocation.refusal("generate", "linear", "-o", folder.resolve("made.aux")))
                .contains("two outputs");
    }

    @Test
    void relaxDropsIntegrality() throws IOException {
        Path mps = changed("ENDATA", " UI BND       DIESEL    20\n UI BND       SUBSIDY   4\nENDATA");
        Invocation whole = Invocation.ok("solve", mps, "--aux", AUX, "--method", "exact", "--json");
        assertThat(whole.err()).doesNotContain("integrality");
        assertThat(whole.json().get("status").asText()).isEqualTo("optimal");
        assertThat(whole.json().at("/variables/DIESEL").asDouble() % 1).isZero();
        Invocation relaxed = Invocation.ok("solve", mps, "--aux", AUX, "--relax", "--method", "exact", "--json");
        assertThat(relaxed.err()).contains("integrality was dropped");
        assertThat(relaxed.json().get("objective").asDouble()).isCloseTo(16, within(1e-9));
    }

    @Test
    void anIntegerFollowerUnderAContinuousLeaderGetsAPointABoundAndTheReason() throws IOException {
        Path mps = changed("ENDATA", " UI BND       DIESEL    20\nENDATA");
        JsonNode result = Invocation.ok("solve", mps, "--aux", AUX, "--work-limit", 300, "--json")
                .json();
        assertThat(result.get("status").asText()).isEqualTo("feasible");
        assertThat(result.get("bound").asDouble())
                .isLessThan(result.get("objective").asDouble());
        assertThat(result.get("message").asText()).contains("an optimum may not exist");
    }

    @Test
    void onlyTheProofSaysInfeasible() throws IOException {
        Path mps = changed("BUDGET    4", "BUDGET    -1");
        Map.of("auto", "infeasible", "population", "unknown").forEach((method, status) -> {
            JsonNode result = Invocation.ok(
                            "solve", mps, "--aux", AUX, "--method", method, "--work-limit", 30, "--json")
                    .json();
            assertThat(result.get("status").asText()).isEqualTo(status);
            assertThat(result.get("variables").isNull()).isTrue();
        });
    }

    @Test
    void theLevelMethodTakesItsOptionsAndWritesATrace() throws IOException {
        Path trace = folder.resolve("steps.csv");
        JsonNode result = Invocation.ok(
                        "solve",
                        MPS,
                        "--method",
                        "level",
                        "--mu",
                        5,
                        "-M",
                        2,
                        "--directions",
                        "basis",
                        "--trace",
                        trace,
                        "--json")
                .json();
        assertThat(result.get("status").asText()).isEqualTo("feasible");
        assertThat(result.get("objective").asDouble()).isCloseTo(16, within(1e-9));
        assertThat(result.at("/level/loc")).isEqualTo(result.get("localSearches"));
        List<String[]> lines = Files.readAllLines(trace).stream()
                .map(line -> line.split(",", -1))
                .toList();
        assertThat(lines).allSatisfy(cells -> assertThat(cells).hasSize(15));
        assertThat(lines.get(1)).startsWith("1", "5.0", "1", "1", "1", "critical-point");
        assertThat(lines.stream().skip(1).map(cells -> cells[6])).containsOnly("", "1", "2");
        assertThat(Stream.of(lines.get(lines.size() - 1)).skip(10).map(Double::valueOf))
                .zipSatisfy(
                        List.of(16, 16, 21, 0, 4),
                        (cell, value) -> assertThat(cell).isCloseTo(value, within(1e-6)));
        assertThat(Invocation.ok("solve", MPS, "--method", "level").out()).contains("Phi = 16 and h = 0");
        Path table = folder.resolve("runs.csv");
        Invocation.ok("batch", MPS, "--methods", "level", "-o", table);
        assertThat(Files.readString(table)).contains("level", "feasible");
    }

    @Test
    void theLevelMethodRefusesByName() throws IOException {
        Map.of("--qp", "joptimizer", "--closed-forms", "true", "--normalise", "true", "--local-search", "yu")
                .forEach((option, value) -> assertThat(
                                Invocation.refusal("solve", MPS, "--method", "level", option, value))
                        .contains(option, "is for tariff networks"));
        Path whole = changed("ENDATA", " UI BND       DIESEL    20\nENDATA");
        assertThat(Invocation.refusal("solve", whole, "--aux", AUX, "--method", "level"))
                .contains("'DIESEL' is integer");
        assertThat(Invocation.refusal("solve", whole, "--aux", AUX, "--relax", "--method", "level", "--trace", whole))
                .contains("changed.mps");
        assertThat(Invocation.refusal("solve", MPS, "--mu", 5)).contains("--mu needs");
    }

    @Test
    void whatDoesNotFitAModelIsRefused() throws IOException {
        assertThat(Invocation.refusal("solve", MPS, "--step", 1)).contains("--step is for tariff networks");
        assertThat(Invocation.refusal("solve", MPS, "--method", "paper")).contains("--method paper");

        assertThat(Invocation.refusal("solve", MPS, "--threads", 0)).contains("threads");
        assertThat(Invocation.refusal("solve", folder.resolve("absent.mps"))).contains("no such file");
        assertThat(Invocation.refusal("solve", Files.copy(MPS, folder.resolve("alone.mps"))))
                .contains("alone.aux", "--aux");
    }

    private Path changed(String text, String replacement) throws IOException {
        return Files.writeString(
                folder.resolve("changed.mps"), Files.readString(MPS).replace(text, replacement));
    }
}
