package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;

/** Congestion and elastic demand on random networks, against the definitions and against a grid of tariffs. */
class EquilibriumPropertyTest {
    @Test
    void everyResponseKeepsWardropsConditions() {
        IntStream.range(0, 300).forEach(EquilibriumPropertyTest::checkResponses);
    }

    static void checkResponses(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network network =
                CongestedNetworks.draw(random, 2 + random.nextInt(9), 4).build();
        List<Double> tariffs = random.ints(4, 0, 6).asDoubleStream().boxed().toList();
        Follower follower = Follower.of(network);
        Response best = follower.respond(tariffs, Ties.OPTIMISTIC).orElseThrow();
        Response worst = follower.respond(tariffs, Ties.PESSIMISTIC).orElseThrow();
        WardropConditions.check(network, best);
        WardropConditions.check(network, worst);
        assertThat(best.profit()).as("seed %d", seed).isGreaterThanOrEqualTo(worst.profit() - 1e-6);
        Explanation explanation = Explanation.of(network, best);
        for (int i = 0; i < tariffs.size(); i++) {
            checkHeadroom(follower, best, i, explanation.tariff(i), seed);
        }
    }

    private static void checkHeadroom(
            Follower follower, Response response, int i, Explanation.Tariff tariff, int seed) {
        if (tariff.traffic() > 0 && tariff.headroom() > 0.01) {
            List<Double> raised = IntStream.range(0, response.tariffs().size())
                    .mapToObj(j -> response.tariffs().get(j) + (j == i ? 0.99 * tariff.headroom() : 0))
                    .toList();
            assertThat(follower.respond(raised, Ties.OPTIMISTIC).orElseThrow().traffic(tariff.arc()))
                    .as("seed %d", seed)
                    .isGreaterThanOrEqualTo(tariff.traffic() - 1e-5);
        }
    }

    @Test
    void theSearchReachesTheBestOfAGridAndNoPointOfItPassesTheBound() {
        IntStream.range(0, 48).forEach(EquilibriumPropertyTest::checkSolve);
    }

    @Test
    void withoutHighestTariffsTheBoundHoldsHoweverEarlyARunEnds() {
        IntStream.range(0, 40).forEach(EquilibriumPropertyTest::checkEarlyBound);
    }

    static void checkEarlyBound(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network network = CongestedNetworks.withPriceList(
                CongestedNetworks.draw(random, 2 + random.nextInt(4), 2, Double.POSITIVE_INFINITY), random);
        Objective objective = seed % 3 == 0 ? Objective.TOTAL_COST : Objective.REVENUE;
        RunOptions run = seed % 2 == 0
                ? RunOptions.defaults().withTimeLimit(Duration.ZERO).withClock(() -> 0)
                : RunOptions.defaults().withWorkLimit(2);
        TariffResult result = TariffSolver.solve(
                network, SolveOptions.defaults().withObjective(objective).withRun(run.withThreads(1)));
        Follower follower = Follower.of(network).withObjective(objective);
        double best = CongestedNetworks.grid(network, 1).stream()
                .flatMap(tariffs ->
                        Stream.of(tariffs, tariffs.stream().map(t -> 5 * t).toList()))
                .filter(tariffs -> PriceList.ofTariffs(network, tariffs).keepsRules())
                .mapToDouble(tariffs -> objective.sign()
                        * objective.of(
                                follower.respond(tariffs, Ties.OPTIMISTIC).orElseThrow()))
                .max()
                .orElseThrow();
        assertThat(objective.sign() * result.bound().orElseThrow())
                .as("seed %d", seed)
                .isGreaterThanOrEqualTo(best - 1e-6 * Math.max(1, Math.abs(best)))
                .isGreaterThanOrEqualTo(objective.sign() * result.objective().orElseThrow());
    }

    static void checkSolve(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network network =
                CongestedNetworks.withPriceList(CongestedNetworks.draw(random, 2 + random.nextInt(4), 2), random);
        Objective objective = seed % 3 == 0 ? Objective.TOTAL_COST : Objective.REVENUE;
        Ties ties = seed % 4 == 0 ? Ties.PESSIMISTIC : Ties.OPTIMISTIC;
        boolean onStep = seed % 5 < 2;
        SolveOptions options = SolveOptions.defaults()
                .withObjective(objective)
                .withTies(ties)
                .withRun(RunOptions.defaults().withThreads(1).withWorkLimit(60));
        TariffResult result = TariffSolver.solve(network, onStep ? options.withStep(1) : options);
        Follower follower = Follower.of(network).withObjective(objective);
        double best = CongestedNetworks.grid(network, 1).stream()
                .mapToDouble(tariffs -> objective.sign()
                        * objective.of(follower.respond(tariffs, ties).orElseThrow()))
                .max()
                .orElseThrow();
        double value = objective.sign() * result.objective().orElseThrow();
        double slack = 1e-6 * Math.max(1, Math.abs(best));
        WardropConditions.check(network, result.response().orElseThrow());
        assertThat(result.priceList().orElseThrow().keepsRules()).isTrue();
        assertThat(objective.sign() * result.bound().orElseThrow())
                .as("bound, seed %d", seed)
                .isGreaterThanOrEqualTo(best - slack);
        assertThat(value)
                .as("value, seed %d", seed)
                .isGreaterThanOrEqualTo(best - (result.status() == Status.OPTIMAL ? 2 : 100) * slack);
        if (onStep) {
            assertThat(result.response().orElseThrow().tariffs()).allMatch(tariff -> tariff == Math.rint(tariff));
        }
    }
}
