package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.telecom.internal.exact.Prover;
import org.dcbilevel.telecom.internal.exact.lagrangian.LagrangianBound;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Bounds against all whole tariffs, routed in whole numbers by code of this test. The trees get no tariffs from a search,
 * so an optimum that one of them cuts off shows. {@code -Dnetworks=N} tries more networks.
 */
class EnumeratedBoundsTest {
    private static final int NETWORKS = Integer.getInteger("networks", 16);
    /** A length in these parts of a unit, less one part for each unit paid, breaks ties for the leader. */
    private static final int PARTS = 1000;

    static LongStream seeds() {
        return LongStream.range(0, NETWORKS);
    }

    static LongStream fewSeeds() {
        return LongStream.range(0, NETWORKS / 8);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noBoundOfASmallNetworkIsFalse(long seed) {
        assertBoundsHold(ring(seed, 4, 10));
    }

    @ParameterizedTest
    @MethodSource("fewSeeds")
    void noBoundIsFalseWhereDemandsHaveHundredsOfPaths(long seed) {
        assertBoundsHold(ladder(seed));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void manyDemandsOnFewTariffsAreSolvedByTheSearchAndProved(long seed) {
        Network network = ring(seed, 3, 160);
        double best = assertBoundsHold(network);

        assertThat(TariffSolver.solve(network, RandomNetworks.options(Method.POPULATION, 30))
                        .objective()
                        .orElseThrow())
                .isGreaterThan(best - 1e-5);
        assertThat(TariffSolver.solve(network, RandomNetworks.options(Method.EXACT, 300))
                        .status())
                .isEqualTo(Status.OPTIMAL);
    }

    private static double assertBoundsHold(Network network) {
        double best = bestOfWholeTariffs(network, new int[network.arcs().size()], 0);
        Instance instance = Instance.of(network);
        Presolve presolve = new Presolve(instance, Presolve.untimed());
        assertThat(LagrangianBound.find(
                        instance,
                        presolve.space(Presolve.untimed()),
                        Run.start(RunOptions.defaults().withThreads(1).withWorkLimit(300))))
                .isGreaterThan(best - 1e-6);
        Prover prover = new Prover(instance, presolve.space(Presolve.untimed()), TieRule.OPTIMISTIC, 0);
        for (int nodes = 1; nodes <= 4096 && !prover.isOver(); nodes *= 2) {
            prover.advance(Run.start(RunOptions.defaults().withThreads(1).withWorkLimit(nodes)));
            assertThat(prover.bound()).isGreaterThan(best - 1e-6);
        }
        assertThat(prover.isOver()).isTrue();
        assertThat(prover.best().orElseThrow().value()).isGreaterThan(best * (1 - 2e-6) - 1e-6);
        return best;
    }

    /** Returns a ring with short cuts of the leader and of others. */
    private static Network ring(long seed, int tariffs, int demands) {
        SplittableRandom random = new SplittableRandom(seed);
        int nodes = 7;
        Network.Builder builder = Network.builder();
        for (int node = 0; node < nodes; node++) {
            builder.arc(Arc.of("n" + node, "n" + (node + 1) % nodes, random.nextInt(2, 7)));
        }
        for (int i = 0; i < tariffs + 3; i++) {
            int from = random.nextInt(nodes);
            Arc arc = Arc.of(
                    "n" + from, "n" + (from + random.nextInt(1, 3)) % nodes, random.nextInt(i < tariffs ? 3 : 9));
            builder.arc(i < tariffs ? arc.withTariff(random.nextInt(5) / 4, 6) : arc);
        }
        for (int i = 0; i < demands; i++) {
            int from = random.nextInt(nodes);
            builder.demand(
                    Demand.of("n" + from, "n" + (from + random.nextInt(1, nodes)) % nodes, random.nextInt(1, 9)));
        }
        return builder.build();
    }

    /** Returns a line whose every link has a toll road beside it, with a few free roads that skip some links. */
    private static Network ladder(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int links = 8;
        Network.Builder builder = Network.builder();
        for (int link = 0; link < links; link++) {
            builder.arc(Arc.of("n" + link, "n" + (link + 1), 1).withTariff(0, 2));
            builder.arc(Arc.of("n" + link, "n" + (link + 1), 3));
        }
        builder.demand(Demand.of("n0", "n" + links, random.nextInt(1, 9)));
        for (int i = 0; i < links; i++) {
            int from = random.nextInt(links - 1);
            int to = random.nextInt(from + 1, links + 1);
            builder.arc(Arc.of("s" + i, "n" + from, 0));
            builder.arc(Arc.of("s" + i, "n" + to, random.nextInt(to - from + 1, 3 * (to - from) + 1)));
            builder.demand(Demand.of("s" + i, "n" + to, random.nextInt(1, 9)));
        }
        return builder.build();
    }

    private static double bestOfWholeTariffs(Network network, int[] tariffs, int next) {
        if (next == network.leaderArcs().size()) {
            return revenue(network, tariffs);
        }
        int arc = network.leaderArcs().get(next);
        TariffRange range = network.arcs().get(arc).tariff().orElseThrow();
        double best = 0;
        for (tariffs[arc] = (int) range.min(); tariffs[arc] <= range.max(); tariffs[arc]++) {
            best = Math.max(best, bestOfWholeTariffs(network, tariffs, next + 1));
        }
        return best;
    }

    /** Routes by Floyd and Warshall. */
    private static double revenue(Network network, int[] tariffs) {
        int nodes = network.nodes().size();
        int[][] length = new int[nodes][nodes];
        Arrays.stream(length).forEach(row -> Arrays.fill(row, Integer.MAX_VALUE / 2));
        List<Arc> arcs = network.arcs();
        for (int a = 0; a < arcs.size(); a++) {
            int[] row = length[network.nodeIndex(arcs.get(a).from())];
            int to = network.nodeIndex(arcs.get(a).to());
            row[to] = Math.min(row[to], PARTS * ((int) arcs.get(a).cost() + tariffs[a]) - tariffs[a]);
        }
        for (int via = 0; via < nodes; via++) {
            for (int[] row : length) {
                for (int to = 0; to < nodes && row[via] < Integer.MAX_VALUE / 2; to++) {
                    row[to] = Math.min(row[to], row[via] + length[via][to]);
                }
            }
        }
        return network.demands().stream()
                .mapToDouble(demand -> demand.volume()
                        * Math.floorMod(
                                -length[network.nodeIndex(demand.from())][network.nodeIndex(demand.to())], PARTS))
                .sum();
    }
}
