package org.dcbilevel.telecom.internal.tolls;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.Lattice;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/** The local search among the multiples of a price step. It tries single steps, and then random pairs of them. For one thread. */
final class StepClimb {
    /** How far below some tariffs, in steps, the points lie that are rounded. Rounding up may lose a tie. */
    private static final double[] BELOW = {0.25, 0.499};

    private final PriceSpace space;
    private final Lattice lattice;
    private final int[] decisions;
    private final Function<double[], Optional<CriticalPoint<double[]>>> valued;

    /** Takes what values an allowed point, and gives nothing once the time is up. */
    StepClimb(PriceSpace space, Function<double[], Optional<CriticalPoint<double[]>>> valued) {
        this.space = space;
        this.valued = valued;
        lattice = space.lattice().orElseThrow();
        decisions = space.decisions();
    }

    /** Returns the best of a point and some other roundings of the tariffs that it was rounded from. */
    CriticalPoint<double[]> round(CriticalPoint<double[]> nearest, double[] tariffs) {
        CriticalPoint<double[]> best = nearest;
        for (double below : BELOW) {
            double[] lower = tariffs.clone();
            Arrays.setAll(lower, i -> tariffs[i] - below * lattice.sizes()[i]);
            best = better(best, lower);
        }
        return best;
    }

    /** Climbs until so many trials are made, or all single steps and as many pairs have failed in a row. */
    CriticalPoint<double[]> from(CriticalPoint<double[]> start, long trials, Budget budget, RandomGenerator random) {
        CriticalPoint<double[]> best = start;
        int singles = 2 * decisions.length;
        int next = random.nextInt(singles);
        for (long left = trials, failed = 0; left > 0 && failed < 2L * singles && !budget.isOutOfTime(); left--) {
            double[] point = best.point().clone();
            shift(point, next);
            if (failed >= singles) {
                shift(point, random.nextInt(singles));
            }
            CriticalPoint<double[]> found = better(best, point);
            boolean improved = found.value() > best.value();
            failed = improved ? 0 : failed + 1;
            next = improved ? next : (next + 1) % singles;
            best = found;
        }
        return best;
    }

    private void shift(double[] point, int move) {
        int i = decisions[move / 2];
        point[i] += move % 2 == 0 ? lattice.sizes()[i] : -lattice.sizes()[i];
    }

    private CriticalPoint<double[]> better(CriticalPoint<double[]> best, double[] tariffs) {
        double[] point = space.project(tariffs);
        return Arrays.equals(point, best.point())
                ? best
                : valued.apply(point)
                        .filter(found -> Tolerances.improves(found.value(), best.value()))
                        .orElse(best);
    }
}
