package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.BranchAndBound;
import org.dcbilevel.lp.branch.BranchAndCut;
import org.dcbilevel.lp.branch.Pair;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.branch.Verifier;
import org.dcbilevel.lp.mps.MpsModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TariffMilpTest {
    private static final double TOLERANCE = 1e-7;

    /** A big-M that is too small would leave the response to some tariffs without a solution. */
    @ParameterizedTest
    @EnumSource(RandomNetworks.Capacities.class)
    void everyResponseIsASolutionAndTheBestIsTheOptimum(RandomNetworks.Capacities capacities) {
        for (int seed = 0; seed < 25; seed++) {
            Network network = RandomNetworks.of(seed, 6, 6, capacities);
            TariffResult result = TariffSolver.solve(network, RandomNetworks.options(Method.EXACT, 100_000));
            if (result.status() == Status.INFEASIBLE) {
                assertThatThrownBy(() -> TariffMilp.of(network)).hasMessageContaining("cannot be carried");
                continue;
            }
            TariffMilp milp = TariffMilp.of(network);
            for (List<Double> tariffs : List.of(
                    result.response().orElseThrow().tariffs(),
                    RandomNetworks.randomTariffs(network, new SplittableRandom(seed)))) {
                TariffMilp.Start start = milp.start(tariffs, Budget.unlimited()).orElseThrow();
                assertSolves(milp.model(), start.values());
                assertThat(start.objective())
                        .isGreaterThan(Follower.of(network)
                                        .respond(tariffs, Ties.OPTIMISTIC)
                                        .orElseThrow()
                                        .revenue()
                                - 1e-5);
                assertKeeps(network, tariffs);
            }
            assertThat(optimum(milp.model()))
                    .as("seed %d", seed)
                    .isCloseTo(result.objective().orElseThrow(), within(1e-3));
        }
    }

    private static void assertKeeps(Network network, List<Double> tariffs) {
        TariffMilp milp = TariffMilp.allowing(network, tariffs);
        double[] values =
                milp.startAt(tariffs, Budget.unlimited()).orElseThrow().values();
        assertSolves(milp.model(), values);
        LinearProgram program = milp.model().program();
        assertThat(IntStream.range(0, values.length)
                        .filter(column -> program.columnName(column).startsWith("tariff_"))
                        .mapToDouble(column -> values[column])
                        .toArray())
                .containsExactly(tariffs.stream().mapToDouble(x -> x).toArray(), within(1e-5));
    }

    @Test
    void aClosedShortcutDoesNotLimitThePotentials() {
        Network network = Network.builder()
                .arc(Arc.of("a", "b", 1).withSharedCapacity(0))
                .arc(Arc.of("a", "b", 2).withTariff(0, 9))
                .arc(Arc.of("a", "b", 7))
                .demand(Demand.of("a", "b", 2))
                .build();

        assertThat(optimum(TariffMilp.of(network).model())).isCloseTo(10, within(1e-4));
    }

    @Test
    void theStartNamesTariffsInTheNetworksUnits(@TempDir Path folder) throws IOException {
        Network network = Network.builder()
                .arc(Arc.of("a", "b", 5000))
                .arc(Arc.of("a", "b", 1000).withTariff())
                .demand(Demand.of("a", "b", 2))
                .build();
        TariffMilp.Start start =
                TariffMilp.of(network).start(List.of(100.0), Budget.unlimited()).orElseThrow();
        start.write(folder.resolve("start.sol"));
        start.write(folder.resolve("start.mst"));

        assertThat(Files.readAllLines(folder.resolve("start.sol")))
                .startsWith("=obj= 8000.0")
                .contains("tariff_2 4000.0");
        assertThat(Files.readAllLines(folder.resolve("start.mst"))).startsWith("# objective 8000.0");
    }

    static void assertSolves(MpsModel model, double[] values) {
        LinearProgram program = model.program();
        for (int row = 0; row < program.rowCount(); row++) {
            assertThat(program.row(row).dot(values))
                    .as(program.rowName(row))
                    .isBetween(program.rowLower(row) - TOLERANCE, program.rowUpper(row) + TOLERANCE);
        }
        for (int column = 0; column < values.length; column++) {
            assertThat(values[column])
                    .isBetween(program.columnLower(column) - TOLERANCE, program.columnUpper(column) + TOLERANCE);
        }
        assertThat(model.integerColumns()).allMatch(column -> values[column] == Math.rint(values[column]));
        assertThat(model.sos1Sets()).allMatch(set -> set.columns().stream().anyMatch(column -> values[column] == 0));
    }

    /** Solves the program as it stands, without any knowledge of the network. */
    private static double optimum(MpsModel model) {
        List<Pair> pairs = model.sos1Sets().stream()
                .map(set -> new Pair(
                        Slack.columnLower(set.columns().get(0)),
                        Slack.columnLower(set.columns().get(1))))
                .toList();
        Verifier verifier = point -> model.integerColumns().stream()
                                .allMatch(column -> Math.abs(point[column] - Math.rint(point[column])) <= TOLERANCE)
                        && pairs.stream()
                                .allMatch(pair -> Math.min(
                                                point[pair.first().index()],
                                                point[pair.second().index()])
                                        <= TOLERANCE)
                ? OptionalDouble.of(model.program().objectiveAt(point))
                : OptionalDouble.empty();
        return new BranchAndBound<>(BranchAndCut.builder(model.program(), verifier)
                        .pairs(pairs)
                        .integers(model.integerColumns())
                        .build(Budget.unlimited()))
                .explore(Run.start(RunOptions.defaults().withWorkLimit(100_000)))
                .bound();
    }
}
