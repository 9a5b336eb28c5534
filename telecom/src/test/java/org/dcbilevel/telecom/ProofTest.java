package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.dcbilevel.telecom.internal.exact.Prover;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProofTest {

    /** With two tariffs and whole numbers, every vertex of the follower's regions lies on the grid of halves. */
    @ParameterizedTest
    @EnumSource(RandomNetworks.Capacities.class)
    void matchesBruteForceOnTinyNetworks(RandomNetworks.Capacities capacities) {
        int earning = 0;
        for (int seed = 0; seed < 30; seed++) {
            Network network = RandomNetworks.of(seed, 4, 2, capacities);
            double best = bruteForce(network);
            TariffResult result = TariffSolver.solve(network, RandomNetworks.options(Method.EXACT, 10_000));

            assertThat(result.status()).as("seed %d", seed).isEqualTo(best < 0 ? Status.INFEASIBLE : Status.OPTIMAL);
            if (best >= 0) {
                assertThat(result.objective().orElseThrow()).as("seed %d", seed).isCloseTo(best, within(1e-4));
            }
            earning += best > 0 ? 1 : 0;
        }
        assertThat(earning).isGreaterThan(10);
    }

    /** The search shares no model with the proof, so each checks the other. */
    @ParameterizedTest
    @EnumSource(RandomNetworks.Capacities.class)
    void theProofAloneReachesWhatTheSearchFinds(RandomNetworks.Capacities capacities) {
        for (int seed = 0; seed < 40; seed++) {
            Network network = RandomNetworks.of(seed, 7, 9, capacities);
            OptionalDouble found = TariffSolver.solve(network, RandomNetworks.options(Method.POPULATION, 150))
                    .objective();
            if (found.isEmpty()) {
                continue;
            }
            Instance instance = Instance.of(network);
            Prover prover = new Prover(instance, instance.space(), TieRule.OPTIMISTIC, 0);
            prover.advance(Run.start(RunOptions.defaults().withWorkLimit(100_000)));
            List<Double> tariffs = Arrays.stream(prover.best().orElseThrow().point())
                    .mapToObj(x -> x * instance.costUnit())
                    .toList();

            assertThat(prover.isOver()).isTrue();
            assertThat(prover.bound()).as("seed %d", seed).isGreaterThanOrEqualTo(found.getAsDouble() - 1e-6);
            assertThat(Follower.of(network)
                            .respond(tariffs, Ties.OPTIMISTIC)
                            .orElseThrow()
                            .revenue())
                    .as("seed %d", seed)
                    .isCloseTo(prover.bound(), within(1e-3));
        }
    }

    @Test
    void independentPartsAddTheirTreesInsteadOfMultiplyingThem() {
        Network one =
                NetworkGenerator.grid(4, 4).withDemands(8).withLeaderShare(0.35).generate(2);
        TariffResult alone = TariffSolver.solve(one, RandomNetworks.options(Method.EXACT, 100_000));
        assertThat(TariffSolver.solve(one, RandomNetworks.options(Method.POPULATION, 500))
                        .status())
                .isEqualTo(Status.FEASIBLE);
        int copies = 30;
        Network.Builder all = Network.builder();
        for (int copy = 0; copy < copies; copy++) {
            String prefix = copy + ":";
            one.arcs()
                    .forEach(arc -> all.arc(new Arc(
                            prefix + arc.from(),
                            prefix + arc.to(),
                            arc.cost(),
                            arc.capacity(),
                            arc.sharedCapacity(),
                            arc.tariff(),
                            arc.congestion())));
            one.demands()
                    .forEach(demand ->
                            all.demand(Demand.of(prefix + demand.from(), prefix + demand.to(), demand.volume())));
            all.arc(Arc.of(prefix + "1", "hub", 1)).arc(Arc.of("hub", prefix + "1", 1));
        }

        TariffResult together = TariffSolver.solve(all.build(), RandomNetworks.options(Method.EXACT, 5_000));

        assertThat(together.status()).isEqualTo(Status.OPTIMAL);
        assertThat(together.objective().orElseThrow())
                .isCloseTo(copies * alone.objective().orElseThrow(), withinPercentage(1e-4));
    }

    @Test
    void aProofThatIsCutShortKeepsAValidBound() {
        Network network =
                NetworkGenerator.grid(5, 5).withDemands(20).withLeaderShare(0.4).generate(1);
        TariffResult proved = TariffSolver.solve(network, RandomNetworks.options(Method.EXACT, 100_000));
        assertThat(proved.status()).isEqualTo(Status.OPTIMAL);

        for (long work : new long[] {1, 2, 4}) {
            TariffResult cut = TariffSolver.solve(network, RandomNetworks.options(Method.EXACT, work));
            boolean closed = Tolerances.gapClosed(
                    cut.objective().orElseThrow(), cut.bound().orElseThrow());
            assertThat(cut.status()).isEqualTo(closed ? Status.OPTIMAL : Status.FEASIBLE);
            assertThat(cut.stop()).isEqualTo(closed ? StopReason.FINISHED : StopReason.WORK_LIMIT);
            assertThat(cut.bound().orElseThrow())
                    .isGreaterThanOrEqualTo(proved.objective().orElseThrow());
        }
    }

    @Test
    void nodesAreCountedApartFromLocalSearchesAndTheWorkLimitCountsBoth() {
        Network network =
                NetworkGenerator.grid(5, 5).withDemands(20).withLeaderShare(0.4).generate(1);
        TariffResult exact = TariffSolver.solve(network, RandomNetworks.options(Method.EXACT, 2));
        TariffResult search = TariffSolver.solve(network, RandomNetworks.options(Method.POPULATION, 2));

        assertThat(List.of(exact.localSearches(), exact.nodes())).containsExactly(1L, 1L);
        assertThat(List.of(search.localSearches(), search.nodes())).containsExactly(2L, 0L);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1, 1e9})
    void theGapIsTheCommonOneButSmallUnitsProveNothing(double volume) {
        // One tariff for two demands: the first bound is 13 units, and the optimum 9.
        Network network = Network.builder()
                .arc(Arc.of("a", "b", 1).withTariff())
                .demand(Demand.of("a", "b", volume).withMaxPrice(5))
                .demand(Demand.of("a", "b", volume).withMaxPrice(10))
                .build();
        TariffResult result = TariffSolver.solve(network, RandomNetworks.options(Method.POPULATION, 50));

        assertThat(result.status()).isEqualTo(Status.FEASIBLE);
        assertThat(result.gap().orElseThrow()).isCloseTo(4 * volume / Math.max(1, 9 * volume), withinPercentage(1e-4));
    }

    /** Each reading of the clock takes 50 microseconds, so the run does not depend on the machine. */
    @Test
    void autoBeginsItsProofEarlyAndEndsWithAProofOrAtTheLimit() {
        Network network = NetworkGenerator.grid(5, 6)
                .withDemands(19)
                .withLeaderShare(0.45)
                .withCapacities(true)
                .generate(1);
        AtomicLong nanos = new AtomicLong();
        List<Progress> history = new ArrayList<>();
        RunOptions run = RunOptions.defaults()
                .withThreads(1)
                .withTimeLimit(Duration.ofSeconds(1))
                .withClock(() -> nanos.addAndGet(50_000))
                .withListener(history::add);

        TariffResult result =
                TariffSolver.solve(network, SolveOptions.defaults().withRun(run));

        boolean proved = result.status() == Status.OPTIMAL;
        assertThat(result.stop()).isEqualTo(proved ? StopReason.FINISHED : StopReason.TIME_LIMIT);
        assertThat(result.seconds()).isBetween(proved ? 0 : 0.99, 1.01);
        assertThat(result.bound().orElseThrow())
                .isLessThan(history.get(0).bound().orElseThrow());
        DoubleSummaryStatistics proving = IntStream.range(1, history.size())
                .filter(i -> !history.get(i).bound().equals(history.get(i - 1).bound()))
                .mapToDouble(i -> history.get(i).seconds())
                .summaryStatistics();
        assertThat(proving.getMin()).isLessThan(0.2);
    }

    /** Returns the best revenue on the grid of halves, or -1 if the demands cannot be carried. */
    private static double bruteForce(Network network) {
        List<TariffRange> ranges =
                network.arcs().stream().flatMap(arc -> arc.tariff().stream()).toList();
        double best = -1;
        for (double first = ranges.get(0).min(); first <= ranges.get(0).max(); first += 0.5) {
            for (double second = ranges.get(1).min(); second <= ranges.get(1).max(); second += 0.5) {
                best = Math.max(
                        best,
                        ArcFlowOracle.respond(network, List.of(first, second), Ties.OPTIMISTIC)
                                .map(answer -> Math.max(0, answer.revenue()))
                                .orElse(-1.0));
            }
        }
        return best;
    }
}
