package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.graph.NearbyTariffs;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Tasks;

/**
 * The problem that a walker solves: a region's free tariffs and its demands, which are numbered from 0. Immutable, so
 * threads may share it.
 */
final class RegionProblem implements SearchProblem<double[]> {
    /** Arcs times trees, below which starting a thread costs more than it saves. */
    private static final long WORK_PER_THREAD = 50_000;

    final Region region;
    final RegionNetwork network;
    final List<RegionDemand> demands;
    /** The volume that each demand stands for. */
    final double[] volume;
    /** For each free tariff, the free tariffs by their distance from it. */
    final int[][] neighbours;
    /** What the other demands pay, whatever the free tariffs are. */
    final double certainRevenue;

    private final UnitCosts unitCosts;

    private RegionProblem(
            Region region, UnitCosts unitCosts, RegionNetwork network, List<RegionDemand> demands, double[] volume) {
        this.region = region;
        this.unitCosts = unitCosts;
        this.network = network;
        this.demands = demands;
        this.volume = volume;
        neighbours = new NearbyTariffs(region.instance).among(region.free);
        double[] others = unitCosts.paid().clone();
        demands.forEach(member -> others[member.demand()] = 0);
        certainRevenue = new UnitCosts(unitCosts.tariffs(), unitCosts.price(), others).revenue(region.instance);
    }

    /** Sets up the problem of all tariffs. It is empty if none can win a demand or the time runs out. */
    static Optional<RegionProblem> whole(Instance instance, PriceSpace space, int threads, Budget budget) {
        int[] variable = space.variableTariffs();
        if (variable.length == 0) {
            return Optional.empty();
        }
        UnitCosts unitCosts = UnitCosts.at(instance, space.anyPoint(), threads);
        return of(new Region(instance, space, unitCosts.tariffs(), variable), unitCosts, threads, budget);
    }

    /** Sets up a region's problem. It is empty if no demand can be won there or the time runs out. */
    static Optional<RegionProblem> of(Region region, UnitCosts unitCosts, int threads, Budget budget) {
        Instance instance = region.instance;
        long work = (long) instance.graph().arcs() * (region.size() + instance.demands());
        int workers = Tasks.threadsFor(work, WORK_PER_THREAD, threads);
        RegionNetwork network = new RegionNetwork(region, workers, budget);
        Queue<RegionDemand> found = new ConcurrentLinkedQueue<>();
        double[] lowest = region.lengths(region.space.lower());
        Tasks.run(instance.demands(), workers, thread -> {
            ShortestPaths paths = new ShortestPaths(instance.graph(), region.fixedOfArc);
            Router router = new Router(instance);
            return demand -> {
                if (budget.isOutOfTime()) {
                    return;
                }
                if (instance.isActive(demand) && !instance.isCapacitated(demand)) {
                    network.onPath(demand, unitCosts, paths).ifPresent(found::add);
                } else if (Arrays.stream(router.route(demand, lowest).arcs())
                        .anyMatch(arc -> region.freeOfArc[arc] != Instance.NONE)) {
                    // A flow that shuns the free arcs at their cheapest shuns them at any price.
                    found.add(new RegionDemand.OnFlow(demand, paths.to(instance.destination(demand), lowest)));
                }
            };
        });
        if (found.isEmpty() || budget.isOutOfTime()) {
            return Optional.empty();
        }
        List<RegionDemand> demands = found.stream()
                .sorted(Comparator.comparingInt(RegionDemand::demand))
                .toList();
        double[] volume = demands.stream()
                .mapToDouble(member -> instance.volume(member.demand()))
                .toArray();
        return Optional.of(new RegionProblem(region, unitCosts, network, demands, volume));
    }

    /**
     * Returns a problem of at most so many demands whose volumes stand for all, by priority sampling (Duffield,
     * Lund and Thorup, J. ACM 54(6), 2007). Its revenues are only good for comparing its own points.
     */
    RegionProblem sample(int most, RandomGenerator random) {
        if (volume.length <= most) {
            return this;
        }
        double[] priority = Arrays.stream(volume)
                .map(own -> own / (1 - random.nextDouble()))
                .toArray();
        double cutoff = Arrays.stream(priority).sorted().toArray()[volume.length - most - 1];
        int[] kept = IntStream.range(0, volume.length)
                .filter(i -> priority[i] >= cutoff)
                .limit(most)
                .toArray();
        return new RegionProblem(
                region,
                unitCosts,
                network,
                Arrays.stream(kept).mapToObj(demands::get).toList(),
                Arrays.stream(kept)
                        .mapToDouble(i -> Math.max(volume[i], cutoff))
                        .toArray());
    }

    /** Returns the unit costs at tariffs that differ from the original ones in this region alone. */
    UnitCosts unitCostsAt(double[] tariffs) {
        UnitCosts next = new UnitCosts(
                tariffs, unitCosts.price().clone(), unitCosts.paid().clone());
        double[] values = region.freeOf(tariffs);
        RegionRouter router = new RegionRouter(this);
        router.setTariffs(values);
        for (int i = 0; i < volume.length; i++) {
            router.route(i, Double.POSITIVE_INFINITY);
            int demand = demands.get(i).demand();
            next.paid()[demand] = router.paid(values);
            next.price()[demand] = router.ownCost + TieRule.OPTIMISTIC.perceived(next.paid()[demand]);
        }
        return next;
    }

    /** Returns what the demands pay at such tariffs. */
    double revenueAt(double[] tariffs) {
        double[] paid = unitCostsAt(tariffs).paid();
        return IntStream.range(0, volume.length)
                .mapToDouble(i -> volume[i] * paid[demands.get(i).demand()])
                .sum();
    }

    @Override
    public Walker<double[]> newWalker(Budget budget) {
        return new TariffWalker(this, budget);
    }

    @Override
    public int size() {
        return region.size() + volume.length;
    }
}
