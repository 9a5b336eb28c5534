package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceGrid;

/**
 * A model of the client on a price grid, in which each buyer chooses among the offers seen so far. A buyer is a demand,
 * or all demands if they share capacities. Changing a tariff costs time only for the buyers that have an offer with it.
 * Money is counted in steps times volume. For one thread.
 */
final class ChoiceModel {
    private final double tieFactor;
    private final AffineRoute[] offers;
    private final int[] firstOffer;
    private final int[] buyerOf;
    private final double[] cost;
    private final int[][] offersWith;
    private final double[][] volumesWith;
    private final int[][] buyersWith;

    private final long[] counts;
    private final double[] payment;
    private final int[] chosen;
    private double revenue;
    private int abandoned = Instance.NONE;

    /** Takes each buyer's offers, of which there must be one at least. */
    ChoiceModel(List<? extends Collection<AffineRoute>> offersOfBuyer, PriceGrid grid, double tieFactor) {
        this.tieFactor = tieFactor;
        offers = offersOfBuyer.stream().flatMap(Collection::stream).toArray(AffineRoute[]::new);
        firstOffer = new int[offersOfBuyer.size() + 1];
        buyerOf = new int[offers.length];
        for (int buyer = 0; buyer < offersOfBuyer.size(); buyer++) {
            firstOffer[buyer + 1] = firstOffer[buyer] + offersOfBuyer.get(buyer).size();
            Arrays.fill(buyerOf, firstOffer[buyer], firstOffer[buyer + 1], buyer);
        }
        cost = Arrays.stream(offers)
                .mapToDouble(offer -> offer.cost / grid.step())
                .toArray();
        counts = new long[grid.lower().length];
        payment = new double[offers.length];
        chosen = new int[offersOfBuyer.size()];
        offersWith = new int[counts.length][];
        volumesWith = new double[counts.length][];
        buyersWith = new int[counts.length][];
        indexByTariff();
    }

    private void indexByTariff() {
        int[] size = new int[counts.length];
        for (AffineRoute offer : offers) {
            for (int tariff : offer.tariffs) {
                size[tariff]++;
            }
        }
        Arrays.setAll(offersWith, tariff -> new int[size[tariff]]);
        Arrays.setAll(volumesWith, tariff -> new double[size[tariff]]);
        for (int offer = offers.length - 1; offer >= 0; offer--) {
            for (int i = 0; i < offers[offer].tariffs.length; i++) {
                int tariff = offers[offer].tariffs[i];
                offersWith[tariff][--size[tariff]] = offer;
                volumesWith[tariff][size[tariff]] = offers[offer].volumes[i];
            }
        }
        int[] buyers = new int[chosen.length];
        for (int tariff = 0; tariff < counts.length; tariff++) {
            int found = 0;
            for (int offer : offersWith[tariff]) {
                if (found == 0 || buyers[found - 1] != buyerOf[offer]) {
                    buyers[found++] = buyerOf[offer];
                }
            }
            buyersWith[tariff] = Arrays.copyOf(buyers, found);
        }
    }

    /** Sets all tariffs, which also clears the rounding that shifts have left. */
    void load(long[] point) {
        System.arraycopy(point, 0, counts, 0, counts.length);
        Arrays.setAll(payment, offer -> offers[offer].payment(counts));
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
        int[] touched = offersWith[tariff];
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
        int best = firstOffer[buyer];
        double least = price(best);
        for (int offer = best + 1; offer < firstOffer[buyer + 1]; offer++) {
            double price = price(offer);
            if (price < least) {
                least = price;
                best = offer;
            }
        }
        return best;
    }

    /** Returns what an offer seems to cost under the tie rule. */
    double price(int offer) {
        return cost[offer] + tieFactor * payment[offer];
    }

    /** Returns the offer whose loss in the last shift cost most, or {@link Instance#NONE}. */
    int abandoned() {
        return abandoned;
    }

    double tieFactor() {
        return tieFactor;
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

    int buyerOf(int offer) {
        return buyerOf[offer];
    }

    int chosen(int buyer) {
        return chosen[buyer];
    }

    int anyOffer(int buyer, RandomGenerator random) {
        return random.nextInt(firstOffer[buyer], firstOffer[buyer + 1]);
    }

    AffineRoute offer(int offer) {
        return offers[offer];
    }
}
