package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperCommandsTest {
    @TempDir
    Path folder;

    private static double[] numbers(JsonNode object, String names) {
        return Arrays.stream(names.split(" "))
                .mapToDouble(name -> object.required(name).asDouble())
                .toArray();
    }

    @Test
    void table1GivesThePublishedValuesAndTheOptimum() {
        JsonNode table = Invocation.ok("table1", "--json", "-M", 2).json();
        assertThat(table.get("optimum").asDouble()).isCloseTo(90, within(1e-6));
        assertThat(table.get("rows")).hasSize(3);
        for (int row = 0; row < 3; row++) {
            assertThat(numbers(table.get("rows").get(row), "phi0 f0 g0 phi f g"))
                    .containsExactly(numbers(table.get("published").get(row), "phi0 f0 g0 phi f g"), within(1e-6));
            assertThat(DoubleStream.of(numbers(table.get("rows").get(row), "loc it seconds")))
                    .allMatch(value -> value > 0);
        }
    }

    @Test
    void table1TakesAStartAndSaysWhatItDoesNotReproduce() {
        String text = Invocation.ok(
                        "table1", "--start", "2,2,2,2/8,7,7,8,1/0,0,0,0,0", "--local-search", "joint", "-M", 1)
                .out();
        assertThat(text)
                .containsPattern("yours 1 .* -5320 +90 +60 +90 +269 +272")
                .contains("Loc and It depend on", "88 is a critical point, while the optimum is 90")
                .doesNotContain("reconstructed");
        assertThat(Invocation.ok("table1", "-M", 1, "--qp", "interior-point").out())
                .contains("The starts are reconstructed");
    }

    @Test
    void aFallbackIsCountedAndNotLoggedAsAnError() throws IOException, InterruptedException {
        Path result = folder.resolve("table.json");
        Path log = folder.resolve("log");
        Process process = Invocation.process(
                        "table1", "--start", "2,2,2,2/8,7,7,8,1/0,0,0,0,0", "--directions", "basis", "--json")
                .redirectOutput(result.toFile())
                .redirectError(log.toFile())
                .start();
        assertThat(process.waitFor()).isZero();
        JsonNode row = Invocation.parse(Files.readString(result)).get("rows").get(0);
        assertThat(row.required("qpFallbacks").asInt()).isPositive();
        assertThat(Files.readString(log)).doesNotContain("ERROR");
    }

    @Test
    void solveReportsAndTracesTheSearch() throws IOException {
        Path trace = folder.resolve("steps.csv");
        JsonNode result = Invocation.ok(
                        "solve",
                        Invocation.PAPER,
                        "--method",
                        "level",
                        "-M",
                        2,
                        "--directions",
                        "pair",
                        "--trace",
                        trace,
                        "--json")
                .json();
        assertThat(numbers(result, "objective localSearches"))
                .containsExactly(new double[] {90, 1 + 2 * 4}, within(1e-6));
        assertThat(numbers(result.get("level"), "loc it phi h qps qpUnsolved"))
                .containsExactly(new double[] {9, 1, 90, 0, 8, 0}, within(1e-6));
        List<String> lines = Files.readAllLines(trace);
        assertThat(lines).allMatch(line -> line.split(",", -1).length == 15);
        assertThat(lines).filteredOn(line -> line.contains(",candidate,")).hasSize(8);
        assertThat(lines.get(lines.size() - 1)).startsWith("1,20.0,1,9,8,stopped,,,90.0,,90.0,90.0,272.0,0.0,3.0 3.0 ");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "table1 --start 1,1,1,1 | expected X/Y/V",
                "table1 --start 1,1,1,a/8,7,7,8,1/0,0,0,0,0 | is not a number",
                "table1 --start 1,1,1,1/8,7,7,8,2/0,0,0,0,0 | y is not conserved",
                "table1 --mu NaN | --mu must be",
                "table1 --mu 30 --mu-max 20 | --mu-max must be",
                "table1 --tau 0 | --tau must be",
                "table1 -M 0 | --intervals must be",
                "table1 --qp other | --qp must be",
                "solve any.json --directions basis | --method paper or --method level"
            })
    void refusesBadOptions(String command, String message) {
        assertThat(Invocation.refusal((Object[]) command.split(" "))).contains(message);
    }

    private Path quadraticModel(double curvature) throws IOException {
        return Files.writeString(folder.resolve("model.qps"), """
                NAME SMALL
                ROWS
                 N COST
                 L ROOM
                COLUMNS
                 X COST -6 ROOM 1
                RHS
                 RHS ROOM 2
                QUADOBJ
                 X X %s
                ENDATA
                """.formatted(curvature));
    }

    @Test
    void lpSolvesAConvexQpAndRefusesAnother() throws IOException {
        JsonNode result = Invocation.ok("lp", quadraticModel(2), "--json").json();
        assertThat(result.get("status").asText()).isEqualTo("optimal");
        assertThat(numbers(result, "objective bound")).containsExactly(new double[] {-8, -8}, within(1e-7));
        assertThat(result.at("/variables/X").asDouble()).isCloseTo(2, within(1e-7));
        assertThat(result.at("/duals/ROOM").asDouble()).isCloseTo(-2, within(1e-6));
        assertThat(Invocation.refusal("lp", quadraticModel(-2))).contains("model.qps", "not convex in column X");
    }

    @Test
    void lpSolvesASmallProgramWhoseNumbersLieFarApart() throws IOException {
        Invocation run = Invocation.ok("lp", quadraticModel(2_000_000_000), "--json");
        assertThat(run.err()).isEmpty();
        assertThat(run.json().get("status").asText()).isEqualTo("optimal");
    }

    @Test
    void aBoundThatRoundingCouldMakeFalseIsDroppedWithAWarning() {
        JsonNode result = Invocation.ok("solve", TestData.shared("wrong-answers/solver/shared-bound.json"), "--json")
                .json();

        assertThat(result.get("objective").asDouble()).isBetween(0.034999999, 0.035000001);
        assertThat(result.get("status").asText()).isEqualTo("feasible");
        assertThat(result.get("bound").isNull()).isTrue();
        assertThat(result.get("warnings").toString()).contains("no bound", "more than 1e9 apart", "the cost of arc 3");
    }

    @Test
    void lpSolvesIntegerColumnsUnlessTheyAreRelaxed() throws IOException {
        Path whole = Files.writeString(
                folder.resolve("whole.mps"),
                Files.readString(TestData.root().resolve("examples/cables.mps"))
                        .replace("150", "152")
                        .replace("ENDATA", " UI limit copper 99\n UI limit fibre 45\nENDATA"));
        JsonNode result = Invocation.ok("lp", whole, "--json").json();
        assertThat(result.get("status").asText()).isEqualTo("optimal");
        assertThat(result.get("objective").asDouble()).isEqualTo(292);
        assertThat(Invocation.ok("lp", whole, "--relax", "--json")
                        .json()
                        .get("objective")
                        .asDouble())
                .isCloseTo(292.8, within(1e-9));
    }
}
