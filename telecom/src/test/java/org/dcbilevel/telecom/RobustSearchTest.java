package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RobustSearchTest {
    private static final CostError ERROR = CostError.ofArcs(0.2);
    private static final SolveOptions OPTIONS = SolveOptions.defaults()
            .withCostError(ERROR)
            .withRun(RunOptions.defaults().withThreads(2).withWorkLimit(20_000));

    /** The rival costs 8 to 12, so a tariff x in between earns 100 (x - own)(12 - x) / 4. */
    private static Network.Builder market(double ownCost) {
        return Network.builder()
                .arc(Arc.of("A", "B", 0).withTariff())
                .ownCost(0, ownCost)
                .arc(Arc.of("A", "B", 10))
                .demand(Demand.of("A", "B", 100));
    }

    private static double tariff(TariffResult result) {
        return result.response().orElseThrow().tariffs().get(0);
    }

    @Test
    void findsTheBestMeanAndClaimsNoProof() {
        TariffResult result = TariffSolver.solve(market(6).build(), OPTIONS);
        Estimate estimate = result.estimate().orElseThrow();
        assertThat(tariff(result)).isCloseTo(9, within(0.3));
        assertThat(result.objective().orElseThrow())
                .isEqualTo(estimate.mean())
                .isCloseTo(225, within(3 + 4 * estimate.standardError()));
        assertThat(estimate.fifthPercentile()).isZero();
        assertThat(result.status()).isEqualTo(Status.FEASIBLE);
        assertThat(result.bound()).isEmpty();
        assertThat(tariff(TariffSolver.solve(market(6).build(), OPTIONS))).isEqualTo(tariff(result));
    }

    @Test
    void keepsRulesAndTheStep() {
        Network floored = market(6)
                .rule(Rule.onArcs("floor", Map.of(0, 1.0)).atLeast(9.7))
                .build();
        assertThat(tariff(TariffSolver.solve(floored, OPTIONS))).isCloseTo(9.7, within(0.05));
        assertThat(tariff(TariffSolver.solve(floored, OPTIONS.withStep(0.5)))).isEqualTo(10);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void returnsAllowedListsUnderAnyCapacities(long seed) {
        Network network = RuledNetworks.draw(seed, true);
        SolveOptions options = OPTIONS.withRun(OPTIONS.run().withWorkLimit(1000));
        TariffResult result = TariffSolver.solve(network, seed % 2 == 0 ? options : options.withStep(0.5));
        if (result.status() != Status.INFEASIBLE) {
            double[] prices = result.priceList().orElseThrow().prices().values().stream()
                    .mapToDouble(Double::doubleValue)
                    .toArray();
            assertThat(RuledNetworks.allows(
                            network, result.response().orElseThrow().tariffs(), prices))
                    .isTrue();
        }
    }

    @Test
    void refusesAMethodThatProves() {
        assertThatThrownBy(() -> TariffSolver.solve(market(0).build(), OPTIONS.withMethod(Method.EXACT)))
                .hasMessageContaining("allows no proof");
    }
}
