package org.dcbilevel.bilevel;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.RunOptions;

/**
 * How to solve a {@link BilevelModel}. Immutable: each {@code with} method returns a copy.
 *
 * @param gap the run ends once the bound is within this fraction of the objective
 * @param start the leader's values to begin from, by name
 */
public record ModelOptions(
        SolveMethod method, RunOptions run, double gap, ModelTies ties, Optional<Map<String, Double>> start) {
    /** Checks the gap, and copies the start. */
    public ModelOptions {
        if (!(gap >= 0 && Double.isFinite(gap))) {
            throw new IllegalArgumentException("gap must be finite and not negative: " + gap);
        }
        start = start.map(values -> Collections.unmodifiableMap(new LinkedHashMap<>(values)));
    }

    /** Returns {@link SolveMethod#AUTO} with optimistic ties, for 10 seconds at most on all cores. */
    public static ModelOptions defaults() {
        return new ModelOptions(SolveMethod.AUTO, RunOptions.defaults(), 0, ModelTies.OPTIMISTIC, Optional.empty());
    }

    /** Sets the method. */
    public ModelOptions withMethod(SolveMethod value) {
        return new ModelOptions(value, run, gap, ties, start);
    }

    /** Sets the limits, the seed, the threads and the listener, who is told of values in the leader's own sense. */
    public ModelOptions withRun(RunOptions value) {
        return new ModelOptions(method, value, gap, ties, start);
    }

    /** Ends the run at a gap such as 1e-4. The status is then {@code FEASIBLE} unless the gap is also closed. */
    public ModelOptions withGap(double value) {
        return new ModelOptions(method, run, value, ties, start);
    }

    /** Sets the tie rule. */
    public ModelOptions withTies(ModelTies value) {
        return new ModelOptions(method, run, gap, value, start);
    }

    /**
     * Begins from a value for each of the leader's variables. If they have a response that meets the leader's rows, the
     * result is never worse. The followers' values may be there too, as in {@link Solution#values}.
     */
    public ModelOptions withStart(Map<String, Double> values) {
        return new ModelOptions(method, run, gap, ties, Optional.of(values));
    }
}
