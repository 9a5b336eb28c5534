package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextModelCommandsTest {
    private static final Path MARKET = TestData.root().resolve("examples/market.blp");
    private static final Path SUBSIDY = TestData.root().resolve("examples/subsidy.mps");

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void aResultIsAStartAndAPointToEvaluate() throws IOException {
        Path saved = folder.resolve("result.json");
        Path report = folder.resolve("report.html");
        String summary = Invocation.ok("solve", MARKET, "--method", "exact", "-o", saved, "--report", report)
                .out();

        assertThat(summary).containsPattern("offer +producer +60\\R").containsPattern("north +market +60\\R");
        assertThat(Files.readString(report)).contains("id=\"multipliers\"", ">market<");
        JsonNode again = Invocation.ok("solve", MARKET, "--start", saved, "--work-limit", 1, "--json")
                .json();
        assertThat(again.get("objective").asDouble()).isEqualTo(1600);
        assertThat(again.at("/players/1/objective").asDouble()).isEqualTo(6200);
        JsonNode worst = Invocation.ok("evaluate", MARKET, "--at", saved, "--ties", "pessimistic", "--json")
                .json();
        assertThat(worst.get("status").asText()).isEqualTo("feasible");
        assertThat(worst.get("objective").asDouble()).isZero();
    }

    @Test
    void anMpsModelTakesTheSameOptionsAndBecomesText() throws IOException {
        Path text = folder.resolve("subsidy.blp.gz");
        Path point = file("point.json", "{\"SUBSIDY\": 2}");
        Path table = folder.resolve("runs.csv");
        Invocation.ok("export", SUBSIDY, "-o", text);

        for (Path model : List.of(SUBSIDY, text)) {
            assertThat(Invocation.ok("evaluate", model, "--at", point, "--json")
                            .json()
                            .get("objective")
                            .asDouble())
                    .isCloseTo(26, within(1e-9));
        }
        Files.delete(point);
        Invocation.ok("batch", folder, "--methods", "exact", "--ties", "pessimistic", "-o", table);
        assertThat(Files.readString(table)).contains("subsidy,", "optimal", ",16");
    }

    @Test
    void aModelWithoutAFollowerIsSolvedRelaxedAndExplained() throws IOException {
        Path model = file("alone.blp", "leader { int x in [0, 5]; odd: 2 * x == 3; maximize x; }");

        JsonNode whole =
                Invocation.ok("solve", model, "--work-limit", 30, "--json").json();
        JsonNode relaxed = Invocation.ok("solve", model, "--work-limit", 30, "--relax", "--json")
                .json();

        assertThat(whole.at("/conflict/0").asText()).isEqualTo("odd");
        assertThat(relaxed.get("objective").asDouble()).isEqualTo(1.5);
        assertThat(relaxed.get("followerCost").isNull()).isTrue();
        assertThat(relaxed.at("/warnings/0").asText()).contains("integrality was dropped");
    }

    @Test
    void faultsNameTheirFile() throws IOException {
        assertThat(Invocation.refusal("solve", file("bad.blp", "leader {\n var x;\n minimize y;\n x = 1;\n}"))
                        .lines())
                .hasSize(2)
                .allMatch(line -> line.matches("dcbilevel: .*bad.blp: line [34], column \\d+: .*"));
        assertThat(Invocation.refusal(
                        "solve", file("curved.blp", "leader { var x; minimize 1 / x; }"), "--method", "level"))
                .contains("curved.blp", "cannot write x^");
        for (String point : List.of(
                "[34]", "{\"offer\": null}", "{\"offer\": 34,}", "{\"bid\": 34}", "{\"variables\": null}", "")) {
            assertThat(Invocation.refusal("evaluate", MARKET, "--at", file("point.json", point)))
                    .contains("point.json: ");
        }
        assertThat(Invocation.refusal("evaluate", MARKET)).contains("--at");
        assertThat(Invocation.refusal("evaluate", Invocation.PAPER, "--at", MARKET))
                .contains("--tariffs");
        assertThat(Invocation.refusal("solve", MARKET, "--aux", SUBSIDY)).contains("--aux is for MPS");
        assertThat(Invocation.refusal("export", Invocation.PAPER, "-o", folder.resolve("paper.blp")))
                .contains("as MPS");
    }

    @ParameterizedTest
    @CsvSource({
        "general/lp-pricing/tou_10.mps, -1166.615",
        "general/lp-pricing/tou_20.mps, -2269.1655",
        "general/lp-pricing/transport_4x6x15.mps, -8613",
        "models/market-24bus-24h.blp.gz, 247083.922"
    })
    void recordsEarnWhatTheManualSays(String name, double value) {
        Path record = TestData.root().resolve("records/models/" + name.replaceAll(".*/|\\..*", "") + ".json");

        JsonNode result = Invocation.ok("evaluate", TestData.shared(name), "--at", record, "--json")
                .json();

        assertThat(result.get("status").asText()).isEqualTo("feasible");
        assertThat(result.get("objective").asDouble()).isCloseTo(value, within(1e-3));
    }
}
