package org.dcbilevel.telecom.internal.exact.paths;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.LinearRule;

/**
 * Narrows a {@link NodeDomain} by the follower's choice. A path p is the cheapest only if no rival q beats it with p's tariffs
 * at their lowest and all others at their highest. What p then has to spare against the rivals that avoid one of its arcs
 * caps that tariff. A demand costs its open paths times its rivals, of which a path with many sees only its closest.
 * For one thread.
 */
final class Propagation {
    private static final int MOST_PASSES = 3;

    /** A demand with more rivals than this compares each path with its closest ones alone. */
    private static final int ALL_RIVALS = 32;

    /** With more open paths than this, finding those costs more than they gain, and the first caps stand in. */
    private static final int MOST_COMPARED = 600;

    private static final int[] NO_RIVALS = {};

    /** A range must shrink by this part for another pass to be worth its time. */
    private static final double NOTABLE = 0.02;

    /** For each open path, the most that each of its tariffs can be. The values of other paths are stale. */
    final double[][] caps;

    /** For each demand, its open paths and its rivals. */
    final int[][] open;

    final int[][] rivals;

    /** For each demand, the path that is cheapest at the highest tariffs. */
    final int[] fallbacks;

    /** The length of each rival at the lowest tariffs. */
    final double[] lowest;

    private final PathModel model;
    private final List<LinearRule> rules;
    /** For each demand, the lowest tariffs that those lengths are of. */
    private final double[][] lowestAt;

    private final int[][] closest;
    private final Map<Integer, ClosestRivals> finders = new HashMap<>();
    private final double[] worst;
    private final long[] place;
    private final double[] spare;
    private final double[] highest;
    private final int[] users;
    private final boolean[] changed;

    Propagation(PathModel model) {
        this.model = model;
        rules = model.space.rules().rows().stream()
                .flatMap(row -> row.upperLimits().stream())
                .toList();
        caps = Arrays.stream(model.caps).map(double[]::clone).toArray(double[][]::new);
        open = new int[model.demands][];
        rivals = new int[model.demands][];
        closest = new int[model.paths()][];
        Arrays.fill(closest, NO_RIVALS);

        fallbacks = new int[model.demands];
        lowest = new double[model.paths()];
        lowestAt = new double[model.demands][];
        int size = model.space.size();
        worst = new double[size];
        place = new long[size];
        spare = new double[size];
        highest = new double[size];
        users = new int[size];
        changed = new boolean[size];
    }

    /** Narrows a domain, and returns whether anything is left of it. */
    boolean narrow(NodeDomain domain) {
        boolean[] due = new boolean[model.demands];
        Arrays.fill(due, true);
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            Arrays.fill(changed, false);
            for (int round = 0; round < 2; round++) {
                rules.forEach(rule -> rule.narrow(domain.lower(), domain.upper()));
            }
            System.arraycopy(domain.upper(), 0, worst, 0, worst.length);
            for (int k = 0; k < model.demands; k++) {
                if (due[k] && !narrow(domain, k)) {
                    return false;
                }
            }
            for (int k = 0; k < model.demands; k++) {
                due[k] = false;
                for (int tariff : model.tariffsOf[k]) {
                    due[k] |= changed[tariff] && open[k].length <= MOST_COMPARED;
                }
            }
        }
        return true;
    }

    private boolean narrow(NodeDomain domain, int demand) {
        rivals[demand] = members(domain.rivals(), demand);
        // Most nodes leave the lower limits as they were.
        if (!Arrays.equals(domain.lower(), lowestAt[demand])) {
            lowestAt[demand] = domain.lower().clone();
            for (int path = model.first[demand]; path < model.first[demand + 1]; path++) {
                lowest[path] = model.length(path, domain.lower());
            }
        }
        int fallback = cheapestAtHighest(domain, demand);
        double dearest = model.length(fallback, domain.upper());
        fallbacks[demand] = fallback;
        boolean compared =
                domain.open().get(model.first[demand], model.first[demand + 1]).cardinality() <= MOST_COMPARED;
        double error = Tolerances.roundingError(1 + dearest);
        for (int path : rivals[demand]) {
            boolean beaten = lowest[path] > dearest + error;
            if (beaten
                    || (domain.open().get(path)
                            && !(compared
                                    ? cap(domain, path, others(demand, path), fallback, error)
                                    : capRoughly(domain, path, dearest, error)))) {
                domain.rivals().clear(path);
                domain.open().clear(path);
            }
        }
        open[demand] = members(domain.open(), demand);
        lowerUpperLimits(domain, demand, error);
        rivals[demand] = members(domain.rivals(), demand);
        return open[demand].length > 0;
    }

    /** The dearest paths come first: they pay few tariffs, and then one tariff rules out most others. */
    private int cheapestAtHighest(NodeDomain domain, int demand) {
        int best = model.first[demand];
        double least = Double.POSITIVE_INFINITY;
        for (int i = rivals[demand].length - 1; i >= 0; i--) {
            int rival = rivals[demand][i];
            int[] own = model.tariffs[rival];
            double length = lowest[rival];
            for (int j = 0; j < own.length && length <= least; j++) {
                length += domain.width(own[j]);
            }
            if (length <= least) {
                least = length;
                best = rival;
            }
        }
        return best;
    }

    private int[] others(int demand, int path) {
        if (rivals[demand].length <= ALL_RIVALS) {
            return rivals[demand];
        }
        if (closest[path].length == 0) {
            closest[path] = finders.computeIfAbsent(demand, unused -> new ClosestRivals(model, demand))
                    .of(path);
        }
        return closest[path];
    }

    private int[] members(BitSet paths, int demand) {
        int[] members =
                new int[paths.get(model.first[demand], model.first[demand + 1]).cardinality()];
        for (int i = 0, path = model.first[demand] - 1; i < members.length; i++) {
            path = paths.nextSetBit(path + 1);
            members[i] = path;
        }
        return members;
    }

    /** Sets a path's caps, and returns whether it can be the cheapest. */
    private boolean cap(NodeDomain domain, int path, int[] others, int fallback, double error) {
        int[] own = model.tariffs[path];
        double[] lower = domain.lower();
        double[] upper = domain.upper();
        double length = lowest[path];
        double most = 0;
        for (int i = 0; i < own.length; i++) {
            worst[own[i]] = lower[own[i]];
            place[own[i]] = i < Long.SIZE ? 1L << i : 0;
            spare[i] = Math.min(model.caps[path][i], upper[own[i]]) - lower[own[i]];
            most = Math.max(most, spare[i]);
        }
        long all = own.length >= Long.SIZE ? -1 : (1L << own.length) - 1;
        double least = 0;
        for (int j = -1; j < others.length && least >= -error; j++) {
            int rival = j < 0 ? fallback : others[j];
            double slack = model.cost[rival] - length;
            long shared = 0;
            for (int tariff : model.tariffs[rival]) {
                slack += worst[tariff];
                shared |= place[tariff];
            }
            least = slack < least ? slack : least;
            for (long avoided = slack < most ? all & ~shared : 0; avoided != 0; avoided &= avoided - 1) {
                int i = Long.numberOfTrailingZeros(avoided);
                spare[i] = slack < spare[i] ? slack : spare[i];
            }
        }
        for (int i = 0; i < own.length; i++) {
            worst[own[i]] = upper[own[i]];
            place[own[i]] = 0;
            least = Math.min(least, spare[i]);
            caps[path][i] = lower[own[i]] + Math.max(0, spare[i]);
        }
        return least >= -error;
    }

    /** Does the same from its first caps and the most that the demand can cost. */
    private boolean capRoughly(NodeDomain domain, int path, double dearest, double error) {
        int[] own = model.tariffs[path];
        double slack = dearest - lowest[path];
        double least = 0;
        for (int i = 0; i < own.length; i++) {
            double lower = domain.lower()[own[i]];
            double room = Math.min(slack, Math.min(model.caps[path][i], domain.upper()[own[i]]) - lower);
            least = Math.min(least, room);
            caps[path][i] = lower + Math.max(0, room);
        }
        return least >= -error;
    }

    /** A tariff that all of a demand's open paths pay is at most their highest cap. */
    private void lowerUpperLimits(NodeDomain domain, int demand, double error) {
        for (int tariff : model.tariffsOf[demand]) {
            users[tariff] = 0;
            highest[tariff] = domain.lower()[tariff];
        }
        for (int path : open[demand]) {
            int[] own = model.tariffs[path];
            for (int i = 0; i < own.length; i++) {
                users[own[i]]++;
                highest[own[i]] = Math.max(highest[own[i]], caps[path][i]);
            }
        }
        for (int tariff : model.tariffsOf[demand]) {
            double upper = domain.upper()[tariff];
            if (users[tariff] > 0 && users[tariff] == open[demand].length && highest[tariff] < upper - error) {
                changed[tariff] |= upper - highest[tariff] > NOTABLE * (upper - domain.lower()[tariff]);
                domain.upper()[tariff] = highest[tariff];
                worst[tariff] = highest[tariff];
            }
        }
    }
}
