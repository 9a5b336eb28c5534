package org.dcbilevel.telecom.internal.tolls;

import java.util.function.DoubleSupplier;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.telecom.internal.equilibrium.Assignment;
import org.dcbilevel.telecom.internal.equilibrium.CostFunction;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * An upper limit on the revenue. At the costs c(y) + x of an equilibrium y, no other routing r is cheaper. So the revenue x·y
 * is at most x·r + c(y)·(r - y). The first term is limited by the highest tariffs. The second is maximised over all routings
 * y by Lagrange's dual, whose multipliers are the costs of an equilibrium under {@link AnchoredCosts}.
 *
 * <p>Any r and any multipliers give a valid limit, so nothing rests on convergence. The first r is the equilibrium at the
 * highest tariffs, and proximal steps improve it. For one caller at a time.
 */
final class WardropBound {
    private static final int MOST_ROUNDS = 200;

    /** It ends after so many rounds in a row that close less than a part of the gap. */
    private static final int PATIENCE = 4;

    private static final double PROGRESS = 0.01;

    /** The relative gap of the equilibria, as a part of the gap that the bound leaves, and its limits. */
    private static final double ACCURACY = 1e-3;

    private static final double LOOSEST_GAP = 1e-4;
    private static final double TIGHTEST_GAP = 1e-13;

    /** What a sum may be off by, as a part of its terms. */
    private static final double ROUNDING = 1e-13;

    private final Links links;
    private final Instance instance;
    private final PriceSpace space;
    private final Assignment reference;
    private final Assignment worst;

    /** The allowed tariffs at which the reference pays most, averaged over the rounds. */
    private final double[] dearest;

    /** Takes over two solved assignments. The reference must use no arc whose tariff has no limit. */
    WardropBound(Links links, Assignment reference, Assignment worst) {
        this.links = links;
        this.reference = reference;
        this.worst = worst;
        instance = links.instance();
        space = instance.space();
        dearest = space.upper().clone();
    }

    /** Returns the lowest limit found, in the network's units, given the best revenue. There is one even without time. */
    double find(DoubleSupplier revenue, Budget budget) {
        double best = Double.POSITIVE_INFINITY;
        double last = best;
        double damping = 0.5;
        for (int round = 0, idle = 0; round < MOST_ROUNDS && idle < PATIENCE; round++) {
            double open = best - revenue.getAsDouble() / instance.revenueUnit();
            double gap = Math.max(TIGHTEST_GAP, Math.min(LOOSEST_GAP, ACCURACY * open / worst.leastCost()));
            AnchoredCosts costs = new AnchoredCosts(links, reference.traffic());
            worst.solve(costs, Double.isNaN(gap) ? LOOSEST_GAP : gap, budget);
            double limit = mostPaid(round, budget) + mostSaved(costs);
            idle = limit < best - PROGRESS * open || round == 0 ? 0 : idle + 1;
            damping *= limit > last ? 2 : 0.8;
            last = limit;
            best = limit < best ? limit : best;
            if (budget.isOutOfTime() || open <= Tolerances.roundingError(best)) {
                break;
            }
            reference.solve(proximal(costs, damping), Double.isNaN(gap) ? LOOSEST_GAP : gap, budget);
        }
        return best * instance.revenueUnit();
    }

    /** Returns the most that the reference can be charged. */
    private double mostPaid(int round, Budget budget) {
        double[] traffic = new double[space.size()];
        double most = 0;
        for (int i = 0; i < traffic.length && !instance.isPrice(i); i++) {
            traffic[i] = reference.traffic()[instance.arcOfTariff(i)];
            most += traffic[i] > 0 ? traffic[i] * space.upper()[i] : 0;
        }
        if (space.rules().rules().isEmpty()) {
            return most;
        }
        LinearProgram.Builder program = LinearProgram.builder().sense(Sense.MAXIMIZE);
        space.addTo(program, i -> "x" + i);
        SimplexSolver solver = new SimplexSolver(program.build());
        for (int i = 0; i < traffic.length; i++) {
            solver.setCost(i, traffic[i]);
        }
        if (solver.solve(budget.timeOnly()) != LpStatus.OPTIMAL) {
            return most;
        }
        for (int i = 0; i < traffic.length; i++) {
            dearest[i] += Double.isFinite(dearest[i]) ? (solver.value(i) - dearest[i]) * 2 / (round + 2) : 0;
        }
        return Math.min(most, solver.bound() + Tolerances.roundingError(solver.bound()));
    }

    /** Returns a limit on c(y)·(r - y). */
    private double mostSaved(AnchoredCosts costs) {
        double sum = 0;
        double size = 0;
        for (int link = 0; link < links.count(); link++) {
            double peak = costs.peak(link, worst.traffic()[link]);
            double own = links.fixed(link) + links.delay(link, peak);
            double term = own * reference.traffic()[link] + (worst.costs()[link] - own) * peak;
            sum += term;
            size += own * reference.traffic()[link] + worst.costs()[link] * peak;
        }
        return sum - worst.leastCost() + ROUNDING * size;
    }

    /** Returns the limit's gradient by the reference, with a slope that keeps the next reference near this one. */
    private CostFunction proximal(AnchoredCosts costs, double damping) {
        double[] centre = reference.traffic().clone();
        double[] level = new double[centre.length];
        double[] rise = new double[centre.length];
        for (int link = 0; link < centre.length; link++) {
            double peak = costs.peak(link, worst.traffic()[link]);
            level[link] = links.fixed(link) + links.delay(link, peak);
            rise[link] = damping * links.power(link) * links.delayPerUnit(link, Math.max(peak, centre[link]));
        }
        for (int i = 0; i < dearest.length && !instance.isPrice(i); i++) {
            level[instance.arcOfTariff(i)] += dearest[i];
        }
        return (link, traffic, cost, slope) -> {
            cost[link] = Math.max(0, level[link] + rise[link] * (traffic - centre[link]));
            slope[link] = cost[link] > 0 ? rise[link] : 0;
        };
    }
}
