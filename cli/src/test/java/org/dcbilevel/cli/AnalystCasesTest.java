package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.dcbilevel.telecom.io.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cases from real networks on which an analyst was misled. */
class AnalystCasesTest {
    private static final String OPTIONS =
            "--today today --same-both-ways --rate-per km --price-by zone --max-change 0.15 --average-cap 760";

    @TempDir
    Path folder;

    private static Path file(String name) {
        return TestData.shared("wrong-answers/analyst").resolve(name);
    }

    private static Object[] withOptions(Object... arguments) {
        return Stream.concat(Stream.of(arguments), Stream.of(OPTIONS.split(" ")))
                .toArray();
    }

    @Test
    void aScenarioThatChangesNothingShowsNoDifference() {
        // So short a search ends far from the optimum, and the second begins where the first ended.
        JsonNode scenarios = ok(
                        "compare",
                        file("geant.xlsx"),
                        "--scenarios",
                        file("same.csv"),
                        "--today=today",
                        "--work-limit=2",
                        "--json")
                .json()
                .get("scenarios");
        for (String field :
                List.of("/result/objective", "/result/tariffs", "/result/safe/objective", "/result/safe/tariffs")) {
            assertThat(scenarios.get(1).at(field)).isEqualTo(scenarios.get(0).at(field));
            assertThat(scenarios.get(1).at(field).isMissingNode()).isFalse();
        }
        assertThat(scenarios.at("/1/difference").asDouble(1)).isZero();
    }

    @Test
    void aNewLinkChargesItsZonesRateUnderTheBasesPrices() {
        JsonNode scenarios = ok(withOptions(
                        "compare",
                        file("geant.xlsx"),
                        "--scenarios",
                        file("build.csv"),
                        "--step=0.01",
                        "--work-limit=2",
                        "--json"))
                .json()
                .get("scenarios");
        Network built = Scenario.read(file("build.csv"), NetworkFiles.read(file("geant.xlsx")), warning -> {})
                .get(0)
                .network();
        List<Double> tariffs = new ArrayList<>();
        scenarios.at("/0/result/tariffs").forEach(tariff -> tariffs.add(tariff.asDouble()));
        tariffs.addAll(Collections.nCopies(
                2, 770 * scenarios.at("/0/result/prices/South per km").asDouble()));
        assertThat(scenarios.at("/1/basePricesEarn").asDouble())
                .isCloseTo(
                        Follower.of(built)
                                .respond(tariffs, Ties.OPTIMISTIC)
                                .orElseThrow()
                                .profit(),
                        withinPercentage(1e-7));
    }

    @Test
    void aPriceThatClashesWithTheTariffsOfAnEarlierWorkbookIsRefused() {
        assertThat(refusal(withOptions("evaluate", file("geant.xlsx"), "--tariffs", file("edited-price.xlsx"))))
                .contains("sheet prices", "West per km", "193.44");
    }

    @Test
    void tariffsThatBreakRulesAreInfeasibleAndStillValued() {
        JsonNode result = ok(withOptions(
                        "evaluate", file("geant.xlsx"), "--tariffs", file("edited-tariff.xlsx"), "--json"))
                .json();
        assertThat(result.get("status").asText()).isEqualTo("infeasible");
        assertThat(result.get("message").asText()).contains("average tariff", "change of Amsterdam -> Frankfurt");
        assertThat(result.get("objective").asDouble()).isCloseTo(4_004_938.2, within(0.1));
        assertThat(result.at("/costCheck/samples").asInt()).isGreaterThanOrEqualTo(30);
    }

    @Test
    void onlyALinkThatTheDemandCannotAvoidIsBlamed() throws IOException {
        Path report = folder.resolve("report.html");
        assertThat(ok("solve", file("cogentco-unbounded.json"), "--report", report)
                        .out())
                .contains("cannot avoid arc 357 (McAllen -> Monterrey), whose");
        assertThat(Files.readString(report)).contains("data-fault-arcs=\"357\"");
    }

    @Test
    void aSmallTariffBesideALargeOneKeepsItsDigits() throws IOException {
        Path report = folder.resolve("report.html");
        ok("solve", file("mix.json"), "--start", file("mix-start.json"), "--report", report);
        assertThat(Files.readString(report).replaceAll("</td><td[^>]*>", "|"))
                .contains("B -&gt; C|0.004|+0.001|0.003|0.004|");
    }

    @Test
    void theConflictOnAStepIsWhereNoMultipleFits() {
        String message = ok(
                        "solve",
                        TestData.root().resolve("examples/roads.xlsx"),
                        "--today=today",
                        "--same-both-ways",
                        "--max-change=0.05",
                        "--step=1",
                        "--json")
                .json()
                .get("message")
                .asText();
        assertThat(Pattern.compile("M\\d+").matcher(message).results().map(MatchResult::group))
                .containsExactly("M10", "M12");
        assertThat(message).doesNotContain("more");
    }
}
