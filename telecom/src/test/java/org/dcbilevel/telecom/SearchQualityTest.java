package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.junit.jupiter.api.Test;

/**
 * Fails when the search gets clearly worse. A share is the mean revenue of some seeds under a small work limit, over what
 * a hundred times that work earns.
 */
class SearchQualityTest {
    private static Network grid(int side, int demands, boolean capacities, long seed) {
        return NetworkGenerator.grid(side, side)
                .withDemands(demands)
                .withCapacities(capacities)
                .generate(seed);
    }

    private static double share(Network network, double best, long work, int seeds) {
        SolveOptions options = SolveOptions.defaults().withMethod(Method.POPULATION);
        RunOptions run = RunOptions.defaults().withWorkLimit(work).withThreads(1);
        return LongStream.rangeClosed(1, seeds)
                .mapToObj(seed -> TariffSolver.solve(network, options.withRun(run.withSeed(seed))))
                .mapToDouble(result -> result.objective().orElseThrow() / best)
                .average()
                .orElseThrow();
    }

    /** The search earns 99.7%. Without its moves it earns 98.6%, and without its smooth starts 99.2%. */
    @Test
    void oneRunComesCloseToTheBestKnown() {
        double sum = share(grid(12, 50, false, 1), 112_045, 700, 6)
                + share(grid(12, 50, false, 3), 140_415, 700, 6)
                + share(grid(9, 30, true, 3), 51_591, 400, 6);

        assertThat(sum / 3).isGreaterThan(0.993);
    }

    /** Without its gradient start the search earns 70%. */
    @Test
    void aLargeNetworkGetsMostOfItsRevenueEarly() {
        assertThat(share(grid(14, 360, false, 1), 664_779, 600, 3)).isGreaterThan(0.88);
    }
}
