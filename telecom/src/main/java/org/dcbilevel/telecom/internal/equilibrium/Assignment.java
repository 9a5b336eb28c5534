package org.dcbilevel.telecom.internal.equilibrium;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Tasks;

/**
 * The demands' volumes on their paths, and the method that moves them to a Wardrop equilibrium: a state in which no unit
 * has a cheaper path. Each solve starts from the last one's paths.
 *
 * <p>A round finds each origin's shortest paths on all threads, which measures the gap and gives demands new paths. It then
 * balances the known paths by {@link Swaps} and {@link JointStep}s. The result does not depend on the number of threads.
 * Every demand must have an open path or be able to stay away. For one caller at a time.
 */
public final class Assignment {
    /** The steps of a search for paths that are worth a thread. */
    private static final long WORK_PER_THREAD = 100_000;

    /** The most arcs in all the trees that are kept from round to round. */
    private static final long MOST_KEPT = 8_000_000;

    /** A new path must be cheaper than the known ones by this part, which rounding cannot explain. */
    private static final double CHEAPER = 1e-14;

    /** A solve gives up after so many rounds in which the gap did not halve, and after so many in all. */
    private static final int PATIENCE = 60;

    private static final int MOST_ROUNDS = 400;

    /** An empty path is kept while it costs at most this part more than the cheapest, since the next solve may want it. */
    private static final double NEARLY = 5e-4;

    /** A round balances the known paths until this part of its gap is left. */
    private static final double REDUCTION = 0.02;

    /** It may take so many cycles, and more where the search for paths costs more than they do. */
    private static final int CYCLES = 6;

    private static final int MOST_CYCLES = 60;

    /** The steps of a search for paths that pay for one swap in one more cycle. */
    private static final long STEPS_PER_SWAP = 25;

    /** A cycle is so many sweeps, and then a joint step of these iterations and this reduction. */
    private static final int SWEEPS = 2;

    private static final int JOINT_ITERATIONS = 20;
    private static final double JOINT_REDUCTION = 0.1;

    /** The rounds without progress after which the joint steps get twice as long, and the most doublings. */
    private static final int ROUNDS_PER_DOUBLING = 3;

    private static final int MOST_DOUBLINGS = 7;

    /** The solves after which the links' traffic is summed afresh, so that rounding cannot pile up. */
    private static final int RELOAD_EVERY = 64;

    private static final LoadedPath[] NO_PATHS = {};
    private static final int[] NO_TREE = {};

    private final Links links;
    private final Instance instance;
    private final long size;
    private final LinkLoads loads;
    private final Swaps swaps;
    private final JointStep jointStep;
    private final PathSearch[] searches;
    private final LoadedPath[][] paths;
    private final int[][] trees;
    private final boolean keepsTrees;

    /** By origin: the least that its demands could pay, what they pay above that, and the largest excess of a unit as a part of its price. */
    private final double[] least;

    private final double[] excess;
    private final double[] worst;
    private long solves;

    /** Starts without traffic. */
    public Assignment(Links links, int threads) {
        this.links = links;
        instance = links.instance();
        loads = new LinkLoads(links.count());
        swaps = new Swaps(loads);
        jointStep = new JointStep(loads);
        size = Links.size(instance);
        searches = new PathSearch[Tasks.threadsFor(size, WORK_PER_THREAD, threads)];
        Arrays.setAll(searches, thread -> new PathSearch(links));
        paths = new LoadedPath[instance.demands()][];
        Arrays.fill(paths, NO_PATHS);
        int origins = links.byOrigin().length;
        trees = new int[origins][];
        Arrays.fill(trees, NO_TREE);
        keepsTrees = (long) origins * instance.network().nodes().size() <= MOST_KEPT;
        least = new double[origins];
        excess = new double[origins];
        worst = new double[origins];
    }

    /** Takes over the paths and volumes of another assignment of the same links, which must have been solved. */
    public void copy(Assignment source) {
        for (int demand = 0; demand < paths.length; demand++) {
            LoadedPath[] own = source.paths[demand].clone();
            for (int i = 0; i < own.length; i++) {
                own[i] = own[i].copy();
            }
            paths[demand] = own;
        }
        System.arraycopy(source.trees, 0, trees, 0, trees.length);
        System.arraycopy(source.loads.traffic, 0, loads.traffic, 0, loads.traffic.length);
        solves = source.solves;
        swaps.list(paths);
    }

    /** Moves towards the equilibrium until the {@link #gap} is this small, and returns whether it is. */
    public boolean solve(CostFunction costs, double gap, Budget budget) {
        return solve(costs, gap, Double.POSITIVE_INFINITY, budget);
    }

    /** The same, and no unit may pay more than a part {@code unitGap} above its cheapest path, however little volume it is. */
    boolean solve(CostFunction costs, double gap, double unitGap, Budget budget) {
        if (solves == 0) {
            loads.charge(costs);
            findPaths();
        }
        if (solves++ % RELOAD_EVERY == 0) {
            reload();
        }
        loads.charge(costs);
        balance(gap * leastCost() / 2, 0, budget);
        double record = Double.POSITIVE_INFINITY;
        for (int round = 0, stalled = 0; ; round++, stalled++) {
            findPaths();
            double left = Math.max(gap() / gap, Arrays.stream(worst).max().orElse(0) / unitGap);
            if (left <= 1 || stalled > PATIENCE || round > MOST_ROUNDS || budget.isOutOfTime()) {
                return left <= 1;
            }
            if (left < record / 2) {
                record = left;
                stalled = 0;
            }
            double enough = gap() > gap ? Math.max(gap / 2, REDUCTION * gap()) * leastCost() : 0;
            balance(enough, Math.min(MOST_DOUBLINGS, stalled / ROUNDS_PER_DOUBLING), budget);
        }
    }

    /** Sums the traffic afresh from the paths, and measures the gap under some costs without moving anything. */
    void measure(CostFunction costs) {
        reload();
        loads.charge(costs);
        findPaths();
    }

    private void reload() {
        Arrays.fill(loads.traffic, 0);
        for (LoadedPath[] own : paths) {
            for (LoadedPath path : own) {
                for (int link : path.links) {
                    loads.traffic[link] += path.volume;
                }
            }
        }
    }

    private void balance(double enough, int doublings, Budget budget) {
        long affordable = size / (STEPS_PER_SWAP * (1 + swaps.all().size()));
        long cycles = Math.max(CYCLES, Math.min(MOST_CYCLES, affordable));
        for (int cycle = 0; cycle < cycles && !budget.isOutOfTime(); cycle++) {
            for (int sweep = 0; sweep < SWEEPS; sweep++) {
                if (swaps.sweep() <= enough) {
                    return;
                }
            }
            jointStep.take(swaps.all(), JOINT_ITERATIONS << doublings, Math.scalb(JOINT_REDUCTION, -2 * doublings));
        }
    }

    private void findPaths() {
        Tasks.run(trees.length, searches.length, thread -> origin -> findPaths(origin, searches[thread]));
        swaps.list(paths);
    }

    private void findPaths(int origin, PathSearch search) {
        int[] demands = links.byOrigin()[origin];
        int[] tree = search.from(instance.source(demands[0]), loads.cost, trees[origin]);
        trees[origin] = keepsTrees ? tree : NO_TREE;
        least[origin] = 0;
        excess[origin] = 0;
        worst[origin] = 0;
        for (int demand : demands) {
            review(origin, demand, search);
        }
    }

    /** Measures what a demand pays above its cheapest path, gives it that path, and drops the empty others. */
    private void review(int origin, int demand, PathSearch search) {
        int away = cheaper(links.chokeLink(demand), links.maxLink(demand));
        int destination = instance.destination(demand);
        double distance = search.distance(destination);
        boolean staysAway = away != Instance.NONE && loads.cost[away] < distance;
        double price = staysAway ? loads.cost[away] : distance;
        double scale = Math.abs(price);
        LoadedPath[] own = paths[demand];
        int kept = 0;
        boolean known = false;
        for (LoadedPath path : own) {
            double above = search.cost(path, destination) - price;
            boolean cheapest = above <= CHEAPER * scale;
            if (!cheapest && path.volume > 0) {
                excess[origin] += above * path.volume;
                worst[origin] = Math.max(worst[origin], above / (above + scale));
            }
            if (cheapest || path.volume > 0 || above <= NEARLY * scale) {
                own[kept++] = path;
            }
            known |= cheapest;
        }
        least[origin] += scale * instance.volume(demand);
        if (!known) {
            own = Arrays.copyOf(own, kept + 1);
            own[kept] =
                    staysAway ? new LoadedPath(new int[] {away}, links.key(away), true) : search.pathTo(destination);
            own[kept].volume = kept == 0 ? instance.volume(demand) : 0;
            paths[demand] = own;
        } else if (kept < own.length) {
            paths[demand] = Arrays.copyOf(own, kept);
        }
    }

    private int cheaper(int link, int other) {
        return link == Instance.NONE || (other != Instance.NONE && loads.cost[other] < loads.cost[link]) ? other : link;
    }

    /** Returns what all volume would pay on its cheapest paths at the present costs. */
    public double leastCost() {
        return Arrays.stream(least).sum();
    }

    /** Returns what all volume pays above the {@link #leastCost}. */
    public double excess() {
        return Arrays.stream(excess).sum();
    }

    /** Returns the {@link #excess} as a part of the least cost: the relative gap. */
    public double gap() {
        double above = excess();
        return above == 0 ? 0 : above / leastCost();
    }

    /** Returns the traffic by link. The array is the assignment's own: it changes with the next solve, and must not be changed. */
    public double[] traffic() {
        return loads.traffic;
    }

    /** Returns the costs by link at that traffic, on the same terms. */
    public double[] costs() {
        return loads.cost;
    }

    /** Returns by how much each arc could get cheaper, all at once, before any path gets cheaper than those in use. */
    public double[] slacks() {
        double[] slacks = new double[links.arcs()];
        Arrays.fill(slacks, Double.POSITIVE_INFINITY);
        PathSearch search = searches[0];
        for (int[] demands : links.byOrigin()) {
            search.from(instance.source(demands[0]), loads.cost, NO_TREE);
            for (int arc = 0; arc < slacks.length; arc++) {
                double before = search.distance(instance.graph().tail(arc));
                double after = search.distance(instance.graph().head(arc));
                slacks[arc] =
                        Double.isFinite(before) ? Math.min(slacks[arc], before + loads.cost[arc] - after) : slacks[arc];
            }
        }
        return slacks;
    }

    /** Returns a demand's volume on each link that it uses. */
    Map<Integer, Double> volumes(int demand) {
        Map<Integer, Double> volumes = new TreeMap<>();
        for (LoadedPath path : paths[demand]) {
            for (int i = 0; path.volume > 0 && i < path.links.length; i++) {
                volumes.merge(path.links[i], path.volume, Double::sum);
            }
        }
        return volumes;
    }
}
