package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.io.ProblemFiles;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems whose answers come from elsewhere. {@code bench/run models} runs the slower ones too. */
class KnownModelsTest {
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(20_000);

    /** The rows of the three integer files keep every variable of an optimal response below this. */
    private static final int LARGEST_VALUE = 20;

    private static Solution solve(Path mps, SolveMethod method, RunOptions options) {
        BilevelModel model = ModelFiles.read(mps, ModelFiles.findAux(mps).orElseThrow(), warning -> {});
        // Every other model goes by way of its text.
        return (mps.getFileName().toString().hashCode() % 2 == 0 ? model : ModelFiles.parse(model.toString()))
                .solve(method, options);
    }

    @ParameterizedTest
    @CsvSource({
        "textbook, (?!henderson).*, EXACT, 29",
        "generated, .._0(05|10)_s1, POPULATION, 6",
        "lp-pricing, tou_0.|transport_[12].*, EXACT, 6",
        "mixed-integer, .*(moore|yue|infeasible|manual|quadratic|mixed|5x5|knapsack_10|tou).*, EXACT, 12",
        "interdiction, K50[12]0.*, EXACT, 6"
    })
    void answersAreThoseThatAreKnown(String set, String names, SolveMethod method, int count) {
        List<Map<String, String>> rows = TestData.table("general/" + set + "/expected.tsv").stream()
                .filter(row -> row.get("name").matches(names))
                .toList();
        assertThat(rows).hasSize(count);
        for (Map<String, String> row : rows) {
            String name = row.get("name");
            boolean proves = method == SolveMethod.EXACT;
            Solution solution = solve(
                    TestData.shared("general/" + set + "/" + name + ".mps"),
                    method,
                    proves ? OPTIONS : OPTIONS.withWorkLimit(300));
            assertThat(solution.status())
                    .as(name)
                    .isEqualTo(proves ? Status.valueOf(row.get("status")) : Status.FEASIBLE);
            if (solution.status() != Status.INFEASIBLE) {
                double expected = Double.parseDouble(row.get("objective"));
                assertThat(solution.objective().orElseThrow())
                        .as(name)
                        .isCloseTo(expected, within(1e-5 * Math.max(1, Math.abs(expected))));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"moore90", "linderoth", "knapsack"})
    void integerFilesAgreeWithEnumeration(String name) {
        Path mps = TestData.shared("bilevel/integer/" + name + ".mps");
        Problem problem = ProblemFiles.read(mps, ModelFiles.auxBeside(mps), warning -> {});
        int[] leaders = IntStream.range(0, problem.columnCount())
                .filter(j -> !problem.isFollowerColumn(j))
                .toArray();
        int[] allRows = IntStream.range(0, problem.program().rowCount()).toArray();
        double sign = problem.follower().sense() == Sense.MINIMIZE ? 1 : -1;
        double optimum = Double.POSITIVE_INFINITY;
        for (double[] choice : completions(problem.program(), new double[problem.columnCount()], leaders)) {
            List<double[]> responses = completions(problem.program(), choice, problem.followerColumns()).stream()
                    .filter(point -> holds(problem.program(), problem.followerRows(), point))
                    .sorted(Comparator.comparingDouble(
                            point -> sign * problem.follower().valueAt(point)))
                    .toList();
            for (double[] point : responses) {
                if (problem.follower().valueAt(point) == problem.follower().valueAt(responses.get(0))
                        && holds(problem.program(), allRows, point)) {
                    optimum = Math.min(optimum, problem.objectiveAt(point));
                }
            }
        }
        Solution solution = solve(mps, SolveMethod.EXACT, OPTIONS);
        assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
        assertThat(solution.objective().orElseThrow()).isCloseTo(optimum, within(1e-9));
    }

    private static List<double[]> completions(LinearProgram program, double[] start, int[] columns) {
        List<double[]> points = List.of(start);
        for (int j : columns) {
            List<double[]> longer = new ArrayList<>();
            for (double[] point : points) {
                for (double v = program.columnLower(j); v <= Math.min(LARGEST_VALUE, program.columnUpper(j)); v++) {
                    longer.add(point.clone());
                    longer.get(longer.size() - 1)[j] = v;
                }
            }
            points = longer;
        }
        return points;
    }

    private static boolean holds(LinearProgram program, int[] rows, double[] point) {
        return Arrays.stream(rows).allMatch(i -> {
            SparseVector row = program.row(i);
            double activity = IntStream.range(0, row.size())
                    .mapToDouble(k -> row.value(k) * point[row.index(k)])
                    .sum();
            return activity >= program.rowLower(i) && activity <= program.rowUpper(i);
        });
    }
}
