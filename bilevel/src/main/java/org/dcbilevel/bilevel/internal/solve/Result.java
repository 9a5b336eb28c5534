package org.dcbilevel.bilevel.internal.solve;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;

/**
 * The answer to a {@link Problem}, in its own senses and units. Its arrays must not be changed.
 *
 * @param values the point, which is there if the status is optimal or feasible
 * @param multipliers the follower's multiplier of each row; empty without a point, and for an integer follower
 * @param reducedCosts likewise for each column's bound
 * @param notes why there is no proof, where more time would not bring one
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
        List<String> notes) {}
