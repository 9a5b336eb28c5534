package org.dcbilevel.core;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The time and work that a run, or one phase of it, may still use. It is safe to share among threads.
 *
 * <p>Work is counted in local searches. A phase takes a {@link #share} of what is left, and what it spends is charged
 * to the whole run. Under a work limit, shares and {@link #fractionUsed} follow the work alone, so schedules repeat.
 */
public final class Budget {
    private static final long UNLIMITED = Long.MAX_VALUE;
    private static final double NANOS_PER_SECOND = 1e9;

    private final @Nullable Budget parent;
    private final LongSupplier clock;
    private final BooleanSupplier cancelled;
    private final long start;
    private final DoubleSupplier seconds;
    private final long workLimit;
    private final AtomicLong work = new AtomicLong();

    private Budget(
            @Nullable Budget parent, LongSupplier clock, BooleanSupplier cancelled, double seconds, long workLimit) {
        this(parent, clock, cancelled, () -> seconds, workLimit);
    }

    private Budget(
            @Nullable Budget parent,
            LongSupplier clock,
            BooleanSupplier cancelled,
            DoubleSupplier seconds,
            long workLimit) {
        this.parent = parent;
        this.clock = clock;
        this.cancelled = cancelled;
        this.start = clock.getAsLong();
        this.seconds = seconds;
        this.workLimit = workLimit;
    }

    /** Starts the clock of a run. */
    public static Budget start(RunOptions options) {
        double seconds = options.timeLimit()
                .map(limit -> limit.toSeconds() + limit.toNanosPart() / NANOS_PER_SECOND)
                .orElse(Double.POSITIVE_INFINITY);
        return new Budget(
                null,
                options.clock(),
                options.cancellation()::isCancelled,
                seconds,
                options.workLimit().orElse(UNLIMITED));
    }

    /** Returns a budget that never runs out. */
    public static Budget unlimited() {
        return unlimited(new Cancellation());
    }

    /** Returns a budget that ends only by cancellation. */
    public static Budget unlimited(Cancellation cancellation) {
        return new Budget(null, System::nanoTime, cancellation::isCancelled, Double.POSITIVE_INFINITY, UNLIMITED);
    }

    /** Returns a budget for a phase that starts now and may use this fraction of what is left. */
    public Budget share(double fraction) {
        if (!(fraction > 0 && fraction <= 1)) {
            throw new IllegalArgumentException("fraction must be above 0 and at most 1: " + fraction);
        }
        return hasWorkLimit()
                ? withWork((long) Math.ceil(fraction * remainingWork()))
                : new Budget(this, clock, cancelled, fraction * remainingSeconds(), UNLIMITED);
    }

    /** Returns a budget for a phase that starts now and may do this much of the work that is left. */
    public Budget withWork(long localSearches) {
        return new Budget(this, clock, cancelled, remainingSeconds(), Math.min(localSearches, remainingWork()));
    }

    /**
     * Returns a budget for a phase that starts now, may do all the work that is left, and ends some seconds earlier. Its
     * end moves when they change.
     */
    public Budget withReserve(DoubleSupplier reservedSeconds) {
        double left = remainingSeconds();
        return new Budget(
                this, clock, cancelled, () -> Math.max(0, left - reservedSeconds.getAsDouble()), remainingWork());
    }

    /** Returns a budget for a phase that starts now, may use all that is left, and can also be cancelled by itself. */
    public Budget until(Cancellation cancellation) {
        return new Budget(
                this,
                clock,
                () -> cancellation.isCancelled() || cancelled.getAsBoolean(),
                remainingSeconds(),
                remainingWork());
    }

    /** Returns a budget for a solve inside one unit of work: it has the time that is left, and its work is not counted. */
    public Budget timeOnly() {
        return new Budget(null, clock, cancelled, remainingSeconds(), UNLIMITED);
    }

    /**
     * Returns a budget for what a result cannot do without, such as its verification. It ends this long after the time is
     * up, or after it first sees the run cancelled. Its work is not counted.
     */
    public Budget withGrace(double graceSeconds) {
        AtomicReference<Double> cancelledAt = new AtomicReference<>();
        BooleanSupplier graceOver = () -> {
            if (!cancelled.getAsBoolean()) {
                return false;
            }
            double now = elapsedSeconds();
            return now - cancelledAt.updateAndGet(first -> first == null ? now : first) >= graceSeconds;
        };
        return new Budget(null, clock, graceOver, remainingSeconds() + graceSeconds, UNLIMITED);
    }

    /** Records finished local searches. */
    public void spend(long localSearches) {
        for (Budget budget = this; budget != null; budget = budget.parent) {
            budget.work.addAndGet(localSearches);
        }
    }

    /** Returns whether any limit is reached or the run is cancelled. */
    public boolean isExhausted() {
        return remainingWork() == 0 || isOutOfTime();
    }

    /** Returns whether the time is up or the run is cancelled: the test to make inside one unit of work. */
    public boolean isOutOfTime() {
        double limit = seconds.getAsDouble();
        return cancelled.getAsBoolean() || (limit != Double.POSITIVE_INFINITY && elapsedSeconds() >= limit);
    }

    /** Returns which limit is reached, or {@code FINISHED} if none is. */
    public StopReason stopReason() {
        if (cancelled.getAsBoolean()) {
            return StopReason.INTERRUPTED;
        }
        if (remainingWork() == 0) {
            return StopReason.WORK_LIMIT;
        }
        return isOutOfTime() ? StopReason.TIME_LIMIT : StopReason.FINISHED;
    }

    /** Returns how much of this budget is gone, from 0 to 1: by work under a work limit, otherwise by time. */
    public double fractionUsed() {
        double used = hasWorkLimit() ? work.get() / (double) workLimit : elapsedSeconds() / seconds.getAsDouble();
        return used < 1 ? used : 1;
    }

    /** Returns whether the work is limited. */
    public boolean hasWorkLimit() {
        return workLimit != UNLIMITED;
    }

    /** Returns the local searches charged to this budget. */
    public long workDone() {
        return work.get();
    }

    /** Returns the local searches left, or {@link Long#MAX_VALUE} without a work limit. */
    public long remainingWork() {
        return hasWorkLimit() ? Math.max(0, workLimit - work.get()) : UNLIMITED;
    }

    /** Returns the time since this budget began. */
    public double elapsedSeconds() {
        return (clock.getAsLong() - start) / NANOS_PER_SECOND;
    }

    /** Returns the time left, which is infinite without a time limit. */
    public double remainingSeconds() {
        return Math.max(0, seconds.getAsDouble() - elapsedSeconds());
    }
}
