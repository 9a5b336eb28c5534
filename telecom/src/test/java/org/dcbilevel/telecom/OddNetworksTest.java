package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.internal.solve.TariffIncumbent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OddNetworksTest {
    private static TariffResult solve(Network network) {
        return TariffSolver.solve(network, RandomNetworks.options(Method.AUTO, 100_000));
    }

    static void assertOptimum(Network network, double revenue) {
        TariffResult result = solve(network);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.objective().orElseThrow()).isCloseTo(revenue, within(1e-6 * revenue));
        assertThat(result.bound().orElseThrow()).isCloseTo(revenue, within(2e-6 * revenue));
    }

    private static Network.Builder tollAndDetour() {
        return Network.builder().arc(Arc.of("a", "b", 1).withTariff()).arc(Arc.of("a", "b", 5));
    }

    @Test
    void aDemandWithoutARouteIsNamed() {
        TariffResult result = solve(tollAndDetour()
                .demand(Demand.of("a", "b", 1))
                .demand(Demand.of("b", "a", 1))
                .build());

        assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(result.message().orElseThrow()).startsWith("demand 2 (b -> a)");
        assertThat(result.bound()).isEmpty();
    }

    @Test
    void demandsThatFitOnlyAloneAreNamedWithTheirBottleneck() {
        TariffResult result = solve(tollAndDetour()
                .arc(Arc.of("b", "c", 1).withSharedCapacity(5))
                .demand(Demand.of("a", "b", 9))
                .demand(Demand.of("a", "c", 3))
                .demand(Demand.of("b", "c", 3))
                .build());

        assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(result.message().orElseThrow())
                .startsWith("demand 2 (a -> c), demand 3 (b -> c)")
                .endsWith("arc 3 (b -> c)");
    }

    @Test
    void aCaptiveDemandIsNamedAndAMaximumPriceFreesIt() {
        Supplier<Network.Builder> narrowDetour = () -> Network.builder()
                .arc(Arc.of("a", "b", 1).withTariff())
                .arc(Arc.of("a", "b", 5).withCapacity(2));
        TariffResult result =
                solve(narrowDetour.get().demand(Demand.of("a", "b", 3)).build());

        assertThat(result.status()).isEqualTo(Status.UNBOUNDED);
        assertThat(result.message().orElseThrow())
                .startsWith("demand 1 (a -> b)")
                .contains("maxPrice");
        assertOptimum(
                narrowDetour
                        .get()
                        .demand(Demand.of("a", "b", 3).withMaxPrice(21))
                        .build(),
                20);
    }

    @Test
    void underSharedCapacitiesATariffNeedsAMaximumUnlessADetourIsUnlimited() {
        Supplier<Network.Builder> shared = () -> Network.builder()
                .arc(Arc.of("a", "b", 1).withTariff())
                .arc(Arc.of("a", "b", 5).withSharedCapacity(3))
                .demand(Demand.of("a", "b", 2))
                .demand(Demand.of("a", "b", 2));

        assertThatThrownBy(() -> solve(shared.get().build()))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("arc 1 (a -> b) needs a max");
        assertOptimum(shared.get().arc(Arc.of("a", "b", 30)).build(), 29);
    }

    @Test
    void networksThatEarnNothingAreOptimalAtZero() {
        assertOptimum(Network.builder().build(), 0);
        assertOptimum(
                Network.builder()
                        .arc(Arc.of("a", "b", 1))
                        .demand(Demand.of("a", "b", 2))
                        .build(),
                0);
        assertOptimum(tollAndDetour().build(), 0);
        assertOptimum(
                tollAndDetour()
                        .demand(Demand.of("b", "a", 0))
                        .demand(Demand.of("a", "a", 3))
                        .build(),
                0);
        assertOptimum(
                Network.builder()
                        .arc(Arc.of("a", "b", 1).withTariff(7, 9))
                        .arc(Arc.of("a", "b", 5))
                        .demand(Demand.of("a", "b", 2))
                        .build(),
                0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1})
    void onlyRoundingMayStandBetweenNoRevenueAndItsBound(double volume) {
        Network network = tollAndDetour().demand(Demand.of("a", "b", volume)).build();
        Instance instance = Instance.of(network);
        Run run = Presolve.untimed();
        TariffIncumbent incumbent =
                new TariffIncumbent(instance, Follower.of(network), 0, SolveOptions.defaults(), run);
        incumbent.offerBound(1e-9 * volume);
        assertThat(incumbent.isOptimal()).isFalse();
        assertThat(incumbent.offer(new double[] {0})).isZero();
        assertThat(incumbent.isOptimal()).isFalse();
        incumbent.offerBound(1e-15 * volume);
        assertThat(incumbent.isOptimal()).isTrue();
    }

    @Test
    void zeroCostCyclesEarnNothingExtra() {
        assertOptimum(
                tollAndDetour()
                        .arc(Arc.of("b", "c", 0).withTariff())
                        .arc(Arc.of("c", "b", 0))
                        .arc(Arc.of("b", "c", 0))
                        .arc(Arc.of("c", "c", 0).withTariff())
                        .demand(Demand.of("a", "c", 3))
                        .demand(Demand.of("a", "b", 1).withMaxPrice(2))
                        .build(),
                12);
    }

    @Test
    void fixedTariffsAreOrdinary() {
        Network.Builder network = Network.builder()
                .arc(Arc.of("b", "c", 1).withTariff(2, 2))
                .arc(Arc.of("b", "c", 3))
                .demand(Demand.of("b", "c", 5));
        assertOptimum(network.build(), 10);
        assertOptimum(
                network.arc(Arc.of("a", "b", 1).withTariff())
                        .arc(Arc.of("a", "c", 10))
                        .demand(Demand.of("a", "c", 1))
                        .build(),
                18);
    }

    @ParameterizedTest
    @EnumSource(RandomNetworks.Capacities.class)
    void orderAndUnitsLeaveTheOptimumAlone(RandomNetworks.Capacities capacities) {
        for (int seed = 0; seed < 12; seed++) {
            Network network = RandomNetworks.of(seed, 6, 7, capacities);
            OptionalDouble optimum = solve(network).objective();
            for (double factor : optimum.isPresent() ? new double[] {1, 1e9, 1e-7} : new double[0]) {
                assertOptimum(shuffledAndScaled(network, factor, seed), factor * optimum.getAsDouble());
            }
        }
    }

    @ParameterizedTest
    @EnumSource(RandomNetworks.Capacities.class)
    void aRunWithoutTimeStillHasTariffsAndABound(RandomNetworks.Capacities capacities) {
        Network network = RandomNetworks.of(2, 7, 9, capacities);
        TariffResult result = TariffSolver.solve(
                network,
                SolveOptions.defaults()
                        .withRun(RunOptions.defaults()
                                .withTimeLimit(Duration.ZERO)
                                .withClock(() -> 0)));

        assertThat(result.response()).isPresent();
        assertThat(result.bound().orElseThrow())
                .isFinite()
                .isGreaterThanOrEqualTo(solve(network).objective().orElseThrow() - 1e-9);
    }

    static Network shuffledAndScaled(Network network, double factor, long seed) {
        Random random = new Random(seed);
        List<Node> nodes = new ArrayList<>(network.nodes());
        List<Integer> order =
                IntStream.range(0, network.arcs().size()).boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(nodes, random);
        Collections.shuffle(order, random);
        Network.Builder builder = Network.builder();
        nodes.forEach(builder::node);
        for (int index : order) {
            Arc arc = network.arcs().get(index);
            builder.arc(new Arc(
                    arc.from(),
                    arc.to(),
                    factor * arc.cost(),
                    arc.capacity(),
                    arc.sharedCapacity(),
                    arc.tariff().map(range -> new TariffRange(factor * range.min(), factor * range.max())),
                    arc.congestion()));
        }
        for (Demand demand : network.demands()) {
            Map<Integer, Double> capacities = new TreeMap<>();
            demand.capacities().forEach((arc, capacity) -> capacities.put(order.indexOf(arc), capacity));
            builder.demand(new Demand(
                    demand.from(),
                    demand.to(),
                    demand.volume(),
                    factor * demand.maxPrice(),
                    demand.chokePrice(),
                    capacities));
        }
        return builder.build();
    }
}
