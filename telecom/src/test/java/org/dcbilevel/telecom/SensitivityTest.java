package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.RandomNetworks.Capacities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SensitivityTest {
    /** The leader's free arc against a rival's at 10. */
    static final Network DUEL = Network.builder()
            .arc(Arc.of("a", "b", 0).withTariff())
            .arc(Arc.of("a", "b", 10))
            .demand(Demand.of("a", "b", 3))
            .build();

    static Sensitivity at(Network network, List<Double> tariffs) {
        Response response =
                Follower.of(network).respond(tariffs, Ties.OPTIMISTIC).orElseThrow();
        return Sensitivity.of(network, response, Ties.OPTIMISTIC);
    }

    @Test
    void matchesTheClosedFormOfOneRival() {
        // The rival is uniform from 9 to 11, so a tariff of 9.5 wins three times in four.
        Estimate estimate = at(DUEL, List.of(9.5)).estimate(CostError.ofRivals(0.1));

        assertThat(estimate.scenarios()).isEqualTo(10_000);
        assertThat(estimate.standardError()).isCloseTo(28.5 * Math.sqrt(0.75 * 0.25) / 100, within(0.005));
        assertThat(estimate.mean()).isCloseTo(28.5 * 0.75, within(4 * estimate.standardError()));
        assertThat(estimate.fifthPercentile()).isZero();
        assertThat(at(DUEL, List.of(9.05)).estimate(CostError.ofArcs(0.1)).fifthPercentile())
                .isCloseTo(27.15, within(1e-9));
    }

    @Test
    void leavesMaximumPricesAndUnderRivalErrorTheLeadersCostsAlone() {
        Network network = Network.builder()
                .arc(Arc.of("a", "b", 4).withTariff())
                .demand(Demand.of("a", "b", 2).withMaxPrice(10))
                .build();
        CostError error = CostError.ofRivals(0.5);

        assertThat(at(network, List.of(6.0)).estimate(error, 50)).isEqualTo(new Estimate(error, 12, 0, 12, 50));
    }

    @Test
    void dependsOnTheSeedAndNotOnTheThreads() {
        Sensitivity sensitivity = at(DUEL, List.of(10.0));
        CostError error = new CostError(0.1, 0.1);
        Estimate one = sensitivity.withRun(RunOptions.defaults().withThreads(1)).estimate(error, 500);

        assertThat(sensitivity.withRun(RunOptions.defaults().withThreads(3)).estimate(error, 500))
                .isEqualTo(one);
        assertThat(LongStream.range(0, 10)
                        .mapToObj(seed -> sensitivity
                                .withRun(RunOptions.defaults().withSeed(seed))
                                .estimate(error, 500))
                        .distinct())
                .hasSizeGreaterThan(5);
    }

    @ParameterizedTest
    @EnumSource
    void agreesWithAnLpOnNetworksDrawnApart(Capacities capacities) {
        int draws = 150;
        CostError error = new CostError(0.3, 0.2);
        for (long seed = 0; seed < 8; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Network network = RandomNetworks.of(seed, 4, 5, capacities);
            List<Double> tariffs = RandomNetworks.randomTariffs(network, random);
            if (ArcFlowOracle.respond(network, tariffs, Ties.OPTIMISTIC).isEmpty()) {
                continue;
            }
            double sum = 0;
            for (int i = 0; i < draws; i++) {
                sum += ArcFlowOracle.respond(drawn(network, error, random), tariffs, Ties.OPTIMISTIC)
                        .orElseThrow()
                        .revenue();
            }
            Estimate estimate = at(network, tariffs).estimate(error, 4 * draws);
            assertThat(sum / draws)
                    .as("seed %d", seed)
                    .isCloseTo(estimate.mean(), within(9 * estimate.standardError() + 1e-4));
        }
    }

    private static Network drawn(Network network, CostError error, SplittableRandom random) {
        Network.Builder builder = Network.builder();
        double rivals = random.nextDouble(1 - error.rivals(), 1 + error.rivals());
        for (Arc arc : network.arcs()) {
            double factor = random.nextDouble(1 - error.arcs(), 1 + error.arcs())
                    * (arc.tariff().isEmpty() ? rivals : 1);
            builder.arc(arc.withCost(arc.cost() * factor));
        }
        network.demands().forEach(builder::demand);
        return builder.build();
    }

    @Test
    void refusesErrorsThatAreNoFraction() {
        for (double error : new double[] {-0.01, 1, 5, Double.NaN}) {
            assertThatIllegalArgumentException().isThrownBy(() -> CostError.ofArcs(error));
            assertThatIllegalArgumentException().isThrownBy(() -> CostError.ofRivals(error));
        }
    }
}
