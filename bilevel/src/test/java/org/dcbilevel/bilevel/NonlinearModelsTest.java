package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Nonlinear models whose answers are known, alone and with the other features. */
class NonlinearModelsTest {
    private static final RunOptions RUN = RunOptions.defaults().withThreads(1).withWorkLimit(400);
    private static final ModelOptions OPTIONS =
            ModelOptions.defaults().withRun(RUN).withGap(1e-3);
    private static final ModelOptions BRIEF = OPTIONS.withRun(RUN.withWorkLimit(12));
    private static final ModelOptions WORST = OPTIONS.withTies(ModelTies.PESSIMISTIC);

    /** At x = 0 the follower has the two best replies -1 and 1. */
    private static final String TWO_WELLS =
            "var x in [-1, 1]; minimize x^2 - y; / var y in [-2, 2]; minimize (y^2 - 1)^2 + x * y;";

    /** Takes the statements of the leader and of each follower. */
    private static BilevelModel model(String blocks) {
        return ModelFiles.parse("leader {" + blocks.replace("; / ", ";} follower {") + "}");
    }

    private static void assertCloses(String name, BilevelModel model, double optimum) {
        Solution solution = model.solve(OPTIONS);
        double scale = Math.max(1, Math.abs(optimum));
        assertThat(solution.objective().orElse(Double.NaN)).as(name).isCloseTo(optimum, within(1e-5 * scale));
        assertThat(model.leader().sense().sign() * (optimum - solution.bound().orElse(Double.NaN)))
                .as("%s: from the bound to the optimum", name)
                .isBetween(-1e-6 * scale, 1.1e-3 * scale);
    }

    /** Each optimum is derived by hand. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            minimize y; / var y; minimize y^4 - 2 * y^2;                                                            | -1
            var x; minimize x^4 - 8 * x^2;                                                                          | -16
            var x; minimize (y - 1)^2 + abs(x - 2); / var y; minimize (y - x)^2 / 2 + abs(y);                       | 0
            var x; minimize x^2 - y; / var y; minimize abs(y - x) + abs(y - 1);                                     | -1
            var x in [-2, 2]; minimize max(x, -x, y) + y; / var y; minimize min((y - 1)^2, (y + 1)^2 + x);          | -1
            var x in [0.5, 2]; minimize x + 2 * a; / var a; var b; a^2 + b^2 == x; minimize a + b;                  | -0.5
            var x in [0, 1]; minimize y - x; / var y in [0, 1]; minimize sqrt(y) - x * y;                           | -1
            var x in [-1, 1]; minimize sqrt(x) + sqrt(y); / var y in [-2, 2]; minimize sqrt(y - x) + y;             | 0
            var x; x >= 0; minimize (x - 1)^2 + y^2; / var y; y^2 <= 0; minimize x^2 * y;                           | 0
            var x in [-3, 2]; minimize (y + 1)^2; / var y; y >= x; minimize y^3 - 3 * y;                            | 1
            var x in [1, 3]; minimize x + y; / var y in [0, inf]; minimize (y^2 + x) / (y + 1);                     | 1.414214
            var x in [0, 3]; minimize 4 * y - x; / var y in [0, 9]; minimize y * log(y) + (3 - x) * y - x * y / 2;  | -0.805494
            int x in [0, 10]; minimize -x - 10 * y; / int y in [1, 10]; x^2 + y^2 >= 20; x * y <= 15; minimize y;   | -51
            int x in [-1, 2]; minimize y - x; / int y in [-1, 1]; minimize log(log(3 - x - 2 * y));                 | -3
            var s in [0, 10]; maximize dual(need) * s; / var m in [0, 20]; need: m + s >= 10; minimize m^3 / 3;     | 148.148148
            var t in [0, 5]; maximize t * (a + b); / var a in [0.01, 10]; maximize 10 * a / (a + b) - (1 + t) * a; / var b in [0.01, 10]; maximize 10 * b / (a + b) - (2 + t) * b; | 3.846154
            """)
    void theOptimumIsFoundAndBounded(String text, double optimum) {
        assertCloses(text, model(text), optimum);
    }

    @Test
    void thePublicProblemsAreClosedAtTheirKnownValues() {
        List<Map<String, String>> rows = TestData.table("nonlinear/expected.tsv").stream()
                .filter(row -> !row.get("file").matches("(nwj|fgi|bpp|ka)_.*"))
                .toList();
        assertThat(rows).hasSizeGreaterThan(70);
        for (Map<String, String> row : rows) {
            BilevelModel model = ModelFiles.read(TestData.shared("nonlinear/" + row.get("file")));
            if (row.get("status").equals("INFEASIBLE")) {
                assertThat(model.solve(OPTIONS).status()).isEqualTo(Status.INFEASIBLE);
            } else {
                assertCloses(row.get("file"), model, Double.parseDouble(row.get("objective")));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            var x in [-2, -1]; minimize log(x);                                          | INFEASIBLE | gives every function a value
            var x in [0, 1]; a: y >= 0.5; minimize x; / var y; minimize y^4 + y;         | INFEASIBLE | the leader's row 'a'
            var x; a: x^2 <= 1; b: exp(x) >= 3; c: x <= 9; minimize x;                   | INFEASIBLE | rows 'a' and 'b' cannot
            var x in [0, 1]; minimize x + y; / var y in [0, 1]; minimize log(y);         | INFEASIBLE | There is no best response
            var x in [0, 1]; minimize x + y; / var y; minimize exp(y);                   | UNKNOWN    | It may have no best reply
            var x in [0, 1]; minimize x + y; / var y in [1, inf]; minimize 1 / y;        | UNKNOWN    | It may have no best reply
            var x; minimize x^3;                                                         | FEASIBLE   | no finite range is stated or can be derived for the variable 'x'
            """)
    void withoutAnOptimumTheNoteSaysWhy(String text, Status status, String note) {
        Solution solution = model(text).solve(OPTIONS.withRun(RUN.withWorkLimit(40)));

        assertThat(solution.status()).isEqualTo(status);
        assertThat(String.join(" ", solution.notes())).contains(note);
        assertThat(solution.values().values()).allMatch(Double::isFinite);
    }

    @Test
    void anEvaluationTakesTheBestOrTheWorstOfTheGlobalReplies() {
        BilevelModel model = model(TWO_WELLS);

        assertThat(model.evaluate(Map.of("x", 0.0), OPTIONS).values().get("y")).isCloseTo(1, within(1e-9));
        assertThat(model.evaluate(Map.of("x", 0.0), WORST).values().get("y")).isCloseTo(-1, within(1e-9));
        assertThat(model.evaluate(Map.of("x", 1e-6), OPTIONS).values().get("y")).isCloseTo(-1, within(1e-6));
        assertThat(model("var x; minimize log(x) + y; / var y; minimize (y - x)^4;")
                        .evaluate(Map.of("x", -1.0), OPTIONS)
                        .status())
                .isEqualTo(Status.INFEASIBLE);
    }

    @Test
    void aStartOutlastsAnyLimit() {
        ModelOptions hurried = OPTIONS.withRun(RUN.withTimeLimit(Duration.ZERO).withClock(() -> 0));

        assertThat(model(TWO_WELLS)
                        .solve(hurried.withStart(Map.of("x", 0.0)))
                        .objective()
                        .orElseThrow())
                .isCloseTo(-1, within(1e-9));
    }

    @Test
    void whatCannotBeCombinedIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model(TWO_WELLS).solve(WORST))
                .withMessageContainingAll("pessimistic ties", "'y'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model(
                                "var s in [0, 9]; maximize dual(need); / var m in [0, 20]; need: m >= s; minimize sin(m);")
                        .solve(OPTIONS))
                .withMessageContainingAll("dual(need)", "not proved convex");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ModelFiles.singleLevel(model(TWO_WELLS)))
                .withMessageContaining(".blp");
        assertThat(model("var x in [1, 3]; maximize y; / var y; minimize exp(y) - x * y;")
                        .solve(WORST)
                        .objective()
                        .orElseThrow())
                .isCloseTo(Math.log(3), within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "LEVEL")
    void eachMethodRepeatsOnTwoThreads(SolveMethod method) {
        BilevelModel model = ModelFiles.parse(model(TWO_WELLS).toString());
        ModelOptions options =
                BRIEF.withMethod(method).withRun(RUN.withThreads(2).withWorkLimit(40));

        Solution solution = model.solve(options);

        assertThat(solution.objective().orElseThrow()).isLessThan(-0.999);
        assertThat(model.solve(options).values()).isEqualTo(solution.values());
    }

    /** The reply is y = log x, so the leader can hit each target. */
    @Test
    void aSmoothFollowerOfHundredsOfVariablesNeedsOneLocalSearch() {
        BilevelModel model = new BilevelModel();
        List<Variable> x = model.leader().variables("x", 3, 1, 30);
        Player follower = model.addFollower();
        List<Variable> y = follower.variables("y", 240, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        follower.subjectTo(Expression.sum(y).atMost(1000));
        follower.minimize(Expression.sum(
                240, j -> y.get(j).exp().minus(x.get(j % 3).times(y.get(j)))));
        model.leader()
                .minimize(Expression.sum(240, j -> y.get(j).minus(1 + j % 3).squared()));

        Solution solution = model.solve(SolveMethod.MULTISTART, RUN.withWorkLimit(1));

        assertThat(solution.value(x.get(2))).isCloseTo(Math.exp(3), within(1e-4));
    }

    @Test
    void aLeaderOfHundredsOfVariablesNeedsNoDenseEstimate() {
        BilevelModel model = new BilevelModel();
        List<Variable> x = model.leader().variables("x", 320, 1, 9);
        Player follower = model.addFollower();
        List<Variable> y = follower.variables("y", 320, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        follower.minimize(Expression.sum(320, j -> y.get(j).exp().minus(x.get(j).times(y.get(j)))));
        model.leader().minimize(Expression.sum(320, j -> y.get(j).minus(1).squared()));

        assertThat(model.solve(SolveMethod.MULTISTART, RUN.withWorkLimit(1))
                        .objective()
                        .orElseThrow())
                .isLessThan(1e-8);
    }

    /** The term is too small to move the known optimum. The gap ends the run at its first bound. */
    @Test
    void aNonlinearLeaderKeepsTheSearchesOfALinearFollower() {
        Path mps = TestData.shared("general/lp-pricing/tou_03.mps");
        BilevelModel model = ModelFiles.read(mps, ModelFiles.auxBeside(mps), warning -> {});
        Expression cost = model.leader().objective();
        model.leader()
                .minimize(cost.plus(
                        model.leader().variables().get(0).plus(1).log().times(1e-6)));

        List<Double> heard = new ArrayList<>();
        RunOptions run = RUN.withWorkLimit(1500)
                .withListener(progress -> progress.objective().ifPresent(heard::add));

        Solution solution = model.solve(ModelOptions.defaults().withRun(run).withGap(Double.MAX_VALUE));

        assertThat(solution.value(cost)).isCloseTo(-415.2064, within(1e-4));
        assertThat(heard.get(heard.size() - 1)).isCloseTo(-415.2064, within(1e-4));
    }
}
