package org.dcbilevel.telecom.internal.robust;

import java.util.Arrays;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.scenario.Sample;
import org.dcbilevel.telecom.internal.scenario.ScenarioFollower;
import org.dcbilevel.telecom.internal.scenario.Scenarios;

/**
 * The tariffs with the best mean on a fixed sample of scenarios. A challenger is routed in the same scenarios, and
 * dropped as soon as its differences show it to be worse. For one thread.
 */
final class MeanIncumbent {
    /** The scenarios before a challenger may be dropped, and the standard errors by which it must then be behind. */
    private static final int FIRST_LOOK = 16;

    private static final double CONFIDENCE = 2;

    /** So many scenarios without any difference show a change that no demand notices. */
    private static final int INDIFFERENT = 64;

    private final Scenarios scenarios;
    private final TieRule ties;
    private final ScenarioFollower follower;
    private double[] tariffs;

    /** By scenario, or NaN where it is not routed yet. */
    private double[] earnings;

    MeanIncumbent(Scenarios scenarios, TieRule ties, int count, double[] tariffs) {
        this.scenarios = scenarios;
        this.ties = ties;
        this.tariffs = tariffs;
        follower = new ScenarioFollower(scenarios.instance());
        earnings = new double[count];
        Arrays.fill(earnings, Double.NaN);
    }

    double[] tariffs() {
        return tariffs;
    }

    /** Takes over another's tariffs if they are better. It must judge by the same sample. */
    void merge(MeanIncumbent other, Budget budget) {
        offer(other.tariffs, other.earnings.clone(), budget);
    }

    /** Keeps allowed tariffs if they are better, on as many scenarios as there is time for.  */
    boolean offer(double[] challenger, Budget budget) {
        double[] unknown = new double[earnings.length];
        Arrays.fill(unknown, Double.NaN);
        return offer(challenger, unknown, budget);
    }

    private boolean offer(double[] challenger, double[] own, Budget budget) {
        if (Arrays.equals(challenger, tariffs)) {
            return false;
        }
        double sum = 0;
        double squares = 0;
        int count = 0;
        while (count < own.length) {
            double gain = earnings(challenger, own, count, budget) - earnings(tariffs, earnings, count, budget);
            if (Double.isNaN(gain)) {
                break;
            }
            sum += gain;
            squares += gain * gain;
            count++;
            // Lower tariffs lose a little in every scenario until a rare one in which they keep a whole demand.
            double unseen = earnings[0] / Math.max(1, scenarios.instance().demands());
            if ((count >= FIRST_LOOK && sum < -CONFIDENCE * Math.sqrt(squares + unseen * unseen))
                    || (count >= INDIFFERENT && squares == 0)) {
                return false;
            }
        }
        if (count < Sample.FEWEST || sum <= 0) {
            return false;
        }
        tariffs = challenger;
        earnings = own;
        return true;
    }

    private double earnings(double[] point, double[] known, int scenario, Budget budget) {
        if (Double.isNaN(known[scenario]) && !budget.isOutOfTime()) {
            known[scenario] = follower.earnings(scenarios.costs(scenario), point, ties, budget.timeOnly());
        }
        return known[scenario];
    }
}
