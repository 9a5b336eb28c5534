package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Networks with congestion or elastic demand whose best tariffs follow from a few lines of algebra. */
class ClosedFormTollsTest {
    private static final SolveOptions REVENUE =
            SolveOptions.defaults().withRun(RunOptions.defaults().withThreads(1).withWorkLimit(20));
    private static final SolveOptions TOTAL_COST = REVENUE.withObjective(Objective.TOTAL_COST);

    private static Arc linear(String from, String to, double cost, double slope) {
        return Arc.of(from, to, cost).withCongestion(new Congestion(slope, 1, 1));
    }

    /** The bridge carries (13 - t) / 6.5 at the toll t. */
    private static Network braess() {
        return Network.builder()
                .arc(linear("s", "a", 0, 10))
                .arc(linear("a", "t", 50, 1))
                .arc(linear("s", "b", 50, 1))
                .arc(linear("b", "t", 0, 10))
                .arc(linear("a", "b", 10, 1).withTariff())
                .demand(Demand.of("s", "t", 6))
                .build();
    }

    /** The leader's link carries (9 - t) / 0.15, in units of money and of volume. */
    private static Network.Builder parallel(double money, double volume) {
        return Network.builder()
                .arc(linear("s", "t", 2 * money, 0.1 * money / volume).withTariff())
                .arc(linear("s", "t", 6 * money, 0.05 * money / volume))
                .demand(Demand.of("s", "t", 100 * volume));
    }

    /** It carries 100 (1 - (20 + t) / 80). */
    private static Network.Builder elastic() {
        return Network.builder()
                .arc(Arc.of("s", "t", 20).withTariff())
                .demand(Demand.of("s", "t", 100).withChokePrice(80));
    }

    private static TariffResult assertBest(Network network, SolveOptions options, double tariff, double value) {
        TariffResult result = TariffSolver.solve(network, options);
        assertEquals(tariff, result.response().orElseThrow().tariffs().get(0), 1e-5 * tariff);
        assertEquals(value, result.objective().orElseThrow(), 1e-6 * value);
        return result;
    }

    private static void assertProved(Network network, SolveOptions options, double tariff, double value) {
        TariffResult result = assertBest(network, options, tariff, value);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertEquals(value, result.bound().orElseThrow(), 2e-6 * value);
    }

    private static Response respond(Network network, Ties ties, Double... tariffs) {
        return Follower.of(network).respond(List.of(tariffs), ties).orElseThrow();
    }

    @Test
    void braessBridgeEarnsMostAtHalfTheTollThatClosesIt() {
        assertEquals(552, respond(braess(), Ties.OPTIMISTIC, 0.0).totalCost(), 1e-9);
        assertProved(braess(), REVENUE, 6.5, 6.5);
    }

    @Test
    void anAuthorityClosesBraessBridge() {
        List<Progress> progress = new ArrayList<>();
        TariffResult result =
                TariffSolver.solve(braess(), TOTAL_COST.withRun(REVENUE.run().withListener(progress::add)));

        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertEquals(498, result.objective().orElseThrow(), 1e-6);
        assertEquals(13, result.response().orElseThrow().tariffs().get(0), 1e-3);
        assertEquals(552, progress.get(0).objective().orElseThrow(), 1e-6);
        assertEquals(498, progress.get(progress.size() - 1).bound().orElseThrow(), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-7, 1e9})
    void twoParallelLinksGiveTheirTollsInAnyUnits(double unit) {
        Network network = parallel(unit, 1 / Math.sqrt(unit)).build();
        assertProved(network, REVENUE, 4.5 * unit, 135 * Math.sqrt(unit));
        assertProved(network, TOTAL_COST, 2 * unit, 2320.0 / 3 * Math.sqrt(unit));
    }

    @Test
    void pigousLinkOfPowerFourTakesFourFifthsForEitherObjective() {
        Network network = Network.builder()
                .arc(Arc.of("s", "t", 0).withCongestion(Congestion.of(1, 1)).withTariff())
                .arc(Arc.of("s", "t", 1))
                .demand(Demand.of("s", "t", 1))
                .build();
        double traffic = Math.pow(0.2, 0.25);
        assertProved(network, REVENUE, 0.8, 0.8 * traffic);
        assertProved(network, TOTAL_COST, 0.8, 1 - 0.8 * traffic);
    }

    @Test
    void anOwnCostRaisesTheTollByHalfOfItAndIsNoPartOfTheTotalCost() {
        Network network = parallel(1, 1).ownCost(0, 3).build();
        assertProved(network, REVENUE, 6, 60);
        Response response =
                assertBest(network, TOTAL_COST, 2, 2320.0 / 3).response().orElseThrow();
        assertEquals(-7 / 0.15, response.profit(), 1e-2);
    }

    @Test
    void aStepAStartAndARuleAreKept() {
        assertBest(parallel(1, 1).build(), REVENUE.withStep(2).withStart(List.of(8.0)), 4, 4 * 5 / 0.15);
        Network capped = parallel(1, 1)
                .rule(Rule.onArcs("cap", Map.of(0, 2.0)).atMost(6))
                .build();
        assertProved(capped, REVENUE, 3, 120);
        Response response = respond(capped, Ties.OPTIMISTIC, 3.0);
        Map<Integer, Double> gains = Explanation.of(capped, response)
                .ruleValues(PriceList.ofTariffs(capped, response.tariffs()), Budget.unlimited());
        assertEquals((9 - 2 * 3) / 0.15 / 2, gains.getOrDefault(0, 0.0), 0.2);
    }

    @Test
    void anElasticDemandPaysTheMonopolyPriceUnlessARivalOrAMaximumHoldsItDown() {
        assertProved(elastic().build(), REVENUE, 30, 1125);
        Network rival = elastic().arc(Arc.of("s", "t", 40)).build();
        assertProved(rival, REVENUE, 20, 1000);
        assertThat(assertBest(rival, REVENUE.withTies(Ties.PESSIMISTIC), 20, 1000)
                        .guaranteedRevenue()
                        .orElseThrow())
                .isGreaterThan(999.99);
        assertEquals(1000, respond(rival, Ties.OPTIMISTIC, 20.0).revenue(), 1e-5);
        assertEquals(0, respond(rival, Ties.PESSIMISTIC, 20.0).revenue());
        assertEquals(
                50 * 20 + 80.0 * 50 * 50 / 200,
                respond(rival, Ties.OPTIMISTIC, 20.0).totalCost(),
                1e-5);
    }

    /** The optimal toll is the delay y / 2, and then 80 (1 - y / 100) = 20 + y. */
    @Test
    void anAuthorityWeighsTheTripsThatItsTollPrevents() {
        Network network = Network.builder()
                .arc(linear("s", "t", 20, 0.5).withTariff())
                .demand(Demand.of("s", "t", 100).withChokePrice(80))
                .build();
        double sent = 100.0 / 3;
        assertProved(network, TOTAL_COST, sent / 2, sent * (20 + sent / 2) + 0.4 * (100 - sent) * (100 - sent));
    }

    /** Only both demands together can use the tie: what one takes off a congested link, the other puts on it. */
    @Test
    void aTieThatTakesTwoDemandsGoesByTheRule() {
        Network network = Network.builder()
                .arc(Arc.of("a", "x", 0).withTariff())
                .arc(Arc.of("a", "y", 0))
                .arc(Arc.of("b", "x", 3))
                .arc(Arc.of("b", "y", 0))
                .arc(Arc.of("x", "t", 1).withCongestion(Congestion.of(1, 10)))
                .arc(Arc.of("y", "t", 4).withCongestion(Congestion.of(1, 10)))
                .demand(Demand.of("a", "t", 10))
                .demand(Demand.of("b", "t", 10))
                .build();
        assertEquals(30, respond(network, Ties.OPTIMISTIC, 3.0).revenue(), 1e-6);
        assertEquals(0, respond(network, Ties.PESSIMISTIC, 3.0).revenue(), 1e-6);
        assertEquals(0, respond(network, Ties.OPTIMISTIC, 3 + 1e-6).revenue(), 1e-6);
    }

    @Test
    void aPessimisticClientTakesAFreeArcOnWhichTheLeaderLoses() {
        Network network = Network.builder()
                .arc(Arc.of("s", "t", 0))
                .arc(Arc.of("s", "t", 0).withTariff())
                .ownCost(1, 2)
                .demand(Demand.of("s", "t", 5).withChokePrice(9))
                .build();
        assertEquals(-10, respond(network, Ties.PESSIMISTIC, 0.0).profit(), 1e-6);
        assertEquals(0, respond(network, Ties.OPTIMISTIC, 0.0).profit(), 1e-6);
    }

    /** With the rival's cost r uniform from 36 to 44, the mean is t (60 - t) 1.25 up to t = 16, and falls from there. */
    @Test
    void aStatedErrorKeepsTheTariffClearOfItsTie() {
        Network network = elastic().arc(Arc.of("s", "t", 40)).build();
        SolveOptions options = REVENUE.withCostError(CostError.ofRivals(0.1))
                .withRun(REVENUE.run().withWorkLimit(2000));
        TariffResult result = TariffSolver.solve(network, options);

        assertEquals(16, result.response().orElseThrow().tariffs().get(0), 0.3);
        assertEquals(880, result.objective().orElseThrow(), 15);
        assertThat(result.bound()).isEmpty();
    }

    @Test
    void aMeanTotalCostHasItsBadCaseAboveIt() {
        Network network = parallel(1, 1).build();
        Estimate estimate = Sensitivity.of(network, respond(network, Ties.OPTIMISTIC, 2.0), Ties.OPTIMISTIC)
                .withObjective(Objective.TOTAL_COST)
                .estimate(CostError.ofArcs(0.1), 400);

        assertEquals(2320.0 / 3, estimate.mean(), 4 * estimate.standardError() + 1);
        assertThat(estimate.fifthPercentile()).isGreaterThan(estimate.mean() + 20);
    }

    @Test
    void aDemandWithoutAChoiceIsUnboundedForRevenueAloneAndOneWithoutARouteInfeasible() {
        Network.Builder captive =
                Network.builder().arc(linear("s", "t", 1, 1).withTariff()).demand(Demand.of("s", "t", 2));
        TariffResult unbounded = TariffSolver.solve(captive.build(), REVENUE);
        assertThat(unbounded.status()).isEqualTo(Status.UNBOUNDED);
        assertThat(unbounded.arcsAtFault()).containsExactly(0);
        assertThat(TariffSolver.solve(captive.build(), TOTAL_COST).objective()).hasValue(6);

        Network blocked = captive.demand(Demand.of("t", "s", 1)).build();
        assertThat(TariffSolver.solve(blocked, REVENUE).demandsAtFault()).containsExactly(1);
        assertThat(Follower.of(blocked).respond(List.of(0.0), Ties.OPTIMISTIC)).isEmpty();
    }

    @Test
    void aRunWithoutTimeStillHasAnEquilibriumAndAValidBound() {
        RunOptions none = RunOptions.defaults().withTimeLimit(Duration.ZERO).withClock(() -> 0);
        TariffResult result = TariffSolver.solve(braess(), REVENUE.withRun(none).withStart(List.of(1.0)));

        assertEquals(12 / 6.5, result.objective().orElseThrow(), 1e-9);
        assertThat(result.bound().orElseThrow()).isGreaterThanOrEqualTo(6.5);
    }

    @Test
    void aCostThatHidesTheTariffIsRefusedOnceTrafficBearsIt() {
        Network.Builder network = parallel(1, 1).arc(Arc.of("r", "s", 1e16));
        assertEquals(135, respond(network.build(), Ties.OPTIMISTIC, 4.5).revenue(), 1e-6);
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> respond(network.demand(Demand.of("r", "t", 50)).build(), Ties.OPTIMISTIC, 4.5))
                .withMessageContainingAll("arc 3 (r -> s)", "rounding hides");
    }

    @ParameterizedTest
    @EnumSource(names = {"EXACT", "PAPER", "LEVEL"})
    void theMethodsThatNeedLinearCostsAreRefusedByName(Method method) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TariffSolver.solve(braess(), REVENUE.withMethod(method)))
                .withMessageContainingAll(method.label(), "congestion");
    }

    @Test
    void hardCapacitiesAndTheExportAreRefusedByName() {
        Arc narrow = Arc.of("s", "t", 1).withSharedCapacity(3);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> elastic().arc(narrow).build())
                .withMessageContainingAll("arc 2 (s -> t) has a sharedCapacity", "chokePrice");
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> TariffSolver.solve(Network.builder().arc(narrow).build(), TOTAL_COST))
                .withMessageContainingAll("sharedCapacity", "total-cost");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TariffMilp.of(elastic().build()))
                .withMessageContainingAll("MILP", "elastic demand");
    }
}
