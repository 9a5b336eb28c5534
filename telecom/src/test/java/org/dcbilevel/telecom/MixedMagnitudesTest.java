package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.Rational;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Networks whose numbers lie far apart, against exact fractions. */
class MixedMagnitudesTest {
    private static TariffResult solve(Network.Builder network, Ties ties) {
        return TariffSolver.solve(
                network.build(), RandomNetworks.options(Method.AUTO, 2000).withTies(ties));
    }

    private static void assertOptimum(double revenue, TariffResult result, String label) {
        assertEquals(Status.OPTIMAL, result.status(), label);
        assertEquals(revenue, result.objective().orElseThrow(), 1e-6 * revenue, label);
    }

    /** One demand, a tariff on a limited arc, and rivals beside it in the order of their costs. The last has no limit. */
    private record Market(String name, double volume, Arc own, List<Arc> rivals) {
        static Market draw(String name, SplittableRandom random, boolean shared) {
            List<Arc> rivals = new ArrayList<>();
            for (int k = random.nextInt(3); k >= 0; k--) {
                rivals.add(Arc.of(name, name + "'", 10 + number(random)));
            }
            rivals.sort(Comparator.comparingDouble(Arc::cost));
            for (int k = 0; k < rivals.size() - 1; k++) {
                rivals.set(k, rivals.get(k).withCapacity(number(random)));
            }
            Arc own = Arc.of(name, name + "'", random.nextInt(10)).withTariff(0, 1e9);
            double capacity = number(random);
            return new Market(
                    name,
                    number(random),
                    shared ? own.withSharedCapacity(capacity) : own.withCapacity(capacity),
                    rivals);
        }

        private static double number(SplittableRandom random) {
            return random.nextInt(1, 10) * Math.pow(10, random.nextBoolean() ? 0 : random.nextInt(9));
        }

        void addTo(Network.Builder network) {
            network.arc(own).demand(Demand.of(name, name + "'", volume));
            rivals.forEach(network::arc);
        }

        /** Returns the revenue of a tariff from a client who perceives this multiple of it, and loses no tie if it is 1. */
        Rational revenue(Rational tariff, double factor) {
            Rational length = Rational.of(own.cost()).plus(tariff.times(Rational.of(factor)));
            double left = volume;
            for (Arc rival : rivals) {
                int order = Rational.of(rival.cost()).compareTo(length);
                left = order < 0 || (order == 0 && factor > 1) ? Math.max(0, left - rival.capacity()) : left;
            }
            return tariff.times(Rational.of(Math.min(left, Math.min(own.capacity(), own.sharedCapacity()))));
        }

        Rational optimum() {
            return rivals.stream()
                    .map(rival -> revenue(Rational.of(rival.cost() - own.cost()), 1))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
        }
    }

    @ParameterizedTest
    @EnumSource(Ties.class)
    void twoUnrelatedMarketsEarnWhatExactFractionsGive(Ties ties) {
        List<String> faults = new ArrayList<>();
        for (int seed = 0; seed < 120 * Integer.getInteger("dcbilevel.effort", 1); seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            List<Market> markets = List.of(Market.draw("a", random, seed % 2 == 0), Market.draw("b", random, false));
            Network.Builder network = Network.builder();
            markets.forEach(market -> market.addTo(network));
            TariffResult result = solve(network, ties);
            double optimum = 0;
            double earned = 0;
            for (int i = 0; i < markets.size(); i++) {
                Rational tariff =
                        Rational.of(result.response().orElseThrow().tariffs().get(i));
                optimum += markets.get(i).optimum().doubleValue();
                earned += markets.get(i).revenue(tariff, ties.factor()).doubleValue();
            }
            double objective = result.objective().orElseThrow();
            if (result.status() != Status.OPTIMAL
                    || Math.abs(objective - optimum) > 2e-6 * optimum
                    || Math.abs(objective - earned) > 1e-6 * optimum
                    || result.bound().orElseThrow() < (1 - 1e-6) * optimum) {
                faults.add("seed " + seed + ": " + result.status() + " at " + objective + " earns " + earned + " of "
                        + optimum + ", bound " + result.bound().orElseThrow());
            }
        }
        assertThat(faults).isEmpty();
    }

    /** Beside the first seeds, it tries some whose networks are known to be hard. */
    @ParameterizedTest
    @CsvSource({
        "1, 1, 934 1862",
        "6, 6, 2174 9721 16723 18276",
        "9, 1, 471 602",
        "1, 9, 419 1844",
        "9, 9, 1388 1447 2421 2652 2969 10680",
        "12, 1, 169 3036 4705",
        "1, 12, 1135 2236",
        "9, 12, 3037 3673 3885",
        "16, 9, 955 1339 5981",
        "9, 16, 13 419",
        "20, 20, 345 3851 13149"
    })
    void noStatusValueOrBoundIsFalse(int moneyDigits, int volumeDigits, String hardSeeds) {
        int count = 25 * Integer.getInteger("dcbilevel.effort", 1);
        int[] seeds = IntStream.concat(
                        IntStream.range(0, count),
                        Stream.of(hardSeeds.split(" ")).mapToInt(Integer::parseInt))
                .toArray();
        int proved = 0;
        for (int seed : seeds) {
            WideNetwork drawn = new WideNetwork(seed, moneyDigits, volumeDigits);
            try {
                TariffResult result = TariffSolver.solve(drawn.network, drawn.options);
                assertThat(drawn.fault(result)).as("seed %d", seed).isEmpty();
                proved += result.status() == Status.FEASIBLE || result.status() == Status.UNKNOWN ? 0 : 1;
            } catch (IllegalArgumentException refusal) {
                assertThat(refusal).as("seed %d", seed).hasMessageMatching(".*(too far apart|step).*");
            }
        }
        assertThat(proved).isGreaterThan((int) (seeds.length * (Math.max(moneyDigits, volumeDigits) <= 9 ? 0.9 : 0.2)));
    }

    private static Network.Builder tinyFlowBesideBillions() {
        return Network.builder()
                .arc(Arc.of("2", "5", 3000).withCapacity(5).withSharedCapacity(4e9))
                .arc(Arc.of("2", "3", 0).withSharedCapacity(7e9))
                .arc(Arc.of("5", "3", 1e9))
                .arc(Arc.of("2", "5", 0.002).withSharedCapacity(3e6).withTariff(1, 10))
                .arc(Arc.of("2", "3", 0).withCapacity(0.005).withTariff(0, 7))
                .arc(Arc.of("2", "3", 2e6))
                .arc(Arc.of("2", "4", 8e6))
                .demand(Demand.of("2", "3", 8e9))
                .demand(Demand.of("2", "4", 8e9));
    }

    @Test
    void aRevenueThatRoundingCouldHideIsRightAndHasNoBound() {
        Network network = tinyFlowBesideBillions().build();
        List<Progress> progress = new ArrayList<>();
        SolveOptions options = RandomNetworks.options(Method.AUTO, 200);

        TariffResult result =
                TariffSolver.solve(network, options.withRun(options.run().withListener(progress::add)));

        assertEquals(0.035, result.objective().orElseThrow(), 1e-12);
        assertEquals(0.035, result.guaranteedRevenue().orElseThrow(), 1e-12);
        assertEquals(Status.FEASIBLE, result.status());
        assertThat(result.bound()).isEmpty();
        assertThat(progress).isNotEmpty().allMatch(state -> state.bound().orElse(1) >= 0.035);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TariffMilp.of(network))
                .withMessageContaining("1e9 apart");
        Sensitivity sensitivity = Sensitivity.of(network, result.response().orElseThrow(), Ties.OPTIMISTIC);
        assertEquals(0.035, sensitivity.estimate(new CostError(0.01, 0), 5).mean(), 1e-12);
    }

    /** Adds a chain of arcs with a demand on each, which makes a network too large for exact arithmetic. */
    private static Network.Builder padded(Network.Builder network) {
        for (int i = 0; i < 320; i++) {
            network.arc(Arc.of("p" + i, "p" + (i + 1), 5)).demand(Demand.of("p" + i, "p" + (i + 1), 3));
        }
        return network;
    }

    @Test
    void aLargeNetworkIsRefusedByNameWhereRoundingWouldDecide() {
        Network tinyTariff = padded(Network.builder()
                        .arc(Arc.of("a", "b", 1e12).withTariff(0, 3))
                        .arc(Arc.of("a", "b", 1e12 + 3))
                        .demand(Demand.of("a", "b", 1)))
                .build();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Follower.of(tinyTariff).respond(List.of(3.0), Ties.PESSIMISTIC))
                .withMessageContainingAll("1e9 apart", "the highest tariff of arc 1", "the cost of arc 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solve(padded(tinyFlowBesideBillions()), Ties.OPTIMISTIC))
                .withMessageContainingAll("1e9 apart", "too large for exact arithmetic");
    }

    @Test
    void numbersThatStandForNoneOrNeverCostNoProof() {
        Network.Builder network = padded(Network.builder()
                .arc(Arc.of("a", "b", 1e-12).withTariff(0, 1e20).withCapacity(1e20))
                .arc(Arc.of("a", "b", 10))
                .arc(Arc.of("a", "b", 1e20))
                .demand(Demand.of("a", "b", 4).withMaxPrice(1e20)));

        assertOptimum(40, solve(network, Ties.OPTIMISTIC), "large");
    }

    @Test
    void aFreeArcThatLosesMoneyTakesThePessimisticTie() {
        Network network = padded(Network.builder()
                        .arc(Arc.of("a", "b", 0))
                        .arc(Arc.of("a", "b", 0).withTariff())
                        .ownCost(1, 2)
                        .demand(Demand.of("a", "b", 5)))
                .build();

        assertEquals(
                -10,
                Follower.of(network)
                        .respond(List.of(0.0), Ties.PESSIMISTIC)
                        .orElseThrow()
                        .profit());
        assertEquals(
                0,
                Follower.of(network)
                        .respond(List.of(0.0), Ties.OPTIMISTIC)
                        .orElseThrow()
                        .profit());
    }

    private static Network.Builder narrowToll(Arc toll, double volume) {
        return Network.builder()
                .arc(toll.withTariff(0, 1000))
                .arc(Arc.of("a", "b", 100))
                .demand(Demand.of("a", "b", volume));
    }

    @Test
    void aCapacityThatIsATinyShareOfTheVolumeEarns() {
        Arc toll = Arc.of("a", "b", 0);
        assertOptimum(100, solve(narrowToll(toll.withSharedCapacity(1), 1e11), Ties.OPTIMISTIC), "shared");
        assertOptimum(100, solve(narrowToll(toll.withCapacity(1), 1e7), Ties.PESSIMISTIC), "pessimistic");
        Network.Builder besideLargeDemand = narrowToll(toll.withSharedCapacity(1), 2)
                .arc(Arc.of("c", "a", 1).withSharedCapacity(1e10))
                .demand(Demand.of("c", "a", 1e10));
        assertOptimum(100, solve(besideLargeDemand, Ties.OPTIMISTIC), "beside a large demand");
    }

    @Test
    void theSearchWorksOnCostsNearTheSmallestDouble() {
        Network network = Network.builder()
                .arc(Arc.of("a", "b", 1e-300).withTariff())
                .arc(Arc.of("a", "b", 5e-300))
                .demand(Demand.of("a", "b", 1e30))
                .build();
        TariffResult result = TariffSolver.solve(network, RandomNetworks.options(Method.POPULATION, 2000));
        assertEquals(4e-270, result.objective().orElseThrow(), 4e-276);
    }

    @Test
    void aCapacityThatIsOneShortIsInfeasible() {
        Network.Builder network = Network.builder()
                .arc(Arc.of("a", "b", 0).withTariff(0, 10).withCapacity(1e13 - 1))
                .demand(Demand.of("a", "b", 1e13));
        assertEquals(Status.INFEASIBLE, solve(network, Ties.OPTIMISTIC).status());
    }

    @Test
    void anUnrelatedMinimumSpoilsNeitherTheMarginNorTheProof() {
        Network.Builder network = Network.builder()
                .arc(Arc.of("a", "b", 4).withTariff())
                .arc(Arc.of("a", "b", 1.7e7))
                .arc(Arc.of("c", "d", 4))
                .arc(Arc.of("c", "e", 0).withTariff(1e6, Double.POSITIVE_INFINITY))
                .demand(Demand.of("a", "b", 1));
        TariffResult result = solve(network, Ties.PESSIMISTIC);
        assertOptimum(1.7e7 - 4, result, "revenue");
        assertThat(result.objective().orElseThrow() * (1 + 1.1e-7)).isLessThan(1.7e7 - 4);
    }
}
