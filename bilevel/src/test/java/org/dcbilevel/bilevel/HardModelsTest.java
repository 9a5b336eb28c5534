package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small models on which tolerances, unbounded integers or a file's conventions can lead to a false answer. */
class HardModelsTest {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(600);

    private static BilevelModel read(String name) {
        Path mps = TestData.shared(name);
        return ModelFiles.read(mps, ModelFiles.auxBeside(mps), warning -> {});
    }

    @ParameterizedTest
    @CsvSource({
        "faults/solver/mixed-tie-lost-a.mps, -39",
        "faults/solver/mixed-exact-m1000.mps, -3",
        "faults/solver/bigm-1e9.mps, -6",
        "faults/solver/mixed-drift-optimal.mps, 13",
        "faults/solver/mixed-gives-up.mps, -8",
        "faults/solver/interdict-named.mps, 9",
        "faults/solver/interdict-other-objective.mps, 1",
        "faults/solver/work-limit-hang-a.mps, 2",
        "faults/solver/quad-tie-a.mps, 37",
        "faults/files/bl-mibs-comment.mps, -20",
        "integer/assignment/2AP05-14.mps.gz, -68"
    })
    void theOptimumIsProved(String name, double optimum) {
        for (SolveMethod method : List.of(SolveMethod.AUTO, SolveMethod.EXACT)) {
            Solution solution = read(name).solve(method, OPTIONS);
            assertThat(solution.status()).as("%s", method).isEqualTo(Status.OPTIMAL);
            assertThat(solution.objective().orElseThrow()).isCloseTo(optimum, within(1e-8));
        }
    }

    @Test
    void aMisspeltSenseIsRefused() {
        assertThatThrownBy(() -> read("faults/files/aux-sense-typo.mps"))
                .hasMessageContainingAll("line 11", "@OBJSENCE");
    }

    /** The follower's relaxation has a line of optima, and no whole point lies on it. */
    @Test
    void aWorkLimitStopsAFollowerThatCannotFinish() {
        BilevelModel model = new BilevelModel();
        Player follower = model.addFollower();
        Variable x = model.leader().integerVariable("x", 0, 1);
        Variable a = follower.integerVariable("a", -INF, INF);
        Variable b = follower.integerVariable("b", -INF, INF);
        Variable c = follower.integerVariable("c", -INF, INF);
        follower.subjectTo(a.minus(b.times(2)).equalTo(0));
        follower.subjectTo(a.minus(c.times(2)).minus(x.times(2)).equalTo(1));
        follower.minimize(b.minus(c));
        model.leader().minimize(x);
        assertThat(model.solve(SolveMethod.AUTO, OPTIONS.withWorkLimit(6)).status())
                .isIn(Status.UNKNOWN, Status.INFEASIBLE);
    }

    @Test
    void aCurvedFollowerWithoutBoundsKeepsItsTies() {
        for (int seed = 0; seed < 60; seed++) {
            int[] n = new SplittableRandom(seed).ints(5, -5, 6).toArray();
            BilevelModel model = new BilevelModel();
            Player follower = model.addFollower();
            Variable p = model.leader().integerVariable("p", 1, 6);
            Variable q = follower.integerVariable("q", -INF, INF);
            follower.minimize(q.squared().plus(p.times(n[0]).plus(n[1]).times(q)));
            model.leader().maximize(p.times(n[2]).plus(q.times(n[3])));
            // The follower rounds minus half the slope, either way if that is odd.
            double optimum = IntStream.rangeClosed(1, 6)
                    .mapToDouble(price -> n[2] * price
                            + Math.max(
                                    n[3] * Math.floor((n[0] * price + n[1]) / -2.0),
                                    n[3] * Math.ceil((n[0] * price + n[1]) / -2.0)))
                    .max()
                    .orElseThrow();
            Solution solution = model.solve(SolveMethod.EXACT, OPTIONS);
            assertThat(solution.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
            assertThat(solution.objective().orElseThrow()).as("seed %d", seed).isCloseTo(optimum, within(1e-9));
        }
    }

    @Test
    void numbersThatLieTooFarApartAreNamed() {
        BilevelModel model = new BilevelModel();
        Player follower = model.addFollower();
        Variable x = model.leader().integerVariable("x", 0, 1);
        Variable y = follower.variable("y", 0, INF);
        follower.subjectTo("switch", y.plus(x.times(1e15)).atMost(1e15 + 0.3));
        follower.maximize(y);
        model.leader().minimize(y);
        assertThatIllegalArgumentException()
                .isThrownBy(model::solve)
                .withMessageContainingAll("'switch'", "1.0E15 for 'x'", "1.0 for 'y'");
    }
}
