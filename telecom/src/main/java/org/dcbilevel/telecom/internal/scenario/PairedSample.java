package org.dcbilevel.telecom.internal.scenario;

import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * What found tariffs and a start earn in the same scenarios.
 *
 * @param start none if there is no start
 */
public record PairedSample(Sample found, Optional<Sample> start) {
    /** Of the time for both, the part for the first. The second routes as many scenarios, and must not run short. */
    private static final double FIRST_SHARE = 0.45;

    /** Routes up to so many scenarios, as long as there is time. The tariffs are in the network's units. */
    public static PairedSample of(
            Scenarios scenarios,
            List<Double> found,
            Optional<List<Double>> start,
            TieRule ties,
            int count,
            int threads,
            Budget budget) {
        Instance instance = scenarios.instance();
        Sample own = Sample.of(
                scenarios,
                instance.fromNetwork(found),
                ties,
                count,
                threads,
                start.isEmpty() ? budget : budget.timeOnly().share(FIRST_SHARE));
        Optional<Sample> other = start.map(
                tariffs -> Sample.of(scenarios, instance.fromNetwork(tariffs), ties, own.size(), threads, budget));
        return new PairedSample(own.first(other.orElse(own).size()), other);
    }

    /** Returns whether there is a start, and the found tariffs earn no more than it. */
    public boolean startHolds() {
        return start.isPresent()
                && !Tolerances.improves(found.mean(), start.get().mean());
    }
}
