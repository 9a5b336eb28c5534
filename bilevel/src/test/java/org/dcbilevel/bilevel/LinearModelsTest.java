package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.Sense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearModelsTest {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(6000);

    /** The follower holds y at x, so the leader cannot have the large y that the relaxation offers. */
    private static LinearModel yFollowsX(double largestX) {
        return new LinearModel()
                .leaderVariable("x", 0, largestX)
                .followerVariable("y", -INF, INF)
                .followerRow("above", 0, Map.of("y", 1, "x", -1), INF)
                .followerObjective(Sense.MINIMIZE, Map.of("y", 1))
                .leaderObjective(Sense.MAXIMIZE, Map.of("y", 1));
    }

    @Test
    void anUnboundedRelaxationCanHideAnOptimum() {
        assertOptimum(yFollowsX(3).build(), 3);
    }

    @Test
    void anUnboundedProblemIsProvedSo() {
        assertStatus(yFollowsX(INF).build(), Status.UNBOUNDED);
    }

    @Test
    void aFeasibleRelaxationCanHideAnInfeasibleProblem() {
        BilevelModel problem =
                yFollowsX(3).leaderRow("high", 4, Map.of("y", 1), 5).build();
        assertStatus(problem, Status.INFEASIBLE);
        assertThat(problem.solve(SolveMethod.MULTISTART, OPTIONS).status()).isEqualTo(Status.UNKNOWN);
    }

    @Test
    void anUnboundedFollowerHasNoResponse() {
        assertStatus(
                yFollowsX(3)
                        .followerObjective(Sense.MAXIMIZE, Map.of("y", 1))
                        .leaderRow("unseen", -INF, Map.of("y", 1), 5)
                        .build(),
                Status.INFEASIBLE);
    }

    @Test
    void crossedBoundsAreInfeasible() {
        assertStatus(yFollowsX(-1).build(), Status.INFEASIBLE);
        assertStatus(yFollowsX(3).followerVariable("z", 2, 1).build(), Status.INFEASIBLE);
    }

    /** The example of Pineda and Morales (2019), on which tuning a big-M fails. The row's dual is 1/epsilon. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-2, 1e-7, 1e-10})
    void dualsMayBeHuge(double epsilon) {
        assertOptimum(
                new LinearModel()
                        .leaderVariable("x", 0, 2)
                        .followerVariable("y", 0, INF)
                        .followerRow("r", -INF, Map.of("x", 1, "y", -epsilon), 1)
                        .followerObjective(Sense.MINIMIZE, Map.of("y", 1))
                        .leaderObjective(Sense.MAXIMIZE, Map.of("x", 1, "y", 1))
                        .build(),
                2 + 1 / epsilon);
    }

    @Test
    void dualsMayGrowAlongAChain() {
        LinearModel builder = new LinearModel().leaderVariable("y0", 1, 2);
        for (int k = 1; k <= 5; k++) {
            builder.followerVariable("y" + k, 0, INF)
                    .followerRow("r" + k, 0, Map.of("y" + k, 1, "y" + (k - 1), -100), INF);
        }
        builder.followerObjective(Sense.MINIMIZE, Map.of("y5", 1)).leaderObjective(Sense.MAXIMIZE, Map.of("y1", 1));
        assertOptimum(builder.build(), 200);
    }

    @Test
    void aTinyFollowerCostIsNoTie() {
        assertOptimum(
                yFollowsX(3)
                        .followerVariable("z", 0, 10)
                        .followerRow("both", -INF, Map.of("y", 1, "z", 1), 100)
                        .followerObjective(Sense.MINIMIZE, Map.of("y", 1e4, "z", 1e-6))
                        .leaderObjective(Sense.MAXIMIZE, Map.of("y", 1, "z", 1))
                        .build(),
                3);
    }

    @Test
    void aLevelMayBeEmpty() {
        assertOptimum(new LinearModel().build(), 0);
        assertOptimum(
                new LinearModel()
                        .leaderVariable("x", 1, 2)
                        .leaderObjective(Sense.MINIMIZE, Map.of("x", 3), 4)
                        .build(),
                7);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 0", "3, 6, 2", "6, 3, 6", "8, 8, 6"})
    void theGeneratorKnowsItsOptimum(int leaders, int followers, int mixing) {
        for (int seed = 0; seed < 5; seed++) {
            ModelGenerator.Generated generated = ModelGenerator.linear(leaders, followers, mixing, seed);
            assertOptimum(generated.model(), generated.optimum());
        }
    }

    @Test
    void theSearchSolvesWhatOneLocalSearchCannot() {
        ModelGenerator.Generated generated = ModelGenerator.linear(20, 20, 6, 1);
        Solution local = generated.model().solve(SolveMethod.MULTISTART, OPTIONS.withWorkLimit(1));
        Solution global = generated.model().solve(SolveMethod.POPULATION, OPTIONS);
        assertThat(local.objective().orElseThrow()).isGreaterThan(generated.optimum() + 0.01);
        assertThat(global.objective().orElseThrow()).isCloseTo(generated.optimum(), within(1e-6));
        assertThat(global.status()).isEqualTo(Status.FEASIBLE);
    }

    @Test
    void anUnfinishedProofBracketsTheOptimumAtEveryMoment() {
        ModelGenerator.Generated generated = ModelGenerator.linear(25, 25, 6, 2);
        List<Progress> heard = new ArrayList<>();
        Solution result = generated
                .model()
                .solve(SolveMethod.AUTO, OPTIONS.withWorkLimit(90).withListener(heard::add));
        assertThat(result.stop()).isEqualTo(StopReason.WORK_LIMIT);
        assertThat(result.status()).isEqualTo(Status.FEASIBLE);
        assertThat(result.localSearches()).isEqualTo(30);
        assertThat(result.nodes()).isEqualTo(60);
        assertThat(result.bound().orElseThrow()).isLessThan(generated.optimum());
        assertThat(heard).anyMatch(progress -> progress.bound().isPresent()).allSatisfy(progress -> {
            assertThat(progress.objective().orElse(INF)).isGreaterThan(generated.optimum() - 1e-6);
            assertThat(progress.bound().orElse(-INF)).isLessThan(generated.optimum());
        });
    }

    @Test
    void aCancelledRunKeepsItsPoint() {
        Cancellation cancellation = new Cancellation();
        Solution result = ModelGenerator.linear(10, 10, 6, 1)
                .model()
                .solve(
                        SolveMethod.AUTO,
                        OPTIONS.withCancellation(cancellation).withListener(progress -> cancellation.cancel()));
        assertThat(result.stop()).isEqualTo(StopReason.INTERRUPTED);
        assertThat(result.status()).isEqualTo(Status.FEASIBLE);
        assertThat(result.values()).hasSize(20);
    }

    @Test
    void aWorkLimitMakesRunsRepeat() {
        BilevelModel problem = ModelGenerator.linear(15, 15, 6, 3).model();
        RunOptions options = OPTIONS.withWorkLimit(100).withThreads(2);
        assertThat(problem.solve(SolveMethod.AUTO, options).values())
                .isEqualTo(problem.solve(SolveMethod.AUTO, options).values());
    }

    private static void assertOptimum(BilevelModel problem, double optimum) {
        for (Solution result : assertStatus(problem, Status.OPTIMAL)) {
            assertThat(result.objective().orElseThrow()).isCloseTo(optimum, within(1e-7 * Math.max(1, optimum)));
            assertThat(Tolerances.gap(
                            result.objective().orElseThrow(), result.bound().orElseThrow()))
                    .isLessThanOrEqualTo(Tolerances.OPTIMALITY_GAP);
        }
    }

    private static List<Solution> assertStatus(BilevelModel problem, Status status) {
        List<Solution> results = Stream.of(SolveMethod.AUTO, SolveMethod.EXACT)
                .map(method -> problem.solve(method, OPTIONS))
                .toList();
        assertThat(results).extracting(Solution::status).containsOnly(status);
        assertThat(results).extracting(Solution::stop).containsOnly(StopReason.FINISHED);
        return results;
    }
}
