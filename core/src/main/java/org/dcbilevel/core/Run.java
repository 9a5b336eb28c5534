package org.dcbilevel.core;

import java.util.OptionalDouble;

/**
 * One run in progress: its options, its budget, and the best value and bound that its listener was told of. Values are
 * maximised. Phases of a run share one record of progress. It is safe to share among threads.
 */
public final class Run {
    private final RunOptions options;
    private final Budget budget;
    private final Reporter reporter;

    private Run(RunOptions options, Budget budget, Reporter reporter) {
        this.options = options;
        this.budget = budget;
        this.reporter = reporter;
    }

    /** Starts the clock. */
    public static Run start(RunOptions options) {
        Budget budget = Budget.start(options);
        return new Run(options, budget, new Reporter(options.listener(), budget));
    }

    /** Returns a phase of this run under a part of its budget. */
    public Run phase(Budget part) {
        return new Run(options, part, reporter);
    }

    /** Returns a phase under a part of the budget whose values are not the run's, so the listener is told of none. */
    public Run silentPhase(Budget part) {
        return phase(part).withListener(ProgressListener.NONE);
    }

    /** Returns this phase with a record of progress of its own, which goes to this listener and not to the run's. */
    public Run withListener(ProgressListener listener) {
        return new Run(options.withListener(listener), budget, new Reporter(listener, budget));
    }

    /** Returns this phase on another number of threads. */
    public Run withThreads(int count) {
        return new Run(options.withThreads(count), budget, reporter);
    }

    /** Returns the options. */
    public RunOptions options() {
        return options;
    }

    /** Returns the budget of this phase. */
    public Budget budget() {
        return budget;
    }

    /** Tells the listener of a value that was reached, if it is the best so far. */
    public void reportValue(double value) {
        reporter.report(value, Double.POSITIVE_INFINITY);
    }

    /** Tells the listener of a proved upper bound, if it is the lowest so far. */
    public void reportBound(double bound) {
        reporter.report(Double.NEGATIVE_INFINITY, bound);
    }

    private static final class Reporter {
        private final ProgressListener listener;
        private final Budget budget;
        private double bestValue = Double.NEGATIVE_INFINITY;
        private double bestBound = Double.POSITIVE_INFINITY;

        Reporter(ProgressListener listener, Budget budget) {
            this.listener = listener;
            this.budget = budget;
        }

        synchronized void report(double value, double bound) {
            if (Tolerances.improves(value, bestValue) || Tolerances.improves(-bound, -bestBound)) {
                bestValue = Math.max(bestValue, value);
                bestBound = Math.min(bestBound, bound);
                listener.onProgress(
                        new Progress(budget.elapsedSeconds(), budget.workDone(), finite(bestValue), finite(bestBound)));
            }
        }

        private static OptionalDouble finite(double value) {
            return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
        }
    }
}
