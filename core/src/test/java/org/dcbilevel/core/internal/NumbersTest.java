package org.dcbilevel.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
    @Test
    void decimalsRoundAsTheJdkRoundsThem() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 20_000; i++) {
            String digits = Long.toString(random.nextLong(Long.MAX_VALUE) >> random.nextInt(63));
            int point = random.nextInt(digits.length() + 1);
            String text = digits.substring(0, point) + "." + digits.substring(point);

            assertThat(Numbers.parse(text)).as(text).hasValue(Double.parseDouble(text));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "1.2.3", "1d", "0x1p3", "NaN", "1e999", "1 2", "--1"})
    void refusesWhatIsNoFiniteDecimal(String text) {
        assertThat(Numbers.parse(text)).isEmpty();
    }
}
