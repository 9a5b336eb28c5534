package org.dcbilevel.telecom.internal.exact.lagrangian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.model.Tasks;
import org.dcbilevel.telecom.internal.presolve.RevenueBound;

/**
 * A bound for a network that is too large for one tree. Multipliers part the {@link DemandTerm demands} from the {@link
 * TariffLayers tariffs}, so that each can choose alone, and any multipliers give a bound. They descend along the gradient of
 * soft choices, which harden as the budget runs out. A step costs a pass over the {@link CheapPaths}, and counts as one unit of work.
 *
 * <p>It ignores rules, a step and minimum tariffs, and it does not close the gap. A demand with capacities keeps its first
 * bound. Demands must not share capacities.
 */
public final class LagrangianBound {
    /** The part of the heap that the trees may take, and the part of the time for listing paths. */
    private static final double MEMORY_SHARE = 0.25;

    private static final double LISTING_SHARE = 0.75;
    /** The least time that is worth it, for each arc of each tree. */
    private static final double SECONDS_PER_ARC = 6e-8;
    /** The first and the last temperature of the soft choices, as parts of what a demand could pay. */
    private static final double HOTTEST = 0.006;

    private static final double COLDEST = 0.0005;
    /** A tariff's choice weighs the volumes of many demands, so it is made colder by this factor. */
    private static final double TARIFF_COLDNESS = 0.25;
    /** More steps gain next to nothing. */
    private static final int MOST_STEPS = 2_000;
    /** The most times that the demands look for new rivals. */
    private static final int ROUTINGS = 35;
    /** A routing costs about as much as this many steps, so it comes no more often. */
    private static final double STEPS_PER_ROUTING = 5;

    private final Instance instance;
    private final PriceSpace space;
    private final TariffLayers layers;
    private final List<DemandTerm> terms = new ArrayList<>();

    private LagrangianBound(Instance instance, PriceSpace limits) {
        this.instance = instance;
        // What a path that is not listed pays at the lowest tariffs must be known to be at most 0.
        double[] lower =
                Arrays.stream(limits.lower()).map(own -> Math.min(0, own)).toArray();
        space = new PriceSpace(lower, limits.upper());
        layers = new TariffLayers(space);
    }

    /** Returns whether the memory and so much time are enough, and some demand has no capacities. */
    public static boolean fits(Instance instance, double seconds) {
        return !instance.hasSharedCapacities()
                && CheapPaths.work(instance) * SECONDS_PER_ARC < seconds
                && CheapPaths.memory(instance)
                        < MEMORY_SHARE * Runtime.getRuntime().maxMemory()
                && !IntStream.range(0, instance.demands()).allMatch(instance::isCapacitated);
    }

    /**
     * Returns a proved limit on the revenue, in the network's units, or infinity.
     *
     * @param limits a bounded space that cuts off no revenue
     */
    public static double find(Instance instance, PriceSpace limits, Run run) {
        LagrangianBound bound = new LagrangianBound(instance, limits);
        bound.listPaths(run);
        return bound.terms.isEmpty() ? Double.POSITIVE_INFINITY : bound.descend(bound.ofOthers(), run);
    }

    private void listPaths(Run run) {
        Budget budget =
                run.budget().hasWorkLimit() ? run.budget() : run.budget().share(LISTING_SHARE);
        CheapPaths cheap = new CheapPaths(instance, space);
        List<Optional<DemandTerm>> found = new ArrayList<>(Collections.nCopies(instance.demands(), Optional.empty()));
        Tasks.run(found.size(), run.options().threads(), thread -> {
            ShortestPaths paths = new ShortestPaths(instance.graph());
            return demand -> {
                if (instance.isActive(demand) && !instance.isCapacitated(demand) && !budget.isOutOfTime()) {
                    found.set(
                            demand,
                            cheap.of(demand, paths)
                                    .map(listing -> new DemandTerm(listing, instance.volume(demand), layers)));
                }
            };
        });
        found.forEach(term -> term.ifPresent(terms::add));
        terms.forEach(DemandTerm::announce);
    }

    /** Returns the first bound of the demands that have no term. */
    private double ofOthers() {
        BitSet listed = new BitSet();
        terms.forEach(term -> listed.set(term.demand));
        int[] others = IntStream.range(0, instance.demands())
                .filter(demand -> !listed.get(demand))
                .toArray();
        FollowerSolver follower = new FollowerSolver(instance, others, new Router(instance));
        return RevenueBound.between(
                instance, follower.alone(new double[space.size()]), follower.alone(space.upper()), space.upper());
    }

    private double descend(double ofOthers, Run run) {
        Budget budget = run.budget().share(1);
        int threads = Math.min(run.options().threads(), terms.size());
        double[][] values = new double[threads][layers.fill.length];
        double[] parts = new double[terms.size()];
        double best = Double.POSITIVE_INFINITY;
        int routings = 0;
        for (int step = 0; step < MOST_STEPS && !budget.isExhausted(); step++) {
            double progress = Math.max(budget.fractionUsed(), step / (double) MOST_STEPS);
            double temperature = HOTTEST * Math.pow(COLDEST / HOTTEST, progress);
            for (int thread = 1; thread < threads; thread++) {
                double[] own = values[thread];
                Arrays.setAll(values[0], i -> values[0][i] + own[i]);
            }
            double ofTariffs = layers.choose(values[0], TARIFF_COLDNESS * temperature);
            if (routings <= Math.min(ROUTINGS * progress, step / STEPS_PER_ROUTING)) {
                routings++;
                addRivals(threads);
            }
            Tasks.run(terms.size(), threads, thread -> {
                Arrays.fill(values[thread], 0);
                return i -> parts[i] = terms.get(i).step(temperature, values[thread]);
            });
            double bound = (ofOthers + ofTariffs + Arrays.stream(parts).sum()) * instance.revenueUnit();
            if (bound < best) {
                best = bound;
                run.reportBound(best);
            }
            budget.spend(1);
        }
        return best;
    }

    /** Offers each demand its cheapest path at the soft tariffs. It counts from the next step on. */
    private void addRivals(int threads) {
        List<Route> routes = FollowerSolver.of(instance, threads).alone(layers.tariffs());
        double[] lowest = instance.lengths(space.lower());
        for (DemandTerm term : terms) {
            int[] arcs = routes.get(term.demand).arcs();
            term.rivals.offer(
                    Arrays.stream(arcs).mapToDouble(arc -> lowest[arc]).sum(),
                    Arrays.stream(arcs)
                            .map(instance::tariffOfArc)
                            .filter(tariff -> tariff != Instance.NONE && space.isVariable(tariff))
                            .toArray());
        }
    }
}
