package org.example.spins;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.RunOptions;
import org.junit.jupiter.api.Test;

class WindowsTest {
    private static final int SIZE = 14;

    @Test
    void theSearchFindsTheBestCornerOfSmallRings() {
        for (long seed = 1; seed <= 10; seed++) {
            SpinRing ring = new SpinRing(SIZE, seed);
            double best = IntStream.range(0, 1 << SIZE)
                    .mapToObj(bits -> IntStream.range(0, SIZE)
                            .mapToDouble(j -> (bits >> j & 1) == 0 ? -1 : 1)
                            .toArray())
                    .mapToDouble(ring::value)
                    .max()
                    .orElseThrow();
            // A work limit, unlike a time limit, gives the same result on every machine.
            CriticalPoint<double[]> found = ring.program()
                    .search(Windows.SETTINGS, RunOptions.defaults().withWorkLimit(300))
                    .outcome()
                    .best()
                    .orElseThrow();
            assertEquals(best, found.value(), 1e-6);
            assertEquals(best, ring.value(found.point()), 1e-6);
        }
    }
}
