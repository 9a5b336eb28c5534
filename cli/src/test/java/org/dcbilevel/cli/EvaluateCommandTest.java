package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcbilevel.cli.Invocation.GRID;
import static org.dcbilevel.cli.Invocation.PAPER;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {
    @TempDir
    Path folder;

    private Path tariffs(String text) throws IOException {
        return Files.writeString(folder.resolve("tariffs.json"), text);
    }

    @Test
    void aSavedResultEarnsWhatItSays() {
        Path saved = folder.resolve("result.json");
        JsonNode solved = ok("solve", GRID, "--method", "population", "--work-limit", 40, "--json", "-o", saved)
                .json();
        assertThat(solved.get("objective").asDouble()).isPositive();
        assertThat(ok("evaluate", GRID, "--tariffs", saved, "--json").json().get("objective"))
                .isEqualTo(solved.get("objective"));
        assertThat(ok("evaluate", GRID, "--tariffs", saved, "--ties", "pessimistic", "--json")
                        .json()
                        .get("objective"))
                .isEqualTo(solved.get("guaranteedRevenue"));
    }

    @Test
    void givenTariffsHaveNoBound() throws IOException {
        JsonNode result = ok("evaluate", PAPER, "--tariffs", tariffs("[1, 1, 1, 1]"), "--json")
                .json();
        assertThat(result.get("objective").asDouble()).isEqualTo(30);
        assertThat(result.get("status").asText()).isEqualTo("feasible");
        assertThat(result.get("bound").isNull()).isTrue();
    }

    @Test
    void pointsOutTariffsBeyondTheirLimits() throws IOException {
        assertThat(ok("evaluate", PAPER, "--tariffs", tariffs("[3, 4, 3, 3]")).out())
                .contains("infeasible", "outside its limits on arc 2 (2 -> 4)");
    }

    @Test
    void refusesMissingTariffs() throws IOException {
        assertThat(refusal("evaluate", PAPER)).contains("--tariffs");
        assertThat(refusal("evaluate", PAPER, "--tariffs", tariffs("[1, 2]"))).contains("tariffs.json", "2", "4");
    }
}
