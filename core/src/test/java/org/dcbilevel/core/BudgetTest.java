package org.dcbilevel.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BudgetTest {
    @Test
    void aGraceFollowsTheTimeLimitAndACancellation() {
        AtomicLong seconds = new AtomicLong();
        RunOptions options = RunOptions.defaults().withClock(() -> seconds.get() * 1_000_000_000);
        Budget timed =
                Budget.start(options.withCancellation(new Cancellation())).withGrace(3);
        Budget cancelled = Budget.start(options).withGrace(3);

        seconds.set(2);
        options.cancellation().cancel();
        assertThat(cancelled.isOutOfTime()).isFalse();
        seconds.set(5);
        assertThat(cancelled.stopReason()).isEqualTo(StopReason.INTERRUPTED);
        seconds.set(12);
        assertThat(timed.isOutOfTime()).isFalse();
        seconds.set(13);
        assertThat(timed.stopReason()).isEqualTo(StopReason.TIME_LIMIT);
    }

    @Test
    void theEndOfABudgetMovesWithItsReserve() {
        AtomicLong reserve = new AtomicLong(12);
        Budget part = Budget.start(RunOptions.defaults().withClock(() -> 0)).withReserve(reserve::get);

        assertThat(part.isOutOfTime()).isTrue();
        reserve.set(4);
        assertThat(part.remainingSeconds()).isEqualTo(6);
    }

    private static final long SECOND = 1_000_000_000L;

    private final AtomicLong now = new AtomicLong(17);
    private final RunOptions options = RunOptions.defaults().withClock(now::get);

    @Test
    void endsAtTheDefaultTimeLimit() {
        Budget budget = Budget.start(options);
        now.addAndGet(9 * SECOND);
        assertThat(budget.stopReason()).isEqualTo(StopReason.FINISHED);
        now.addAndGet(SECOND);
        assertThat(budget.stopReason()).isEqualTo(StopReason.TIME_LIMIT);
    }

    @Test
    void aWorkLimitAloneReplacesTheTimeLimit() {
        Budget budget = Budget.start(options.withWorkLimit(4));
        now.addAndGet(1000 * SECOND);
        budget.spend(3);
        assertThat(budget.isExhausted()).isFalse();
        assertThat(budget.fractionUsed()).isEqualTo(0.75);
        budget.spend(1);
        assertThat(budget.stopReason()).isEqualTo(StopReason.WORK_LIMIT);
    }

    @Test
    void aShareIsTakenFromWhatIsLeftAndChargedToTheWhole() {
        Budget whole = Budget.start(options);
        now.addAndGet(2 * SECOND);
        Budget half = whole.share(0.5);
        half.spend(5);
        now.addAndGet(4 * SECOND);
        assertThat(half.isExhausted()).isTrue();
        assertThat(whole.isExhausted()).isFalse();
        assertThat(whole.workDone()).isEqualTo(5);
    }

    @Test
    void cancellationReachesEveryShare() {
        Budget share = Budget.start(options).share(0.5);
        options.cancellation().cancel();
        assertThat(share.stopReason()).isEqualTo(StopReason.INTERRUPTED);
    }
}
