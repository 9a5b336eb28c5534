package org.dcbilevel.bilevel.internal.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Removes the products from an objective in which the leader earns a fixed share of what a follower pays. A zero
 * {@link DualityGap} says xᵀCᵀy = bᵀv - dᵀy - yᵀHy - vᵀAx. That is concave if the leader is in none of the follower's
 * rows, and becomes so in a proof if only bounded integer columns of the leader are.
 */
final class RevenueIdentity {
    /** The relative difference up to which two shares differ only by the rounding of a product. */
    private static final double SAME_SHARE = 1e-14;

    private RevenueIdentity() {}

    /** Adds the linear terms of each identity that applies to the builder's costs, and returns the new quadratic part. */
    static QuadraticForm apply(Problem problem, List<DualityGap> gaps, int firstFree, LinearProgram.Builder builder) {
        double toMinimise = problem.program().sense().sign();
        if (problem.quadratic().times(toMinimise).isConvex()) {
            return problem.quadratic();
        }
        Map<List<Integer>, Double> terms = new HashMap<>();
        problem.quadratic().entries().forEach(entry -> terms.put(place(entry), entry.value()));
        List<QuadraticEntry> entries = new ArrayList<>();
        for (DualityGap gap : gaps) {
            double share = canBeFixed(gap.shifts(), problem, firstFree) ? share(gap.payments(), terms) : 0;
            if (share != 0 && (gap.curvature().isZero() || toMinimise * share < 0)) {
                gap.payments().entries().forEach(entry -> terms.remove(place(entry)));
                entries.addAll(gap.curvature().plus(gap.shifts()).times(-share).entries());
                gap.linear().forEach((column, coefficient) -> {
                    double cost =
                            column < problem.columnCount() ? problem.program().cost(column) : 0;
                    double earned = share * coefficient;
                    builder.setCost(column, isSame(cost, earned) ? 0 : cost - earned);
                });
            }
        }
        terms.forEach((place, value) -> entries.add(new QuadraticEntry(place.get(0), place.get(1), value)));
        return QuadraticForm.of(entries);
    }

    /** The multipliers of equations, from {@code firstFree} on, have no bound that a cut could start from. */
    private static boolean canBeFixed(QuadraticForm shifts, Problem problem, int firstFree) {
        LinearProgram program = problem.program();
        return shifts.entries().stream()
                .allMatch(entry -> entry.row() < firstFree
                        && problem.isInteger(entry.column())
                        && Double.isFinite(program.columnUpper(entry.column()) - program.columnLower(entry.column())));
    }

    /** Returns the multiple of the payments that the leader's terms hold, or 0 if there is no one such multiple. */
    private static double share(QuadraticForm payments, Map<List<Integer>, Double> terms) {
        double[] shares = payments.entries().stream()
                .mapToDouble(entry -> terms.getOrDefault(place(entry), 0.0) / entry.value())
                .toArray();
        return shares.length > 0 && Arrays.stream(shares).allMatch(share -> isSame(share, shares[0])) ? shares[0] : 0;
    }

    private static boolean isSame(double one, double other) {
        return Math.abs(one - other) <= SAME_SHARE * Math.abs(one);
    }

    private static List<Integer> place(QuadraticEntry entry) {
        return List.of(entry.row(), entry.column());
    }
}
