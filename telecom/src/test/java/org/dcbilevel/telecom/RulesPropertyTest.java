package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.dcbilevel.telecom.internal.heuristic.fast.FastSearch;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Prices, rules and own costs, with both tie rules, both capacities and a step, against every list of whole numbers. */
class RulesPropertyTest {
    private static final int NETWORKS = Integer.getInteger("networks", 60);
    private static final double ERROR = 2e-5;

    static LongStream seeds() {
        return LongStream.range(0, NETWORKS);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noWholeListBeatsAProof(long seed) {
        Network network = RuledNetworks.draw(seed, true);
        Ties ties = Ties.values()[(int) (seed % 2)];
        double whole = RuledNetworks.bestWholeList(network, ties);
        SolveOptions options = SolveOptions.defaults()
                .withTies(ties)
                .withMethod(Method.EXACT)
                .withRun(RunOptions.defaults()
                        .withThreads(1 + (int) (seed / 2 % 2))
                        .withWorkLimit(3000));
        for (SolveOptions asked : List.of(options, options.withStep(1))) {
            TariffResult result;
            try {
                result = TariffSolver.solve(network, asked);
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageContaining("needs a max");
                continue;
            }
            if (result.response().isEmpty()) {
                assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
                assertThat(whole).isInfinite();
                continue;
            }
            double objective = result.objective().orElseThrow();
            double[] prices = result.priceList().orElseThrow().prices().values().stream()
                    .mapToDouble(Double::doubleValue)
                    .toArray();
            assertThat(RuledNetworks.allows(
                            network, result.response().orElseThrow().tariffs(), prices))
                    .isTrue();
            assertThat(result.bound().orElseThrow()).isGreaterThanOrEqualTo(whole - ERROR);
            assertThat(objective).isGreaterThanOrEqualTo(whole - ERROR * Math.max(1, Math.abs(whole)));
            if (asked.step().isPresent()) {
                assertThat(Arrays.stream(prices)).allMatch(price -> price == Math.rint(price));
            }
            if (ties == Ties.OPTIMISTIC) {
                assertThat(result.status()).isEqualTo(Status.OPTIMAL);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theExportedModelHasTheSameOptimum(long seed) {
        Network network = RuledNetworks.draw(seed, false);
        TariffResult result;
        try {
            result = TariffSolver.solve(
                    network,
                    SolveOptions.defaults().withRun(RunOptions.defaults().withWorkLimit(5000)));
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageContaining("needs a max");
            return;
        }
        if (result.status() == Status.INFEASIBLE) {
            assertThatThrownBy(() -> TariffMilp.of(network)).hasMessageContaining("no prices");
            return;
        }
        List<Double> tariffs = result.response().orElseThrow().tariffs();
        TariffMilp milp = seed % 2 == 0
                ? TariffMilp.allowing(network, tariffs)
                : TariffMilp.onPaths(network, Optional.of(tariffs));
        double optimum = MixedIntegerSolver.solve(
                        milp.model().program(),
                        QuadraticForm.ZERO,
                        milp.model().integerColumns(),
                        TreeLimits.DEFAULT,
                        Budget.unlimited())
                .objective()
                .orElseThrow();
        assertThat(result.objective().orElseThrow()).isCloseTo(optimum, within(ERROR * Math.max(1, Math.abs(optimum))));
        assertThat(milp.start(tariffs, Budget.unlimited()).orElseThrow().objective())
                .isCloseTo(optimum, within(ERROR * Math.max(1, Math.abs(optimum))));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theFastSearchValuesLossesAsTheFollowerDoes(long seed) {
        Network network = RuledNetworks.draw(seed, false);
        Instance instance = Instance.of(network);
        Presolve presolve = new Presolve(instance, Presolve.untimed());
        if (presolve.diagnosis().isEmpty()) {
            PriceSpace space = presolve.space(Presolve.untimed());
            CriticalPoint<double[]> found = FastSearch.search(
                            instance,
                            space,
                            Optional.empty(),
                            Optional.of(PopulationSearch.defaults()),
                            Run.start(RunOptions.defaults().withThreads(1).withWorkLimit(100)))
                    .best()
                    .orElseThrow();
            Response routed = Follower.of(network)
                    .respond(instance.toNetwork(space.project(found.point())), Ties.OPTIMISTIC)
                    .orElseThrow();
            assertThat(found.value()).isCloseTo(routed.profit(), within(1e-4));
        }
    }
}
