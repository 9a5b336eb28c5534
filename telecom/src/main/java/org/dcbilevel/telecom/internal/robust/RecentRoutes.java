package org.dcbilevel.telecom.internal.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * The routes that one demand took lately, which stand in for a shortest-path search. The more often a search only
 * confirms them, the longer the next one is put off. For one thread.
 */
final class RecentRoutes {
    private static final int MOST_ROUTES = 12;
    private static final int LONGEST_PAUSE = 32;

    /** The latest first. */
    private final List<Route> routes = new ArrayList<>();

    private int pause;
    private int left;

    /** Returns whether this turn needs a search. */
    boolean isDue() {
        return --left < 0;
    }

    /** Takes the routes that the searches of a turn found. */
    void learn(Route one, Route other) {
        boolean known = remember(one);
        known &= remember(other);
        pause = known ? Math.min(LONGEST_PAUSE, pause + 1 + pause / 2) : pause / 4;
        left = pause;
    }

    private boolean remember(Route route) {
        boolean known = routes.removeIf(
                old -> Arrays.equals(old.arcs(), route.arcs()) && Arrays.equals(old.volumes(), route.volumes()));
        if (routes.size() == MOST_ROUTES) {
            routes.remove(MOST_ROUTES - 1);
        }
        routes.add(0, route);
        return known;
    }

    /** Returns the cheapest of them. */
    Route cheapest(double[] lengths) {
        Route best = routes.get(0);
        double least = Double.POSITIVE_INFINITY;
        for (Route route : routes) {
            double cost = route.cost(lengths);
            if (cost < least) {
                least = cost;
                best = route;
            }
        }
        return best;
    }
}
