package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SafeTariffsTest {
    private static final SolveOptions OPTIONS = SolveOptions.defaults()
            .withRun(RunOptions.defaults().withWorkLimit(300).withThreads(1))
            .withSafeTariffs();

    private static Network duel(Demand demand, double rival) {
        return Network.builder()
                .arc(Arc.of("a", "b", 0).withTariff())
                .arc(Arc.of("a", "b", rival))
                .demand(demand)
                .build();
    }

    private static Estimate estimate(Network network, List<Double> tariffs, CostError error, int scenarios) {
        return Sensitivity.of(
                        network,
                        Follower.of(network).respond(tariffs, Ties.OPTIMISTIC).orElseThrow(),
                        Ties.OPTIMISTIC)
                .withRun(OPTIONS.run())
                .estimate(error, scenarios);
    }

    @Test
    void stayJustBelowAnUncertainMaximumPrice() {
        TariffResult result = TariffSolver.solve(duel(Demand.of("a", "b", 1).withMaxPrice(100), 500), OPTIONS);
        assertThat(result.objective().orElseThrow()).isEqualTo(100);
        // A tariff of 99 is always paid, and any higher one earns less on average.
        assertThat(result.safe().orElseThrow().estimate().orElseThrow().mean()).isBetween(98.0, 99.1);
    }

    @Test
    void aMaximumPriceAndAChokePriceDrawTheirOwnFactors() {
        CostError error = new CostError(0, 0, 0.2);
        Estimate limited = estimate(duel(Demand.of("a", "b", 1).withMaxPrice(100), 500), List.of(110.0), error, 2000);
        assertThat(limited.mean()).isCloseTo(110 * 0.25, within(2 * limited.margin()));
        // The mean of 50 (1 - 50 / P) for P from 80 to 120.
        Estimate elastic = estimate(duel(Demand.of("a", "b", 1).withChokePrice(100), 500), List.of(50.0), error, 4000);
        assertThat(elastic.mean()).isCloseTo(50 - 2500 * Math.log(1.5) / 40, within(2 * elastic.margin()));
        assertThat(elastic.margin()).isBetween(0.01, 0.15);
        Estimate both = estimate(
                duel(Demand.of("a", "b", 1).withChokePrice(1e9).withMaxPrice(100), 500), List.of(110.0), error, 2000);
        assertThat(both.mean()).isCloseTo(limited.mean(), withinPercentage(0.01));
    }

    @Test
    void anElasticDemandThatTiesGetsSafeTariffsToo() {
        TariffResult result = TariffSolver.solve(duel(Demand.of("a", "b", 100).withChokePrice(100), 10), OPTIONS);
        assertThat(result.objective().orElseThrow()).isCloseTo(900, within(1e-3));
        assertThat(result.safe().orElseThrow().estimate().orElseThrow().mean()).isBetween(870.0, 900.0);
    }

    @Test
    void thereAreNoneWhereNothingRestsOnATieOrAnErrorIsStated() {
        Network plain = duel(Demand.of("a", "b", 1), 10);
        Network congested = Network.builder()
                .arc(Arc.of("a", "b", 0).withTariff().withCongestion(new Congestion(1, 1, 1)))
                .arc(Arc.of("a", "b", 10))
                .demand(Demand.of("a", "b", 1))
                .build();
        assertThat(TariffSolver.solve(congested, OPTIONS).safe()).isEmpty();
        assertThat(TariffSolver.solve(plain, OPTIONS.withObjective(Objective.TOTAL_COST))
                        .safe())
                .isEmpty();
        assertThat(TariffSolver.solve(plain, OPTIONS.withCostError(CostError.ofArcs(0)))
                        .safe())
                .isEmpty();
    }

    @Test
    void aStartThatCannotBeBeatenIsKept() {
        SafeTariffs safe = TariffSolver.solve(
                        duel(Demand.of("a", "b", 1), 10), OPTIONS.withStep(1).withStart(List.of(9.0)))
                .safe()
                .orElseThrow();
        assertThat(safe.keepsStart()).isTrue();
        assertThat(safe.list().tariffs()).containsExactly(9.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void keepTheRulesAndNeverFallBehindTheStartInTheSameScenarios(int seed) {
        Network grid = NetworkGenerator.grid(4, 4).withDemands(6).generate(seed);
        Network network = grid.toBuilder()
                .rule(Rule.onArcs("sum", grid.leaderArcs().stream().collect(Collectors.toMap(arc -> arc, arc -> 1.0)))
                        .atLeast(20)
                        .atMost(90))
                .build();
        SolveOptions options = (seed % 2 == 0 ? OPTIONS.withStep(0.25) : OPTIONS).withMethod(Method.POPULATION);
        List<Double> start =
                TariffSolver.solve(network, options).safe().orElseThrow().list().tariffs();
        SafeTariffs safe =
                TariffSolver.solve(network, options.withStart(start)).safe().orElseThrow();
        Estimate own = safe.estimate().orElseThrow();
        assertThat(PriceList.ofTariffs(network, safe.list().tariffs())
                        .withStep(options.step())
                        .violations())
                .isEmpty();
        assertThat(estimate(network, safe.list().tariffs(), SafeTariffs.ERROR, own.scenarios()))
                .isEqualTo(own);
        assertThat(own.mean())
                .isGreaterThanOrEqualTo(estimate(network, start, SafeTariffs.ERROR, own.scenarios())
                        .mean());
    }

    @Test
    void withoutTimeTheyAreAPlainDiscountWithoutAMean() {
        Network network = NetworkGenerator.grid(6, 6).withDemands(20).generate(1);
        List<Double> good = TariffSolver.solve(
                        network,
                        OPTIONS.withMethod(Method.POPULATION)
                                .withRun(OPTIONS.run().withWorkLimit(30)))
                .response()
                .orElseThrow()
                .tariffs();
        TariffResult result = TariffSolver.solve(
                network,
                OPTIONS.withRun(RunOptions.defaults().withTimeLimit(Duration.ZERO))
                        .withStart(good));
        SafeTariffs safe = result.safe().orElseThrow();
        assertThat(safe.estimate()).isEmpty();
        assertThat(estimate(network, safe.list().tariffs(), SafeTariffs.ERROR, 200)
                        .mean())
                .isGreaterThan(0.9 * result.objective().orElseThrow());
    }

    @Test
    void twoVariantsOfANetworkMeetTheSameDraws() {
        Network network = duel(Demand.of("a", "b", 1), 10);
        Network.Builder longer = Network.builder().arc(Arc.of("x", "y", 1));
        network.arcs().forEach(longer::arc);
        network.demands().forEach(longer::demand);
        assertThat(estimate(longer.build(), List.of(10.0), SafeTariffs.ERROR, 50))
                .isEqualTo(estimate(network, List.of(10.0), SafeTariffs.ERROR, 50));
    }

    @ParameterizedTest
    @CsvSource({"2, 12.706", "3, 4.303", "11, 2.228", "1001, 1.962"})
    void theMarginOfAMeanFollowsStudentsDistribution(int scenarios, double quantile) {
        assertThat(new Estimate(SafeTariffs.ERROR, 0, 1, 0, scenarios).margin())
                .isCloseTo(quantile, withinPercentage(0.3));
    }
}
