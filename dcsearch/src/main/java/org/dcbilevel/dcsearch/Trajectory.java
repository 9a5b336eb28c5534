package org.dcbilevel.dcsearch;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Tolerances;

/**
 * One run of a walker: a start, then a number of moves under an acceptance rule.
 *
 * @param start where it begins, or nothing for a random start
 * @param donors the points that some of its moves borrow from
 * @param length its local searches, the start included
 * @param acceptance its acceptance rule
 */
record Trajectory<P>(Optional<P> start, List<P> donors, long length, AcceptanceRule acceptance) {
    /** With donors, the chance to begin at a mixture with one, and the share of the moves that borrow from one. */
    private static final double MIXING_SHARE = 0.75;

    private static final double BORROWING_SHARE = 0.05;

    /** Returns the best point met. If the budget ends before the trajectory would, the schedule is fitted to the budget. */
    Optional<CriticalPoint<P>> follow(Walker<P> walker, RandomGenerator random, Run run, double record) {
        Budget budget = run.budget();
        double value = begin(walker, random);
        CriticalPoint<P> best = null;
        for (long done = 1; ; done++) {
            budget.spend(1);
            if (Tolerances.improves(value, best == null ? Double.NEGATIVE_INFINITY : best.value())) {
                best = new CriticalPoint<>(walker.point(), value);
                if (value > record) {
                    run.reportValue(value);
                }
            }
            double used = budget.fractionUsed();
            if (done >= length || used >= 1 || budget.isOutOfTime()) {
                return Optional.ofNullable(best);
            }
            if (value == Double.NEGATIVE_INFINITY) {
                value = walker.restart(random);
                continue;
            }
            double threshold = acceptance.threshold(value, Math.max(used, done / (double) length), random);
            value = !donors.isEmpty() && random.nextDouble() < BORROWING_SHARE
                    ? walker.stepTowards(donors.get(random.nextInt(donors.size())), random, threshold)
                    : walker.step(random, threshold);
        }
    }

    private double begin(Walker<P> walker, RandomGenerator random) {
        if (start.isEmpty()) {
            return walker.restart(random);
        }
        return !donors.isEmpty() && random.nextDouble() < MIXING_SHARE
                ? walker.restartBetween(start.get(), donors.get(random.nextInt(donors.size())), random)
                : walker.moveTo(start.get());
    }
}
