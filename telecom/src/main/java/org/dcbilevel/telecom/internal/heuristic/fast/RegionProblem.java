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
import org.dcbilevel.core.Workers;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.graph.NearbyTariffs;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * The problem that a walker solves: a region's free tariffs and its customers, who are numbered from 0. Immutable, so
 * threads may share it.
 */
final class RegionProblem implements SearchProblem<double[]> {
    /** Arcs times trees, below which starting a thread costs more than it saves. */
    private static final long WORK_PER_THREAD = 50_000;

    final Region region;
    final Contraction shortcuts;
    final List<RegionDemand> customers;
    /** The volume that each customer stands for. */
    final double[] volume;
    /** For each free tariff, the free tariffs by their distance from it. */
    final int[][] neighbours;
    /** What the other demands pay, whatever the free tariffs are. */
    final double certainRevenue;

    private final UnitCosts standing;

    private RegionProblem(
            Region region, UnitCosts standing, Contraction shortcuts, List<RegionDemand> customers, double[] volume) {
        this.region = region;
        this.standing = standing;
        this.shortcuts = shortcuts;
        this.customers = customers;
        this.volume = volume;
        neighbours = new NearbyTariffs(region.instance).among(region.free);
        double[] others = standing.paid().clone();
        customers.forEach(customer -> others[customer.demand()] = 0);
        certainRevenue = new UnitCosts(standing.tariffs(), standing.price(), others).revenue(region.instance);
    }

    /** Sets up the market of all tariffs. It is empty if none can win a demand or the time runs out. */
    static Optional<RegionProblem> whole(Instance instance, PriceSpace box, int threads, Budget budget) {
        int[] variable = Region.variableTariffs(box);
        if (variable.length == 0) {
            return Optional.empty();
        }
        UnitCosts standing = UnitCosts.at(instance, box.lower().clone(), threads);
        return of(new Region(instance, box, standing.tariffs(), variable), standing, threads, budget);
    }

    /** Sets up a region's market. It is empty if no demand can be won there or the time runs out. */
    static Optional<RegionProblem> of(Region region, UnitCosts standing, int threads, Budget budget) {
        Instance instance = region.instance;
        int workers = (int) Math.min(
                threads, 1 + (long) instance.graph().arcs() * (region.size() + instance.demands()) / WORK_PER_THREAD);
        Contraction shortcuts = new Contraction(region);
        Workers.run(workers, worker -> {
            LegFinder finder = new LegFinder(region);
            for (int i = worker; i < region.size() && !budget.isOutOfTime(); i += workers) {
                shortcuts.connect(i, finder);
            }
        });
        Queue<RegionDemand> found = new ConcurrentLinkedQueue<>();
        double[] lowest = region.lengths(region.lower);
        Workers.run(workers, worker -> {
            LegFinder finder = new LegFinder(region);
            ShortestPaths paths = new ShortestPaths(instance.graph());
            Router router = new Router(instance);
            for (int demand = worker; demand < instance.demands() && !budget.isOutOfTime(); demand += workers) {
                if (instance.isActive(demand) && !instance.isCapacitated(demand)) {
                    shortcuts.customer(demand, standing, finder).ifPresent(found::add);
                } else if (Arrays.stream(router.route(demand, lowest).arcs())
                        .anyMatch(arc -> region.freeOfArc[arc] != Instance.NONE)) {
                    // A flow that shuns the free arcs at their cheapest shuns them at any price.
                    found.add(new RegionDemand.OnFlow(demand, paths.to(instance.destination(demand), lowest)));
                }
            }
        });
        if (found.isEmpty() || budget.isOutOfTime()) {
            return Optional.empty();
        }
        List<RegionDemand> customers = found.stream()
                .sorted(Comparator.comparingInt(RegionDemand::demand))
                .toList();
        double[] volume = customers.stream()
                .mapToDouble(customer -> instance.volume(customer.demand()))
                .toArray();
        return Optional.of(new RegionProblem(region, standing, shortcuts, customers, volume));
    }

    /**
     * Returns a market of at most so many customers whose volumes stand for all, by priority sampling.
     * Its revenues are only good for comparing its own points.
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
                standing,
                shortcuts,
                Arrays.stream(kept).mapToObj(customers::get).toList(),
                Arrays.stream(kept)
                        .mapToDouble(i -> Math.max(volume[i], cutoff))
                        .toArray());
    }

    /** Returns the standing at tariffs that differ from the original ones in this region alone. */
    UnitCosts standingAt(double[] tariffs) {
        UnitCosts next =
                new UnitCosts(tariffs, standing.price().clone(), standing.paid().clone());
        double[] values = region.freeOf(tariffs);
        RegionRouter oracle = new RegionRouter(this);
        oracle.setTariffs(values);
        for (int i = 0; i < volume.length; i++) {
            oracle.route(i, Double.POSITIVE_INFINITY);
            int demand = customers.get(i).demand();
            next.paid()[demand] = oracle.paid(values);
            next.price()[demand] = oracle.ownCost + UnitCosts.SHADE * next.paid()[demand];
        }
        return next;
    }

    /** Returns what the customers pay at such tariffs. */
    double revenueAt(double[] tariffs) {
        double[] paid = standingAt(tariffs).paid();
        return IntStream.range(0, volume.length)
                .mapToDouble(i -> volume[i] * paid[customers.get(i).demand()])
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
