package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;
import org.dcbilevel.lp.LinearProgram;
import org.junit.jupiter.api.Test;

class PolytopeTest {
    /** Σ weight·(z - centre)^power, for an even power. */
    private record Powers(double[] weights, double[] centres, int power) implements ConvexFunction<double[]> {
        Powers(SplittableRandom random, double weight, int power) {
            this(
                    random.doubles(2, weight / 2, weight).toArray(),
                    random.doubles(2, -1, 1).toArray(),
                    power);
        }

        @Override
        public double value(double[] z) {
            return IntStream.range(0, 2)
                    .mapToDouble(j -> weights[j] * Math.pow(z[j] - centres[j], power))
                    .sum();
        }

        @Override
        public double[] subgradient(double[] z) {
            return IntStream.range(0, 2)
                    .mapToDouble(j -> power * weights[j] * Math.pow(z[j] - centres[j], power - 1))
                    .toArray();
        }
    }

    private static Polytope square(double upper, double most) {
        LinearProgram.Builder program = LinearProgram.builder();
        int[] columns = {program.addColumn("a", -3, upper, 5), program.addColumn("b", -3, 3, 0)};
        program.addRow(Double.NEGATIVE_INFINITY, most, columns, new double[] {1, 1});
        return new Polytope(program.build(), Budget.unlimited());
    }

    @Test
    void aDecompositionAndASetAreAllThatTheSearchNeeds() {
        Polytope set = square(3, 2);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 10; trial++) {
            boolean wells = trial % 2 == 0;
            DcDecomposition<double[]> objective = new DcDecomposition<>(
                    new Powers(random, wells ? 6 : 0.2, wells ? 2 : 4), new Powers(random, 1, wells ? 4 : 2));
            CriticalPoint<double[]> found = LevelSurfaceSearch.of(objective, set, Budget.unlimited())
                    .search(new double[] {9, 9}, Budget.unlimited(), step -> {})
                    .outcome()
                    .best()
                    .orElseThrow();
            double bestOnGrid = IntStream.range(0, 61 * 61)
                    .mapToObj(k -> new double[] {k / 61 / 10.0 - 3, k % 61 / 10.0 - 3})
                    .filter(z -> z[0] + z[1] <= 2)
                    .mapToDouble(objective::value)
                    .max()
                    .orElseThrow();
            assertThat(Arrays.stream(found.point()).sum()).isLessThan(2 + 1e-7);
            assertThat(found.value())
                    .as("trial %d", trial)
                    .isEqualTo(objective.value(found.point()))
                    .isGreaterThan(bestOnGrid - 1e-3);
        }
    }

    @Test
    void anEmptySetHasNoPointAndAnOpenOneIsRefused() {
        assertThat(square(3, -7).minimise(new Powers(new SplittableRandom(1), 1, 2), new double[2], 1e-4))
                .isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> square(Double.POSITIVE_INFINITY, 2))
                .withMessageContaining("'a' needs finite bounds");
    }
}
