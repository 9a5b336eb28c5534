package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every limit ends every solve. The clocks count their readings, so no test depends on the machine. */
class DeadlineTest {
    private static final double GRACE = 5;

    private static Network grid(int side, int demands) {
        return NetworkGenerator.grid(side, side).withDemands(demands).generate(1);
    }

    private static Network shared() {
        Network plain = grid(5, 12);
        Network.Builder network = Network.builder();
        plain.arcs()
                .forEach(arc -> network.arc(
                        arc.tariff().isPresent() ? arc.withTariff(0, 50).withSharedCapacity(20) : arc));
        plain.demands().forEach(network::demand);
        return network.build();
    }

    /** No whole prices keep the rule, and it takes a tree thousands of nodes to see that. */
    private static Network hardRule() {
        Network.Builder network = Network.builder();
        Map<Integer, Double> weights = new HashMap<>();
        for (int i = 0; i < 30; i++) {
            network.arc(Arc.of("a", "b", 1).withTariff(0, 1));
            weights.put(i, i == 0 ? 1 : 4 + 4.0 * (i % 7));
        }
        return network.rule(Rule.onArcs("", weights).atLeast(202).atMost(202))
                .demand(Demand.of("a", "b", 1))
                .build();
    }

    static Stream<Object[]> longSolves() {
        return Stream.of(
                new Object[] {grid(40, 900), SolveOptions.defaults()},
                new Object[] {shared(), SolveOptions.defaults()},
                new Object[] {hardRule(), SolveOptions.defaults().withStep(1)});
    }

    private static RunOptions ticking(double seconds, RunOptions options) {
        AtomicLong clock = new AtomicLong();
        return options.withThreads(1).withClock(() -> clock.addAndGet((long) (seconds * 1e9)));
    }

    @ParameterizedTest
    @MethodSource("longSolves")
    void aRunThatCannotVerifyAnythingInTimeSaysSo(Network network, SolveOptions options) {
        Cancellation cancelled = new Cancellation();
        cancelled.cancel();
        RunOptions timed = RunOptions.defaults().withTimeLimit(Duration.ofSeconds(1));
        RunOptions counted = RunOptions.defaults().withWorkLimit(1000).withCancellation(cancelled);

        TariffResult late = TariffSolver.solve(network, options.withRun(ticking(0.25, timed)));
        TariffResult stopped = TariffSolver.solve(network, options.withRun(ticking(0.25, counted)));

        assertThat(late.stop()).isEqualTo(StopReason.TIME_LIMIT);
        assertThat(stopped.stop()).isEqualTo(StopReason.INTERRUPTED);
        for (TariffResult result : List.of(late, stopped)) {
            assertThat(result.status()).isEqualTo(Status.UNKNOWN);
            assertThat(result.message().orElseThrow()).contains("run ended");
            assertThat(result.seconds()).isLessThan(1 + GRACE + 4);
        }
    }

    /** The deadline falls into another step of the run at each speed of the clock. */
    @Test
    void whateverTheDeadlineInterruptsTheResultIsVerified() {
        Network network = shared();
        Set<Status> seen = new HashSet<>();
        for (double tick = 0.1; tick > 0.002; tick /= 1.25) {
            for (SolveOptions options :
                    List.of(SolveOptions.defaults(), SolveOptions.defaults().withCostError(new CostError(0.05, 0)))) {
                TariffResult result = TariffSolver.solve(
                        network,
                        options.withRun(ticking(tick, RunOptions.defaults().withTimeLimit(Duration.ofSeconds(1)))));

                seen.add(result.status());
                assertThat(result.seconds()).isLessThan(1 + GRACE + 60 * tick);
                result.response()
                        .ifPresent(response -> assertThat(response.revenue())
                                .isEqualTo(Follower.of(network)
                                        .respond(response.tariffs(), Ties.OPTIMISTIC)
                                        .orElseThrow()
                                        .revenue()));
            }
        }
        assertThat(seen).contains(Status.UNKNOWN, Status.FEASIBLE);
    }
}
