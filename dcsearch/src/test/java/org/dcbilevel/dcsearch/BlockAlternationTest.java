package org.dcbilevel.dcsearch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.junit.jupiter.api.Test;

class BlockAlternationTest {
    private record Point(double a, double b) {}

    /** Maximises -(a - b)² - (b - 1)², whose blocks halve the distance to (1, 1) in each round. */
    private static BlockAlternation<Point> search(double tolerance) {
        return new BlockAlternation<>(
                point -> -Math.pow(point.a - point.b, 2) - Math.pow(point.b - 1, 2),
                point -> Optional.of(new Point(point.b, point.b)),
                point -> Optional.of(new Point(point.a, (point.a + 1) / 2)),
                tolerance,
                Budget.unlimited());
    }

    @Test
    void returnsThePointAfterTheFirstBlockOnceTheSecondGainsLittle() {
        BlockAlternation<Point> search = search(0.04);
        CriticalPoint<Point> end = search.climb(new Point(7, 0)).orElseThrow();
        assertThat(end).isEqualTo(new CriticalPoint<>(new Point(0.75, 0.75), -0.0625));
        assertThat(search.isCritical(end.point())).isTrue();
        assertThat(search.isCritical(new Point(0.5, 0.5))).isFalse();
    }

    @Test
    void anInfeasibleStartIsNeverReturned() {
        BlockAlternation.Block<Point> first = point -> Optional.of(new Point(1, point.b));
        for (double weight : new double[] {1, 0}) {
            BlockAlternation<Point> inUnitSquare = new BlockAlternation<>(
                    point -> point.a + weight * point.b,
                    first,
                    point -> Optional.of(new Point(point.a, 1)),
                    0.01,
                    Budget.unlimited());
            assertThat(inUnitSquare.climb(new Point(0, 5))).contains(new CriticalPoint<>(new Point(1, 1), 1 + weight));
        }
        assertThat(new BlockAlternation<>(Point::b, first, point -> Optional.empty(), 0.01, Budget.unlimited())
                        .climb(new Point(0, 5)))
                .isEmpty();
    }

    @Test
    void enteredAtTheSecondBlockItReadsOnlyTheOtherVariable() {
        assertThat(search(1)
                        .enteredAtSecondBlock()
                        .climb(new Point(3, Double.NaN))
                        .orElseThrow()
                        .point())
                .isEqualTo(new Point(2, 2));
    }
}
