package org.dcbilevel.telecom.internal.heuristic.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.follower.SharedRouter;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceGrid;
import org.jspecify.annotations.Nullable;

/** The offers that routing has turned up, and the {@link ChoiceModel} that they make. For one thread. */
final class KnownRoutes {
    /** The offers kept for a demand. The one that was seen longest ago goes first. */
    private static final int OFFERS_PER_DEMAND = 48;

    /** The offers kept for all demands as one buyer. */
    private static final int JOINT_OFFERS = 300;

    private final Instance instance;
    private final PriceGrid grid;
    private final double tieFactor;
    private final Budget budget;
    private final Optional<SharedRouter> sharedRouter;
    private final Router router;
    private final List<Set<AffineRoute>> offers = new ArrayList<>();
    private @Nullable ChoiceModel market;
    private int[] surprised = {};

    KnownRoutes(Instance instance, PriceGrid grid, double tieFactor, Budget budget) {
        this.instance = instance;
        this.grid = grid;
        this.tieFactor = tieFactor;
        this.budget = budget;
        sharedRouter = instance.hasSharedCapacities() ? Optional.of(SharedRouter.of(instance)) : Optional.empty();
        router = new Router(instance);
        for (int buyer = instance.hasSharedCapacities() ? 1 : instance.demands(); buyer > 0; buyer--) {
            offers.add(new LinkedHashSet<>());
        }
    }

    /** Routes everything on the network, notes the offers, and returns the true revenue; nothing if routing fails. */
    OptionalDouble verify(long[] counts) {
        double[] tariffs = Arrays.stream(grid.tariffs(counts))
                .map(tariff -> tariff * tieFactor)
                .toArray();
        double[] lengths = instance.lengths(tariffs);
        IntStream.Builder news = IntStream.builder();
        double revenue = 0;
        for (int buyer = 0; buyer < offers.size(); buyer++) {
            Optional<AffineRoute> offer = budget.isOutOfTime() ? Optional.empty() : ask(buyer, tariffs, lengths);
            if (offer.isEmpty()) {
                return OptionalDouble.empty();
            }
            revenue += offer.get().payment(counts);
            if (note(buyer, offer.get())) {
                news.add(buyer);
            }
        }
        surprised = news.build().toArray();
        return OptionalDouble.of(revenue);
    }

    /** Notes what one buyer would take at a random discount, which shows routes that the leader could win. */
    void explore(long[] counts, RandomGenerator random) {
        double deepest = random.nextDouble();
        double[] tariffs = new double[counts.length];
        Arrays.setAll(
                tariffs,
                i -> grid.step() * Math.max((double) grid.lower()[i], counts[i] * (1 - deepest * random.nextDouble())));
        int buyer = random.nextInt(offers.size());
        ask(buyer, tariffs, instance.lengths(tariffs)).ifPresent(offer -> note(buyer, offer));
    }

    /** Returns the buyers that took an unknown offer in the last verification. */
    int[] surprised() {
        return surprised;
    }

    /** Returns the market at a point. One verification must have been completed. */
    ChoiceModel market(long[] counts) {
        if (market == null) {
            market = new ChoiceModel(offers, grid, tieFactor);
        }
        market.load(counts);
        return market;
    }

    private Optional<AffineRoute> ask(int buyer, double[] tariffs, double[] lengths) {
        return sharedRouter.isEmpty()
                ? Optional.of(new AffineRoute(instance, List.of(router.route(buyer, lengths))))
                : sharedRouter.get().route(tariffs, budget).map(routes -> new AffineRoute(instance, routes));
    }

    private boolean note(int buyer, AffineRoute offer) {
        Set<AffineRoute> known = offers.get(buyer);
        boolean isNew = !known.remove(offer);
        known.add(offer);
        if (known.size() > (instance.hasSharedCapacities() ? JOINT_OFFERS : OFFERS_PER_DEMAND)) {
            known.remove(known.iterator().next());
        }
        if (isNew) {
            market = null;
        }
        return isNew;
    }
}
