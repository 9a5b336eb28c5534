package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.dcbilevel.telecom.OddNetworksTest.assertOptimum;
import static org.dcbilevel.telecom.OddNetworksTest.shuffledAndScaled;
import static org.dcbilevel.telecom.TariffMilpTest.assertSolves;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.TestData;
import org.dcbilevel.dcsearch.PenaltySchedule;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.dcbilevel.telecom.internal.heuristic.GradientStart;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.dcbilevel.telecom.paper.LevelMethod;
import org.dcbilevel.telecom.paper.LevelOptions;
import org.dcbilevel.telecom.paper.LevelResult;
import org.dcbilevel.telecom.paper.PenaltyProblem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The solver on the networks of the data sets and the examples, which take this module to read. */
class KnownNetworksTest {
    @Test
    void thePapersExampleEarnsNinety() {
        assertOptimum(NetworkFiles.read(TestData.root().resolve("examples/paper.json")), 90);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e9, 1e-7})
    void theKnownOptimaScale(double factor) {
        for (Map<String, String> row : TestData.table("tariff-small/expected.tsv")) {
            Network network = NetworkFiles.read(TestData.shared("tariff-small/" + row.get("name") + ".json"));
            assertOptimum(shuffledAndScaled(network, factor, 1), factor * Double.parseDouble(row.get("revenue")));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void threeTollsOnARoadNetworkTakeAFewLocalSearches(long seed) {
        Network network = NetworkFiles.read(TestData.shared("wrong-answers/analyst/anaheim-3.json"));
        SolveOptions options = RandomNetworks.options(Method.POPULATION, 15);

        assertThat(TariffSolver.solve(network, options.withRun(options.run().withSeed(seed)))
                        .objective()
                        .orElseThrow())
                .isCloseTo(55_330, withinPercentage(1e-4));
    }

    static Stream<String> folders() {
        return Stream.of("tariff-small", "tariff-more", "tariff-shared");
    }

    @ParameterizedTest
    @MethodSource("folders")
    void provesTheKnownOptima(String folder) {
        for (Map<String, String> row : TestData.table(folder + "/expected.tsv")) {
            Network network = NetworkFiles.read(TestData.shared(folder + "/" + row.get("name") + ".json"));
            TariffResult result = TariffSolver.solve(network, RandomNetworks.options(Method.AUTO, 100_000));

            assertThat(result.status()).as(row.get("name")).isEqualTo(Status.OPTIMAL);
            assertThat(result.stop()).isEqualTo(StopReason.FINISHED);
            assertThat(result.objective().orElseThrow())
                    .isCloseTo(Double.parseDouble(row.get("revenue")), withinPercentage(1e-4));
        }
    }

    @Test
    void theFirstBoundIsAboveEveryRecordOfTheBenchmark() {
        for (Map<String, String> row : TestData.table("pricing/best-known.tsv")) {
            Instance instance = Instance.of(NetworkFiles.read(TestData.shared("pricing/" + row.get("name") + ".json")));
            Run run = Run.start(RunOptions.defaults().withThreads(1).withWorkLimit(1));
            Presolve presolve = new Presolve(instance, run);

            assertThat(presolve.bound(presolve.space(run), run.budget()))
                    .as(row.get("name"))
                    .isGreaterThan(Double.parseDouble(row.get("record")));
        }
    }

    @ParameterizedTest
    @EnumSource(
            value = Method.class,
            names = {"POPULATION", "MULTISTART"})
    void aShortSearchAloneComesCloseOnSharedNetworks(Method method) {
        for (Map<String, String> row : TestData.table("tariff-shared/expected.tsv")) {
            Network network = NetworkFiles.read(TestData.shared("tariff-shared/" + row.get("name") + ".json"));

            assertThat(TariffSolver.solve(network, RandomNetworks.options(method, 200))
                            .objective()
                            .orElseThrow())
                    .as(row.get("name"))
                    .isCloseTo(Double.parseDouble(row.get("revenue")), withinPercentage(5));
        }
    }

    @Test
    void sharedCapacitiesHaveAGoodStart() {
        Network network = NetworkFiles.read(TestData.shared("faults/solver/shared-900.json"));
        Instance instance = Instance.of(network);
        Run run = Run.start(RunOptions.defaults().withWorkLimit(200).withThreads(2));
        double[] start = GradientStart.find(instance, instance.space(), run);
        Response response = Follower.of(network)
                .respond(instance.toNetwork(start), Ties.PESSIMISTIC)
                .orElseThrow();

        assertThat(response.revenue()).isGreaterThan(0.8 * 911_621);
    }

    @Test
    void aLargeStartKeepsItsTariffs() {
        Network network = NetworkFiles.read(TestData.root().resolve("examples/grid.json"));
        Network.Builder larger = Network.builder();
        network.arcs().forEach(larger::arc);
        Collections.nCopies(8, network.demands()).forEach(demands -> demands.forEach(larger::demand));
        List<Double> tariffs = Collections.nCopies(network.leaderArcs().size(), 5.0);
        TariffMilp milp = TariffMilp.of(larger.build());
        TariffMilp.Start start = milp.start(tariffs, Budget.unlimited()).orElseThrow();

        assertSolves(milp.model(), start.values());
        double revenue = Follower.of(network)
                .respond(tariffs, Ties.OPTIMISTIC)
                .orElseThrow()
                .revenue();
        assertThat(start.objective()).isPositive().isCloseTo(8 * revenue, within(1e-6 * revenue));
    }

    @Test
    void theExampleIsTheDefaultGrid() {
        Network example = NetworkFiles.read(TestData.root().resolve("examples/grid.json"));
        Network generated = NetworkGenerator.grid(12, 12).generate(1);

        assertThat(generated.arcs()).isEqualTo(example.arcs());
        assertThat(generated.demands()).isEqualTo(example.demands());
    }

    @Test
    void raisesAPenaltyThatIsTooSmall() {
        PenaltyProblem problem =
                PenaltyProblem.of(NetworkFiles.read(TestData.shared("tariff-small/s01-n5-k1-tight.json")));
        Function<PenaltySchedule, LevelResult> search = penalties -> LevelMethod.search(
                problem,
                problem.responseTo(problem.minTariffs()),
                LevelOptions.level().withPenalties(penalties),
                Budget.unlimited());
        LevelResult fixed = search.apply(PenaltySchedule.fixed(2));
        assertThat(fixed.exact()).isFalse();
        assertThat(fixed.phi()).isCloseTo(111, within(1e-4));
        LevelResult raised = search.apply(new PenaltySchedule(2, 10, 1e6));
        assertThat(raised.exact()).isTrue();
        assertThat(raised.phi()).isCloseTo(107, within(1e-6));
    }

    @Test
    void findsTheProvedOptimaOfTheSmallestReferenceNetworks() {
        for (Map<String, String> row :
                TestData.table("tariff-small/expected.tsv").subList(0, 8)) {
            Network network = NetworkFiles.read(TestData.shared("tariff-small/" + row.get("name") + ".json"));
            assertThat(TariffSolver.solve(network, RandomNetworks.options(Method.LEVEL, 3000))
                            .objective()
                            .orElseThrow())
                    .as(row.get("name"))
                    .isCloseTo(Double.parseDouble(row.get("revenue")), withinPercentage(1e-4));
        }
    }
}
