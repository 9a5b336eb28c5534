package org.dcbilevel.telecom.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Ties;
import org.junit.jupiter.api.Test;

class NetworkGeneratorTest {
    @Test
    void aGridHasTheSizesAskedFor() {
        Network network = NetworkGenerator.grid(5, 12).withDemands(30).generate(3);

        assertThat(network.nodes()).hasSize(60);
        assertThat(network.arcs()).hasSize(2 * (5 * 11 + 4 * 12));
        assertThat(network.leaderArcs()).hasSize(2 * 21);
        assertThat(network.demands().stream().map(d -> d.from() + ">" + d.to()).distinct())
                .hasSize(30);
    }

    @Test
    void theSeedAloneDecidesTheNetwork() {
        NetworkGenerator generator = NetworkGenerator.geometric(40);

        assertThat(generator.generate(5).arcs()).isEqualTo(generator.generate(5).arcs());
        assertThat(generator.generate(5).arcs())
                .isNotEqualTo(generator.generate(6).arcs());
        assertThat(generator.withCapacities(true).generate(5).demands())
                .isEqualTo(generator.generate(5).demands());
    }

    @Test
    void everyDemandCanAvoidTheLeaderWhateverTheShapeAndCapacities() {
        for (int seed = 0; seed < 120; seed++) {
            NetworkGenerator shape = seed % 3 == 0
                    ? NetworkGenerator.grid(1 + seed % 7, 2 + seed % 5)
                    : NetworkGenerator.geometric(2 + seed);
            Network network = shape.withLeaderShare(1).withCapacities(true).generate(seed);
            List<Double> prohibitive = Collections.nCopies(network.leaderArcs().size(), 1e6);

            assertThat(Follower.of(network)
                            .respond(prohibitive, Ties.OPTIMISTIC)
                            .orElseThrow()
                            .revenue())
                    .isZero();
        }
    }

    @Test
    void capacitiesLimitSomeDemandsAndNotOthers() {
        Network network = NetworkGenerator.grid(6, 6).withCapacities(true).generate(1);

        assertThat(network.arcs().stream().map(Arc::capacity).filter(Double::isFinite))
                .hasSize(2 * (60 - 35))
                .allMatch(capacity -> capacity >= 10 && capacity <= 100);
    }

    @Test
    void aLargeGeometricNetworkIsSparse() {
        Network network = NetworkGenerator.geometric(5000).withDemands(1000).generate(1);

        assertThat(network.arcs().size()).isBetween(3 * 5000, 42 * 500);
    }

    @Test
    void refusesSizesThatCannotBe() {
        assertThatThrownBy(() -> NetworkGenerator.grid(65_536, 65_536)).hasMessageContaining("from 2 to 120000");
        assertThatThrownBy(() -> NetworkGenerator.grid(-2, -2)).hasMessageContaining("at least 1 row");
        assertThatThrownBy(() -> NetworkGenerator.geometric(3).withDemands(7)).hasMessageContaining("from 0 to 6");
        assertThatThrownBy(() -> NetworkGenerator.geometric(3).withLeaderShare(Double.NaN))
                .hasMessageContaining("share");
    }
}
