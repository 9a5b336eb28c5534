package org.dcbilevel.telecom.internal.equilibrium;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The {@link Swap}s between each demand's busiest path and its others. For one thread. */
final class Swaps {
    /** Two routes swap badly by way of staying away, whose cost is steep. So that counts as this much less busy. */
    private static final double AWAY_WEIGHT = 1.0 / 16;

    /** The swaps without paths that are kept for a later round, for each one in use. */
    private static final int SPARE = 8;

    private final LinkLoads loads;
    private final int[] marks;
    private final Map<Long, Swap> byKey = new HashMap<>();
    private final List<Swap> inUse = new ArrayList<>();

    Swaps(LinkLoads loads) {
        this.loads = loads;
        marks = new int[loads.traffic.length];
    }

    List<Swap> all() {
        return inUse;
    }

    /** Lists the swaps among the paths of all demands afresh. */
    void list(LoadedPath[][] byDemand) {
        if (byKey.size() > SPARE * (inUse.size() + SPARE)) {
            byKey.values().removeIf(Swap::isEmpty);
        }
        inUse.forEach(Swap::clear);
        inUse.clear();
        for (LoadedPath[] paths : byDemand) {
            if (paths.length > 1) {
                add(paths);
            }
        }
    }

    private void add(LoadedPath[] paths) {
        LoadedPath busiest = paths[0];
        for (LoadedPath path : paths) {
            busiest = weight(path) > weight(busiest) ? path : busiest;
        }
        for (LoadedPath path : paths) {
            path.swaps = path == busiest ? paths.length - 1 : 1;
            if (path != busiest) {
                boolean onLeft = path.key - busiest.key > 0;
                add(onLeft ? path : busiest, onLeft ? busiest : path);
            }
        }
    }

    private static double weight(LoadedPath path) {
        return path.staysAway ? AWAY_WEIGHT * path.volume : path.volume;
    }

    private void add(LoadedPath left, LoadedPath right) {
        Swap swap = byKey.get(left.key - right.key);
        if (swap == null) {
            swap = new Swap(left, right, marks);
            byKey.put(left.key - right.key, swap);
        }
        if (swap.isEmpty()) {
            inUse.add(swap);
        }
        swap.add(left, right);
    }

    /** Balances each swap in turn. Returns what the volume on the dearer sides paid too much, when its turn came. */
    double sweep() {
        double excess = 0;
        for (Swap swap : inUse) {
            excess += swap.balance(loads);
        }
        return excess;
    }
}
