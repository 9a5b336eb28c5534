package org.dcbilevel.telecom.internal.model;

import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.dcbilevel.core.Workers;

/** Deals numbered tasks out to threads in turn, so that which thread gets which does not depend on the clock. */
public final class Tasks {
    private Tasks() {}

    /** Returns the threads that some work is worth, if starting one costs as much as a share of this size. */
    public static int threadsFor(long work, long share, int most) {
        return (int) Math.min(most, 1 + work / share);
    }

    /** Runs the tasks from 0 to {@code count - 1}. Each thread makes its own handler from its index. */
    public static void run(int count, int threads, IntFunction<IntConsumer> handlers) {
        Workers.run(threads, thread -> {
            IntConsumer handler = handlers.apply(thread);
            for (int task = thread; task < count; task += threads) {
                handler.accept(task);
            }
        });
    }
}
