package org.dcbilevel.telecom.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.Ties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LevelMethodTest {
    private final List<LevelResult> results = new ArrayList<>();

    private TariffResult solve(Network network, Method method, long workLimit) {
        SolveOptions options = SolveOptions.defaults()
                .withMethod(method)
                .withRun(RunOptions.defaults().withWorkLimit(workLimit));
        return TariffSolver.solve(
                network, options.withLevelOptions(options.levelOptions().withListener(new LevelListener() {
                    @Override
                    public void onFinish(LevelResult result) {
                        results.add(result);
                    }
                })));
    }

    /** Tries all whole tariffs. With two of them and whole-number data, that is a close lower bound on the optimum. */
    private static double bruteForce(Network network) {
        Follower follower = Follower.of(network);
        PenaltyProblem problem = PenaltyProblem.of(network);
        double best = 0;
        for (double a = problem.minTariffs()[0]; a <= problem.maxTariffs()[0]; a++) {
            for (double b = problem.minTariffs()[1]; b <= problem.maxTariffs()[1]; b++) {
                best = Math.max(
                        best,
                        follower.respond(List.of(a, b), Ties.OPTIMISTIC)
                                .orElseThrow()
                                .revenue());
            }
        }
        return best;
    }

    @Test
    void levelMatchesBruteForceAndPaperRunsOnAnyNetwork() {
        for (int seed = 0; seed < 30; seed++) {
            Network network = Samples.network(seed, 2);
            double level = solve(network, Method.LEVEL, 500).objective().orElseThrow();
            assertThat(level).as("seed %d", seed).isGreaterThan(bruteForce(network) - 1e-5);
            assertThat(solve(network, Method.PAPER, 20).objective().orElseThrow())
                    .as("seed %d", seed)
                    .isLessThan(level + 1e-5);
        }
        assertThat(results)
                .isNotEmpty()
                .allMatch(result -> result.quadraticPrograms().unsolved() == 0);
    }

    @Test
    void theTwoPresetsDifferOnThePapersExample() {
        TariffResult paper = solve(Table1.network(), Method.PAPER, 1000);
        assertThat(paper.objective().orElseThrow()).isCloseTo(88, within(1e-6));
        assertThat(paper.status()).isEqualTo(Status.FEASIBLE);
        assertThat(paper.localSearches()).isEqualTo(results.get(0).localSearches());
        assertThat(solve(Table1.network(), Method.LEVEL, 1000).objective().orElseThrow())
                .isCloseTo(90, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"1e-6,1e9", "1e7,1e-5"})
    void levelCopesWithAnyUnitsAndNoMaximum(double cost, double volume) {
        Network network = Network.builder()
                .arc(Arc.of("a", "b", cost).withTariff().withCapacity(2 * volume))
                .arc(Arc.of("a", "b", 4 * cost))
                .demand(Demand.of("a", "b", 3 * volume))
                .build();
        assertThat(solve(network, Method.LEVEL, 100).objective().orElseThrow())
                .isCloseTo(6 * cost * volume, withinPercentage(1e-4));
    }

    @Test
    void stopsAtTheWorkLimit() {
        TariffResult result = solve(Table1.network(), Method.PAPER, 5);
        assertThat(result.stop()).isEqualTo(StopReason.WORK_LIMIT);
        assertThat(result.localSearches()).isEqualTo(5);
    }

    @Test
    void refusesSharedCapacities() {
        Network network = Network.builder()
                .arc(Arc.of("a", "b", 1).withTariff(0, 1).withSharedCapacity(2))
                .demand(Demand.of("a", "b", 1))
                .build();
        assertThatThrownBy(() -> solve(network, Method.LEVEL, 5)).hasMessageContaining("shared capacities");
    }
}
