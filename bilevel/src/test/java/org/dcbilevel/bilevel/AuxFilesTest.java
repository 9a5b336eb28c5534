package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuxFilesTest {
    private static final String MPS = """
            NAME small
            OBJSENSE
                MAX
            ROWS
             L top
             N gain
             L roof
            COLUMNS
                x gain 1 top 1
                x roof 1
                y gain -2 roof 1
            RHS
                b top 3 roof 5
            ENDATA
            """;
    private static final String INDICES = "N 1\nM 1\nLC 1\nLR 1\nLO 1\nOS -1\n";
    private static final String SECTIONS = """
            @NUMVARS 1 @NUMCONSTRS 1 @OBJSENSE MAX
            @VARSBEGIN y 1. @VARSEND
            @CONSTRSBEGIN roof @CONSTRSEND
            @NAME
            Problem M 3
            @MPS small.mps
            """;
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(100_000);

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(
            strings = {
                INDICES,
                SECTIONS,
                "\uFEFFN 1\r\r\nM\t1 LC y LR roof LO +1e0 OS -1.",
                "@NAME a b N 1 M 1 OS 1 @VARSBEGIN y -1 @CONSTSBEGIN roof",
                "@NUMVARS 1 @NUMCONSTR 1 LC 1. LO -.5 @CONSTRBEGIN roof @CONSTREND @LP small.lp"
            })
    void everyDialectGivesTheSameProblemAndTheMpsSenseIsObeyed(String aux) throws IOException {
        Solution result = read(MPS, aux).solve(SolveMethod.EXACT, OPTIONS);
        assertThat(warnings).isEmpty();
        assertThat(result.values()).containsExactly(Map.entry("x", 3.0), Map.entry("y", 2.0));
        assertThat(result.objective()).hasValue(-1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            N 1 M 1 LC 2 LR 1 LO 1                     | line 1: column '2' does not exist
            N 1 M 1 LC 1 LR -1 LO 1                    | row '-1' does not exist
            N 1 M 1 LC z LR roof LO 1                  | no column named 'z'
            N 1 M 1 LC y LR gain LO 1                  | 'gain' is the leader's objective
            N 2 M 0 LC y LC y LO 1 LO 1                | column 'y' is listed twice
            N 2 M 0 LC y LO 1                          | announces 2 follower columns, but 1 are listed
            N 1 M 0 LC y                               | with 0 coefficients
            N 1 LC y LO 1                              | M or @NUMCONSTRS
            N 1 N 2                                    | was '1'
            N 1e9                                      | must be from 0 to
            N 1 M 0 LC y LO NaN                        | finite number, not 'NaN'
            N 1 M 0 LC y LO 1,5                        | not '1,5'
            N 1 M 0 LC y LO 1 OS 0                     | OS must be 1
            N 1 M 0 LC y LO 1 OS                       | 'OS' lacks its value
            N 1 M 0 LC y LO 1 @OBJSENSE maximize       | must be MAX or MIN
            N 1 M 0 LC y LO 1 OS 1 @OBJSENSE MAX       | contradicts
            @VARSBEGIN y 1                             | must come before @VARSBEGIN
            N 2 M 0 @VARSBEGIN y 1 @VARSEND            | lists 1 entries, but 2
            N 1 M 0 @VARSBEGIN y 1 x 1 @VARSEND        | column 'x' is past the 1
            N 1 M 0 LC 7 LO 1 IC 3 IB 4                | interdiction
            """)
    void aMisfitIsNamed(String aux, String message) {
        assertThatThrownBy(() -> read(MPS, aux))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("model.aux")
                .hasMessageContaining(message);
    }

    @Test
    void commentsAndProseAreSkipped() throws IOException {
        assertThat(followers(read(MPS, "# M 7\nN 1 M 1 # OS 1\n@VARSBEGIN\n* the only one\ny 1 @CONSTRSBEGIN roof")))
                .containsExactly("y");
        assertThat(warnings).isEmpty();
        read(MPS, INDICES + "Made with a big M of 100");
        assertThat(warnings).singleElement().asString().contains("'Made' (line 7)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "@OBJESENSE MAX",
                "@SENSE\nMAX",
                "SENSE max",
                "os -1",
                "MAX",
                "BUDGET 4",
                "LO=3",
                "2.5",
                "top",
                "see OS -1",
                "@OBJSENSE best"
            })
    void whatMayHaveBeenMeantAsDataIsRefused(String line) {
        assertThatThrownBy(() -> read(MPS, "N 1\nM 0\nLC 1\nLO 1\n" + line))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("line 5");
    }

    @Test
    void indicesWithTwoMeaningsAreRefused() throws IOException {
        assertThatThrownBy(() -> read(MPS.replace("x ", "1 ").replace("y ", "0 "), "N 1 M 0 LC 1 LO 1"))
                .hasMessageContaining("both as indices");
        assertThatThrownBy(() -> read(MPS.replace(" L roof", " N spare\n L roof"), "N 1 M 1 LC 1 LR 2 LO 1"))
                .hasMessageContaining("rows of type N");
        assertThat(followers(read(MPS.replace("x ", "7 "), "N 1 M 0 LC 7 LO 1")))
                .containsExactly("7");
    }

    @Test
    void endlessInputIsRefused() {
        assertThatThrownBy(() -> read(MPS, "x".repeat(5000))).hasMessageContaining("longer than");
        assertThatThrownBy(() -> read(MPS, "word\n".repeat(20_000))).hasMessageContaining("is this an AUX file");
    }

    @Test
    void aMutatedFileIsReadOrRefusedCleanly() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        Path mps = Files.writeString(folder.resolve("model.mps"), MPS);
        String alphabet = "01-.eN M@LCORxy\n\0é";
        int refused = 0;
        for (int trial = 0; trial < 1000; trial++) {
            StringBuilder text = new StringBuilder(trial % 2 == 0 ? INDICES : SECTIONS);
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                char letter = alphabet.charAt(random.nextInt(alphabet.length()));
                text.replace(at, at + random.nextInt(4), random.nextBoolean() ? "" : String.valueOf(letter));
            }
            Path aux = Files.writeString(folder.resolve("model.aux"), text);
            try {
                assertThat(followers(ModelFiles.read(mps, aux, warnings::add))).hasSizeLessThanOrEqualTo(1);
            } catch (InputException e) {
                assertThat(e).hasMessageStartingWith(aux.toString());
                refused++;
            }
        }
        assertThat(refused).isBetween(300, 950);
    }

    @Test
    void aWrittenProblemIsFoundAndReadBack() {
        Path mps = folder.resolve("saved.mps");
        for (int seed = 0; seed < 30; seed++) {
            LinearModel problem = RandomLinearModels.draw(seed);
            ModelFiles.write(problem.build(), mps, ModelFiles.auxBeside(mps));
            Path aux = ModelFiles.findAux(folder.resolve("saved.mps.gz")).orElseThrow();
            Solution solution = ModelFiles.read(mps, aux, warnings::add).solve(SolveMethod.EXACT, OPTIONS);
            TightSetEnumeration.Answer answer = TightSetEnumeration.solve(problem);
            assertThat(solution.status()).isEqualTo(answer.status());
            assertThat(solution.objective().orElse(Double.NaN)).isCloseTo(answer.objective(), within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bilevel", "bilevel/random", "bilevel/dialects", "bilevel/integer"})
    void thePublicProblemsHaveTheirKnownAnswers(String set) {
        int checked = 0;
        for (Map<String, String> row : TestData.table(set + "/expected.tsv")) {
            String prefix = row.containsKey("status") ? "" : "continuous_";
            Path mps = TestData.shared(set).resolve(row.getOrDefault("mps", row.get("name") + ".mps"));
            Path aux = mps.resolveSibling(row.get("name") + ".aux");
            if (row.getOrDefault("note", "").contains("misspelt")) {
                assertThatThrownBy(() -> ModelFiles.readRelaxed(mps, aux, warnings::add))
                        .hasMessageContaining("@OBJESENSE");
            } else if (!row.get(prefix + "status").equals("UNSUPPORTED")
                    && Integer.parseInt(row.get("follower_vars")) <= 20) {
                Solution result =
                        ModelFiles.readRelaxed(mps, aux, warnings::add).solve(SolveMethod.EXACT, OPTIONS);
                assertThat(result.status().name()).as(row.get("name")).isEqualTo(row.get(prefix + "status"));
                result.objective()
                        .ifPresent(objective -> assertThat(objective)
                                .as(row.get("name"))
                                .isCloseTo(Double.parseDouble(row.get(prefix + "leader_objective")), within(1e-5)));
                checked++;
            }
        }
        assertThat(checked).isPositive();
    }

    private static List<String> followers(BilevelModel model) {
        return model.variables().values().stream()
                .filter(variable -> !variable.owner().isLeader())
                .map(Variable::name)
                .toList();
    }

    private BilevelModel read(String mps, String aux) throws IOException {
        warnings.clear();
        return ModelFiles.read(
                Files.writeString(folder.resolve("model.mps"), mps),
                Files.writeString(folder.resolve("model.aux"), aux),
                warnings::add);
    }
}
