package org.dcbilevel.bilevel.internal.solve;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;

/**
 * The answer to a {@link Problem}, in its own senses and units. Its arrays must not be changed.
 *
 * @param values the point, which is there if the status is optimal or feasible
 * @param multipliers the follower's multiplier of each row; empty without a point, and for an integer follower
 * @param reducedCosts likewise for each column's bound
 * @param notes why the problem is infeasible, or why there is no proof where more time would not bring one
 * @param conflict the names of rows that cannot all be met
 * @param warnings what the user asked for and did not get
 */
public record Result(
        Status status,
        StopReason stop,
        Optional<double[]> values,
        OptionalDouble bound,
        double[] multipliers,
        double[] reducedCosts,
        long localSearches,
        long nodes,
        double seconds,
        List<String> notes,
        List<String> conflict,
        List<String> warnings) {
    Result withVerdict(Status otherStatus, OptionalDouble otherBound) {
        return new Result(
                otherStatus,
                stop,
                values,
                otherBound,
                multipliers,
                reducedCosts,
                localSearches,
                nodes,
                seconds,
                notes,
                conflict,
                warnings);
    }

    /** Returns this result with the point of another, or without one if that has none. */
    Result withPointOf(Result other) {
        return new Result(
                status,
                stop,
                other.values,
                bound,
                other.multipliers,
                other.reducedCosts,
                localSearches,
                nodes,
                seconds,
                notes,
                conflict,
                warnings);
    }

    Result withoutPoint(Status otherStatus) {
        return new Result(
                otherStatus,
                stop,
                Optional.empty(),
                bound,
                new double[0],
                new double[0],
                localSearches,
                nodes,
                seconds,
                notes,
                conflict,
                warnings);
    }

    Result withNotes(List<String> otherNotes, List<String> otherConflict) {
        return new Result(
                status,
                stop,
                values,
                bound,
                multipliers,
                reducedCosts,
                localSearches,
                nodes,
                seconds,
                otherNotes,
                otherConflict,
                warnings);
    }

    Result plusNote(String note) {
        return withNotes(Stream.concat(notes.stream(), Stream.of(note)).toList(), conflict);
    }

    Result withWarning(String warning) {
        return new Result(
                status,
                stop,
                values,
                bound,
                multipliers,
                reducedCosts,
                localSearches,
                nodes,
                seconds,
                notes,
                conflict,
                List.of(warning));
    }

    Result withSeconds(double total) {
        return new Result(
                status,
                stop,
                values,
                bound,
                multipliers,
                reducedCosts,
                localSearches,
                nodes,
                total,
                notes,
                conflict,
                warnings);
    }
}
