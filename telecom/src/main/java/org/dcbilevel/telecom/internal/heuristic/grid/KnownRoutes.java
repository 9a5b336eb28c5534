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
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.AffineRoute;
import org.dcbilevel.telecom.internal.model.Instance;
import org.jspecify.annotations.Nullable;

/** The routes that routing has turned up, and the {@link ChoiceModel} that they make. For one thread. */
final class KnownRoutes {
    /** The routes kept for a demand. The one that was seen longest ago goes first. */
    private static final int ROUTES_PER_DEMAND = 48;

    /** The routes kept for all demands as one group. */
    private static final int JOINT_ROUTES = 300;

    private final Instance instance;
    private final PriceGrid grid;
    private final TieRule ties;
    private final Budget budget;
    private final FollowerSolver follower;
    private final List<Set<AffineRoute>> routes = new ArrayList<>();
    private @Nullable ChoiceModel model;
    private int[] withNewRoute = {};

    KnownRoutes(Instance instance, PriceGrid grid, TieRule ties, Budget budget) {
        this.instance = instance;
        this.grid = grid;
        this.ties = ties;
        this.budget = budget;
        follower = FollowerSolver.of(instance, 1);
        for (int group = follower.groups(); group > 0; group--) {
            routes.add(new LinkedHashSet<>());
        }
    }

    /** Routes everything on the network, notes the routes, and returns the true revenue; nothing if routing fails. */
    OptionalDouble verify(long[] counts) {
        double[] tariffs = grid.tariffs(counts);
        double[] lengths = instance.lengths(ties.perceived(tariffs));
        IntStream.Builder news = IntStream.builder();
        double revenue = 0;
        for (int group = 0; group < routes.size(); group++) {
            Optional<AffineRoute> route = budget.isOutOfTime() ? Optional.empty() : ask(group, lengths);
            if (route.isEmpty()) {
                return OptionalDouble.empty();
            }
            revenue += route.get().payment(tariffs) / grid.step();
            if (note(group, route.get())) {
                news.add(group);
            }
        }
        withNewRoute = news.build().toArray();
        return OptionalDouble.of(revenue);
    }

    /** Notes what one group would take at a random discount, which shows routes that the leader could win. */
    void explore(long[] counts, RandomGenerator random) {
        double deepest = random.nextDouble();
        double[] tariffs = grid.tariffs(counts);
        Arrays.setAll(tariffs, i -> grid.space().clamp(i, tariffs[i] * (1 - deepest * random.nextDouble())));
        int group = random.nextInt(routes.size());
        ask(group, instance.lengths(tariffs)).ifPresent(route -> note(group, route));
    }

    /** Returns the groups that took an unknown route in the last verification. */
    int[] withNewRoute() {
        return withNewRoute;
    }

    /** Returns the model at a point. One verification must have been completed. */
    ChoiceModel model(long[] counts) {
        if (model == null) {
            model = new ChoiceModel(routes, grid, ties);
        }
        model.load(counts);
        return model;
    }

    private Optional<AffineRoute> ask(int group, double[] lengths) {
        return follower.routeGroup(group, lengths, budget).map(found -> AffineRoute.of(instance, found));
    }

    private boolean note(int group, AffineRoute route) {
        Set<AffineRoute> known = routes.get(group);
        boolean isNew = !known.remove(route);
        known.add(route);
        if (known.size() > (instance.hasSharedCapacities() ? JOINT_ROUTES : ROUTES_PER_DEMAND)) {
            known.remove(known.iterator().next());
        }
        if (isNew) {
            model = null;
        }
        return isNew;
    }
}
