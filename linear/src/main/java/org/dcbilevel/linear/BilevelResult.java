package org.dcbilevel.linear;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;

/**
 * The answer to a bilevel problem, in the problem's own senses and units.
 *
 * @param status what is known
 * @param stop why the run ended
 * @param objective the leader's objective at the point, if the status is optimal or feasible
 * @param bound a proved limit on the optimum, if there is a finite one
 * @param followerObjective the follower's objective at the point
 * @param variables the point by name, in the order of the columns; empty without a point
 * @param localSearches the local searches that were made
 * @param nodes the nodes of the proof that were solved
 * @param seconds the wall time
 */
public record BilevelResult(
        Status status,
        StopReason stop,
        OptionalDouble objective,
        OptionalDouble bound,
        OptionalDouble followerObjective,
        Map<String, Double> variables,
        long localSearches,
        long nodes,
        double seconds) {

    /** Copies the map. */
    public BilevelResult {
        variables = Collections.unmodifiableMap(new LinkedHashMap<>(variables));
    }

    /** Returns the distance from the objective to the bound, relative to max(1, |objective|), if both exist. */
    public OptionalDouble gap() {
        if (objective.isEmpty() || bound.isEmpty()) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(Tolerances.gap(objective.getAsDouble(), bound.getAsDouble()));
    }
}
