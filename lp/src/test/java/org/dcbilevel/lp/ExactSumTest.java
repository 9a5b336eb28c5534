package org.dcbilevel.lp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ExactSumTest {
    @Test
    void aDecimalSurvivesABigMInAnyBinaryUnit() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 5000; trial++) {
            BigDecimal big = BigDecimal.TEN.pow(random.nextInt(10));
            BigDecimal rest = BigDecimal.valueOf(random.nextInt(-999, 1000), random.nextInt(3));
            double unit = Math.scalb(1.0, random.nextInt(-40, 40));
            ExactSum sum = new ExactSum(unit * big.add(rest).doubleValue()).add(-unit * big.doubleValue(), 1);
            assertThat(sum.atMost() / unit).isCloseTo(rest.doubleValue(), within(1e-13));
            assertThat(sum.atLeast() / unit).isCloseTo(rest.doubleValue(), within(1e-13));
        }
    }

    @Test
    void aBigMOnAWholeNumberWidensNoRow() {
        LinearProgram.Builder builder = LinearProgram.builder();
        builder.addColumn(0, 1, 0);
        builder.addColumn(0, 9, 0);
        builder.addRow(Double.NEGATIVE_INFINITY, 1e9 + 2, new int[] {0, 1}, new double[] {1e9, 1});
        assertThat(RowCheck.holds(builder.build(), 0, new double[] {1, 2}, j -> j == 0, 0))
                .isTrue();
        assertThat(RowCheck.holds(builder.build(), 0, new double[] {1, 2.000001}, j -> j == 0, 0))
                .isFalse();
    }
}
