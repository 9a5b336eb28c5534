package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;

class RulesTest {
    private static final SolveOptions OPTIONS =
            SolveOptions.defaults().withRun(RunOptions.defaults().withWorkLimit(2000));

    /** Two markets that would pay 10 and 6 for volumes of 5 and 3. */
    private static Network.Builder markets() {
        return Network.builder()
                .arc(Arc.of("A", "B", 0).withTariff())
                .arc(Arc.of("C", "D", 0).withTariff())
                .arc(Arc.of("A", "B", 10))
                .arc(Arc.of("C", "D", 6))
                .demand(Demand.of("A", "B", 5))
                .demand(Demand.of("C", "D", 3));
    }

    private static Rule sum(String name) {
        return Rule.onArcs(name, Map.of(0, 1.0, 1, 1.0));
    }

    @Test
    void aBindingCapIsWorthTheTrafficThatItHoldsBack() {
        Network network = markets().rule(sum("cap").atMost(12)).build();
        TariffResult result = TariffSolver.solve(network, OPTIONS);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.objective().orElseThrow()).isCloseTo(56, within(1e-6));
        Map<Integer, Double> values = Explanation.of(network, result.response().orElseThrow())
                .ruleValues(result.priceList().orElseThrow(), Budget.unlimited());
        assertThat(values.get(0)).isCloseTo(3, within(1e-4));
    }

    @Test
    void aFloorPushesOneTariffPastAllDemand() {
        TariffResult result =
                TariffSolver.solve(markets().rule(sum("floor").atLeast(1000)).build(), OPTIONS);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.objective().orElseThrow()).isCloseTo(50, within(1e-6));
    }

    @Test
    void aContradictionNamesOnlyItsRules() {
        Network network = markets()
                .rule(sum("cap").atMost(5))
                .rule(sum("harmless").atMost(50))
                .rule(Rule.onArcs("floor", Map.of(1, 1.0)).atLeast(6))
                .build();
        TariffResult result = TariffSolver.solve(network, OPTIONS);
        assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(result.message().orElseThrow())
                .contains("rule 1", "cap", "rule 3", "floor")
                .doesNotContain("harmless");
    }

    @Test
    void aRuleBoundsACaptiveDemand() {
        Network.Builder captive = Network.builder()
                .arc(Arc.of("A", "B", 1).withTariff())
                .arc(Arc.of("B", "C", 1).withTariff())
                .demand(Demand.of("A", "C", 2));
        captive.rule(Rule.onArcs("", Map.of(0, 1.0, 1, -0.5)).atMost(1));
        assertThat(TariffSolver.solve(captive.build(), OPTIONS).status()).isEqualTo(Status.UNBOUNDED);
        captive.rule(Rule.onArcs("", Map.of(1, 1.0, 0, -0.5)).atMost(1));
        assertThat(TariffSolver.solve(captive.build(), OPTIONS).objective().orElseThrow())
                .isCloseTo(8, within(1e-6));
    }

    @Test
    void aLossThatCannotBeAvoidedIsTheOptimum() {
        Network network =
                markets().ownCost(0, 9).ownCost(1, 9).rule(sum("cap").atMost(4)).build();
        TariffResult result = TariffSolver.solve(network, OPTIONS);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.objective().orElseThrow()).isCloseTo(-52, within(1e-6));
    }
}
