package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.AffineRoute;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * A model of the client on a price grid, in which each buyer chooses among the routes seen so far. A buyer is a demand,
 * or all demands if they share capacities. Changing a tariff costs time only for the buyers that have a route with it.
 * Money is counted in steps times volume. For one thread.
 */
final class ChoiceModel {
    private final TieRule ties;
    private final AffineRoute[] routes;
    private final int[] firstRoute;
    private final int[] buyerOf;
    private final double[] cost;
    private final int[][] routesWith;
    private final double[][] volumesWith;
    private final int[][] buyersWith;

    private final long[] counts;
    private final double[] payment;
    private final int[] chosen;
    private double revenue;
    private int abandoned = Instance.NONE;

    /** Takes each buyer's routes, of which there must be one at least. */
    ChoiceModel(List<? extends Collection<AffineRoute>> routesOfBuyer, PriceGrid grid, TieRule ties) {
        this.ties = ties;
        routes = routesOfBuyer.stream().flatMap(Collection::stream).toArray(AffineRoute[]::new);
        firstRoute = new int[routesOfBuyer.size() + 1];
        buyerOf = new int[routes.length];
        for (int buyer = 0; buyer < routesOfBuyer.size(); buyer++) {
            firstRoute[buyer + 1] = firstRoute[buyer] + routesOfBuyer.get(buyer).size();
            Arrays.fill(buyerOf, firstRoute[buyer], firstRoute[buyer + 1], buyer);
        }
        cost = Arrays.stream(routes)
                .mapToDouble(route -> route.cost() / grid.step())
                .toArray();
        counts = new long[grid.lower().length];
        payment = new double[routes.length];
        chosen = new int[routesOfBuyer.size()];
        routesWith = new int[counts.length][];
        volumesWith = new double[counts.length][];
        buyersWith = new int[counts.length][];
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
        int[] buyers = new int[chosen.length];
        for (int tariff = 0; tariff < counts.length; tariff++) {
            int found = 0;
            for (int route : routesWith[tariff]) {
                if (found == 0 || buyers[found - 1] != buyerOf[route]) {
                    buyers[found++] = buyerOf[route];
                }
            }
            buyersWith[tariff] = Arrays.copyOf(buyers, found);
        }
    }

    /** Sets all tariffs, which also clears the rounding that shifts have left. */
    void load(long[] point) {
        System.arraycopy(point, 0, counts, 0, counts.length);
        Arrays.setAll(payment, route -> routes[route].payment(counts));
        revenue = 0;
        for (int buyer = 0; buyer < chosen.length; buyer++) {
            chosen[buyer] = cheapest(buyer);
            revenue += payment[chosen[buyer]];
        }
    }

    /** Changes one tariff by a number of steps, and lets the buyers choose again. */
    void shift(int tariff, long steps) {
        counts[tariff] += steps;
        for (int buyer : buyersWith[tariff]) {
            revenue -= payment[chosen[buyer]];
        }
        int[] touched = routesWith[tariff];
        double[] volumes = volumesWith[tariff];
        for (int i = 0; i < touched.length; i++) {
            payment[touched[i]] += volumes[i] * (double) steps;
        }
        abandoned = Instance.NONE;
        double largestLoss = 0;
        for (int buyer : buyersWith[tariff]) {
            int before = chosen[buyer];
            chosen[buyer] = cheapest(buyer);
            revenue += payment[chosen[buyer]];
            double loss = payment[before] - payment[chosen[buyer]];
            if (loss > largestLoss) {
                largestLoss = loss;
                abandoned = before;
            }
        }
    }

    private int cheapest(int buyer) {
        int best = firstRoute[buyer];
        double least = price(best);
        for (int route = best + 1; route < firstRoute[buyer + 1]; route++) {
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

    int buyers() {
        return chosen.length;
    }

    int[] buyersWith(int tariff) {
        return buyersWith[tariff];
    }

    int buyerOf(int route) {
        return buyerOf[route];
    }

    int chosen(int buyer) {
        return chosen[buyer];
    }

    int anyRoute(int buyer, RandomGenerator random) {
        return random.nextInt(firstRoute[buyer], firstRoute[buyer + 1]);
    }

    AffineRoute route(int route) {
        return routes[route];
    }
}
