package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that make networks: generate and import. */
class NetworkCommandsTest {
    private static final Path BACKBONE = TestData.root().resolve("examples/backbone.graphml");

    @TempDir
    Path folder;

    @Test
    void importTakesANameWithACommaAndWhatAFileLeavesOpen() throws IOException {
        Path files = TestData.root().resolve("data/faults/files");
        String listed = Invocation.ok("import", files.resolve("comma-name.gml"), "--leader-links", "Salem, OR:Boise")
                .out();
        assertThat(Invocation.parse(listed).findValues("tariff")).hasSize(2);
        Path ring = TestData.root().resolve("telecom-io/src/test/resources/samples/ring.txt");
        Invocation open = Invocation.ok(
                "import",
                ring,
                "--shared-capacity",
                "capacity",
                "--zero-capacity",
                "unlimited",
                "--coordinates",
                "planar");
        assertThat(Invocation.parse(open.out()).findValues("sharedCapacity")).hasSize(2);
        assertThat(open.err()).contains("in the plane").doesNotContain("warning");
    }

    @Test
    void solveTakesTheSenseFromPulpsComment() throws IOException {
        Path model = TestData.root().resolve("data/faults/files/pulp-max.mps");
        assertThat(Invocation.parse(Invocation.ok("solve", model, "--json").out())
                        .get("objective")
                        .asDouble())
                .isCloseTo(25, within(1e-6));
    }

    @Test
    void generateWritesTheSameNetworkToAFileAndToStandardOutput() throws IOException {
        Path file = folder.resolve("net.json");

        JsonNode summary = Invocation.ok(
                        "generate", "grid", "--rows", 3, "--columns", 4, "--demands", 7, "-o", file, "--json")
                .json();

        assertThat(summary.get("nodes").asInt()).isEqualTo(12);
        assertThat(summary.get("demands").asInt()).isEqualTo(7);
        assertThat(Invocation.ok("generate", "grid", "--rows", 3, "--columns", 4, "--demands", 7)
                        .out())
                .isEqualTo(Files.readString(file));
    }

    @Test
    void generateTakesCapacitiesAndTariffLimits() {
        assertThat(Invocation.ok(
                                "generate",
                                "geometric",
                                "--nodes",
                                30,
                                "--capacities",
                                "--tariff-min",
                                1,
                                "--tariff-max",
                                9)
                        .out())
                .contains("\"capacity\"", "{\"min\": 1, \"max\": 9}");
    }

    @Test
    void importWithoutAnOutputKeepsItsAssumptionsOffStandardOutput() {
        Invocation call =
                Invocation.ok("import", BACKBONE, "--leader-links", "Paris:London,Wien:Praha", "--demands", 5);

        assertThat(call.json().findValues("tariff")).hasSize(4);
        assertThat(call.json().get("demands")).hasSize(5);
        assertThat(call.err()).contains("Read 10 nodes, 15 links", "great-circle", "owns 2 of 15");
    }

    @Test
    void anImportedNetworkEarnsWhatItsDetourAllows() throws IOException {
        Path demands = Files.writeString(folder.resolve("d.csv"), "from,to,volume\nLondon,Amsterdam,10\nParis,Wien,1");
        Path file = folder.resolve("net.json");

        JsonNode summary = Invocation.ok(
                        "import",
                        BACKBONE,
                        "--demands",
                        demands,
                        "--largest-demands",
                        1,
                        "--cost",
                        "hops",
                        "--leader-attribute",
                        "owner=us",
                        "--output",
                        file,
                        "--json")
                .json();

        assertThat(summary.at("/origin/demands").asInt()).isEqualTo(2);
        assertThat(summary.get("leaderArcs").asInt()).isEqualTo(8);
        assertThat(Invocation.ok("solve", file, "--work-limit", 50, "--json")
                        .json()
                        .get("objective")
                        .asDouble())
                .isCloseTo(10, within(1e-5));
    }

    @Test
    void badUsageIsRefusedPlainly() throws IOException {
        Path copy = Files.copy(BACKBONE, folder.resolve("copy.graphml"));

        assertThat(Invocation.refusal("generate")).contains("subcommand");
        assertThat(Invocation.refusal("generate", "geometric", "--nodes", 2_000_000_000))
                .contains("from 2 to");
        assertThat(Invocation.refusal("import", copy, "--leader-share", 2)).contains("from 0 to 1");
        assertThat(Invocation.refusal("import", copy, "--leader-share", 1, "--leader-links", "a"))
                .contains("exclusive");
        assertThat(Invocation.refusal("import", copy, "--tariff-min", 2, "--tariff-max", 1))
                .contains("above its max");
        assertThat(Invocation.refusal("import", copy, "--output", copy)).contains("is an input");
    }
}
