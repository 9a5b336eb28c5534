package org.dcbilevel.telecom.internal.scenario;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Tasks;

/**
 * What some tariffs earn in the first scenarios of a sequence, each routed afresh.
 *
 * @param earnings by scenario, in the network's units, with a total cost negated; at least {@link #FEWEST}. The array must not be changed
 */
public record Sample(double[] earnings) {
    /** The fewest scenarios that have a standard error. They are routed even when the time is up. */
    public static final int FEWEST = 2;

    /** How many times longer a routing takes when demands may split, and when they share capacities. */
    private static final long SPLIT_WEIGHT = 4;

    private static final long SHARED_WEIGHT = 20;

    /** The work of a warm equilibrium, for each step of one search for paths. */
    private static final long EQUILIBRIUM_WEIGHT = 10;

    private static final int BAD_CASE = 20;

    /** The work of a full estimate in demands times arcs, and the limits on its scenarios. */
    private static final double FULL_WORK = 3e8;

    private static final int FULL_FEWEST = 20;
    private static final int FULL_MOST = 10_000;

    /** Routes up to so many scenarios, as long as there is time. */
    public static Sample of(
            Scenarios scenarios, double[] tariffs, TieRule ties, int count, int threads, Budget budget) {
        double[] earnings = new double[count];
        Arrays.fill(earnings, Double.NaN);
        Tasks.run(count, Math.min(count, threads), thread -> {
            ScenarioFollower follower = new ScenarioFollower(scenarios.instance());
            return i -> {
                // A thread ends at its first scenario that is not done.
                boolean goesOn = i < threads || !Double.isNaN(earnings[i - threads]);
                if (i < FEWEST || (goesOn && !budget.isOutOfTime())) {
                    Budget own = i < FEWEST ? scenarios.instance().deadline() : budget.timeOnly();
                    earnings[i] = follower.earnings(scenarios.costs(i), tariffs, ties, own);
                }
            };
        });
        if (Arrays.stream(earnings, 0, FEWEST).anyMatch(Double::isNaN)) {
            scenarios.instance().requireTime();
        }
        return new Sample(
                Arrays.stream(earnings).takeWhile(value -> !Double.isNaN(value)).toArray());
    }

    /** Returns how many scenarios some work pays for, in demands times arcs. It does not depend on the clock. */
    public static int affordable(Instance instance, double work, int fewest, int most) {
        return (int) Math.max(fewest, Math.min(most, work / (double) work(instance)));
    }

    /** Returns the work of one scenario, in demands times arcs. */
    public static long work(Instance instance) {
        if (instance.usesEquilibria()) {
            return EQUILIBRIUM_WEIGHT * Links.size(instance);
        }
        long weight = instance.hasSharedCapacities()
                ? SHARED_WEIGHT
                : IntStream.range(0, instance.demands()).anyMatch(instance::isCapacitated) ? SPLIT_WEIGHT : 1;
        // A demand never meets the arcs that stand for the maximum prices of the others.
        return weight * instance.demands() * (instance.network().arcs().size() + 1L);
    }

    /** Returns the scenarios of an estimate that is reported. */
    public static int fullCount(Instance instance) {
        return affordable(instance, FULL_WORK, FULL_FEWEST, FULL_MOST);
    }

    public int size() {
        return earnings.length;
    }

    /** Returns the first scenarios alone. */
    public Sample first(int count) {
        return new Sample(Arrays.copyOf(earnings, count));
    }

    public double mean() {
        // Taken from the first, so that equal earnings give exactly that mean and no spread.
        return earnings[0]
                + Arrays.stream(earnings).map(value -> value - earnings[0]).sum() / earnings.length;
    }

    /** Returns the figures that are reported. */
    public Estimate summary(CostError error, Objective objective) {
        int count = earnings.length;
        double mean = mean();
        double squares = Arrays.stream(earnings)
                .map(value -> (value - mean) * (value - mean))
                .sum();
        double badCase = Arrays.stream(earnings).sorted().toArray()[(count - 1) / BAD_CASE];
        return new Estimate(
                error,
                objective.sign() * mean + 0.0,
                Math.sqrt(squares / (count - 1) / count),
                objective.sign() * badCase + 0.0,
                count);
    }
}
