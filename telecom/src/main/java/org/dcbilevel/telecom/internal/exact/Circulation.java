package org.dcbilevel.telecom.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.Graph;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * A change of flows that leaves every demand delivered. The client never stays with flows that have room for a
 * circulation which saves it money.
 *
 * @param changes the volume that each demand gains on each arc, in a fixed order
 * @param isCycle whether one demand moves one unit around one cycle, so that every change is 1 or -1
 */
record Circulation(List<Change> changes, boolean isCycle) {
    /** The gain on an arc, negative for a loss, of the demand at some position of a part. */
    record Change(int position, int arc, double volume) {}

    /**
     * Returns circulations that lead from flows, by demand and arc, towards some routes: the cycles between them, and the
     * whole difference too if capacities are shared. A cycle alone may then lack room.
     */
    static List<Circulation> towards(Instance instance, double[][] flows, List<Route> routes) {
        List<Circulation> circulations = new ArrayList<>();
        List<Change> all = new ArrayList<>();
        for (int position = 0; position < flows.length; position++) {
            double[] target = routes.get(position).dense(instance.graph());
            double noise = Tolerances.roundingError(Arrays.stream(target).max().orElse(0));
            List<Change> own = new ArrayList<>();
            for (int arc = 0; arc < target.length; arc++) {
                if (Math.abs(target[arc] - flows[position][arc]) > noise) {
                    own.add(new Change(position, arc, target[arc] - flows[position][arc]));
                }
            }
            double[] left = own.stream()
                    .mapToDouble(change -> Math.abs(change.volume()))
                    .toArray();
            for (int first = 0; first < left.length; first++) {
                while (left[first] > noise) {
                    peelCycle(instance.graph(), own, left, first).ifPresent(circulations::add);
                }
            }
            all.addAll(own);
        }
        if (instance.hasSharedCapacities() && !all.isEmpty()) {
            circulations.add(scaled(all));
        }
        return circulations;
    }

    /** Scales changes so that the largest is 1. */
    private static Circulation scaled(List<Change> changes) {
        double largest = changes.stream()
                .mapToDouble(change -> Math.abs(change.volume()))
                .max()
                .orElseThrow();
        return new Circulation(
                changes.stream()
                        .map(change -> new Change(change.position(), change.arc(), change.volume() / largest))
                        .toList(),
                false);
    }

    /** Follows the changes from one of them until a node repeats. A dead end, which rounding leaves, is dropped. */
    private static Optional<Circulation> peelCycle(Graph graph, List<Change> own, double[] left, int first) {
        List<Integer> walk = new ArrayList<>();
        List<Integer> nodes = new ArrayList<>(List.of(start(graph, own.get(first))));
        for (int next = first; ; ) {
            walk.add(next);
            Change change = own.get(next);
            int node = change.volume() > 0 ? graph.head(change.arc()) : graph.tail(change.arc());
            if (nodes.contains(node)) {
                List<Integer> cycle = walk.subList(nodes.indexOf(node), walk.size());
                double least = cycle.stream().mapToDouble(i -> left[i]).min().orElseThrow();
                cycle.forEach(i -> left[i] -= least);
                return Optional.of(new Circulation(
                        cycle.stream()
                                .sorted()
                                .map(own::get)
                                .map(part -> new Change(part.position(), part.arc(), Math.signum(part.volume())))
                                .toList(),
                        true));
            }
            nodes.add(node);
            OptionalInt onward = IntStream.range(0, left.length)
                    .filter(i -> left[i] > 0 && start(graph, own.get(i)) == node)
                    .findFirst();
            if (onward.isEmpty()) {
                left[next] = 0;
                return Optional.empty();
            }
            next = onward.getAsInt();
        }
    }

    private static int start(Graph graph, Change change) {
        return change.volume() > 0 ? graph.tail(change.arc()) : graph.head(change.arc());
    }

    /** Returns what all demands together gain on each arc where that is not zero. */
    Map<Integer, Double> gainByArc() {
        Map<Integer, Double> gains = new TreeMap<>();
        changes.forEach(change -> gains.merge(change.arc(), change.volume(), Double::sum));
        gains.values().removeIf(gain -> Math.abs(gain) <= Tolerances.roundingError(1));
        return gains;
    }

    /** Returns what the circulation costs without tariffs. Costs that cancel leave exactly 0. */
    double cost(Instance instance) {
        double sum = 0;
        double size = 0;
        for (Change change : changes) {
            sum += change.volume() * instance.cost(change.arc());
            size += Math.abs(change.volume() * instance.cost(change.arc()));
        }
        return Math.abs(sum) <= changes.size() * Math.ulp(size) ? 0 : sum;
    }
}
