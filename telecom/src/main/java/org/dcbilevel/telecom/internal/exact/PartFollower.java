package org.dcbilevel.telecom.internal.exact;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.model.TieMargins;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;

/** The follower of one part, and the best tariffs that it has routed. Values are in the instance's units. For one thread. */
final class PartFollower {
    final Instance instance;
    final PriceSpace space;
    final TieRule ties;
    final IndependentPart part;
    final FollowerSolver solver;

    /** Holds the tariffs of this part alone. */
    final Incumbent<double[]> best;

    PartFollower(Instance instance, PriceSpace space, TieRule ties, IndependentPart part, Router router, Run run) {
        this.instance = instance;
        this.space = space;
        this.ties = ties;
        this.part = part;
        solver = new FollowerSolver(instance, part.demands(), router);

        best = new Incumbent<>(run.silentPhase(run.budget()));
    }

    /** Returns the routes at tariffs of the whole network, or nothing if routing fails. */
    Optional<List<Route>> respond(double[] tariffs) {
        return solver.respond(tariffs, ties, instance.deadline());
    }

    /** Values the allowed tariffs nearest to these, and keeps the best. A leaf left unverified would leave a gap for good. */
    OptionalDouble offer(double[] proposed) {
        return offer(proposed, instance.deadline());
    }

    OptionalDouble offer(double[] proposed, Budget budget) {
        double[] tariffs = space.project(proposed);
        boolean needsMargin = ties == TieRule.PESSIMISTIC && space.lattice().isEmpty();
        double[] routed = needsMargin ? PriceSpace.times(tariffs, TieMargins.BEYOND_ROUNDING) : tariffs;
        OptionalDouble revenue = solver.respond(routed, ties, budget).stream()
                .mapToDouble(routes -> routes.stream()
                        .mapToDouble(route -> route.revenue(instance, tariffs))
                        .sum())
                .findAny();
        revenue.ifPresent(value -> best.offer(
                Arrays.stream(part.tariffs()).mapToDouble(i -> tariffs[i]).toArray(), value));
        return revenue;
    }

    /** Offers tariffs of this part alone that the optimistic follower would take, after winning their ties. */
    OptionalDouble offerOwn(double[] own) {
        double[] tariffs = space.anyPoint();
        for (int i = 0; i < own.length; i++) {
            tariffs[part.tariffs()[i]] = ties == TieRule.OPTIMISTIC ? own[i] : own[i] / TieMargins.NARROW;
        }
        return offer(tariffs);
    }
}
