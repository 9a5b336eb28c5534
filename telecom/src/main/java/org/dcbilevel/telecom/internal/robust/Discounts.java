package org.dcbilevel.telecom.internal.robust;

import java.util.Arrays;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/** Tariffs that are good at the given costs, less a uniform discount. That breaks every tie in the leader's favour. */
public final class Discounts {
    /** The first guess, in units of the {@link Spread}, and the most that it may be as a part of a tariff. */
    private static final double FIRST_DEPTH = 1.5;

    private static final double DEEPEST_GUESS = 0.3;

    /** A discount that no scenario will test is so much deeper, since too little costs more than too much, but has this limit. */
    private static final double PLAIN_CAUTION = 1.4;

    private static final double DEEPEST_PLAIN = 0.1;

    /** The ratio of one discount that is tried to the next, and the most that are tried in one direction. */
    private static final double RATIO = 1.7;

    private static final int RUNGS = 10;
    private static final double DEEPEST = 0.8;

    private final PriceSpace space;
    private final double[] nominal;
    private final double first;

    Discounts(Instance instance, double[] nominal, Spread spread) {
        this.nominal = nominal;
        space = instance.space();
        first = spread.cost() > 0 ? Math.min(DEEPEST_GUESS, FIRST_DEPTH * spread.relative()) : 0;
    }

    /** Returns allowed tariffs at a discount that is guessed from the response to the nominal ones, without any routing. */
    public static double[] plain(Instance instance, CostError error, double[] nominal, Response response) {
        Discounts discounts = new Discounts(
                instance,
                nominal,
                Spread.ofTraffic(instance, error, nominal, arc -> response.traffic(arc) / instance.volumeUnit()));
        return discounts.at(Math.min(DEEPEST_PLAIN, PLAIN_CAUTION * discounts.first));
    }

    /** Returns the first guess. */
    double[] guess() {
        return at(first);
    }

    /** Offers ever deeper discounts while they gain, or else ever smaller ones, and then none. */
    void offerTo(MeanIncumbent best, Budget budget) {
        best.offer(guess(), budget);
        if (!walk(RATIO, best, budget)) {
            walk(1 / RATIO, best, budget);
        }
        best.offer(nominal, budget);
    }

    private boolean walk(double ratio, MeanIncumbent best, Budget budget) {
        boolean gained = false;
        double[] last = guess();
        double discount = first * ratio;
        for (int rung = 0; rung < RUNGS && discount < DEEPEST && !budget.isOutOfTime(); rung++) {
            double[] point = at(discount);
            // On a step, several discounts give the same tariffs.
            if (!Arrays.equals(point, last)) {
                if (!best.offer(point, budget)) {
                    break;
                }
                gained = true;
            }
            last = point;
            discount *= ratio;
        }
        return gained;
    }

    /** Offers each decision that stood at its upper limit back there, since no tie need have held it. */
    void restoreLimits(MeanIncumbent best, Budget budget) {
        for (int i : space.decisions()) {
            if (nominal[i] >= space.upper()[i] && best.tariffs()[i] < nominal[i] && !budget.isOutOfTime()) {
                double[] point = best.tariffs().clone();
                point[i] = nominal[i];
                best.offer(space.project(point), budget);
            }
        }
    }

    /** The nearest multiple of a step could be the tie again, so it rounds down. */
    private double[] at(double discount) {
        double[] point = PriceSpace.times(nominal, 1 - discount);
        space.lattice().ifPresent(step -> Arrays.setAll(point, i -> step.floor(i, point[i])));
        return space.project(point);
    }
}
