package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.dcbilevel.dcsearch.LevelKind;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;
import org.dcbilevel.dcsearch.PenaltySchedule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The level-surface search without a follower: on boxes, with d.c. constraints, and on any expression. */
class SingleLevelSearchTest {
    private static final RunOptions RUN = RunOptions.defaults().withWorkLimit(60);

    private static Solution level(String leader) {
        return ModelFiles.parse("leader {" + leader + "}").solve(SolveMethod.LEVEL, RUN.withWorkLimit(300));
    }

    @Test
    void reachesEveryOptimumOfThePublicBoxQps() {
        List<Map<String, String>> rows = TestData.table("box-qp/expected.tsv");
        assertThat(rows).hasSize(54);
        for (Map<String, String> row : rows) {
            double expected = Double.parseDouble(row.get("objective"));
            Solution solution = ModelFiles.read(TestData.shared("box-qp/" + row.get("file")))
                    .solve(SolveMethod.LEVEL, RUN.withWorkLimit(1000));
            assertThat(solution.objective().orElseThrow())
                    .as(row.get("file"))
                    .isCloseTo(expected, within(1e-8 * expected));
            assertThat(solution.status()).isEqualTo(Status.FEASIBLE);
        }
    }

    @Test
    void theDefaultsBeatRestartsOnACutAndRepeatWithTheirSeed() {
        SplittableRandom random = new SplittableRandom(1);
        double[][] q = new double[150][150];
        double[] c = new double[150];
        for (int edge = 0; edge < 600; edge++) {
            int i = random.nextInt(150);
            int j = (i + 1 + random.nextInt(149)) % 150;
            double weight = random.nextInt(-50, 51);
            c[i] += weight;
            c[j] += weight;
            q[i][j] -= 4 * weight;
        }
        Polytope box = Polytope.cube(150, 0, 1);
        DcProgram cut = DcProgram.maximise(box.split(q, c), box);
        Function<LevelSettings, double[]> values = settings -> LongStream.rangeClosed(1, 12)
                .mapToDouble(seed ->
                        valueOf(cut.search(settings, RUN.withWorkLimit(500).withSeed(seed))))
                .toArray();
        double[] ours = values.apply(LevelSettings.defaults());
        assertThat(values.apply(LevelSettings.defaults())).containsExactly(ours, within(1e-6));
        assertThat(Arrays.stream(ours).sum())
                .isGreaterThan(1.01
                        * Arrays.stream(values.apply(LevelSettings.restarts())).sum());
    }

    private static double valueOf(LevelSurfaceSearch.Result<double[]> result) {
        return result.outcome().best().orElseThrow().value();
    }

    /** Six points of the unit square can be √13 / 6 apart (Graham). The last coordinate is the square of that. */
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 20})
    void pointsAreSpreadInASquareFromAnyFirstPenalty(double penalty) {
        double[] last = new double[13];
        last[12] = 1;
        DcProgram program = DcProgram.maximise(
                new DcDecomposition<>(Quadratics.linear(last, 0), Quadratics.linear(new double[13], 0)),
                Polytope.cube(13, 0, 1));
        for (int i = 0; i < 12; i += 2) {
            for (int j = 0; j < i; j += 2) {
                double[][] q = new double[13][13];
                for (int axis = 0; axis < 2; axis++) {
                    q[i + axis][i + axis] = 2;
                    q[j + axis][j + axis] = 2;
                    q[i + axis][j + axis] = -4;
                }
                program = program.subjectTo(Quadratics.convex(q, new double[13], 0), Quadratics.linear(last, 0));
            }
        }
        LevelSettings settings = LevelSettings.defaults().withPenalties(new PenaltySchedule(penalty, 10, 1e6));
        assertThat(valueOf(program.search(settings, RUN.withWorkLimit(100)))).isCloseTo(13.0 / 36, within(1e-7));
    }

    @Test
    void aRingIsSearchedWithinBothItsCirclesAndAnEmptyOneGivesNoPoint() {
        ConvexFunction<double[]> radius = Quadratics.convex(new double[][] {{2, 0}, {0, 2}}, new double[2], 0);
        DoubleFunction<ConvexFunction<double[]>> number = value -> Quadratics.linear(new double[2], value);
        DcProgram disc = DcProgram.maximise(
                        new DcDecomposition<>(Quadratics.linear(new double[] {3, 4}, 0), number.apply(0)),
                        Polytope.cube(2, -5, 5))
                .subjectTo(number.apply(4), radius);
        for (LevelSettings settings :
                List.of(LevelSettings.defaults(), LevelSettings.classic().withLevels(LevelKind.G, 2))) {
            assertThat(valueOf(disc.subjectTo(radius, number.apply(1)).search(settings, RUN.withWorkLimit(10))))
                    .isCloseTo(10, within(1e-7));
        }
        assertThat(disc.subjectTo(radius, number.apply(5))
                        .search(LevelSettings.defaults(), RUN.withWorkLimit(20))
                        .outcome()
                        .best())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "var x in [-5, 5]; var y in [-4, 6]; minimize 20 + x^2 + y^2 - 10*cos(6.283185307179586*x) - 10*cos(6.283185307179586*y); | 0",
                "var x in [-3, 3]; var y in [-2, 2]; minimize 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4; | -1.0316284535",
                "var x in [0, 6]; var y in [0, 4]; x*y <= 4; maximize x + y; | 6.6666666667",
                "var x; var y; x^2 + y^2 == 25; maximize abs(x - 1) + 0*y; | 6",
                "var x; var y in [0, inf]; minimize x^4 - 8*x^2 + exp(y) - y + max(x, 0); | -15",
                "var x in [0, 9]; var y in [0, 9]; x + y == 9; minimize 2*sqrt(x) + sqrt(y); | 3",
                "var x in [0, 1]; var y in [0, 1]; x + y <= 1; maximize log(x) + log(y) + 0*x^2; | -1.3862943611",
                "var x in [0, 3]; var y in [0, 3]; x + 2*y <= 4; x - y <= 2; maximize x^2 + 3*y^2 - x*y; | 12",
                "var x in [0, inf]; var y; x + y <= 4; y >= 0; maximize x^2 + 3*y^2; | 48",
                "var x in [0, 1e-3]; maximize 1e-6 * (x - 4e-4)^2 * 1e12; | 0.36"
            })
    void aModelIsSplitWithoutHelp(String leader, double optimum) {
        assertThat(level(leader).objective().orElseThrow()).isCloseTo(optimum, within(1e-7));
    }

    @Test
    void anObjectiveThatOverflowsEndsWithAPoint() {
        assertThat(level("var x; maximize exp(x);").status()).isEqualTo(Status.FEASIBLE);
    }

    @Test
    void whatCannotBeSplitOrIsWholeIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> level("var x in [-1, 1]; var y in [0, 1]; minimize y + 1 / (x^3 - y);"))
                .withMessageContainingAll("level", "x^3", "may reach 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> level("int n in [0, 5]; minimize sin(n);"))
                .withMessageContaining("'n' is integer");
    }
}
