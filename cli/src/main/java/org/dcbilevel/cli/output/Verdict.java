package org.dcbilevel.cli.output;

import java.util.OptionalDouble;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Numbers;

/** The status of a result, in the terms that all outputs share. */
public final class Verdict {
    private Verdict() {}

    /** Returns what a status means. */
    public static String meaning(Status status) {
        return switch (status) {
            case OPTIMAL -> "proved to be the best possible";
            case FEASIBLE -> "verified, but not proved to be the best";
            case INFEASIBLE -> "proved to have no solution";
            case UNBOUNDED -> "proved to have no limit";
            case UNKNOWN -> "no solution was found and nothing was proved";
        };
    }

    /** Returns why a run ended. */
    public static String meaning(StopReason stop) {
        return switch (stop) {
            case FINISHED -> "finished";
            case TIME_LIMIT -> "stopped by the time limit";
            case WORK_LIMIT -> "stopped by the work limit";
            case INTERRUPTED -> "interrupted";
        };
    }

    /** Returns the {@link Tolerances#gap}, which is none unless both are finite. */
    public static OptionalDouble gap(OptionalDouble objective, OptionalDouble bound) {
        if (objective.isEmpty() || bound.isEmpty()) {
            return OptionalDouble.empty();
        }
        double gap = Tolerances.gap(objective.getAsDouble(), bound.getAsDouble());
        return Numbers.finite(gap);
    }

    /** Returns a bound with its gap, as in "96.5 (gap 7.22%)". */
    public static String boundAndGap(OptionalDouble objective, OptionalDouble bound) {
        OptionalDouble gap = gap(objective, bound);
        return Text.number(bound) + (gap.isPresent() ? " (gap " + Text.percent(gap.getAsDouble()) + ")" : "");
    }
}
