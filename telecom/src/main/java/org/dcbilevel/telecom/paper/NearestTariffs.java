package org.dcbilevel.telecom.paper;

import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpResult;
import org.dcbilevel.lp.SimplexSolver;

/**
 * Clears the error that a critical point keeps from the QP that it came from. A tariff that misses a tie by that error
 * would lose the traffic when the follower answers it.
 */
final class NearestTariffs {
    /** What moving a tariff costs, as a share of its arc's largest traffic: too little to leave any gap open. */
    private static final double MOVE_COST = 1e-4;

    private NearestTariffs() {}

    /** Returns the follower's flows at a point, with the nearest tariffs at which they are a best response. */
    static Optional<PenaltyPoint> apply(PenaltyPoint point, double penalty, Budget budget) {
        return new ClosedForms(point.domain())
                .flows(point, Math.max(1, penalty))
                .flatMap(routed -> nearestTariffs(routed, budget));
    }

    private static Optional<PenaltyPoint> nearestTariffs(PenaltyPoint point, Budget budget) {
        Domain domain = point.domain();
        LinearProgram.Builder minusGap = DomainRows.duals(domain, 1);
        double[] traffic = point.traffic();
        for (int a = 0; a < traffic.length; a++) {
            minusGap.setCost(a, -traffic[a]);
            // Lowering a tariff gives revenue away, so it counts for more than raising one.
            int down =
                    minusGap.addColumn(0, Double.POSITIVE_INFINITY, -MOVE_COST * (domain.maxTraffic(a) + traffic[a]));
            int up = minusGap.addColumn(0, Double.POSITIVE_INFINITY, -MOVE_COST * domain.maxTraffic(a));
            minusGap.addRow(point.x()[a], point.x()[a], new int[] {a, down, up}, new double[] {1, 1, -1});
        }
        LpResult result = SimplexSolver.solve(minusGap.build(), budget);
        return result.status() == Status.OPTIMAL
                ? Optional.of(DomainRows.read(domain, result.values(), point.y()))
                : Optional.empty();
    }
}
