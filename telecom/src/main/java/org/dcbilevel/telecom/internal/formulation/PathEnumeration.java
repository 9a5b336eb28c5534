package org.dcbilevel.telecom.internal.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.graph.Contraction;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.AffineRoute;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.UsableArcs;

/**
 * Lists the paths that a demand without capacities takes at some tariffs. A path is among them if, at its own lowest
 * tariffs, no stretch of it is beaten by a detour at the highest. The search is depth first over sequences of the
 * leader's arcs, on two {@link Contraction}s. There may be exponentially many, so it gives up after a fixed number of
 * steps.
 */
public final class PathEnumeration {
    /** The most tariffs in a demand. Each costs two shortest-path trees. */
    private static final int MOST_TARIFFS = 400;

    /** The most sequences to try for each path, dead ends included. */
    private static final int STEPS_PER_PATH = 10;

    private static final int CLOCK_INTERVAL = 1024;

    /**
     * The network as one demand sees it.
     *
     * @param arcs the leader's arcs. The index after the last stands for the origin as a start, and the destination as a goal
     * @param free the distance from the head of one arc to the tail of another, without the leader's arcs
     * @param dear the same at the highest tariffs
     * @param leastToGo the distance from each arc's head to the destination, at the lowest tariffs
     */
    public record Tables(int[] arcs, double[][] free, double[][] dear, double[] leastToGo) {}

    private final Instance instance;
    private final PriceSpace space;
    private final int[] arcs;
    private final double[][] free;
    private final double[][] dear;
    private final double[] leastToGo;

    /** For each arc, those that may follow it: no detour beats the leg between them. */
    private final int[][] successors;

    private final int[] sequence;

    /** The length at the lowest tariffs up to the tail, and up to the head, of each arc of the sequence. */
    private final double[] entered;

    private final double[] left;
    private final boolean[] taken;
    private final List<CandidatePath> found = new ArrayList<>();
    private final double longest;
    private final int mostPaths;
    private final Budget budget;
    private int steps;

    private PathEnumeration(
            Instance instance, PriceSpace space, Tables tables, double longest, int mostPaths, Budget budget) {
        this.instance = instance;
        this.space = space;
        this.longest = longest;
        this.mostPaths = mostPaths;
        this.budget = budget;
        arcs = tables.arcs;
        free = tables.free;
        dear = tables.dear;
        leastToGo = tables.leastToGo;
        // No path that is listed is longer, so this covers the margin of isBeaten.
        double margin = 2 * Tolerances.roundingError(dear[arcs.length][arcs.length]);
        successors = IntStream.rangeClosed(0, arcs.length)
                .mapToObj(arc -> successorsOf(arc, margin))
                .toArray(int[][]::new);
        sequence = new int[arcs.length + 2];
        entered = new double[sequence.length];
        left = new double[sequence.length];
        taken = new boolean[arcs.length];
        sequence[0] = arcs.length;
    }

    /** Returns the paths of a demand that meets no capacity, unless they are too many or the time runs out. */
    public static Optional<List<CandidatePath>> of(
            Instance instance, PriceSpace space, UsableArcs usable, ShortestPaths paths, int most, Budget budget) {
        int[] arcs = Arrays.stream(usable.arcs())
                .filter(arc -> instance.tariffOfArc(arc) != Instance.NONE)
                .toArray();
        if (arcs.length > MOST_TARIFFS) {
            return Optional.empty();
        }
        double[] closed = new double[instance.tariffs()];
        Arrays.fill(closed, Double.POSITIVE_INFINITY);
        double[] toDestination =
                paths.to(instance.destination(usable.demand()), within(instance, usable, space.lower()));
        Tables tables = new Tables(
                arcs,
                distances(instance, usable, arcs, closed),
                distances(instance, usable, arcs, space.upper()),
                Arrays.stream(arcs)
                        .mapToDouble(arc -> toDestination[instance.graph().head(arc)])
                        .toArray());
        return new PathEnumeration(instance, space, tables, Double.POSITIVE_INFINITY, most, budget).list();
    }

    /** Returns those of its paths that are no longer than a limit at the lowest tariffs, unless they are too many. */
    public static Optional<List<CandidatePath>> upTo(
            Instance instance, PriceSpace space, Tables tables, double longest, int most) {
        return new PathEnumeration(instance, space, tables, longest, most, Budget.unlimited()).list();
    }

    private Optional<List<CandidatePath>> list() {
        return extend(1) ? Optional.of(found) : Optional.empty();
    }

    private int[] successorsOf(int arc, double margin) {
        return IntStream.rangeClosed(0, arcs.length)
                .filter(next -> Double.isFinite(free[arc][next]) && free[arc][next] <= dear[arc][next] + margin)
                .toArray();
    }

    private static double[] within(Instance instance, UsableArcs usable, double[] tariffs) {
        double[] all = instance.lengths(tariffs);
        double[] lengths = new double[all.length];
        Arrays.fill(lengths, Double.POSITIVE_INFINITY);
        for (int arc : usable.arcs()) {
            lengths[arc] = all[arc];
        }
        return lengths;
    }

    private static double[][] distances(Instance instance, UsableArcs usable, int[] arcs, double[] tariffs) {
        int[] origin = {instance.origin(usable.demand())};
        int[] destination = {instance.destination(usable.demand())};
        Contraction contraction =
                new Contraction(instance.graph(), arcs, within(instance, usable, tariffs), new double[0]);
        return Arrays.stream(contraction.forwards(origin, destination, 1, Budget.unlimited()))
                .map(Contraction.Legs::length)
                .toArray(double[][]::new);
    }

    /** Tries every way to fill a place of the sequence and those after it. Returns false when a limit is passed. */
    private boolean extend(int place) {
        if (++steps > STEPS_PER_PATH * mostPaths
                || found.size() > mostPaths
                || (steps % CLOCK_INTERVAL == 0 && budget.isOutOfTime())) {
            return false;
        }
        for (int next : successors[sequence[place - 1]]) {
            sequence[place] = next;
            entered[place] = left[place - 1] + free[sequence[place - 1]][next];
            if (entered[place] > longest || isBeaten(place, next, entered[place])) {
                continue;
            }
            if (next == arcs.length) {
                found.add(path(place));
            } else if (!taken[next]) {
                left[place] =
                        entered[place] + instance.cost(arcs[next]) + space.lower()[instance.tariffOfArc(arcs[next])];
                taken[next] = true;
                double least = left[place] + leastToGo[next];
                if (least <= longest && !isBeaten(place, arcs.length, least) && !extend(place + 1)) {
                    return false;
                }
                taken[next] = false;
            }
        }
        return true;
    }

    /** Returns whether a detour from some earlier place reaches a goal in less than this length. */
    private boolean isBeaten(int place, int goal, double length) {
        double least = Double.isFinite(length) ? length - Tolerances.roundingError(length) : length;
        for (int from = 0; from < place; from++) {
            if (left[from] + dear[sequence[from]][goal] < least) {
                return true;
            }
        }
        return false;
    }

    private CandidatePath path(int end) {
        int[] tariffs = new int[end - 1];
        double[] legs = new double[end];
        double[] caps = new double[end - 1];
        // For each later place, the least slack of the detours to it that begin before this one.
        double[] slacks = new double[end + 1];
        Arrays.fill(slacks, Double.POSITIVE_INFINITY);
        for (int place = 1; place < end; place++) {
            int arc = arcs[sequence[place]];
            int tariff = instance.tariffOfArc(arc);
            double slack = Double.POSITIVE_INFINITY;
            for (int to = place + 1; to <= end; to++) {
                slacks[to] =
                        Math.min(slacks[to], left[place - 1] + dear[sequence[place - 1]][sequence[to]] - entered[to]);
                slack = Math.min(slack, slacks[to]);
            }
            tariffs[place - 1] = tariff;
            legs[place - 1] = free[sequence[place - 1]][sequence[place]] + instance.cost(arc);
            caps[place - 1] = Math.min(space.upper()[tariff], space.lower()[tariff] + Math.max(0, slack));
        }
        legs[end - 1] = free[sequence[end - 1]][arcs.length];
        double[] units = new double[tariffs.length];
        Arrays.fill(units, 1);
        return new CandidatePath(new AffineRoute(Arrays.stream(legs).sum(), tariffs, units), legs, caps);
    }
}
