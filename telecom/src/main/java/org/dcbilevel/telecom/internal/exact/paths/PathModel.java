package org.dcbilevel.telecom.internal.exact.paths;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.formulation.CandidatePath;
import org.dcbilevel.telecom.internal.formulation.PathEnumeration;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Tasks;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;

/**
 * A part of a network as tariffs and, for each demand, a choice among listed paths. Tariffs are numbered as in the part,
 * and paths through all demands. Threads may share it once it is complete.
 */
public final class PathModel {
    /** The most paths of one demand, and of all. */
    private static final int MOST_OF_DEMAND = 150_000;

    private static final int MOST_PATHS = 400_000;

    /** The layers of each tariff's range. */
    static final int LAYERS = 5;

    final PriceSpace space;
    /** Demands with the same {@link Choices} count as one. */
    int demands;

    double[] volume = {};

    /** Demand k has the paths from {@code first[k]} to before {@code first[k + 1]}, the cheapest first. */
    int[] first = {};

    double[] cost = {};
    int[][] tariffs = {};

    /** The most that each of a path's tariffs can be while it is the cheapest. */
    double[][] caps = {};

    int[] demandOf = {};

    /** For each demand, the tariffs on any of its paths. */
    int[][] tariffsOf = {};

    private final Instance instance;
    private final PriceSpace whole;
    private final IndependentPart part;
    private final Map<Choices, Double> volumes = new LinkedHashMap<>();
    private int listed;
    private int listedPaths;

    private boolean tooLarge;

    /** Begins the model of a part in which no demand may split. */
    public PathModel(Instance instance, PriceSpace whole, IndependentPart part) {
        this.instance = instance;
        this.whole = whole;
        this.part = part;
        space = whole.restrictedTo(part.tariffs(), whole.anyPoint());
    }

    /** Lists paths until the time is up, and returns whether the model is complete. A later call goes on from here. */
    public boolean complete(int threads, Budget budget) {
        int all = part.usableArcs().size();
        while (listed < all && !tooLarge && !budget.isOutOfTime()) {
            int done = listed;
            List<Optional<List<CandidatePath>>> found =
                    new ArrayList<>(Collections.nCopies(Math.min(4 * threads, all - done), Optional.empty()));
            Tasks.run(found.size(), Tasks.threadsFor(part.size(), 1000, threads), thread -> {
                ShortestPaths paths = new ShortestPaths(instance.graph());
                return i -> found.set(
                        i,
                        PathEnumeration.of(
                                instance, whole, part.usableArcs().get(done + i), paths, MOST_OF_DEMAND, budget));
            });
            for (Optional<List<CandidatePath>> paths : found) {
                if (paths.isEmpty() && budget.isOutOfTime()) {
                    return false;
                }
                add(paths.orElse(List.of()));
            }
        }
        boolean complete = listed == all && !tooLarge;
        if (complete && cost.length == 0) {
            index();
        }
        return complete;
    }

    /** Returns whether the paths are too many to list. */
    public boolean isTooLarge() {
        return tooLarge;
    }

    private void add(List<CandidatePath> paths) {
        int before = volumes.size();
        volumes.merge(
                new Choices(paths),
                instance.volume(part.usableArcs().get(listed++).demand()),
                Double::sum);
        listedPaths += volumes.size() > before ? paths.size() : 0;
        tooLarge |= paths.isEmpty() || listedPaths > MOST_PATHS;
    }

    private void index() {
        demands = volumes.size();
        volume = volumes.values().stream().mapToDouble(Double::doubleValue).toArray();
        first = new int[demands + 1];
        tariffsOf = new int[demands][];
        List<CandidatePath> all = new ArrayList<>();
        int demand = 0;
        for (Choices choices : volumes.keySet()) {
            all.addAll(choices.paths());
            first[++demand] = all.size();
        }
        volumes.clear();
        cost = all.stream().mapToDouble(path -> path.route().cost()).toArray();
        int[] numbers = new int[whole.size()];
        for (int i = 0; i < part.tariffs().length; i++) {
            numbers[part.tariffs()[i]] = i;
        }
        tariffs = all.stream()
                .map(path -> renumbered(path.route().tariffs(), numbers))
                .toArray(int[][]::new);
        caps = all.stream().map(CandidatePath::caps).toArray(double[][]::new);
        demandOf = new int[cost.length];
        for (int k = 0; k < demands; k++) {
            Arrays.fill(demandOf, first[k], first[k + 1], k);
            BitSet used = new BitSet();
            for (int path = first[k]; path < first[k + 1]; path++) {
                for (int tariff : tariffs[path]) {
                    used.set(tariff);
                }
            }
            tariffsOf[k] = used.stream().toArray();
        }
        lowerUnusedRanges();
    }

    private static int[] renumbered(int[] own, int[] numbers) {
        int[] renumbered = new int[own.length];
        for (int i = 0; i < own.length; i++) {
            renumbered[i] = numbers[own[i]];
        }
        return renumbered;
    }

    /** Above its highest cap a tariff is on no cheapest path, and lowering it to there only adds ties. */
    private void lowerUnusedRanges() {
        double[] highest = space.lower().clone();
        for (int path = 0; path < paths(); path++) {
            for (int i = 0; i < tariffs[path].length; i++) {
                highest[tariffs[path][i]] = Math.max(highest[tariffs[path][i]], caps[path][i]);
            }
        }
        space.rules().rows().forEach(row -> Arrays.stream(row.tariffs()).forEach(i -> highest[i] = space.upper()[i]));
        System.arraycopy(highest, 0, space.upper(), 0, highest.length);
    }

    /**
     * Returns the variable for a tariff cut off at the top of one of its layers, from 1. Layer 0 is the tariff itself, which
     * has its own number.
     */
    int variable(int tariff, int layer) {
        return layer * space.size() + tariff;
    }

    int tariffOf(int variable) {
        return variable % space.size();
    }

    /** Returns the level at which a variable cuts its tariff off in a domain. */
    double level(int variable, NodeDomain domain) {
        int tariff = tariffOf(variable);
        int layer = variable / space.size();
        double level = layer == 0
                ? Double.POSITIVE_INFINITY
                : space.lower()[tariff] + space.width(tariff) * layer / (LAYERS + 1);
        return Math.max(domain.lower()[tariff], Math.min(domain.upper()[tariff], level));
    }

    /** Returns about what a node of the tree takes in memory: its domain, and its list of cuts with their basis. */
    public int nodeBytes() {
        return paths() / 4 + 20 * space.size() + 250 * demands + 1000;
    }

    int paths() {
        return cost.length;
    }

    /** Returns what a unit costs on a path at these tariffs. */
    double length(int path, double[] values) {
        double length = cost[path];
        for (int tariff : tariffs[path]) {
            length += values[tariff];
        }
        return length;
    }

    boolean uses(int path, int tariff) {
        for (int own : tariffs[path]) {
            if (own == tariff) {
                return true;
            }
        }
        return false;
    }
}
