package org.dcbilevel.telecom.internal.follower;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.dcbilevel.telecom.internal.graph.Landmarks;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouterTest {
    @ParameterizedTest
    @CsvSource({"1,false,0", "2,true,0", "3,false,0.35", "4,true,0.35"})
    void landmarksChangeNoLeastCost(long seed, boolean capacities, double closed) {
        Instance instance = Instance.of(NetworkGenerator.grid(20, 20)
                .withDemands(100)
                .withCapacities(capacities)
                .generate(seed));
        SplittableRandom random = new SplittableRandom(seed);
        // Whole lengths make ties, and closed arcs leave nodes out of reach.
        double[] least = random.doubles(instance.graph().arcs())
                .map(draw -> draw < closed ? Double.POSITIVE_INFINITY : random.nextInt(6))
                .toArray();
        double[] lengths = least.clone();
        random.ints(100, 0, lengths.length).forEach(arc -> lengths[arc] += 1e-7);
        Landmarks landmarks = Landmarks.of(instance.graph(), least, 100);
        Router router = new Router(instance);

        assertThat(landmarks.isEmpty()).isFalse();
        for (int demand = 0; demand < instance.demands(); demand++) {
            Route plain = router.route(demand, lengths);
            Route directed = router.route(demand, lengths, landmarks);
            assertThat(directed.isCarried()).isEqualTo(plain.isCarried());
            if (plain.isCarried()) {
                assertThat(directed.cost(lengths)).isCloseTo(plain.cost(lengths), withinPercentage(1e-10));
            }
        }
    }

    @Test
    void thereAreNoLandmarksWhereRoundingInThemCouldDecideATie() {
        Network.Builder ring = Network.builder();
        for (int node = 0; node < 400; node++) {
            ring.arc(Arc.of("" + node, "" + (node + 1) % 400, node == 200 ? 1e9 : 1));
        }
        Instance instance = Instance.of(ring.demand(Demand.of("1", "2", 1)).build());

        assertThat(Landmarks.of(instance.graph(), instance.costs(), 100).isEmpty())
                .isTrue();
    }
}
