package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;

/** What a result blames, and what it says of its rules. */
class DiagnosisTest {
    private static final SolveOptions OPTIONS = SolveOptions.defaults()
            .withRun(RunOptions.defaults().withWorkLimit(200).withThreads(1));

    /** Separate markets of one unit each, with the leader's arcs first, against rivals at 10. */
    private static Network.Builder markets(int count) {
        Network.Builder builder = Network.builder();
        IntStream.range(0, count)
                .forEach(i -> builder.arc(Arc.of("a" + i, "b" + i, 0).withTariff()));
        IntStream.range(0, count)
                .forEach(i -> builder.arc(Arc.of("a" + i, "b" + i, 10)).demand(Demand.of("a" + i, "b" + i, 1)));
        return builder;
    }

    @Test
    void aLongConflictIsNamedInFullAndWithoutBystanders() {
        Network.Builder network = markets(9);
        IntStream.range(0, 9)
                .forEach(i ->
                        network.rule(Rule.onArcs("floor " + i, Map.of(i, 1.0)).atLeast(1)));
        network.rule(Rule.onArcs("cap", IntStream.range(0, 8).boxed().collect(Collectors.toMap(i -> i, i -> 1.0)))
                .atMost(7.5));
        assertThat(TariffSolver.solve(network.build(), OPTIONS).message().orElseThrow())
                .contains(IntStream.range(0, 8).mapToObj(i -> "floor " + i).toList())
                .contains("cap")
                .doesNotContain("floor 8", "more");
    }

    @Test
    void aPairIsNamedBeforeALargerConflictThatHoldsOneOfIt() {
        Network network = markets(3)
                .rule(Rule.onArcs("first", Map.of(0, 1.0)).atLeast(2))
                .rule(Rule.onArcs("second", Map.of(1, 1.0)).atLeast(2))
                .rule(Rule.onArcs("cap", Map.of(0, 1.0, 1, 1.0, 2, 1.0)).atMost(3))
                .rule(Rule.onArcs("third", Map.of(2, 1.0)).atLeast(4))
                .build();
        assertThat(TariffSolver.solve(network, OPTIONS).message().orElseThrow())
                .contains("cap", "third")
                .doesNotContain("first", "second");
    }

    @Test
    void aConflictOnlyOnTheStepIsNarrowedDownToo() {
        Network network = markets(3)
                .rule(Rule.onArcs("other", Map.of(2, 1.0)).atMost(4))
                .rule(Rule.onArcs("equal", Map.of(0, 1.0, 1, -1.0)).atLeast(0).atMost(0))
                .rule(Rule.onArcs("odd", Map.of(0, 1.0, 1, 1.0)).atLeast(5).atMost(5))
                .build();
        TariffResult result = TariffSolver.solve(network, OPTIONS.withStep(1));
        assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(result.message().orElseThrow()).contains("equal", "odd").doesNotContain("other");
    }

    @Test
    void anUnboundedNetworkBlamesOnlyWhatNoRouteAvoids() {
        Network.Builder network = Network.builder()
                .arc(Arc.of("a", "b", 1).withTariff())
                .arc(Arc.of("a", "b", 5))
                .arc(Arc.of("b", "c", 1).withTariff())
                .demand(Demand.of("a", "c", 1));
        assertThat(TariffSolver.solve(network.build(), OPTIONS).arcsAtFault()).containsExactly(2);
        TariffResult either =
                TariffSolver.solve(network.arc(Arc.of("b", "c", 2).withTariff()).build(), OPTIONS);
        assertThat(either.arcsAtFault()).containsExactly(2, 3);
        assertThat(either.message().orElseThrow()).contains("cannot avoid all of arc 3");
    }

    @Test
    void aCapThatStopsTheNextStepBinds() {
        Network network = markets(1)
                .rule(Rule.onArcs("near", Map.of(0, 1.0)).atMost(6.5))
                .rule(Rule.onArcs("far", Map.of(0, 1.0)).atMost(7))
                .build();
        assertThat(TariffSolver.solve(network, OPTIONS.withStep(1))
                        .priceList()
                        .orElseThrow()
                        .rules())
                .map(PriceList.RuleCheck::binds)
                .containsExactly(true, false);
    }

    @Test
    void twinRulesAreLoosenedTogether() {
        Network network = markets(2)
                .price(Price.of("both"))
                .pricesOf(0, Map.of("both", 1.0))
                .pricesOf(1, Map.of("both", 1.0))
                .rule(Rule.onArcs("forth", Map.of(0, 1.0)).atMost(6))
                .rule(Rule.onArcs("back", Map.of(1, 1.0)).atMost(6))
                .build();
        TariffResult result = TariffSolver.solve(network, OPTIONS);
        assertThat(Explanation.of(network, result.response().orElseThrow())
                        .ruleValues(result.priceList().orElseThrow(), Budget.unlimited())
                        .values())
                .hasSize(2)
                .allSatisfy(gain -> assertThat(gain).isCloseTo(2, within(1e-3)));
    }
}
