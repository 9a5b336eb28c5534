package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a user does around a solve: a start, an evaluation, and finding out why a model is infeasible or refused. */
class DailyLoopTest {
    private static final ModelOptions OPTIONS =
            ModelOptions.defaults().withRun(RunOptions.defaults().withThreads(1).withWorkLimit(300));
    private static final ModelOptions WORST = OPTIONS.withTies(ModelTies.PESSIMISTIC);

    private static BilevelModel example(String name) {
        return ModelFiles.read(TestData.root().resolve("examples/" + name + ".blp"));
    }

    /** Takes the statements of the leader and of each follower. */
    private static BilevelModel model(String blocks) {
        return ModelFiles.parse("leader {" + blocks.replace("/ ", "} follower {") + "}");
    }

    @ParameterizedTest
    @EnumSource
    void everyMethodTakesDualsNashFollowersTiesAndAStart(SolveMethod method) {
        ModelOptions options = OPTIONS.withMethod(method);
        BilevelModel ties = model(
                "var x in [0, 4]; maximize y - 0.5 * x; / var y in [0, 9]; var z in [0, 2]; y + z == x; minimize 0;");

        assertThat(example("market")
                        .solve(options.withStart(Map.of("offer", 50.0)))
                        .objective()
                        .orElseThrow())
                .isCloseTo(1600, within(1e-6));
        assertThat(example("competition").solve(options).objective().orElseThrow())
                .isCloseTo(1875, within(0.01));
        assertThat(ties.solve(options).objective().orElseThrow()).isCloseTo(2, within(1e-9));
        assertThat(ties.solve(options.withTies(ModelTies.PESSIMISTIC))
                        .objective()
                        .orElseThrow())
                .isCloseTo(0, within(1e-9));
    }

    @Test
    void anOptimumInsideAPieceIsFoundToRounding() {
        assertThat(example("competition").solve(WORST).values().get("wholesale"))
                .isCloseTo(47.5, within(1e-6));
    }

    @Test
    void aStartOutlastsAnyLimitAndAnUnusableOneIsNamed() {
        BilevelModel market = example("market");
        ModelOptions hurried =
                OPTIONS.withRun(OPTIONS.run().withTimeLimit(Duration.ZERO).withClock(() -> 0));
        assertThat(market.solve(hurried.withStart(Map.of("offer", 50.0))).objective())
                .hasValue(1200);

        market.leader().subjectTo("cap", market.variables().get("offer").atMost(45));
        Solution solution = market.solve(OPTIONS.withStart(Map.of("offer", 50.0)));
        assertThat(solution.objective().orElseThrow()).isCloseTo(1200, within(1e-9));
        assertThat(solution.warnings()).containsExactly("the start was not used. The point breaks the row 'cap'.");
        Map.of(
                        Map.of("offer", 19.0),
                        "must lie in [20, 150]",
                        Map.of("ofer", 30.0),
                        "did you mean 'offer'",
                        Map.of("own", 1.0),
                        "no value for")
                .forEach((start, cause) -> assertThatExceptionOfType(PointException.class)
                        .isThrownBy(() -> market.solve(OPTIONS.withStart(start)))
                        .withMessageContaining(cause));
    }

    @Test
    void anEvaluationNamesWhatItBreaksAndStillResponds() {
        BilevelModel market = example("market");
        market.leader().subjectTo("share", market.variables().get("own").atMost(50));

        Solution low = market.evaluate(Map.of("offer", 10.0), OPTIONS);

        assertThat(low.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(low.notes())
                .containsExactly(
                        "'offer' is 10, but must lie in [20, 150].",
                        "No best response meets the leader's row 'share'.");
        // The line is full and coal is idle, so any price up to coal's clears the north.
        assertThat(low.objective()).hasValue((35 - 20) * 80);
        assertThat(low.multipliers()).containsEntry("north", 35.0);
    }

    @Test
    void theDualOfACurvedFollowerIsItsMarginalCost() {
        Solution solution = model(
                        "var sold in [0, 10]; maximize dual(need) * sold; / var made; need: made + sold >= 10; maximize -made^2;")
                .evaluate(Map.of("sold", 4.0), OPTIONS);
        Solution best = model(
                        "var sold in [0, 10]; maximize dual(need) * sold; / var made; need: made + sold >= 10; minimize made^2;")
                .solve(OPTIONS);

        assertThat(solution.objective().orElseThrow()).isCloseTo(-12 * 4, within(1e-9));
        assertThat(best.status()).isEqualTo(Status.OPTIMAL);
        assertThat(best.objective().orElseThrow()).isCloseTo(50, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            var x in [-1, 2]; var y in [-1, 2]; x + y <= 2; maximize x^2 + y^2 - x * y;                       | OPTIMAL 7
            int x in [0, 9]; minimize (x - 2.6)^2 - 0.16;                                                      | OPTIMAL 0
            minimize 3;                                                                                        | OPTIMAL 3
            var x; minimize x;                                                                                 | UNBOUNDED
            maximize dual(r); / var y in [0, 1]; r: y >= 1; minimize y;                                        | UNBOUNDED
            var x in [0, 9]; dual(r) <= 2; minimize x; / var y; r: y + x >= 6; minimize y^2;                   | OPTIMAL 5
            var x in [0, 1]; maximize dual(r) + x; / var y in [0, 1]; r: x <= 0.5; minimize y;                 | OPTIMAL 0.5
            int x in [0, 1]; maximize y + x; / var y; y <= 0.3 + 1e9 * (1 - x); y <= 0.5; maximize y;          | OPTIMAL 1.3
            maximize p; / var p in [0, 1]; maximize p * (3 * q - 1); / var q in [0, 1]; maximize q * (1 - 4 * p); | OPTIMAL 0.25
            """)
    void smallModelsHaveTheirAnswers(String blocks, String answer) {
        Solution solution = model(blocks).solve(OPTIONS);

        assertThat(solution.status()).isEqualTo(Status.valueOf(answer.split(" ")[0]));
        solution.objective()
                .ifPresent(
                        value -> assertThat(value).isCloseTo(Double.parseDouble(answer.split(" ")[1]), within(1e-9)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            int x in [0.2, 0.8]; minimize x;                                                         | No whole number lies within the bounds of 'x'.
            var x in [0, 2]; a: x + y >= 5; b: x <= 9; minimize x; / var y; c: y <= 1; minimize y^2; | The rows 'c' and 'a' cannot all be met within the bounds of 'x'.
            int x in [0, 9]; a: 2 * x == 3; b: x <= 7; minimize x;                                   | The row 'a' cannot be met in whole numbers.
            a: y <= 2; b: y >= 1; minimize y; / var y in [0, 3]; maximize y;                         | No best response meets the leader's row 'a'.
            var x in [0, 1]; minimize x; / var y; y >= x; maximize y;                                | There is no best response
            minimize p; / int p in [0, 1]; maximize p * (2 * q - 1); / int q in [0, 1]; minimize q * (2 * p - 1); | The followers have no equilibrium.
            """)
    void anInfeasibleModelSaysWhy(String blocks, String reason) {
        Solution solution = model(blocks).solve(OPTIONS);

        assertThat(solution.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(solution.notes()).singleElement().asString().startsWith(reason);
        assertThat(solution.conflict()).allMatch(row -> reason.contains("'" + row + "'"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            var x in [0, 1]; minimize x + y; / var y in [0, inf]; minimize 0;                 | gets worse without limit
            var x in [0, 1]; minimize x - y; / var y in [0, inf]; maximize y;                 | There is no best response
            """)
    void aPessimisticLeaderNeedsAWorstResponse(String blocks, String reason) {
        Solution solution = model(blocks).solve(WORST);

        assertThat(solution.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(solution.notes().toString()).contains(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            var x in [0, 1]; minimize y; / var y in [0, 1]; minimize x * y;                       | cost of 'y' depends on the leader's 'x'
            cap: y <= 1; minimize y; / var y in [0, 2]; minimize 0;                               | 'cap' holds 'y'
            minimize y^2; / var y in [0, 2]; minimize 0;                                          | the worst response is a nonconvex problem
            minimize dual(r); / var y; r: y >= 0; minimize y;                                     | holds dual(r)
            minimize p; / var p in [0, 1]; minimize (p - q)^2; / var q in [0, 1]; minimize (q - p)^2; | may have several equilibria
            minimize dual(r); / int y; r: y >= 0; minimize y;                                     | dual(r) cannot be combined with an integer variable of a follower, 'y'
            minimize p; / int p in [0, 1]; minimize p * q; / var q in [0, 1]; minimize q;         | play Nash over a continuous variable, 'q'
            minimize q; / var p; minimize p^2; / var q in [-1, 1]; maximize q^2;                  | 'q' may have several best responses
            """)
    void whatCannotBeCombinedIsRefusedByName(String blocks, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model(blocks).solve(WORST))
                .withMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "nash-cournot-3, 1047.200833",
        "nash-retailers-12, 11418.76405",
        "pessimistic-3, -20",
        "market-5bus-6h, 13021.1032",
        "market-24bus-1h, 18882.3819"
    })
    void knownModelsAreProved(String name, double optimum) {
        Path file = TestData.shared("models/" + name + ".blp");
        ModelOptions options = (name.startsWith("pessimistic") ? WORST : OPTIONS).withMethod(SolveMethod.EXACT);

        Solution solution =
                ModelFiles.read(file).solve(options.withRun(OPTIONS.run().withWorkLimit(5000)));

        assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
        assertThat(solution.objective().orElseThrow()).isCloseTo(optimum, withinPercentage(1e-4));
    }
}
