package org.dcbilevel.bilevel.internal.level;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.internal.io.ProblemFiles;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GapSplitTest {
    private static final double PENALTY = 7;
    private static final double NOISE = 1e-6;

    @ParameterizedTest
    @ValueSource(strings = {"generated/ql_005_s1", "generated/qq_005_s1", "generated/bl_005_s1", "lp-pricing/tou_01"})
    void theSplitIsPhiAndNeitherStepLoses(String name) {
        Path mps = TestData.shared("general/" + name + ".mps");
        KktModel model =
                new KktModel(new Scaling(ProblemFiles.read(mps, ModelFiles.auxBeside(mps), warning -> {})).problem());
        Budget budget = Budget.unlimited();
        ConcaveSplit objective = ConcaveSplit.of(model.quadratic());
        PenalisedGap gap = new PenalisedGap(model, objective, budget);
        double[] last = gap.start().orElseThrow();
        for (ProductCoordinates products : List.of(
                ProductCoordinates.ofLeader(model, objective.convex(), last, budget),
                ProductCoordinates.ofPairs(model, objective.convex(), last))) {
            check(new GapSplit(model, objective, products, PENALTY, budget), gap, last);
        }
    }

    private static void check(GapSplit set, PenalisedGap gap, double[] start) {
        double[] last = start;
        DcDecomposition<double[]> split = set.decomposition();
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 10; trial++) {
            double[] slope = random.doubles(set.lower().length, -20, 20).toArray();
            double[] point = set.minimise(split.g(), slope, 0).orElseThrow();
            double[] vector = set.coordinates(point);
            double[] rival = set.coordinates(last);
            double phi = gap.phi(point, PENALTY);
            assertThat(split.value(vector)).isCloseTo(phi, within(NOISE));
            assertThat(split.g().value(vector) - rise(slope, rival, vector))
                    .isLessThan(split.g().value(rival) + NOISE);
            assertThat(split.f().value(rival) + rise(split.f().subgradient(rival), rival, vector))
                    .isLessThan(split.f().value(vector) + NOISE);
            last = gap.climb(point, PENALTY, NOISE).point();
            assertThat(gap.phi(last, PENALTY)).isGreaterThanOrEqualTo(phi);
        }
    }

    private static double rise(double[] slope, double[] from, double[] to) {
        return IntStream.range(0, slope.length)
                .mapToDouble(j -> slope[j] * (to[j] - from[j]))
                .sum();
    }
}
