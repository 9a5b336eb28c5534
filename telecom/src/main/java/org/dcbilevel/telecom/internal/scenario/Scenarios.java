package org.dcbilevel.telecom.internal.scenario;

import java.util.SplittableRandom;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * An infinite, numbered sequence of cost scenarios. A scenario depends on the seed and its number alone, so threads may
 * draw in any order, and errors of different sizes move each cost in the same direction.
 */
public record Scenarios(Instance instance, CostError error, long seed) {
    /** Returns the scenarios on which results are reported. No search may see them. */
    public static Scenarios forReporting(Instance instance, CostError error, long runSeed) {
        return new Scenarios(instance, error, runSeed).branch(0);
    }

    /** Returns the scenarios from which a search draws. */
    public static Scenarios forSearching(Instance instance, CostError error, long runSeed) {
        return new Scenarios(instance, error, runSeed).branch(1);
    }

    /** Returns a sequence that is independent of this one, and of those with other keys. */
    public Scenarios branch(long key) {
        return new Scenarios(instance, error, random(~key).nextLong());
    }

    /** Returns a new array of the arcs' costs in a scenario. */
    public double[] costs(long scenario) {
        SplittableRandom random = random(scenario);
        double[] costs = instance.costs();
        double rivals = 1 + error.rivals() * (2 * random.nextDouble() - 1);
        // The arcs past the network's own stand for maximum prices, which are no costs.
        for (int arc = 0, arcs = instance.network().arcs().size(); arc < arcs; arc++) {
            double factor = (1 + error.arcs() * (2 * random.nextDouble() - 1))
                    * (instance.tariffOfArc(arc) == Instance.NONE ? rivals : 1);
            costs[arc] = factor * (costs[arc] - instance.ownCost(arc)) + instance.ownCost(arc);
        }
        return costs;
    }

    /** Mixes the seed first, so that neighbouring seeds share no scenarios. */
    private SplittableRandom random(long number) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + number).split();
    }
}
