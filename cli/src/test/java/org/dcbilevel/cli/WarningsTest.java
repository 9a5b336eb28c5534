package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcbilevel.cli.Invocation.PAPER;
import static org.dcbilevel.cli.Invocation.ok;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every JSON result lists what its run wrote to standard error as warnings. */
class WarningsTest {
    private static final String PREFIX = "dcbilevel: warning: ";

    @TempDir
    Path folder;

    private static List<String> warnings(Invocation call) {
        List<String> printed = call.err()
                .lines()
                .filter(line -> line.startsWith(PREFIX))
                .map(line -> line.substring(PREFIX.length()))
                .toList();
        assertThat(call.json().required("warnings"))
                .extracting(JsonNode::asText)
                .isEqualTo(printed);
        return printed;
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void thoseOfReadersAndSolversReachEveryCommandOnNetworks() throws IOException {
        Path network = file("net.json", Files.readString(PAPER).replaceFirst("\\{", "{\"colour\": 1,"));
        Path start = file("start.json", "[2.25, 2, 2, 2]");
        Path changes = file("changes.csv", "scenario,change,value\nmore,volume_factor,0.5\n");
        Path saved = folder.resolve("result.json");

        Invocation solve =
                ok("solve", network, "--start", start, "--step", 1, "--work-limit=50", "--json", "-o", saved);
        assertThat(warnings(solve))
                .satisfiesExactly(
                        first -> assertThat(first).contains("colour"),
                        second -> assertThat(second).contains("step"));
        assertThat(saved).hasContent(solve.out());

        Invocation compare = ok("compare", network, "--scenarios", changes, "--work-limit=50", "--json");
        assertThat(compare.json().at("/scenarios/1/result/warnings")).hasSize(1);
        assertThat(List.of(
                        compare,
                        ok("evaluate", network, "--tariffs", start, "--json"),
                        ok("export", network, "--no-start", "-o", folder.resolve("m.mps"), "--json"),
                        ok("batch", network, "--work-limit=50", "-o", folder.resolve("runs.csv"), "--json")))
                .allSatisfy(call ->
                        assertThat(warnings(call)).singleElement().asString().contains("colour"));
    }

    @Test
    void anImportHasThemToo() throws IOException {
        Path graph = file("g.gml", "graph [ node [ id 1 x 1 y 2 ] node [ id 2 x 3 y 4 ] edge [ source 1 target 2 ] ]");
        assertThat(warnings(ok("import", graph, "-o", folder.resolve("n.json"), "--json")))
                .singleElement()
                .asString()
                .contains("--coordinates");
    }

    @Test
    void theListIsEmptyIfThereWereNone() {
        Path examples = TestData.root().resolve("examples");
        assertThat(List.of(
                        ok("solve", PAPER, "--work-limit=50", "--json"),
                        ok("solve", examples.resolve("subsidy.mps"), "--work-limit=50", "--json"),
                        ok("lp", examples.resolve("cables.mps"), "--json"),
                        ok("generate", "grid", "--rows=3", "--demands=2", "-o", folder.resolve("g.json"), "--json"),
                        ok("generate", "linear", "-o", folder.resolve("g.mps"), "--json")))
                .allSatisfy(call -> assertThat(warnings(call)).isEmpty());
    }
}
