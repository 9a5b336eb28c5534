package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.dcbilevel.cli.Invocation.PAPER;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportCommandTest {
    private static final int PATIENCE_SECONDS = 120;

    @TempDir
    Path folder;

    private Path model() {
        return folder.resolve("model.mps");
    }

    @Test
    void writesTheStartBesideTheModel() {
        JsonNode written = ok("export", PAPER, "-o", model(), "--json").json();

        assertThat(written.get("objective").asDouble()).isCloseTo(90, within(1e-6));
        assertThat(written.get("sos1Sets").asInt()).isZero();
        assertThat(model()).content().contains("tariff_4").endsWith("ENDATA\n");
        assertThat(folder.resolve("model.sol")).content().startsWith("=obj= ").contains("\ntariff_4 ");
    }

    @ParameterizedTest
    @CsvSource({"3, 15", "20, 0"})
    void givenTariffsAreWrittenAsTheyAre(double tariff, double revenue) throws IOException {
        Path network = Files.writeString(folder.resolve("two.json"), """
                {"arcs": [{"from": 1, "to": 2, "cost": 2, "tariff": {}}, {"from": 1, "to": 2, "cost": 10}],
                 "demands": [{"from": 1, "to": 2, "volume": 5}]}""");
        Path tariffs = Files.writeString(folder.resolve("t.json"), "[" + tariff + "]");

        ok("export", network, "-o", model(), "--tariffs", tariffs);

        assertThat(Files.readAllLines(folder.resolve("model.sol")))
                .startsWith("=obj= " + revenue)
                .contains("tariff_1 " + tariff);
    }

    @Test
    void sharedCapacitiesBringSos1Sets() {
        JsonNode written = ok(
                        "export",
                        TestData.root().resolve("examples/shared.json"),
                        "-o",
                        model(),
                        "--no-start",
                        "--json")
                .json();

        assertThat(written.get("sos1Sets").asInt()).isPositive();
        assertThat(model()).content().contains("\nSOS\n");
        assertThat(folder.resolve("model.sol")).doesNotExist();
    }

    @Test
    void anUnboundedNetworkIsRefused() throws IOException {
        Path network = Files.writeString(folder.resolve("captive.json"), """
                {"arcs": [{"from": 1, "to": 2, "cost": 1, "tariff": {}}], "demands": [{"from": 1, "to": 2, "volume": 1}]}""");

        assertThat(refusal("export", network, "-o", model())).contains("captive.json", "maxPrice");
        assertThat(model()).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void highsTakesTheStartAndProvesTheSameOptimum(boolean capacities) throws IOException, InterruptedException {
        String highs = Programs.find("highs").getPath();
        Path network = folder.resolve("network.json");
        NetworkFiles.write(
                NetworkGenerator.grid(3, 4)
                        .withDemands(4)
                        .withLeaderShare(0.4)
                        .withCapacities(capacities)
                        .generate(1),
                network);
        JsonNode ours = ok("solve", network, "--method", "exact", "--work-limit", 100_000, "--json")
                .json();
        ok("export", network, "-o", model(), "--work-limit", 1);

        Path log = folder.resolve("highs.out");
        Process process = new ProcessBuilder(highs, "model.mps", "--read_solution_file", "model.sol")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)).isTrue();
        } finally {
            process.destroyForcibly();
        }

        String said = Files.readString(log);
        assertThat(said).contains("MIP start solution is feasible").containsPattern("Status +Optimal");
        Matcher best = Pattern.compile("Primal bound +(\\S+)").matcher(said);
        assertThat(best.find()).isTrue();
        assertThat(ours.get("status").asText()).isEqualTo("optimal");
        // HiGHS stops at a gap of 0.01%.
        assertThat(Double.parseDouble(best.group(1)))
                .isPositive()
                .isCloseTo(ours.get("objective").asDouble(), withinPercentage(0.01));
    }
}
