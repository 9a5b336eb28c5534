package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The leader's free arc meets a rival at 10, for a volume of 3. */
class CostErrorCommandsTest {
    @TempDir
    Path folder;

    private Path network;

    @BeforeEach
    void writeNetwork() throws IOException {
        network = Files.writeString(folder.resolve("duel.json"), """
                {"arcs": [{"from": "a", "to": "b", "cost": 0, "tariff": {}}, {"from": "a", "to": "b", "cost": 10}],
                 "demands": [{"from": "a", "to": "b", "volume": 3}]}""");
    }

    private Path tariff(double value) throws IOException {
        return Files.writeString(folder.resolve("tariffs.json"), "[" + value + "]");
    }

    @Test
    void everyResultSaysWhatASmallErrorCosts() throws IOException {
        assertThat(ok("solve", network, "--ties", "pessimistic").out())
                .contains("covers ties only", "Costs 1% off", "the optimum's tariffs lose about", "--cost-error");
        assertThat(ok("solve", network, "--json").json().at("/costCheck/mean").asDouble())
                .isCloseTo(15, within(2.0));
        assertThat(ok("evaluate", network, "--tariffs", tariff(9)).out())
                .contains("about 27 on average")
                .doesNotContain("lose about");
    }

    @Test
    void evaluateReportsTheMeanBesideTheNominalRevenue() throws IOException {
        JsonNode result = ok(
                        "evaluate", network, "--tariffs", tariff(9.5), "--cost-error=0.1", "--samples=2000", "--json")
                .json();

        assertThat(result.get("objective").asDouble())
                .isCloseTo(28.5 * 0.75, within(4 * result.get("standardError").asDouble()));
        assertThat(result.get("nominal").asDouble()).isEqualTo(28.5);
        assertThat(result.get("fifthPercentile").asDouble()).isZero();
        assertThat(result.get("samples").asInt()).isEqualTo(2000);
        assertThat(ok("evaluate", network, "--tariffs", tariff(9.5), "--cost-error=0", "--json")
                        .json()
                        .get("objective")
                        .asDouble())
                .isEqualTo(28.5);
    }

    @Test
    void refusesAnErrorInPercentAndSamplesOfNothing() throws IOException {
        assertThat(refusal("evaluate", network, "--tariffs", tariff(9), "--rival-error=5"))
                .contains("rival error", "0.05 for 5%");
        assertThat(refusal("evaluate", network, "--tariffs", tariff(9), "--samples=100"))
                .contains("--samples needs --cost-error");
    }
}
