package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearPropertyTest {
    private static final int PROBLEMS = Integer.getInteger("dcbilevel.problems", 250);
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(900);
    private static final List<TightSetEnumeration.Answer> ANSWERS = IntStream.range(0, PROBLEMS)
            .mapToObj(seed -> TightSetEnumeration.solve(RandomLinearModels.draw(seed)))
            .toList();

    @Test
    void theSampleHoldsEveryStatus() {
        for (Status status : List.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)) {
            assertThat(ANSWERS).filteredOn(answer -> answer.status() == status).hasSizeGreaterThan(PROBLEMS / 20);
        }
    }

    @Test
    void theProofAgreesWithBruteForce() {
        assertAnswers(SolveMethod.EXACT, 1, (problem, seed) -> problem);
    }

    @Test
    void searchAndProofTogetherAgreeWithBruteForce() {
        assertAnswers(SolveMethod.AUTO, 1, (problem, seed) -> problem);
    }

    @Test
    void negatingAnObjectiveWithItsSenseChangesNothing() {
        assertAnswers(SolveMethod.EXACT, -1, (problem, seed) -> RandomLinearModels.withObjectivesTimes(problem, -1, 1));
        assertAnswers(SolveMethod.EXACT, 1, (problem, seed) -> RandomLinearModels.withObjectivesTimes(problem, 1, -1));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1e-6, 1e9})
    void scalingTheObjectivesChangesNothing(double factor) {
        assertAnswers(
                SolveMethod.EXACT,
                1e-6,
                (problem, seed) -> RandomLinearModels.withObjectivesTimes(problem, 1e-6, factor));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "8, 0", "3, 3"})
    void reorderingAndScalingRowsAndColumnsChangesNothing(double rowDecades, double columnDecades) {
        assertAnswers(
                SolveMethod.EXACT,
                1,
                (problem, seed) -> RandomLinearModels.rewritten(problem, rowDecades, columnDecades, seed));
    }

    @Test
    void aSearchClaimsNoProofAndNeverBeatsTheOptimum() {
        int optima = 0;
        int found = 0;
        for (int seed = 0; seed < PROBLEMS; seed++) {
            LinearModel problem = RandomLinearModels.draw(seed);
            Solution result = problem.build().solve(SolveMethod.POPULATION, OPTIONS.withWorkLimit(60));
            TightSetEnumeration.Answer answer = ANSWERS.get(seed);
            assertThat(result.bound()).isEmpty();
            assertThat(result.status())
                    .as("seed %d", seed)
                    .isEqualTo(answer.status() == Status.INFEASIBLE ? Status.UNKNOWN : Status.FEASIBLE);
            if (answer.status() == Status.OPTIMAL) {
                double loss =
                        problem.leader.sense().sign() * (result.objective().orElseThrow() - answer.objective());
                assertThat(loss).as("seed %d", seed).isGreaterThan(-1e-7);
                optima++;
                found += loss < 1e-7 ? 1 : 0;
            }
        }
        assertThat(found).isGreaterThan(optima * 95 / 100);
    }

    private static void assertAnswers(
            SolveMethod method, double factor, BiFunction<LinearModel, Integer, LinearModel> rewrite) {
        for (int seed = 0; seed < PROBLEMS; seed++) {
            Solution result =
                    rewrite.apply(RandomLinearModels.draw(seed), seed).build().solve(method, OPTIONS);
            TightSetEnumeration.Answer answer = ANSWERS.get(seed);
            assertThat(result.status()).as("seed %d", seed).isEqualTo(answer.status());
            if (answer.status() == Status.OPTIMAL) {
                assertThat(result.objective().orElseThrow() / factor)
                        .as("seed %d", seed)
                        .isCloseTo(answer.objective(), within(1e-6));
            } else {
                assertThat(result.objective()).isEmpty();
            }
        }
    }
}
