package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.dcbilevel.telecom.topology.ImportOptions;
import org.dcbilevel.telecom.topology.Importer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The public road networks, against their published equilibria and the best tolls known. */
class RoadNetworksTest {
    private static Network read(String name) {
        return name.endsWith(".tntp")
                ? Importer.read(List.of(TestData.shared(name)), ImportOptions.defaults())
                        .network()
                : NetworkFiles.read(TestData.shared(name));
    }

    private static Response untolled(Network network, int threads) {
        return Follower.of(network)
                .withThreads(threads)
                .respond(Collections.nCopies(network.leaderArcs().size(), 0.0), Ties.OPTIMISTIC)
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "networks/tntp/SiouxFalls_net.tntp, 4231335.2871",
        "networks/tntp/Anaheim_net.tntp, 1286032.1711",
        "congestion/chicago-200.json.gz, 17313018.7387"
    })
    void theEquilibriumHasThePublishedPotential(String name, double published) {
        Network network = read(name);
        Response response = untolled(network, 2);
        double potential = IntStream.range(0, network.arcs().size())
                .mapToDouble(index -> {
                    Arc arc = network.arcs().get(index);
                    double traffic = response.traffic(index);
                    return traffic * (arc.cost() + arc.delay(traffic) / (Congestion.USUAL_POWER + 1));
                })
                .sum();

        assertEquals(published, potential, 1e-10 * published);
        assertThat(IntStream.range(0, network.demands().size()).mapToDouble(response::lostVolume))
                .containsOnly(0.0);
    }

    @Test
    void theNumberOfThreadsChangesNoDigit() {
        Network network = Importer.read(
                        List.of(TestData.shared("networks/tntp/ChicagoSketch_net.tntp")),
                        ImportOptions.defaults().withLargestDemands(2000).withTariffs(new TariffRange(0, 1)))
                .network();
        assertThat(untolled(network, 3).totalCost())
                .isEqualTo(untolled(network, 1).totalCost());
    }

    @Test
    void aShortSearchOfSiouxFallsReachesTheBestKnownRevenue() {
        SolveOptions options = SolveOptions.defaults()
                .withRun(RunOptions.defaults().withThreads(2).withWorkLimit(8));
        TariffResult result = TariffSolver.solve(read("congestion/sioux-20.json.gz"), options);

        assertThat(result.objective().orElseThrow()).isGreaterThan(0.998 * 4801700.07);
        assertThat(result.bound().orElseThrow()).isBetween(4801700.07, 1.1 * 4801700.07);
    }

    /** Each look at the clock takes a millisecond, so the first climb ends with no time left to value it. */
    @Test
    void aClimbThatTheTimeCutsShortStillCounts() {
        AtomicLong clock = new AtomicLong();
        RunOptions run = RunOptions.defaults()
                .withThreads(1)
                .withTimeLimit(Duration.ofMillis(150))
                .withClock(() -> clock.addAndGet(1_000_000));
        TariffResult result = TariffSolver.solve(
                read("congestion/sioux-20.json.gz"), SolveOptions.defaults().withRun(run));

        assertThat(result.objective().orElseThrow()).isGreaterThan(0.2 * 4801700.07);
    }

    @Test
    void tollsOnAllLinksReachTheSystemOptimum() {
        TariffResult result = TariffSolver.solve(
                read("congestion/sioux-all.json.gz"),
                SolveOptions.defaults()
                        .withObjective(Objective.TOTAL_COST)
                        .withRun(RunOptions.defaults().withWorkLimit(5)));

        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.objective().orElseThrow()).isLessThan(7194943.92);
    }
}
