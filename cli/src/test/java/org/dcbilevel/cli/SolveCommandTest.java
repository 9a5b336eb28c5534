package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcbilevel.cli.Invocation.GRID;
import static org.dcbilevel.cli.Invocation.PAPER;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
    /** The leader can ask 7 before the ten units take the competitor's arc. */
    private static final String RIVALS = """
            {"arcs": [{"from": "A", "to": "B", "cost": 1, "tariff": {}}, {"from": "A", "to": "B", "cost": 8}],
             "demands": [{"from": "A", "to": "B", "volume": 10}]}""";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void printsAndSavesTheSameResult() throws IOException {
        Path saved = folder.resolve("result.json");
        JsonNode result =
                ok("solve", PAPER, "--json", "--seed", 7, "--output", saved).json();
        assertThat(result).isEqualTo(Invocation.parse(Files.readString(saved)));
        assertThat(result.get("formatVersion").asInt()).isEqualTo(1);
        assertThat(result.get("status").asText()).isEqualTo("optimal");
        assertThat(result.get("stop").asText()).isEqualTo("finished");
        assertThat(result.get("objective").asDouble()).isCloseTo(90, within(1e-6));
        assertThat(result.get("bound").asDouble()).isCloseTo(90, within(1e-4));
        assertThat(result.get("followerCost").asDouble()).isCloseTo(272, within(1e-6));
        assertThat(result.get("seed").asInt()).isEqualTo(7);
        assertThat(result.get("tariffs")).hasSize(4);
        assertThat(result.at("/flows/0")).isEqualTo(Invocation.parse("{\"demand\": 1, \"arc\": 1, \"volume\": 15.0}"));
    }

    @Test
    void nodesAreReportedApartFromLocalSearches() {
        Object[] command = {"solve", Invocation.GRID, "--method", "exact", "--work-limit", 2, "--threads", 1, "--json"};
        JsonNode result = ok(command).json();
        assertThat(result.get("localSearches").asInt()).isOne();
        assertThat(result.get("nodes").asInt()).isOne();
        assertThat(ok(Arrays.copyOf(command, command.length - 1)).out()).contains("1 local search, 1 node");
    }

    /** The LPs of this tree's open nodes would fill the heap, if the nodes kept them. */
    @Test
    void aProofOfHundredsOfNodesFitsASmallHeap() throws IOException, InterruptedException {
        Path network = folder.resolve("grid.json");
        Path saved = folder.resolve("result.json");
        ok("generate", "grid", "--rows", 9, "--demands", 30, "--output", network);
        ProcessBuilder solve = Invocation.process(
                        "solve", network, "--method=exact", "--work-limit=600", "--threads=2", "--output", saved)
                .redirectErrorStream(true);
        solve.environment().put("JDK_JAVA_OPTIONS", "-Xmx32m");
        Process process = solve.start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
        JsonNode result = Invocation.parse(Files.readString(saved));
        assertThat(result.get("status").asText()).isEqualTo("optimal");
        assertThat(result.get("nodes").asInt()).isGreaterThan(100);
    }

    @Test
    void theSummaryShowsEachTariffAndWhatHoldsIt() {
        assertThat(ok("solve", PAPER).out())
                .containsPattern("Revenue +90\\R")
                .containsPattern("Status +optimal")
                .containsPattern("1 +1 -> 2 +3 +3 +15 +45 +its maximum")
                .containsPattern("3 +1 -> 3 .* no traffic");
    }

    @Test
    void namesTheRouteThatStopsATariff() throws IOException {
        Path network = file("net.json", RIVALS);
        JsonNode arc = ok("solve", network, "--json").json().at("/leaderArcs/0");
        assertThat(arc.get("obstacle").asText()).isEqualTo("alternative-route");
        assertThat(arc.get("alternative"))
                .isEqualTo(Invocation.parse("{\"demand\": 1, \"arcs\": [2], \"price\": 8.0}"));
        assertThat(ok("solve", network).out())
                .contains("another route of demand 1 (A -> B)", "All of the optimum's revenue rests on ties");
    }

    @Test
    void showsTheChangeFromAStart() throws IOException {
        Path network = file("net.json", RIVALS);
        Path start = file("today.json", "[5]");
        assertThat(ok("solve", network, "--start", start).out())
                .contains("earned 50; the change is +20 (40.00%)")
                .containsPattern("A -> B +5 +\\+1\\.8\\d* +6\\.8\\d* +7 +10 +68");
        JsonNode result = ok("solve", network, "--start", start, "--json").json();
        assertThat(result.get("startRevenue").asDouble()).isEqualTo(50);
        assertThat(result.at("/leaderArcs/0/startTariff").asDouble()).isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({"optimistic, 2, 60", "optimistic, 0.5, 70", "pessimistic, 0.5, 65"})
    void obeysTiesAndSteps(String ties, double step, double revenue) throws IOException {
        JsonNode result = ok("solve", file("net.json", RIVALS), "--ties", ties, "--step", step, "--json")
                .json();
        assertThat(result.get("objective").asDouble()).isEqualTo(revenue);
    }

    @ParameterizedTest
    @CsvSource({"A, B, unbounded, maxPrice", "B, A, infeasible, demand 1"})
    void aVerdictWithoutTariffsIsAResult(String from, String to, String status, String hint) throws IOException {
        Path network = file("net.json", """
                {"arcs": [{"from": "A", "to": "B", "cost": 1, "tariff": {}}],
                 "demands": [{"from": "%s", "to": "%s", "volume": 1}]}""".formatted(from, to));
        Path report = folder.resolve("report.html");
        JsonNode result = ok("solve", network, "--json", "--report", report).json();
        assertThat(result.get("status").asText()).isEqualTo(status);
        assertThat(result.get("objective").isNull()).isTrue();
        assertThat(result.get("message").asText()).contains("demand 1", hint);
        assertThat(Files.readString(report)).contains(status, hint, "<svg");
    }

    @Test
    void pointsToSharedCapacityWhenDemandsTogetherExceedACapacity() throws IOException {
        Path network = file("net.json", """
                {"arcs": [{"from": 1, "to": 2, "cost": 1, "capacity": 5, "tariff": {"max": 2}}],
                 "demands": [{"from": 1, "to": 2, "volume": 4}, {"from": 1, "to": 2, "volume": 4}]}""");
        assertThat(ok("solve", network).out()).contains("exceed the capacity of arc 1 (1 -> 2)", "sharedCapacity");
    }

    @Test
    void savesSpreadsheetsInWhichNamesStayText() throws IOException {
        Path network = file("net.json", RIVALS.replace("\"A\"", "\"=1+1\""));
        Path tariffs = folder.resolve("tariffs.csv");
        Path flows = folder.resolve("flows.csv");
        ok("solve", network, "--csv", tariffs, "--flows-csv", flows);
        assertThat(Files.readAllLines(tariffs).get(1)).startsWith("1,'=1+1,B,");
        assertThat(Files.readAllLines(flows).get(1)).isEqualTo("1,'=1+1,B,1,'=1+1,B,10");
        assertThat(ok("evaluate", network, "--tariffs", tariffs, "--json")
                        .json()
                        .get("objective")
                        .asDouble())
                .isCloseTo(70, within(1e-6));
    }

    @Test
    void aWorkLimitRepeatsExactly() {
        Object[] command = {"solve", GRID, "--method", "population", "--work-limit", 60, "--threads", 2, "--json"};
        JsonNode first = ok(command).json();
        assertThat(first.get("stop").asText()).isEqualTo("work-limit");
        assertThat(ok(command).json().get("tariffs")).isEqualTo(first.get("tariffs"));
    }

    @ParameterizedTest
    @CsvSource({
        "--time-limit, -1",
        "--time-limit, NaN",
        "--work-limit, 0",
        "--threads, 0",
        "--step, 0",
        "--method, best",
        "--ties, fair"
    })
    void refusesABadOptionByName(String option, String value) {
        assertThat(refusal("solve", PAPER, option, value)).contains(option.substring(2));
    }

    @Test
    void refusesBadFilesByName() throws IOException {
        assertThat(refusal("solve", folder.resolve("absent.json"))).contains("absent.json: no such file");
        assertThat(refusal("solve", file("cut.json", "{\"arcs\": [\n{"), "--json"))
                .contains("cut.json", "line 2");
        assertThat(refusal("solve", PAPER, "--start", file("high.json", "[9, 3, 3, 3]")))
                .contains("outside its range");
    }

    @Test
    void refusesOutputsThatWouldFailOrDestroyAnInput() throws IOException {
        Path network = file("net.json", RIVALS);
        Path twice = folder.resolve("twice");
        assertThat(refusal("solve", network, "--output", network)).contains("is an input");
        assertThat(refusal("solve", network, "--report", folder.resolve("no/report.html")))
                .contains("no such file or folder");
        assertThat(refusal("solve", network, "--report", twice, "--output", twice))
                .contains("two outputs");
        assertThat(network).hasContent(RIVALS);
    }
}
