package org.dcbilevel.telecom.internal.heuristic.fast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.dcbilevel.telecom.internal.graph.NearbyTariffs;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FastSearchTest {
    private static Run run(long work) {
        return Run.start(RunOptions.defaults().withWorkLimit(work).withThreads(2));
    }

    private static Instance grid(int side, int demands, boolean capacities, long seed) {
        return Instance.of(NetworkGenerator.grid(side, side)
                .withDemands(demands)
                .withCapacities(capacities)
                .generate(seed));
    }

    private static PriceSpace box(Instance instance) {
        return new Presolve(instance, run(1)).space(run(1));
    }

    private static double revenue(Instance instance, double[] tariffs) {
        List<Double> own = Arrays.stream(tariffs)
                .mapToObj(tariff -> tariff * instance.costUnit())
                .toList();
        return Follower.of(instance.network())
                .respond(own, Ties.OPTIMISTIC)
                .orElseThrow()
                .revenue();
    }

    @ParameterizedTest
    @CsvSource({"5,10,false", "5,10,true", "8,30,false", "7,12,true", "24,120,false", "6,1200,false"})
    void claimsWhatTheFollowerPaysAndRepeatsUnderAWorkLimit(int side, int demands, boolean capacities) {
        Instance instance = grid(side, demands, capacities, side);
        CriticalPoint<double[]> best = FastSearch.search(
                        instance, box(instance), Optional.empty(), Optional.of(PopulationSearch.defaults()), run(400))
                .best()
                .orElseThrow();
        CriticalPoint<double[]> again = FastSearch.search(
                        instance, box(instance), Optional.empty(), Optional.of(PopulationSearch.defaults()), run(400))
                .best()
                .orElseThrow();

        assertThat(best.value()).isPositive().isCloseTo(revenue(instance, best.point()), withinPercentage(1e-4));
        assertThat(again.point()).isEqualTo(best.point());
    }

    @ParameterizedTest
    @CsvSource({"1,false", "2,false", "3,false", "4,true", "5,true"})
    void aRegionProblemValuesAnyTariffsOfItsRegionLikeTheFollower(long seed, boolean capacities) {
        SplittableRandom random = new SplittableRandom(seed);
        Instance instance = grid(8, 25, capacities, seed);
        PriceSpace box = box(instance);
        double[] tariffs = new double[instance.tariffs()];
        UnitCosts costs = UnitCosts.at(instance, tariffs, 1);
        for (int round = 0; round < 20; round++) {
            int[] free = new NearbyTariffs(instance).nearest(random.nextInt(tariffs.length), 15, tariff -> true);
            Region region = new Region(instance, box, costs.tariffs(), free);
            RegionProblem problem =
                    RegionProblem.of(region, costs, 2, Budget.unlimited()).orElseThrow();
            // Whole tariffs make ties with the whole costs.
            double[] values = random.ints(free.length, 0, 15)
                    .mapToDouble(value -> value / instance.costUnit())
                    .toArray();
            costs = problem.unitCostsAt(region.withFree(values));

            assertThat(costs.valued(instance).value())
                    .isCloseTo(revenue(instance, costs.tariffs()), withinPercentage(1e-7));
        }
    }

    @Test
    void neverReturnsLessThanItsStartEarns() {
        Instance instance = grid(8, 30, false, 9);
        CriticalPoint<double[]> good = FastSearch.search(
                        instance, box(instance), Optional.empty(), Optional.of(PopulationSearch.defaults()), run(2000))
                .best()
                .orElseThrow();
        Outcome<double[]> outcome = FastSearch.search(
                instance, box(instance), Optional.of(good.point()), Optional.of(PopulationSearch.defaults()), run(2));

        assertThat(outcome.best().orElseThrow().value()).isGreaterThan(good.value() * (1 - 1e-8));
    }

    @Test
    void multistartWorksOnALargeNetwork() {
        Instance instance = grid(24, 120, false, 3);
        CriticalPoint<double[]> best = FastSearch.search(
                        instance, box(instance), Optional.empty(), Optional.empty(), run(20))
                .best()
                .orElseThrow();

        assertThat(best.value()).isPositive().isCloseTo(revenue(instance, best.point()), withinPercentage(1e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e3, 1e9, 1e15})
    void chargesACaptiveDemandAHugeMaximum(double max) {
        Instance instance = Instance.of(Network.builder()
                .arc(Arc.of("a", "b", 3).withTariff(0, max))
                .arc(Arc.of("b", "c", 1).withTariff())
                .arc(Arc.of("b", "c", 8))
                .demand(Demand.of("a", "b", 2))
                .demand(Demand.of("b", "c", 5))
                .build());
        double[] best = FastSearch.search(
                        instance, box(instance), Optional.empty(), Optional.of(PopulationSearch.defaults()), run(200))
                .best()
                .orElseThrow()
                .point();

        assertThat(revenue(instance, best)).isCloseTo(2 * max + 35, withinPercentage(1e-7));
    }
}
