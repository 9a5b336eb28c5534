package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Path;
import java.util.Random;
import org.dcbilevel.core.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelTextTest {
    private static final String TEXT = """
            # Names are used before they are declared.
            follower "the shop" {
              stock: 2 <= y + "1st" <= 8;
              5 <= y + x;
              minimize (y - x)^2 / 2 + exp(min(y, 3, "1st"));
              var y in [0, inf];
              int "1st" in [-inf, 1e3];
            }
            leader {
              maximize -x^2 + 2^-x^2 * dual(stock)
                  - 3 / x;
              var x;
              row1: x <= inf;
            }
            """;

    private static String faults(String text) {
        return assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> ModelFiles.parse(text))
                .actual()
                .getMessage();
    }

    @ParameterizedTest
    @ValueSource(strings = {"model.blp", "model.blp.gz"})
    void aFileReadsBackAsItWasWritten(String name, @TempDir Path folder) {
        ModelFiles.write(
                ModelFiles.parse(TEXT.replace("\n", "\r\n").replace("5 <=", "5\u00a0\u2264")), folder.resolve(name));

        assertThat(ModelFiles.read(folder.resolve(name))).hasToString("""
                leader {
                  var x;
                  row1: x <= inf;
                  maximize -x^2 + 2^(-x^2) * dual(stock) - 3 / x;
                }
                follower "the shop" {
                  var y in [0, inf];
                  int "1st" in [-inf, 1000];
                  stock: 2 <= y + "1st" <= 8;
                  row2: 5 - y - x <= 0;
                  minimize 0.5 * (y - x)^2 + exp(min(y, 3, "1st"));
                }
                """);
    }

    @Test
    void namesThatTheTextCannotShareAreToldApartOrRefused(@TempDir Path folder) {
        BilevelModel model = new BilevelModel();
        Player follower = model.addFollower();
        Variable y = follower.variable("int", 0, 1);
        follower.minimize(y);
        model.leader().minimize(follower.dual(follower.subjectTo("int", y.atLeast(0.5))));

        assertThat(ModelFiles.parse(model.toString()).leader().objective()).hasToString("dual(int_row)");
        follower.variable("two\nlines", 0, 1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ModelFiles.write(model, folder.resolve("m.blp")))
                .withMessageContaining("two lines");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void allFaultsComeAtOnceInTheOrderOfTheText() {
        assertThat(faults("""
                leader {
                  var price in [0, 10]
                  var x in [0, ten];
                  maximize prise * y + x
                  cap: x = 3;
                }
                follower {
                  var y;
                  var x;
                  y <= 2 * (x + 1;
                }
                """).lines())
                .containsExactly(
                        "model: line 2, column 23: a ';' is missing at the end of the statement",
                        "model: line 3, column 16: expected a number, inf or -inf, but found \"ten\"",
                        "model: line 4, column 12: \"prise\" is not declared; did you mean \"price\"?",
                        "model: line 4, column 25: a ';' is missing at the end of the statement",
                        "model: line 7, column 1: this follower has no objective; add a minimize or a maximize, of 0 if it does not care",
                        "model: line 9, column 7: the name \"x\" is already taken, at line 3, column 7",
                        "model: line 10, column 18: expected an operator or ')', but found \";\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x = 1;            | an equation is written with ==
            x < 1;            | a row is written with <=
            x ** 2 <= 1;      | a power is written with ^
            2x <= 1;          | a product needs a '*'
            x <= 1,5;         | decimals are written with a point
            x <= 1e999;       | not a finite number
            x / (2 - 2) <= 1; | a division by zero
            x <= log(0);      | log(0) has no finite value
            tan(x) <= 1;      | "tan" is not a function
            max(x) <= 1;      | two or more arguments
            0 <= 1 <= x;      | the ends of a range must be numbers
            0 <= x >= 1;      | a range is written as
            x >= inf;         | cannot lie between inf and inf
            a: dual(a) <= 1;  | "a" is the leader's
            dual(b) <= 1;     | no follower has a row "b"
            x: x <= 1;        | already taken
            maximize x;       | a player has one objective
            maximise x;       | did you mean 'maximize'?
            var y, z;         | a statement of its own
            x <= "y;          | not closed
            x $ 1;            | U+0024
            } leader {        | a model has one leader
            follower { minimize 0; | not closed by a '}'
            } follower { r: dual(r) <= 1; minimize 0; | only the leader may use a dual
            """)
    void aFaultIsNamedWithItsLine(String statement, String cause) {
        assertThat(faults("leader { var x; minimize x;\n" + statement + "\n}")).contains("line ", ", column ", cause);
    }

    @Test
    void nestingIsReadUpToItsLimit() {
        String deep = "(".repeat(100_000) + "x" + " + 1)".repeat(100_000);

        assertThat(ModelFiles.parse("leader { var x; minimize " + deep + "; }")
                        .leader()
                        .objective())
                .hasToString("x + 100000");
        assertThat(faults("leader { var x; minimize (" + deep + "); }")).contains("at most 100,000 deep");
    }

    @Test
    void aSquareTooLargeToMultiplyOutIsRefused() {
        BilevelModel model = new BilevelModel();
        model.leader()
                .minimize(Expression.sum(model.leader().variables("x", 3000, 0, 1))
                        .squared());

        assertThatIllegalArgumentException().isThrownBy(model::solve).withMessageContaining("4,000,000");
    }

    /** Whatever is cut from the text or put into it, it is refused with a place or written back as it was read. */
    @Test
    void damagedTextsNeverCrash() {
        Random random = new Random(1);
        String[] pieces = "; { } ( ) , : ^ - / \" # <= == inf 0 1e308 x dual min( leader var \n \ud83d \0".split(" ");
        int accepted = 0;
        for (int trial = 0; trial < Integer.getInteger("fuzz", 1500); trial++) {
            StringBuilder text = new StringBuilder(TEXT);
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(
                        at, at + random.nextInt(4), random.nextBoolean() ? "" : pieces[random.nextInt(pieces.length)]);
            }
            try {
                String written = ModelFiles.parse(text.toString()).toString();
                assertThat(ModelFiles.parse(written)).as("%s", text).hasToString(written);
                accepted++;
            } catch (InputException e) {
                assertThat(e.getMessage()).as("%s", text).startsWith("model: line ");
            }
        }
        assertThat(accepted).isGreaterThan(100);
    }
}
