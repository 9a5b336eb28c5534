package org.dcbilevel.dcsearch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.DcDecomposition;
import org.junit.jupiter.api.Test;

/** Maximises cosh(x) + x + 5 - 2x on [-2, 4]. Both ends are critical, and f is not least at the origin. */
class DcProblemTest {
    private final DcDecomposition<double[]> objective = new DcDecomposition<>(
            new Curve(x -> Math.cosh(x) + x + 5, x -> Math.sinh(x) + 1), new Curve(x -> 2 * x, x -> 2));
    private final DcProblem<Double> problem = new DcProblem<>(objective, new Interval(), Budget.unlimited());

    private record Curve(DoubleUnaryOperator function, DoubleUnaryOperator derivative)
            implements ConvexFunction<double[]> {
        @Override
        public double value(double[] point) {
            return function.applyAsDouble(point[0]);
        }

        @Override
        public double[] subgradient(double[] point) {
            return new double[] {derivative.applyAsDouble(point[0])};
        }
    }

    private static final class Interval implements FeasibleSet<Double> {
        @Override
        public double[] coordinates(Double point) {
            return new double[] {point};
        }

        @Override
        public double[] lower() {
            return new double[] {-2};
        }

        @Override
        public double[] upper() {
            return new double[] {4};
        }

        @Override
        public Optional<Double> minimise(ConvexFunction<double[]> g, double[] slope, double accuracy) {
            return Optional.of(slope[0] > g.subgradient(lower())[0] ? 4.0 : -2.0);
        }
    }

    @Test
    void levelsAreMeasuredAboveTheTangentAtTheOrigin() {
        assertThat(problem.levelSurfacePoint(new double[] {-0.1}, Math.cosh(3) - 1)
                        .orElseThrow()[0])
                .isCloseTo(-3, within(1e-6));
        assertThat(problem.levelSurfacePoint(new double[] {0}, 1)).isEmpty();
        assertThat(problem.levelSurfacePoint(new double[] {1}, -1)).isEmpty();
        LevelSettings settings = LevelSettings.classic();
        assertThat(problem.search(settings).levels().level(9, 0)).isCloseTo(Math.cosh(4) - 1, within(1e-9));
        // Less that tangent, g is x - 6.
        assertThat(problem.search(settings.withLevels(LevelKind.G, 10)).levels().level(0, 0))
                .isEqualTo(-8);
    }

    @Test
    void aDirectionThatIsNoNumberIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> problem.rayPoint(0.0, new double[] {Double.NaN}, 1))
                .withMessageContaining("NaN at the coordinate 0");
    }

    @Test
    void theSearchLeavesTheEndAtWhichTheClimbStops() {
        assertThat(problem.localSearch(1e-6).climb(-50.0).map(CriticalPoint::point))
                .contains(-2.0);
        assertThat(LevelSurfaceSearch.of(objective, new Interval(), Budget.unlimited())
                        .search(-50.0, Budget.unlimited(), step -> {})
                        .outcome()
                        .best())
                .contains(new CriticalPoint<>(4.0, objective.value(new double[] {4})));
    }
}
