package org.dcbilevel.lp.mps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.zip.GZIPOutputStream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpResult;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.mps.MpsModel.Sos1Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MpsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final String SAMPLE = """
            NAME sample
            OBJSENSE
                MAX
            ROWS
             N  gain
             L  cap
             E  mix
            COLUMNS
                M  'MARKER'  'INTORG'
                x  gain  2  cap  1
                M  'MARKER'  'INTEND'
                RHS  cap  1.5D0  mix  -1
            RHS
                cap  10  gain  -3
            RANGES
                r  mix  -2
            BOUNDS
             UP b  x  4
             MI b  RHS
            SOS
             S1 pair
                x  1
                RHS  2
            QUADOBJ
                x  RHS  0.5
            ENDATA
            """;

    @TempDir
    Path folder;

    private MpsModel read(byte[] bytes) throws IOException {
        return MpsReader.read(Files.write(folder.resolve("model.mps"), bytes));
    }

    private MpsModel read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String text(MpsModel model) throws IOException {
        StringWriter out = new StringWriter();
        MpsWriter.write(model, out);
        return out.toString();
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }

    @Test
    void readsEverySectionAndWhatTheWriterMakesOfIt() throws IOException {
        for (MpsModel model : List.of(
                read(SAMPLE),
                read(gzip(SAMPLE)),
                read(SAMPLE.getBytes(StandardCharsets.UTF_16)),
                read(SAMPLE.replaceFirst("x  1\n", "x:1\n")),
                read("\uFEFF" + SAMPLE.replace("\n", "\r\n")),
                read(text(read(SAMPLE))))) {
            LinearProgram program = model.program();
            assertEquals(Sense.MAXIMIZE, program.sense());
            assertEquals(3, program.constant());
            assertArrayEquals(new double[] {1, 1.5}, program.row(0).values());
            assertArrayEquals(
                    new double[] {10, -2, 0},
                    new double[] {program.rowUpper(0), program.rowLower(1), program.rowUpper(1)});
            assertEquals(4, program.columnUpper(0));
            assertEquals(-INFINITY, program.columnLower(1));
            assertEquals(List.of(0), model.integerColumns());
            assertEquals(List.of(new Sos1Set("pair", List.of(0, 1))), model.sos1Sets());
            assertEquals(List.of(new QuadraticEntry(1, 0, 0.5)), model.quadratic());
            assertThat(model.warnings()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            x  gain  2|x  gain  NaN|line 10: 'NaN' is not a number
            x  gain  2|x  gain  1e999|line 10: the coefficient '1e999' is too large
            x  gain  2|x  gian  2|line 10: the row 'gian' is not declared
            2  cap  1|2  cap|line 10: expected a column
            E  mix|E  cap|line 7: the row 'cap' is declared twice
            E  mix|Q  mix|line 7: the row type
            MAX|UP|line 3: OBJSENSE must be
            10  gain  -3|10  gain|line 14: the row 'gain' has no value
            cap  10|mix  1e30|line 14: the row 'mix' is held at infinity
            UP b  x  4|UP b  x|line 18: expected a bound's type
            UP b  x  4|SC b  x  4|line 18: semi-continuous
            UP b  x  4|UP b  y  4|line 18: the column 'y' is not declared
            S1 pair|S2 pair|line 21: sets of type S2
            RANGES|INDICATORS|line 15: the section 'INDICATORS'
            QUADOBJ|QMATRIX|line 25: QMATRIX must be symmetric
            ENDATA|* cut|line 26: the file ends without ENDATA
            """)
    void namesTheLineAndTheCause(String good, String bad, String message) {
        assertThatThrownBy(() -> read(SAMPLE.replace(good, bad)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("model.mps: " + message);
    }

    @ParameterizedTest
    @CsvSource({"pulp-max.mps, 25", "lazycons.mps, 18"})
    void readsWhatOtherProgramsWrite(String name, double optimum) {
        MpsModel model = MpsReader.read(TestData.root().resolve("data/faults/files/" + name));
        assertEquals(optimum, SimplexSolver.solve(model.program()).objective().orElseThrow(), 1e-9);
    }

    @Test
    void aColumnThatOnlyTheBoundsNameIsInNoRow() {
        MpsModel model = MpsReader.read(TestData.shared("faults/files/bound-only-column.mps"));
        assertEquals(-73.0 / 3, SimplexSolver.solve(model.program()).objective().orElseThrow(), 1e-9);
        assertThat(model.warnings()).singleElement().asString().contains("'unused'");
    }

    @ParameterizedTest
    @CsvSource({
        "RHS; b r 1; b r 2, contradicts",
        "RHS; b r 1; other s 2, only in a second RHS set",
        "BOUNDS; UP b speed 1; UP b speed 2, contradicts",
        "BOUNDS; UP b speed 1; LO other speed 1, only in a second BOUNDS set",
        "BOUNDS; UP b speed -1, negative upper bound",
        "BOUNDS; UP b Speed 1, is 'speed' meant",
        "BOUNDS; UP b spede 1, is 'speed' meant"
    })
    void aLimitThatCouldBeLostIsRefused(String section, String cause) {
        String text = "ROWS; N cost; L r; L s;COLUMNS; speed r 1 s 1;" + section + ";ENDATA";
        assertThat(assertThrows(InputException.class, () -> read(text.replace(';', '\n'))))
                .hasMessageContaining(cause);
    }

    @Test
    void aSectionWinsOverACommentWithAWarning() throws IOException {
        MpsModel model = read("*SENSE:Minimize\n" + SAMPLE);
        assertEquals(Sense.MAXIMIZE, model.program().sense());
        assertThat(model.warnings()).singleElement().asString().contains("another sense");
    }

    @Test
    void eachSetMayHaveASectionOfItsOwn() throws IOException {
        assertThat(read(SAMPLE.replace("QUADOBJ", "SOS\n S1 other\n x 1\nQUADOBJ"))
                        .sos1Sets())
                .extracting(Sos1Set::name)
                .containsExactly("pair", "other");
    }

    @Test
    void refusesWhatIsNoModel() throws IOException {
        assertThatThrownBy(() -> read("")).hasMessageContaining("empty");
        assertThatThrownBy(() -> read(SAMPLE.replace("gain", "g\0in"))).hasMessageContaining("not plain text");
        assertThatThrownBy(() -> read(gzip("x".repeat(MpsLines.MAX_LINE_LENGTH + 1))))
                .hasMessageContaining("longer than");
        assertThatThrownBy(() -> MpsReader.read(folder.resolve("none"))).hasMessageContaining("no such file");
        byte[] packed = gzip(SAMPLE);
        assertThatThrownBy(() -> read(Arrays.copyOf(packed, packed.length - 3))).hasMessageContaining("cut short");
    }

    @Test
    void aMutatedFileIsRefusedClearlyOrReadAndSolved() throws IOException {
        String[] words = SAMPLE.split("(?<=\\s)(?=\\S)|(?<=\\S)(?=\\s)", -1);
        String[] strangers = {"", "\n", "1e19", "-1e30", "1e-320", "inf", "$", "*", "FX", "BV", "N", "0x1p3", "\u00e9"};
        int accepted = 0;
        for (int seed = 0; seed < 2000; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            String[] mutant = words.clone();
            for (int changes = random.nextInt(1, 3); changes > 0; changes--) {
                String[] pool = random.nextBoolean() ? words : strangers;
                mutant[random.nextInt(mutant.length)] = pool[random.nextInt(pool.length)];
            }
            try {
                MpsModel model = read(String.join("", mutant));
                Status status = SimplexSolver.solve(model.program()).status();
                assertEquals(
                        status, SimplexSolver.solve(read(text(model)).program()).status(), "seed " + seed);
                accepted++;
            } catch (InputException e) {
                assertThat(e.getMessage()).containsPattern("model.mps: line \\d+: ");
            }
        }
        assertThat(accepted).isBetween(50, 1000);
    }

    @Test
    void writesHostileNamesAndOddBoundsSoThatTheyReadBack() throws IOException {
        LinearProgram.Builder builder = LinearProgram.builder().name("two\nlines");
        String[] names = {"a b", "a_b", "x\nENDATA", "$c", "*d", "'MARKER'", "OBJ"};
        double[][] bounds = {
            {-INFINITY, INFINITY}, {-INFINITY, -1}, {0.1, 0.1}, {-1e9, 0.1}, {0, INFINITY}, {1, 3}, {0, 1}
        };
        for (int k = 0; k < names.length; k++) {
            builder.addColumn(names[k], bounds[k][0], bounds[k][1], 1.0 / (k + 3));
            builder.addRow(names[k], bounds[k][0], bounds[k][1], new int[] {k}, new double[] {Math.PI});
        }
        LinearProgram program =
                read(text(MpsModel.of(builder.build(), List.of(4), List.of()))).program();
        assertEquals("a_b_2", program.columnName(1));
        for (int k = 0; k < names.length; k++) {
            assertArrayEquals(bounds[k], new double[] {program.columnLower(k), program.columnUpper(k)});
            assertArrayEquals(bounds[k], new double[] {program.rowLower(k), program.rowUpper(k)});
            assertEquals(1.0 / (k + 3), program.cost(k));
            assertArrayEquals(new double[] {Math.PI}, program.row(k).values());
        }
    }

    @Test
    void readsThePublicQuirksByTheStatedRules() {
        Map<String, String> ownReading = Map.of("comment.mps", "-4", "stacked_data.mps", "11.5");
        for (Map<String, String> row : TestData.table("mps-quirks/expected.tsv")) {
            String name = Objects.requireNonNull(row.get("file"));
            Path file = TestData.shared("mps-quirks/" + name);
            String objective = ownReading.getOrDefault(name, row.get("objective"));
            if (name.startsWith("semi") || name.equals("made_negative_up.mps")) {
                assertThrows(InputException.class, () -> MpsReader.read(file));
            } else if (name.startsWith("qjh")) {
                assertThat(MpsReader.read(file).quadratic()).hasSize(4).contains(new QuadraticEntry(2, 0, -1));
            } else if ("NA".equals(objective)) {
                assertEquals(
                        row.get("status"),
                        SimplexSolver.solve(MpsReader.read(file).program())
                                .status()
                                .name(),
                        name);
            } else {
                LpResult result = SimplexSolver.solve(MpsReader.read(file).program());
                assertEquals(Double.parseDouble(objective), result.objective().orElseThrow(), 1e-6, name);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "made_n_rows, is dropped",
        "rim_rng, only the first set",
        "stacked_data, added up",
        "small_mip, has no bound"
    })
    void warnsWhereReadersDisagree(String name, String warning) {
        assertThat(MpsReader.read(TestData.shared("mps-quirks/" + name + ".mps"))
                        .warnings())
                .anyMatch(text -> text.contains(warning));
    }
}
