package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on Braess's network, whose bridge carries (13 - t) / 6.5 at the toll t. */
class CongestionCommandsTest {
    static final Path BRAESS = TestData.root().resolve("examples/braess.json");

    @TempDir
    Path folder;

    @Test
    void aResultHoldsTheEquilibriumAndItsWorkbookEvaluatesToIt() {
        Path book = folder.resolve("result.xlsx");
        JsonNode solved =
                ok("solve", BRAESS, "--work-limit=9", "--xlsx", book, "--json").json();
        JsonNode again = ok("evaluate", BRAESS, "--tariffs", book, "--objective=total-cost", "--json")
                .json();

        assertEquals(6.5, solved.get("objective").asDouble(), 1e-6);
        assertEquals(1, solved.at("/arcTraffic/4").asDouble(), 1e-5);
        assertThat(solved.get("equilibriumGap").asDouble(1)).isLessThanOrEqualTo(1e-9);
        assertEquals(518.5, solved.get("totalCost").asDouble(), 1e-3);
        assertThat(again.get("objective")).isEqualTo(solved.get("totalCost"));
        assertThat(again.get("warnings")).isEmpty();
    }

    @Test
    void theSummaryOfATotalCostSpeaksOfALowerBound() throws IOException {
        Path start = Files.writeString(folder.resolve("start.json"), "[6.5]");
        assertThat(ok("solve", BRAESS, "--objective=total-cost", "--start", start, "--work-limit=9")
                        .out())
                .containsPattern("Total cost +498\\R")
                .containsPattern("Lower bound +498 ")
                .contains("no allowed tariffs cost less", "cost 518.5; the change is -20.5");
    }

    @Test
    void compareAndBatchMinimiseTheTotalCost() throws IOException {
        Path changes = Files.writeString(folder.resolve("s.csv"), "scenario,change,value\nquiet,volume,1\n");
        JsonNode quiet = ok(
                        "compare", BRAESS, "--scenarios", changes, "--objective=total-cost", "--work-limit=9", "--json")
                .json()
                .at("/scenarios/1/result");
        assertEquals(31, quiet.get("objective").asDouble(), 1e-6);

        Path table = folder.resolve("runs.csv");
        ok("batch", BRAESS, "--objective=total-cost", "--work-limit=9", "-o", table);
        assertThat(table).content().containsPattern("optimal,finished,min,(498|497\\.9999)");
        assertThat(refusal("batch", BRAESS, "--work-limit=9", "-o", table)).contains("objective total-cost");
    }

    @Test
    void importKeepsCongestionUnlessToldNotTo() {
        Path net = TestData.shared("networks/tntp/Braess_net.tntp");
        Path file = folder.resolve("net.json");
        ok("import", net, "--leader-links=3:4", "-o", file);
        assertEquals(
                6.5,
                ok("solve", file, "--work-limit=9", "--json")
                        .json()
                        .at("/tariffs/0")
                        .asDouble(),
                1e-4);
        assertThat(ok("import", net, "--no-congestion")
                        .json()
                        .get("formatVersion")
                        .asInt())
                .isEqualTo(1);
    }

    @Test
    void whatNeedsLinearCostsIsRefusedByName() {
        Path shared = TestData.root().resolve("examples/shared.json");
        assertThat(refusal("export", BRAESS, "--output", folder.resolve("b.mps")))
                .contains("MILP", "congestion");
        assertThat(refusal("solve", BRAESS, "--method=paper")).contains("paper", "congestion");
        assertThat(refusal("solve", shared, "--objective=total-cost")).contains("total-cost", "hard capacities");
        assertThat(refusal("solve", BRAESS, "--objective=welfare")).contains("revenue or total-cost");
        assertThat(refusal("solve", TestData.root().resolve("examples/market.blp"), "--objective=revenue"))
                .contains("--objective is for tariff networks");
    }
}
