package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.AffineRoute;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * A model of the client on a price grid, in which each group chooses among the routes seen so far. A group is a demand,
 * or all demands if they share capacities. Changing a tariff costs time only for the groups that have a route with it.
 * Money is counted in steps times volume. For one thread.
 */
final class ChoiceModel {
    private final TieRule ties;
    private final AffineRoute[] routes;
    private final int[] firstRoute;
    private final int[] groupOf;
    private final double[] cost;
    private final double[] paymentAtZero;
    private final int[][] routesWith;
    private final double[][] volumesWith;
    private final int[][] groupsWith;

    private final long[] counts;
    private final double[] payment;
    private final int[] chosen;
    private double revenue;
    private int abandoned = Instance.NONE;

    /** Takes each group's routes, of which there must be one at least. */
    ChoiceModel(List<? extends Collection<AffineRoute>> routesOfGroup, PriceGrid grid, TieRule ties) {
        this.ties = ties;
        routes = routesOfGroup.stream()
                .flatMap(Collection::stream)
                .map(grid::onDecisions)
                .toArray(AffineRoute[]::new);
        paymentAtZero = routesOfGroup.stream()
                .flatMap(Collection::stream)
                .mapToDouble(grid::paymentAtZero)
                .toArray();
        firstRoute = new int[routesOfGroup.size() + 1];
        groupOf = new int[routes.length];
        for (int group = 0; group < routesOfGroup.size(); group++) {
            firstRoute[group + 1] = firstRoute[group] + routesOfGroup.get(group).size();
            Arrays.fill(groupOf, firstRoute[group], firstRoute[group + 1], group);
        }
        cost = Arrays.stream(routes)
                .mapToDouble(route -> route.cost() / grid.step())
                .toArray();
        counts = new long[grid.lower().length];
        payment = new double[routes.length];
        chosen = new int[routesOfGroup.size()];
        routesWith = new int[counts.length][];
        volumesWith = new double[counts.length][];
        groupsWith = new int[counts.length][];
        indexByTariff();
    }

    private void indexByTariff() {
        int[] size = new int[counts.length];
        for (AffineRoute route : routes) {
            for (int tariff : route.tariffs()) {
                size[tariff]++;
            }
        }
        Arrays.setAll(routesWith, tariff -> new int[size[tariff]]);
        Arrays.setAll(volumesWith, tariff -> new double[size[tariff]]);
        for (int route = routes.length - 1; route >= 0; route--) {
            for (int i = 0; i < routes[route].tariffs().length; i++) {
                int tariff = routes[route].tariffs()[i];
                routesWith[tariff][--size[tariff]] = route;
                volumesWith[tariff][size[tariff]] = routes[route].volumes()[i];
            }
        }
        int[] groups = new int[chosen.length];
        for (int tariff = 0; tariff < counts.length; tariff++) {
            int found = 0;
            for (int route : routesWith[tariff]) {
                if (found == 0 || groups[found - 1] != groupOf[route]) {
                    groups[found++] = groupOf[route];
                }
            }
            groupsWith[tariff] = Arrays.copyOf(groups, found);
        }
    }

    /** Sets all tariffs, which also clears the rounding that shifts have left. */
    void load(long[] point) {
        System.arraycopy(point, 0, counts, 0, counts.length);
        Arrays.setAll(payment, route -> paymentAtZero[route] + routes[route].payment(counts));
        revenue = 0;
        for (int group = 0; group < chosen.length; group++) {
            chosen[group] = cheapest(group);
            revenue += payment[chosen[group]];
        }
    }

    /** Changes one tariff by a number of steps, and lets the groups choose again. */
    void shift(int tariff, long steps) {
        counts[tariff] += steps;
        for (int group : groupsWith[tariff]) {
            revenue -= payment[chosen[group]];
        }
        int[] touched = routesWith[tariff];
        double[] volumes = volumesWith[tariff];
        for (int i = 0; i < touched.length; i++) {
            payment[touched[i]] += volumes[i] * (double) steps;
        }
        abandoned = Instance.NONE;
        double largestLoss = 0;
        for (int group : groupsWith[tariff]) {
            int before = chosen[group];
            chosen[group] = cheapest(group);
            revenue += payment[chosen[group]];
            double loss = payment[before] - payment[chosen[group]];
            if (loss > largestLoss) {
                largestLoss = loss;
                abandoned = before;
            }
        }
    }

    private int cheapest(int group) {
        int best = firstRoute[group];
        double least = price(best);
        for (int route = best + 1; route < firstRoute[group + 1]; route++) {
            double price = price(route);
            if (price < least) {
                least = price;
                best = route;
            }
        }
        return best;
    }

    /** Returns what a route seems to cost under the tie rule. */
    double price(int route) {
        return cost[route] + ties.perceived(payment[route]);
    }

    /** Returns the route whose loss in the last shift cost most, or {@link Instance#NONE}. */
    int abandoned() {
        return abandoned;
    }

    TieRule ties() {
        return ties;
    }

    double revenue() {
        return revenue;
    }

    long count(int tariff) {
        return counts[tariff];
    }

    long[] point() {
        return counts.clone();
    }

    int groups() {
        return chosen.length;
    }

    int[] groupsWith(int tariff) {
        return groupsWith[tariff];
    }

    int groupOf(int route) {
        return groupOf[route];
    }

    int chosen(int group) {
        return chosen[group];
    }

    int anyRoute(int group, RandomGenerator random) {
        return random.nextInt(firstRoute[group], firstRoute[group + 1]);
    }

    AffineRoute route(int route) {
        return routes[route];
    }
}
