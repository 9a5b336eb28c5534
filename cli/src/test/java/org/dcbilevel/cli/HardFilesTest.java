package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Networks as people and spreadsheets save them give the right answer, or a refusal that names the cause. */
class HardFilesTest {
    private static final Path FILES = TestData.root().resolve("data/wrong-answers/files");

    @TempDir
    Path folder;

    private static Object[] words(String command) {
        return Stream.of(command.split(" +"))
                .map(word -> word.matches(".*\\.[a-z]+") ? FILES.resolve(word) : word)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            max-toll-arcs.csv --demands d.csv      | 30
            null-label.json                        | 44700
            merged-cap.xlsx                        | 750
            escaped-cr-node.xlsx                   | 750
            two-row-header.xlsx                    | 750
            shared-costs2024.xlsx                  | 750
            strict.xlsx                            | 750
            side-note.xlsx                         | 750
            text-today-currency.xlsx --today today | 750
            ids-007.xlsx                           | 750
            subtotals.xlsx                         | 750
            """)
    void isSolved(String arguments, double optimum) {
        JsonNode result =
                ok(words("solve --work-limit 2000 --json " + arguments)).json();
        assertThat(result.get("status").asText()).isEqualTo("optimal");
        assertThat(result.get("objective").asDouble()).isCloseTo(optimum, within(1e-6 * optimum));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            solve key-tariff-max.json                                    | arc 1: the key "tariff_max" suggests a limit
            solve sheet-rule.xlsx                                        | the sheet "rule" suggests the sheet "rules"
            solve case-arcs.csv --demands d.csv                          | row 5: "c" and "C" look like one node
            solve a.csv --demands semi.csv                               | row 2: volume "1,200" is ambiguous
            solve formula-unsaved-cap.xlsx                               | row 3: tariff_max is a formula without a calculated value
            solve formula-placeholder-zero.xlsx                          | row 4: cost is a formula without a calculated value
            solve error-in-two-nodes.xlsx                                | row 2: to holds the error #N/A
            solve date-as-number.xlsx                                    | row 3: tariff_max is the date or time 2026-05-01
            solve text-thousands-point.xlsx                              | row 2: volume "1.200" is ambiguous
            solve arcs-and-links.xlsx                                    | the sheets "arcs" (hidden) and "links" both hold the arcs
            solve variant-value-period.xlsx --today today --max-change 1 | row 3: "Lyon." and "Lyon" look like one node
            solve direction-a-arcs.csv --demands direction-a-demands.csv | row 2: the column "oneway" suggests a direction
            import ../../faults/files/snd-unit.txt snd-empty-matrix.txt  | snd-empty-matrix.txt: this file of demands holds none
            solve ../../../examples/subsidy.aux                          | this is an AUX file
            """)
    void isRefused(String command, String cause) {
        assertThat(refusal(words(command))).contains(cause);
    }

    @ParameterizedTest
    @CsvSource({"three-decimals.xlsx, km, 12.345", "date-label.xlsx, opened, 2020-05-01"})
    void aLabelReachesTheOutput(String name, String heading, String label) throws IOException {
        Path csv = folder.resolve("tariffs.csv");
        ok("solve", FILES.resolve(name), "--work-limit=200", "--csv", csv);
        assertThat(Files.readAllLines(csv).get(0)).endsWith("," + heading + ",safe_tariff");
        assertThat(Files.readAllLines(csv).get(1)).containsPattern("," + Pattern.quote(label) + ",[\\d.]+$");
    }

    @Test
    void aMergedEndNarrowsEveryChangeThatItSpans() {
        JsonNode result = ok(words("compare merged-scenario-from.xlsx --work-limit 200 --json"))
                .json();
        // Only the demands from A double: 200 and 50 pay one tariff of 5, and 10 pay both.
        assertThat(result.at("/scenarios/1/result/objective").asDouble()).isCloseTo(1350, within(1e-6));
    }

    @Test
    void topologiesKeepWhatTheirFilesSay() {
        assertThat(ok(words("import weights-a_net.tntp --leader-links 4:5")).out())
                .contains("{\"from\": 4, \"to\": 6, \"cost\": 9, \"congestion\": {\"cost\": 0.6,");
        assertThat(ok(words("import thru-spelling-a_net.tntp --leader-links 4:5"))
                        .json()
                        .findValues("through"))
                .hasSize(3);
        assertThat(ok(words("import no-id.gml")).json().get("nodes"))
                .extracting(JsonNode::asText)
                .containsExactly("A", "B", "C", "D");
    }

    @Test
    void aHugeCellIsRefusedInASmallHeap() throws IOException, InterruptedException {
        Path file = folder.resolve("huge.xlsx");
        try (ZipFile in = new ZipFile(FILES.resolve("side-note.xlsx").toFile());
                ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
            out.setLevel(1);
            for (ZipEntry part : Collections.list(in.entries())) {
                String[] halves = new String(in.getInputStream(part).readAllBytes(), StandardCharsets.UTF_8)
                        .split("checked in May", -1);
                out.putNextEntry(new ZipEntry(part.getName()));
                out.write(halves[0].getBytes(StandardCharsets.UTF_8));
                if (halves.length > 1) {
                    byte[] mib = "x".repeat(1 << 20).getBytes(StandardCharsets.UTF_8);
                    for (int i = 0; i < 80; i++) {
                        out.write(mib);
                    }
                    out.write(halves[1].getBytes(StandardCharsets.UTF_8));
                }
            }
        }
        ProcessBuilder solve = Invocation.process("solve", file).redirectErrorStream(true);
        solve.environment().put("JDK_JAVA_OPTIONS", "-Xmx64m");
        Process process = solve.start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("row 3: a cell may hold at most");
        assertThat(process.waitFor()).isEqualTo(2);
    }
}
