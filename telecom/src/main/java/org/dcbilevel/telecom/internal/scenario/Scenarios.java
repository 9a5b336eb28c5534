package org.dcbilevel.telecom.internal.scenario;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * An infinite, numbered sequence of cost scenarios. A factor depends on the seed, the scenario's number and the ends of its
 * arc or demand alone. So threads may draw in any order, errors of different sizes move each cost in the same direction,
 * and two variants of a network meet the same draws on what they share. Immutable.
 */
public final class Scenarios {
    private static final long ARC = 1;
    private static final long MAX_PRICE = 2;
    private static final long CHOKE_PRICE = 3;

    private final Instance instance;
    private final CostError error;
    private final long seed;
    private final long[] arcKeys;

    /** None if the maximum prices are exact. */
    private final long[] demandKeys;

    private Scenarios(Instance instance, CostError error, long seed, long[] arcKeys, long[] demandKeys) {
        this.instance = instance;
        this.error = error;
        this.seed = seed;
        this.arcKeys = arcKeys;
        this.demandKeys = demandKeys;
    }

    /** Returns the scenarios on which results are reported. No search may see them. */
    public static Scenarios forReporting(Instance instance, CostError error, long runSeed) {
        return of(instance, error, runSeed).branch(0);
    }

    /** Returns the scenarios from which a search draws. */
    public static Scenarios forSearching(Instance instance, CostError error, long runSeed) {
        return of(instance, error, runSeed).branch(1);
    }

    private static Scenarios of(Instance instance, CostError error, long seed) {
        List<Arc> arcs = instance.network().arcs();
        List<Demand> demands = instance.network().demands();
        Set<Long> taken = new HashSet<>();
        long[] arcKeys = new long[arcs.size()];
        for (int i = 0; i < arcKeys.length; i++) {
            arcKeys[i] = key(
                    arcs.get(i).from(), arcs.get(i).to(), arcs.get(i).tariff().isPresent() ? 1 : 0, taken);
        }
        long[] demandKeys = new long[error.maxPrices() > 0 ? demands.size() : 0];
        for (int k = 0; k < demandKeys.length; k++) {
            demandKeys[k] = key(demands.get(k).from(), demands.get(k).to(), 2, taken);
        }
        return new Scenarios(instance, error, seed, arcKeys, demandKeys);
    }

    /** Parallel arcs, and demands with the same ends, are told apart by their order. */
    private static long key(String from, String to, int kind, Set<Long> taken) {
        long key = mix(mix(mix(kind) + from.hashCode()) + to.hashCode());
        while (!taken.add(key)) {
            key = mix(key);
        }
        return key;
    }

    public Instance instance() {
        return instance;
    }

    public CostError error() {
        return error;
    }

    public long seed() {
        return seed;
    }

    /** Returns a sequence that is independent of this one, and of those with other keys. */
    public Scenarios branch(long key) {
        return new Scenarios(instance, error, mix(mix(seed) + ~key), arcKeys, demandKeys);
    }

    /** Returns a new array of the arcs' costs in a scenario. If choke prices are off, each demand's factor follows them. */
    public double[] costs(long scenario) {
        long draw = mix(mix(seed) + scenario);
        double[] costs = instance.costs();
        double rivals = factor(error.rivals(), draw);
        for (int arc = 0; arc < arcKeys.length; arc++) {
            double factor = factor(error.arcs(), draw + ARC + arcKeys[arc])
                    * (instance.tariffOfArc(arc) == Instance.NONE ? rivals : 1);
            double own = instance.ownCost(arc);
            costs[arc] = factor * (costs[arc] - own) + own;
        }
        for (int k = 0; k < demandKeys.length; k++) {
            if (instance.bypass(k) != Instance.NONE) {
                costs[instance.bypass(k)] *= factor(error.maxPrices(), draw + MAX_PRICE + demandKeys[k]);
            }
        }
        if (demandKeys.length == 0 || !instance.network().needsEquilibrium()) {
            return costs;
        }
        double[] withChokes = Arrays.copyOf(costs, costs.length + demandKeys.length);
        for (int k = 0; k < demandKeys.length; k++) {
            withChokes[costs.length + k] = factor(error.maxPrices(), draw + CHOKE_PRICE + demandKeys[k]);
        }
        return withChokes;
    }

    private static double factor(double size, long key) {
        return 1 + size * (2 * new SplittableRandom(key).nextDouble() - 1);
    }

    private static long mix(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
