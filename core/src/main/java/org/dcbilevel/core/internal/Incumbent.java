package org.dcbilevel.core.internal;

import java.util.Optional;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.Tolerances;

/**
 * The best verified solution of a run that maximises, and its lowest proved bound. The run's listener is told of both. It
 * is safe to share among threads.
 *
 * @param <S> the type of a solution, which must be immutable
 */
public final class Incumbent<S> {
    private final Run run;
    private Optional<S> solution = Optional.empty();
    private double value = Double.NEGATIVE_INFINITY;
    private double bound = Double.POSITIVE_INFINITY;

    /** Starts without a solution or a bound. */
    public Incumbent(Run run) {
        this.run = run;
    }

    /** Returns what a value and a bound prove. An infinite value stands for no solution, or for a proved ray. */
    public static Status status(double value, double bound) {
        if (value == Double.POSITIVE_INFINITY) {
            return Status.UNBOUNDED;
        }
        if (value == Double.NEGATIVE_INFINITY) {
            return bound == Double.NEGATIVE_INFINITY ? Status.INFEASIBLE : Status.UNKNOWN;
        }
        return Tolerances.gapClosed(value, bound) ? Status.OPTIMAL : Status.FEASIBLE;
    }

    /** Keeps a solution that was verified on the original data if it is the best so far, and returns whether it is. */
    public synchronized boolean offer(S verified, double objective) {
        if (!(objective > value)) {
            return false;
        }
        solution = Optional.of(verified);
        value = objective;
        run.reportValue(objective);
        return true;
    }

    /** Records a proved upper bound. */
    public synchronized void offerBound(double proved) {
        bound = Math.min(bound, proved);
        run.reportBound(bound);
    }

    /** Returns the best solution. */
    public synchronized Optional<S> solution() {
        return solution;
    }

    /** Returns the best objective, which is minus infinity without a solution. */
    public synchronized double value() {
        return value;
    }

    /** Returns the lowest bound, which is never below the value: a solution is itself a proof. */
    public synchronized double bound() {
        return Math.max(bound, value);
    }

    /** Returns what is known so far. */
    public synchronized Status status() {
        return status(value, bound());
    }
}
