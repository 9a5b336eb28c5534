package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a large network earns at a short limit. The clocks count their readings, so no test depends on the machine. */
class EarlyAnswerTest {
    private static final Network GRID =
            NetworkGenerator.grid(24, 24).withDemands(120).generate(1);
    private static final double BEST_OF_GRID = 496_208;

    /** Returns a second on a clock whose first four readings are a tenth of it apart, and the others some microseconds. */
    private static RunOptions slowAtFirst(long micros) {
        AtomicLong readings = new AtomicLong();
        return RunOptions.defaults()
                .withThreads(1)
                .withTimeLimit(Duration.ofSeconds(1))
                .withClock(() -> {
                    long count = readings.incrementAndGet();
                    return 100_000_000 * Math.min(count, 4) + 1000 * micros * count;
                });
    }

    @ParameterizedTest
    @CsvSource({"AUTO,OPTIMISTIC,0", "EXACT,OPTIMISTIC,0", "MULTISTART,PESSIMISTIC,0", "AUTO,PESSIMISTIC,1"})
    void everyKindOfRunHasAGoodStart(Method method, Ties ties, double step) {
        SolveOptions plain = SolveOptions.defaults().withMethod(method).withTies(ties);
        SolveOptions options = step > 0 ? plain.withStep(step) : plain;
        TariffResult soon = TariffSolver.solve(GRID, options.withRun(slowAtFirst(1000)));
        TariffResult atOnce = TariffSolver.solve(GRID, options.withRun(slowAtFirst(1_000_000)));

        assertThat(soon.objective().orElseThrow()).isGreaterThan(0.75 * BEST_OF_GRID);
        assertThat(atOnce.localSearches()).isZero();
        assertThat(atOnce.objective().orElseThrow()).isGreaterThan(0.3 * BEST_OF_GRID);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void aPauseWhileRoutingIsTimedDoesNotEndTheRun(int reading) {
        Network network = Network.builder()
                .arc(Arc.of("a", "b", 2).withTariff(0, 20))
                .arc(Arc.of("a", "b", 5).withSharedCapacity(60))
                .arc(Arc.of("a", "b", 14))
                .demand(Demand.of("a", "b", 100))
                .build();
        AtomicLong readings = new AtomicLong();
        RunOptions paused = RunOptions.defaults()
                .withThreads(1)
                .withTimeLimit(Duration.ofSeconds(1))
                .withClock(() -> readings.incrementAndGet() + (readings.get() < reading ? 0 : 500_000_000));
        TariffResult result =
                TariffSolver.solve(network, SolveOptions.defaults().withRun(paused));

        assertThat(result.objective().orElseThrow()).isCloseTo(480, within(1e-4));
    }

    @Test
    void aSlowSetUpLeavesNoTimeUnused() {
        Network network = NetworkGenerator.grid(12, 12).withDemands(50).generate(3);
        TariffResult result =
                TariffSolver.solve(network, SolveOptions.defaults().withRun(slowAtFirst(20)));

        assertThat(result.stop()).isEqualTo(StopReason.TIME_LIMIT);
        assertThat(result.seconds()).isBetween(0.97, 1.01);
    }
}
