package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.telecom.TinyMarket.Capacities;
import org.dcbilevel.telecom.internal.exact.Prover;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.internal.solve.TieAndStepSearch;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Pessimistic and stepped results on tiny networks, against every routing at every grid point. */
class PriceListPropertyTest {
    private static final int NETWORKS = Integer.getInteger("networks", 25);
    private static final double EXACT = 1e-9;

    /** Far above the tie factors, so that the client of the brute force sees what the product's does. */
    private static final double HAIR = 0x1p-16;

    private static SolveOptions options(Method method, Ties ties) {
        return SolveOptions.defaults()
                .withMethod(method)
                .withTies(ties)
                .withRun(RunOptions.defaults().withThreads(1).withWorkLimit(20_000));
    }

    @ParameterizedTest
    @EnumSource(Capacities.class)
    void steppedOptimaAreProvedAndMatchBruteForce(Capacities capacities) {
        int roundingLosses = 0;
        for (int seed = 0; seed < NETWORKS; seed++) {
            TinyMarket market = new TinyMarket(seed, capacities, seed % 3 > 0);
            double step = seed % 3 == 0 ? 1.5 : seed % 3 == 1 ? 1 : 0.5;
            for (Ties ties : Ties.values()) {
                String name = "seed " + seed + " " + ties;
                double optimum = market.bestOnGrid(step, ties);
                TariffResult result = TariffSolver.solve(
                        market.network(), options(Method.AUTO, ties).withStep(step));
                List<Double> tariffs = result.response().orElseThrow().tariffs();

                assertThat(tariffs).as(name).allMatch(tariff -> tariff % step == 0);
                assertThat(market.revenue(tariffs, ties)).as(name).isCloseTo(optimum, within(EXACT));
                assertThat(result.objective().orElseThrow()).as(name).isCloseTo(optimum, within(EXACT));
                assertThat(result.status()).as(name).isEqualTo(Status.OPTIMAL);
                roundingLosses += optimum < market.bestOnGrid(0.25, Ties.OPTIMISTIC) ? 1 : 0;
            }
        }
        assertThat(roundingLosses)
                .as("cases that the optimistic bound cannot settle")
                .isGreaterThan(NETWORKS / 2);
    }

    @ParameterizedTest
    @EnumSource(Capacities.class)
    void theProofAloneFindsTheSteppedOptimum(Capacities capacities) {
        for (int seed = 0; seed < NETWORKS; seed++) {
            TinyMarket market = new TinyMarket(1000 + seed, capacities, seed % 2 == 0);
            for (Ties ties : Ties.values()) {
                Prover prover = prove(market, options(Method.EXACT, ties).withStep(1));
                double optimum = market.bestOnGrid(1, ties);

                assertThat(prover.best().orElseThrow().value())
                        .as("seed %d %s", seed, ties)
                        .isCloseTo(optimum, within(EXACT));
                assertThat(prover.bound())
                        .as("seed %d %s", seed, ties)
                        .isBetween(optimum - EXACT, optimum * (1 + 1e-6) + EXACT);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Capacities.class)
    void theSearchAloneFindsTheSteppedOptimum(Capacities capacities) {
        for (int seed = 0; seed < NETWORKS / 2; seed++) {
            TinyMarket market = new TinyMarket(2000 + seed, capacities, seed % 2 == 0);
            Ties ties = Ties.values()[seed / 2 % 2];
            SolveOptions options = options(Method.POPULATION, ties).withStep(1);
            TariffResult result = TariffSolver.solve(
                    market.network(), options.withRun(options.run().withWorkLimit(500)));

            assertThat(result.objective().orElseThrow())
                    .as("seed %d", seed)
                    .isCloseTo(market.bestOnGrid(1, ties), within(EXACT));
        }
    }

    @ParameterizedTest
    @EnumSource(Capacities.class)
    void guaranteedRevenueIsProvedWhenMinimaForbidShading(Capacities capacities) {
        int belowOptimistic = 0;
        for (int seed = 0; seed < NETWORKS; seed++) {
            TinyMarket market = new TinyMarket(3000 + seed, capacities, true);
            double attained = market.bestGuaranteedNear(0.5, HAIR);
            TariffResult result = TariffSolver.solve(market.network(), options(Method.AUTO, Ties.PESSIMISTIC));
            double objective = result.objective().orElseThrow();
            Prover alone = prove(market, options(Method.EXACT, Ties.PESSIMISTIC));

            assertThat(market.revenue(result.response().orElseThrow().tariffs(), Ties.PESSIMISTIC))
                    .as("seed %d", seed)
                    .isCloseTo(objective, within(EXACT));
            assertThat(objective).as("seed %d", seed).isGreaterThanOrEqualTo(attained * (1 - 1e-6));
            assertThat(result.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
            assertThat(alone.bound()).as("seed %d", seed).isBetween(attained - EXACT, objective * (1 + 2e-6) + EXACT);
            belowOptimistic += objective < 0.99 * market.bestOnGrid(0.25, Ties.OPTIMISTIC) ? 1 : 0;
        }
        assertThat(belowOptimistic).as("cases in which a minimum costs revenue").isPositive();
    }

    @ParameterizedTest
    @EnumSource(Capacities.class)
    void withoutMinimaTheOptimisticOptimumIsGuaranteed(Capacities capacities) {
        for (int seed = 0; seed < NETWORKS; seed++) {
            TinyMarket market = new TinyMarket(4000 + seed, capacities, false);
            TariffResult result = TariffSolver.solve(market.network(), options(Method.AUTO, Ties.PESSIMISTIC));

            assertThat(market.revenue(result.response().orElseThrow().tariffs(), Ties.PESSIMISTIC))
                    .as("seed %d", seed)
                    .isGreaterThanOrEqualTo(market.bestOnGrid(0.25, Ties.OPTIMISTIC) * (1 - 1e-6));
            assertThat(result.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
        }
    }

    @ParameterizedTest
    @EnumSource(Capacities.class)
    void aRunWithoutBudgetEarnsWhatItsStartDoes(Capacities capacities) {
        for (int seed = 0; seed < NETWORKS / 2; seed++) {
            TinyMarket market = new TinyMarket(5000 + seed, capacities, true);
            SolveOptions options = options(Method.AUTO, Ties.values()[seed % 2]);
            options = seed / 2 % 2 == 0 ? options : options.withStep(1);
            Response today =
                    TariffSolver.solve(market.network(), options).response().orElseThrow();
            TariffResult result = TariffSolver.solve(
                    market.network(),
                    options.withStart(today.tariffs()).withRun(options.run().withWorkLimit(1)));

            assertThat(result.objective().orElseThrow()).as("seed %d", seed).isGreaterThanOrEqualTo(today.revenue());
        }
    }

    /** Runs the tree to its end from the lowest tariffs, so that a branch which cuts off the optimum shows. */
    private static Prover prove(TinyMarket market, SolveOptions options) {
        Instance instance = Instance.of(market.network(), options.objective(), options.step(), Budget.unlimited());
        Run run = Run.start(options.run());
        PriceSpace space = TieAndStepSearch.space(instance, new Presolve(instance, run).space(run));
        Prover prover = new Prover(instance, space, TieRule.of(options.ties()), 0);
        prover.advance(run);
        return prover;
    }
}
