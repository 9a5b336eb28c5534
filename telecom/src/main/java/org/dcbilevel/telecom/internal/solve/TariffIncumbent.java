package org.dcbilevel.telecom.internal.solve;

import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.model.Instance;

/** Lets only tariffs that the {@link Follower} has routed afresh reach the run's incumbent, in the network's units. */
public final class TariffIncumbent {
    private final Instance instance;
    private final Follower follower;
    private final Ties ties;
    private final Incumbent<Response> best;

    public TariffIncumbent(Instance instance, Follower follower, Ties ties, Run run) {
        this.instance = instance;
        this.follower = follower;
        this.ties = ties;
        best = new Incumbent<>(run);
    }

    /** Verifies the allowed tariffs nearest to some in the instance's units, and returns their revenue. */
    public double offer(double[] tariffs) {
        List<Double> own = instance.toNetwork(tariffs);
        if (best.solution().filter(known -> known.tariffs().equals(own)).isPresent()) {
            return revenue();
        }
        Response response = follower.respond(own, ties).orElseThrow();
        best.offer(response, response.revenue());
        return response.revenue();
    }

    /** Records a proved bound on the revenue. */
    public void offerBound(double proved) {
        best.offerBound(proved);
    }

    /** Returns the response to the best tariffs, or to any allowed ones if none were offered. */
    public Response response() {
        if (best.solution().isEmpty()) {
            offer(instance.space().anyPoint());
        }
        return best.solution().orElseThrow();
    }

    public double bound() {
        return best.bound();
    }

    /**
     * A revenue below 1 must close the gap in units that make it 1, so that a change of units proves nothing. Near 0 the
     * instance's own unit sets the scale, so that rounding in a bound does not keep the gap open for ever.
     */
    public boolean isOptimal() {
        double unit = Math.min(1, Math.max(revenue(), Tolerances.OPTIMALITY_GAP * instance.revenueUnit()));
        return bound() == revenue() || Tolerances.gapClosed(revenue() / unit, bound() / unit);
    }

    /** Returns the best tariffs, in the instance's units. */
    Optional<double[]> tariffs() {
        return best.solution().map(response -> instance.fromNetwork(response.tariffs()));
    }

    /** Returns the best revenue, or minus infinity. */
    double revenue() {
        return best.value();
    }
}
