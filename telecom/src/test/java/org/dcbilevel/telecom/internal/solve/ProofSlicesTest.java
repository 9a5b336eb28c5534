package org.dcbilevel.telecom.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.RunOptions;
import org.junit.jupiter.api.Test;

class ProofSlicesTest {
    private static final double NANOS = 1e9;

    private final AtomicLong clock = new AtomicLong();
    private final Budget budget = Budget.start(
            RunOptions.defaults().withTimeLimit(Duration.ofSeconds(40)).withClock(clock::get));
    private double range = 100;
    private final ProofSlices slices = new ProofSlices(budget, 1000, () -> range);

    /** Runs a proof that uses up each slice and narrows its range by this much a second. */
    private void prove(double speed) {
        while (range > 0 && !budget.isExhausted() && slices.arePromising()) {
            double seconds = slices.next(budget).remainingSeconds();
            clock.addAndGet(Math.round(seconds * NANOS));
            range -= speed * seconds;
        }
    }

    @Test
    void aProofThatCannotEndInTimeIsGivenUpForGoodWithinATenth() {
        prove(2);
        assertThat(budget.elapsedSeconds()).isCloseTo(3, within(1e-6));
        prove(50);
        assertThat(budget.elapsedSeconds()).isCloseTo(3, within(1e-6));
    }

    @Test
    void aProofThatCanEndInTimeRunsToItsEnd() {
        prove(3);
        assertThat(range).isNotPositive();
        assertThat(budget.elapsedSeconds()).isCloseTo(34, within(1e-6));
    }

    @Test
    void noProofBeginsInTheLastFifth() {
        clock.set(Math.round(33 * NANOS));
        prove(50);
        assertThat(range).isEqualTo(100);
    }
}
