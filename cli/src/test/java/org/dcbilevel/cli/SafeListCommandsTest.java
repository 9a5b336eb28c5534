package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.dcbilevel.telecom.io.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The safe list on its way through the outputs and back into {@code evaluate}. */
class SafeListCommandsTest {
    private static final Path TOLLS = TestData.root().resolve("examples/tolls.json");

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Two links of 2 km and 3 km, against rivals at 10 and 30. Today both charge 1 per km. */
    private Path ruled() throws IOException {
        return write("net.json", """
            {"arcs": [{"from": "A", "to": "B", "cost": 0, "tariff": {}, "labels": {"km": 2, "today": 2}}, {"from": "A", "to": "B", "cost": 10},
                      {"from": "B", "to": "C", "cost": 0, "tariff": {}, "labels": {"km": 3, "today": 3}}, {"from": "B", "to": "C", "cost": 30}],
             "demands": [{"from": "A", "to": "B", "volume": 10}, {"from": "B", "to": "C", "volume": 1}]}""");
    }

    /** Returns a copy of a workbook in which one cell holds another number. */
    private Path edited(Path workbook, int sheet, String cell, double value) throws IOException {
        Path copy = Files.copy(workbook, folder.resolve("edited.xlsx"), StandardCopyOption.REPLACE_EXISTING);
        try (FileSystem zip = FileSystems.newFileSystem(copy)) {
            Path part = zip.getPath("xl/worksheets/sheet" + sheet + ".xml");
            Files.writeString(
                    part, Files.readString(part).replaceFirst("(<c r=\"" + cell + "\"[^>]*><v>)[^<]*", "$1" + value));
        }
        return copy;
    }

    @Test
    void everyOutputHoldsTheSafeTariffsAndEvaluateReadsThem() throws IOException {
        List<Path> files =
                Stream.of("r.json", "r.csv", "r.xlsx").map(folder::resolve).toList();
        String summary = ok("solve", TOLLS, "-o", files.get(0), "--csv", files.get(1), "--xlsx", files.get(2))
                .out();
        JsonNode result = Invocation.parse(Files.readString(files.get(0)));
        assertThat(summary).startsWith("Publish").containsSubsequence("Safe revenue", "Ceiling", "890", "Safe tariff");
        assertThat(result.get("objective").asDouble()).isEqualTo(890);
        assertThat(result.at("/safe/objective").asDouble()).isBetween(850.0, 865.0);
        assertThat(Files.readAllLines(files.get(1)).get(0)).endsWith(",safe_tariff");
        for (Path file : files) {
            JsonNode again = ok(
                            "evaluate",
                            TOLLS,
                            "--tariffs",
                            file,
                            "--safe",
                            "--cost-error=0.01",
                            "--rival-error=0.01",
                            "--max-price-error=0.01",
                            "--samples",
                            result.at("/safe/samples"),
                            "--json")
                    .json();
            for (String field : List.of("tariffs", "objective", "standardError", "nominal")) {
                assertThat(again.get(field))
                        .as(field)
                        .isEqualTo(result.get("safe").get(field));
            }
            assertThat(again.get("warnings")).isEmpty();
        }
    }

    @Test
    void aResultWithoutSafeTariffsSaysSo() {
        Path json = folder.resolve("r.json");
        Path csv = folder.resolve("r.csv");
        assertThat(ok("solve", TOLLS, "--cost-error=0", "-o", json, "--csv", csv, "--json")
                        .json()
                        .has("safe"))
                .isFalse();
        assertThat(List.of(json, csv))
                .allSatisfy(file -> assertThat(refusal("evaluate", TOLLS, "--tariffs", file, "--safe"))
                        .contains("no safe tariffs"));
        assertThat(ok("solve", TOLLS, "--objective=total-cost", "--json")
                        .json()
                        .get("safe")
                        .isNull())
                .isTrue();
    }

    @Test
    void saysToKeepTodaysTariffsIfNoneAreBetter() throws IOException {
        assertThat(ok("solve", TOLLS, "--step=0.5", "--start", write("today.json", "[4.5, 2]"))
                        .out())
                .contains("keep today's tariffs");
    }

    @Test
    void evaluateTakesTodayAloneAndChecksTheStep() throws IOException {
        JsonNode today = ok(
                        "evaluate", ruled(), "--today=today", "--rate-per=km", "--max-change=0.1", "--step=1", "--json")
                .json();
        assertThat(today.get("status").asText()).isEqualTo("feasible");
        assertThat(today.get("objective").asDouble()).isEqualTo(23);
        JsonNode off = ok(
                        "evaluate",
                        ruled(),
                        "--tariffs",
                        write("t.json", "[2.5, 3]"),
                        "--start",
                        write("s.json", "[2, 3]"),
                        "--max-change=0.1",
                        "--step=1",
                        "--json")
                .json();
        assertThat(off.get("status").asText()).isEqualTo("infeasible");
        assertThat(off.get("violations"))
                .map(JsonNode::asText)
                .containsExactly(
                        "rule 1 (\"change of A -> B\") is broken",
                        "the tariff of arc 1 (A -> B) is no multiple of the step");
        assertThat(List.of(
                        off.get("objective").asDouble(), off.get("startRevenue").asDouble()))
                .containsExactly(28.0, 23.0);
    }

    @Test
    void anEditedPriceIsUsedAndAnEditedRuleIsRefused() throws IOException {
        Path list = folder.resolve("list.xlsx");
        Path network = ruled();
        ok("solve", network, "--rate-per=km", "--average-cap=50", "--xlsx", list);
        Path cheaper = edited(list, 2, "C2", 4);
        assertThat(ok("evaluate", network, "--rate-per=km", "--tariffs", cheaper, "--safe", "--json")
                        .json()
                        .get("tariffs"))
                .map(JsonNode::asDouble)
                .containsExactly(8.0, 12.0);
        assertThat(ok("evaluate", network, "--rate-per=km", "--tariffs", cheaper)
                        .err())
                .contains("the safe list was edited");
        assertThat(refusal("evaluate", network, "--tariffs", cheaper, "--safe"))
                .contains("sheet prices: row 2", "give the options");
        assertThat(ok("solve", network, "--rate-per=km", "--start", edited(list, 2, "B2", 2), "--json")
                        .json()
                        .get("startRevenue")
                        .asDouble())
                .isEqualTo(46);
        assertThat(refusal("evaluate", network, "--tariffs", edited(list, 3, "C2", 20)))
                .contains("sheet rules: row 2", "average tariff");
        Path both = Files.move(edited(list, 2, "B2", 2), folder.resolve("both.xlsx"));
        assertThat(refusal("evaluate", network, "--rate-per=km", "--tariffs", edited(both, 4, "G2", 7)))
                .contains("does not make the tariff 7");
    }

    @Test
    void aLinkThatSavedTariffsDoNotKnowChargesTheRate() throws IOException {
        assertThat(ok(
                                "evaluate",
                                ruled(),
                                "--rate-per=km",
                                "--tariffs",
                                write("t.csv", "from,to,tariff\nA,B,8\n"),
                                "--json")
                        .json()
                        .get("tariffs"))
                .map(JsonNode::asDouble)
                .containsExactly(8.0, 12.0);
    }

    @Test
    void theTariffsThatTheSummaryShowsEarnWhatItShows() throws IOException {
        Path network = write("thirds.json", """
            {"arcs": [{"from": "A", "to": "B", "cost": 0.3333333333333333, "tariff": {}}, {"from": "A", "to": "B", "cost": 0.3433333333333333, "tariff": {"min": 10.656666666666666, "max": 10.656666666666666}},
                      {"from": "A", "to": "B", "cost": 11}], "demands": [{"from": "A", "to": "B", "volume": 3}]}""");
        String row = ok("solve", network, "--cost-error=0")
                .out()
                .lines()
                .filter(line -> line.startsWith("  1  A -> B"))
                .findFirst()
                .orElseThrow();
        Path shown = write("shown.json", "[" + row.strip().split(" {2,}", -1)[2] + ", 10.656666666666666]");
        assertThat(ok("evaluate", network, "--tariffs", shown, "--json")
                        .json()
                        .get("objective")
                        .asDouble())
                .isCloseTo(32, within(1e-6));
    }

    @Test
    void compareAgreesWithSeparateSolves() throws IOException {
        Path changes = write("changes.csv", """
            scenario,change,from,to,value
            cut,rival_cost_factor,,,0.9
            growth,volume_factor,Paris,,1.5
            closure,remove_own_link,Lyon,Nice,
            new,add_own_link,Paris,Nice,4
            """);
        JsonNode compared =
                ok("compare", TOLLS, "--scenarios", changes, "--json").json().get("scenarios");
        List<Scenario> scenarios = Scenario.read(changes, NetworkFiles.read(TOLLS), warning -> {});
        assertThat(compared).hasSize(scenarios.size() + 1);
        for (int i = 0; i < scenarios.size(); i++) {
            Path file = folder.resolve("scenario.json");
            NetworkFiles.write(scenarios.get(i).network(), file);
            JsonNode alone = ok("solve", file, "--json").json();
            JsonNode own = compared.get(i + 1);
            assertThat(own.at("/result/status")).isEqualTo(alone.get("status"));
            assertThat(own.get("difference").asDouble())
                    .isCloseTo(alone.get("objective").asDouble() - 890, within(1e-3));
            assertThat(own.at("/result/safe/objective").asDouble())
                    .isCloseTo(alone.at("/safe/objective").asDouble(), withinPercentage(0.5));
        }
    }

    @Test
    void aDifferenceIsMarkedIfChanceCouldMakeIt() throws IOException {
        Path changes =
                write("changes.csv", "scenario,change,value\nslight,volume_factor,1.0001\nlarge,volume_factor,1.1\n");
        JsonNode scenarios =
                ok("compare", TOLLS, "--scenarios", changes, "--json").json().get("scenarios");
        // The optima are proved, so only the means have any noise.
        assertThat(Stream.of("/1/withinNoise", "/1/safe/withinNoise", "/2/safe/withinNoise")
                        .map(field -> scenarios.at(field).asBoolean()))
                .containsExactly(false, true, false);
    }
}
