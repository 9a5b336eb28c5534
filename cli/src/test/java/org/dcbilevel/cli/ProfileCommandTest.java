package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.dcbilevel.cli.Invocation.ok;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.DcProgram;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.Polytope;
import org.dcbilevel.dcsearch.LevelSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileCommandTest {
    private static final String HEADER =
            "instance,method,seed,status,stop,sense,objective,bound,gap,seconds,local_searches,"
                    + "time_limit,work_limit,threads,ties,step,message,checksum,iterations,history\n";

    @TempDir
    Path folder;

    private final StringBuilder rows = new StringBuilder(HEADER);
    private String limits = ",100";

    /** Adds a run that minimises, and finds its value after so many local searches of 10 ms. */
    private void run(String instance, String method, int seed, double value, int found) {
        rows.append(String.format(
                Locale.ROOT,
                "%s,%s,%d,feasible,finished,min,%s,,,1,100,%s,1,optimistic,,,crc-00000000,%d,[0.01:1:99 %s:%d:%s]\n",
                instance,
                method,
                seed,
                value,
                limits,
                seed,
                found / 100.0,
                found,
                value));
    }

    /** Returns what an experiment's command printed. */
    private static String printed(Experiment experiment, String... args) {
        PrintStream out = System.out;
        PrintStream err = System.err;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        System.setOut(new PrintStream(bytes, true, StandardCharsets.UTF_8));
        System.setErr(System.out);
        try {
            experiment.run(args);
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
        return bytes.toString(StandardCharsets.UTF_8);
    }

    private Path table() throws IOException {
        return Files.writeString(folder.resolve("runs.csv"), rows);
    }

    private JsonNode json(Object... options) throws IOException {
        return ok(Stream.concat(Stream.of("profile", table(), "--json"), Stream.of(options))
                        .toArray())
                .json();
    }

    @ParameterizedTest
    @CsvSource({
        "5, 0, , 0.03125",
        "6, 0, a, 0.015625",
        "8, 2, , 0.0546875",
        "9, 1, a, 0.0107421875",
        "1, 9, b, 0.9990234375"
    })
    void aWinnerIsNamedOnlyWhenTheSeedsSupportIt(int won, int lost, String winner, double chance) throws IOException {
        for (int seed = 1; seed <= won + lost + 2; seed++) {
            run("p", "a", seed, seed <= won + 2 ? 10 : 11, 50);
            run("p", "b", seed, seed <= 2 || seed > won + 2 ? 10 : 11, seed <= 2 ? 50 : 5);
        }
        JsonNode result = json();
        assertThat(result.get("winner").textValue()).isEqualTo(winner);
        assertThat(result.at("/methods/0/against/0/tied").asInt()).isEqualTo(2);
        assertThat(result.at("/methods/0/against/0/p").asDouble()).isCloseTo(chance, within(1e-12));
    }

    @Test
    void manyInstancesDoNotStandInForSeeds() throws IOException {
        for (int instance = 0; instance < 30; instance++) {
            run("p" + instance, "a", 1, 10, 5);
            run("p" + instance, "b", 1, 20, 5);
        }
        assertThat(ok("profile", table()).out()).contains("at least 6 seeds, and there is 1");
    }

    @ParameterizedTest
    @CsvSource({"',100', 55, a", "'1,', 55, ", "'1,', 70, a"})
    void atEqualValuesWorkDecidesButNoiseInTimeDoesNot(String given, int slower, String winner) throws IOException {
        limits = given;
        for (int seed = 1; seed <= 6; seed++) {
            run("p", "a", seed, 10, 50);
            run("p", "b", seed, 10, slower);
        }
        assertThat(json().get("winner").textValue()).isEqualTo(winner);
    }

    @Test
    void aBetterValueOutweighsBeingSoonerElsewhere() throws IOException {
        for (String instance : List.of("p", "q", "r")) {
            run(instance, "a", 1, 10, 50);
            run(instance, "b", 1, instance.equals("r") ? 11 : 10, 5);
        }
        assertThat(json().at("/methods/0/against/0/won").asInt()).isOne();
    }

    @Test
    void anErrorLosesAMissingRunIsLeftOutAndAKnownValueIsTheTarget() throws IOException {
        run("p", "a", 1, 10, 5);
        run("p", "a", 2, 10, 5);
        rows.append("p,b,1,error,,,,,,,,,100,1,optimistic,,broken,crc-00000000,,[]\n");
        JsonNode result = json();
        assertThat(result.at("/methods/0/against/0/won").asInt()).isOne();
        assertThat(result.at("/methods/0/reached").asInt()).isOne();
        assertThat(result.get("warnings").toString()).contains("1 run is left out", "1 run is in error");
        Path known = Files.writeString(folder.resolve("known.csv"), "name,best\np.blp,9\n");
        assertThat(json("--known", known).at("/methods/0/reached").asInt()).isZero();
        assertThat(Invocation.refusal("profile", table(), "--methods", "a,c")).contains("runs.csv", "'c'", "a, b");
        assertThat(Invocation.refusal("profile", table(), "--report", table())).contains("is an input");
    }

    @Test
    void thePageAndTheLatexTableHoldTheFiguresAndKeepNamesAsText() throws IOException {
        for (int seed = 1; seed <= 6; seed++) {
            run("[<b>_50%&\\x", "a", seed, 10, 5);
            run("[<b>_50%&\\x", "b", seed, seed <= 3 ? 10 : 12, 50);
        }
        Path page = folder.resolve("page.html");
        Path latex = folder.resolve("table.tex");
        ok("profile", table(), "--report", page, "--latex", latex);
        assertThat(Files.readAllLines(latex))
                .containsSubsequence(
                        "{[\\textless{}b\\textgreater{}\\_50\\%\\&\\textbackslash{}x (min)} & \\textbf{a} & $100$ & $4$ & $1.000$ & $5$ & $0.050$ & $10.00000$ & $10.00000$ & $6/6$ \\\\",
                        "{} & {b} & $100$ & $4$ & $1.000$ & -- & -- & $11.00000$ & $10.00000$ & $3/6$ \\\\");
        String html = Files.readString(page);
        assertThat(html)
                .contains("[&lt;b&gt;_50%", "id=\"curve-1\"", "winner on these instances is a")
                .doesNotContain("<b>", "NaN");
        // The axes run from 1× to 100× and from 0 to 100%. Method a is always the quickest, and b takes ten times as
        // long in half its runs.
        assertThat(html.substring(html.indexOf("id=\"by-work\""), html.indexOf("id=\"by-time\"")))
                .contains("M52.0 10.0H52.0V10.0H358.0V10.0", "M52.0 155.0H52.0V155.0H205.0V82.5H358.0V82.5");
    }

    @Test
    void ownMethodsAndProblemsRunBesideOursAndAreMadeAgainOnRequest() throws IOException {
        BilevelModel model = ModelFiles.parse("leader { var x in [0, 2]; maximize (x - 0.5)^2; }");
        Polytope box = Polytope.cube(1, -1, 2);
        int[] asked = {0};
        Experiment experiment = new Experiment()
                .withProblem("model", model)
                .withProblem("program", DcProgram.maximise(box.split(new double[][] {{2}}, new double[1]), box))
                .withMethod("mine", LevelSettings.defaults().withDirections((critical, lower, upper, random) -> {
                    asked[0]++;
                    return List.of(lower, upper);
                }))
                .withMethod("cheat", (stated, options) -> stated.evaluate(Map.of("x", 3.0)))
                .withMethod("throws", (stated, options) -> {
                    throw new IllegalStateException("unfinished");
                });
        Path table = folder.resolve("own.csv");
        String[] batch = {
            "batch", "--methods", "restarts,mine,cheat,throws", "--work-limit", "20", "-o", table.toString()
        };
        assertThat(printed(experiment, batch)).contains("IllegalStateException: unfinished", "8 runs on 2 instances");
        assertThat(Files.readAllLines(table).stream()
                        .skip(1)
                        .map(line -> line.split(","))
                        .map(cells -> String.join(" ", cells[0], cells[1], cells[3], cells[6])
                                .strip()))
                .containsExactlyInAnyOrder(
                        "model restarts feasible 2.25",
                        "model mine feasible 2.25",
                        "model cheat unknown",
                        "model throws error",
                        "program restarts feasible 4",
                        "program mine feasible 4",
                        "program cheat error",
                        "program throws error");
        assertThat(Files.readString(table))
                .contains("an exception in the method 'throws'", ":1:4.0]")
                .doesNotContain("fault in DCBilevel");
        int once = asked[0];
        printed(experiment, batch);
        assertThat(asked[0]).isEqualTo(once).isPositive();
        printed(
                experiment,
                Stream.concat(Stream.of(batch), Stream.of("--redo", "mine")).toArray(String[]::new));
        assertThat(asked[0]).isEqualTo(2 * once);

        model.leader().variable("added", 0, 1);
        assertThatIllegalStateException().isThrownBy(() -> printed(experiment, batch));
        assertThatIllegalArgumentException().isThrownBy(() -> experiment.withMethod("Level", LevelSettings.classic()));
    }
}
