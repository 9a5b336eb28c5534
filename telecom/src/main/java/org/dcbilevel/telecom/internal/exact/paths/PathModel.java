package org.dcbilevel.telecom.internal.exact.paths;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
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
    private static final int MOST_OF_DEMAND = 40000;

    private static final int MOST_PATHS = 150_000;

    /** The layers of each tariff's range. */
    static final int LAYERS = 5;

    final PriceSpace space;
    final int demands;
    final double[] volume;

    /** Demand k has the paths from {@code first[k]} to before {@code first[k + 1]}, the cheapest first. */
    final int[] first;

    double[] cost = {};
    int[][] tariffs = {};

    /** The most that each of a path's tariffs can be while it is the cheapest. */
    double[][] caps = {};

    int[] demandOf = {};

    /** For each demand, the tariffs on any of its paths. */
    final int[][] tariffsOf;

    private final Instance instance;
    private final PriceSpace whole;
    private final IndependentPart part;
    private final List<List<CandidatePath>> listed = new ArrayList<>();

    private boolean tooLarge;

    /** Begins the model of a part in which no demand may split. */
    public PathModel(Instance instance, PriceSpace whole, IndependentPart part) {
        this.instance = instance;
        this.whole = whole;
        this.part = part;
        space = whole.restrictedTo(part.tariffs(), whole.anyPoint());
        demands = part.usableArcs().size();
        volume = Arrays.stream(part.demands()).mapToDouble(instance::volume).toArray();
        first = new int[demands + 1];
        tariffsOf = new int[demands][];
    }

    /** Lists paths until the time is up, and returns whether the model is complete. A later call goes on from here. */
    public boolean complete(int threads, Budget budget) {
        while (listed.size() < demands && !tooLarge && !budget.isOutOfTime()) {
            int done = listed.size();
            List<Optional<List<CandidatePath>>> found =
                    new ArrayList<>(Collections.nCopies(Math.min(4 * threads, demands - done), Optional.empty()));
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
                int k = listed.size();
                listed.add(paths.orElse(List.of()));
                first[k + 1] = first[k] + listed.get(k).size();
                tooLarge |= listed.get(k).isEmpty() || first[k + 1] > MOST_PATHS;
            }
        }
        boolean complete = listed.size() == demands && !tooLarge;
        if (complete && cost.length == 0) {
            index();
        }
        return complete;
    }

    /** Returns whether the paths are too many to list. */
    public boolean isTooLarge() {
        return tooLarge;
    }

    private void index() {
        List<CandidatePath> all = listed.stream()
                .flatMap(paths -> paths.stream()
                        .sorted(Comparator.comparingDouble(path -> path.route().cost())))
                .toList();
        cost = all.stream().mapToDouble(path -> path.route().cost()).toArray();
        tariffs = all.stream()
                .map(path -> Arrays.stream(path.route().tariffs())
                        .map(i -> Arrays.binarySearch(part.tariffs(), i))
                        .toArray())
                .toArray(int[][]::new);
        caps = all.stream().map(CandidatePath::caps).toArray(double[][]::new);
        demandOf = new int[cost.length];
        for (int k = 0; k < demands; k++) {
            Arrays.fill(demandOf, first[k], first[k + 1], k);
            tariffsOf[k] = Arrays.stream(tariffs, first[k], first[k + 1])
                    .flatMapToInt(Arrays::stream)
                    .distinct()
                    .sorted()
                    .toArray();
            listed.set(k, List.of());
        }
        lowerUnusedRanges();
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
