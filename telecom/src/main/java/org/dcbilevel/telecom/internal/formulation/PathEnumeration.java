package org.dcbilevel.telecom.internal.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

    private final Instance instance;
    private final PriceSpace space;

    /** The leader's arcs. The index after the last stands for the origin as a start, and the destination as a goal. */
    private final int[] arcs;

    /** From the head of one arc to the tail of another: without the leader's arcs, and at the highest tariffs. */
    private final double[][] free;

    private final double[][] dear;
    private final double[] leastToGo;
    private final int[] sequence;

    /** The length at the lowest tariffs up to the tail, and up to the head, of each arc of the sequence. */
    private final double[] entered;

    private final double[] left;
    private final boolean[] taken;
    private final List<CandidatePath> found = new ArrayList<>();
    private int steps;
    private int mostPaths;
    private Budget budget = Budget.unlimited();

    private PathEnumeration(Instance instance, PriceSpace space, UsableArcs usable, int[] arcs, ShortestPaths paths) {
        this.instance = instance;
        this.space = space;
        this.arcs = arcs;
        double[] closed = new double[instance.tariffs()];
        Arrays.fill(closed, Double.POSITIVE_INFINITY);
        free = distances(usable, closed);
        dear = distances(usable, space.upper());
        double[] toDestination = paths.to(instance.destination(usable.demand()), within(usable, space.lower()));
        leastToGo = Arrays.stream(arcs)
                .mapToDouble(arc -> toDestination[instance.graph().head(arc)])
                .toArray();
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
        PathEnumeration search = new PathEnumeration(instance, space, usable, arcs, paths);
        search.mostPaths = most;
        search.budget = budget;
        return search.extend(1) ? Optional.of(search.found) : Optional.empty();
    }

    private double[] within(UsableArcs usable, double[] tariffs) {
        double[] all = instance.lengths(tariffs);
        double[] lengths = new double[all.length];
        Arrays.fill(lengths, Double.POSITIVE_INFINITY);
        for (int arc : usable.arcs()) {
            lengths[arc] = all[arc];
        }
        return lengths;
    }

    private double[][] distances(UsableArcs usable, double[] tariffs) {
        int[] origin = {instance.origin(usable.demand())};
        int[] destination = {instance.destination(usable.demand())};
        Contraction contraction = new Contraction(instance.graph(), arcs, within(usable, tariffs), new double[0]);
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
        for (int next = 0; next <= arcs.length; next++) {
            sequence[place] = next;
            entered[place] = left[place - 1] + free[sequence[place - 1]][next];
            if (Double.isInfinite(entered[place]) || isBeaten(place, next, entered[place])) {
                continue;
            }
            if (next == arcs.length) {
                found.add(path(place));
            } else if (!taken[next]) {
                left[place] =
                        entered[place] + instance.cost(arcs[next]) + space.lower()[instance.tariffOfArc(arcs[next])];
                taken[next] = true;
                if (!isBeaten(place, arcs.length, left[place] + leastToGo[next]) && !extend(place + 1)) {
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
        for (int place = 1; place < end; place++) {
            int arc = arcs[sequence[place]];
            int tariff = instance.tariffOfArc(arc);
            double slack = Double.POSITIVE_INFINITY;
            for (int from = 0; from < place; from++) {
                for (int to = place + 1; to <= end; to++) {
                    slack = Math.min(slack, left[from] + dear[sequence[from]][sequence[to]] - entered[to]);
                }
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
