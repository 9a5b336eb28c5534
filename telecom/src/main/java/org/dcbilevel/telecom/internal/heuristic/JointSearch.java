package org.dcbilevel.telecom.internal.heuristic;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.Multistart;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.MulticommodityFlow;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.AffineRoute;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * The four parts of the global search where all tariffs must be priced in one LP: under shared capacities, or when a large
 * network has prices that no region can hold. It works on the polyhedral decomposition. With L the follower's
 * least cost, the penalised revenue is μ L(x) - μ L(θx) for θ = 1 - 1/μ. A linearisation is the traffic Y on the leader's
 * arcs at some tariffs, and its convex problem is to maximise L(x) - θ Y·x. That is the dual of a routing in which an arc
 * costs its lowest tariff up to the traffic θY and its highest beyond, so one column generation serves both steps. A
 * move costs a few solves of a {@link MulticommodityFlow}, or of a {@link PricingLp} if the tariffs are linked.
 */
public final class JointSearch {
    /** The penalty at which the maximiser of a linearised problem keeps the traffic that it was made for. */
    private static final double EXACT_PENALTY = 1e4;

    private static final double LEAST_PENALTY = 2;
    private static final double GREATEST_PENALTY = 200;
    private static final int MOST_ALTERNATIONS = 20;

    /** A move costs several LPs, so runs are shorter than those of the fast search. */
    private static final int MOVES_PER_TARIFF = 4;

    /** The most tariffs that one move draws afresh. */
    private static final int MOST_REDRAWN = 3;

    /** The largest factor on the tariffs with which a move tries to win a demand. */
    private static final double WINNING_FACTOR = 0.6;

    /** The least part of the way to a random value that a move takes a named price. */
    private static final double SHORTEST_PRICE_MOVE = 0.003;

    private final Instance instance;
    private final PriceSpace space;
    private final Budget budget;
    private final int[] active;
    private final Router router;
    private final FollowerSolver follower;
    private final int[] decisions;
    private final BiFunction<double[], Double, Optional<double[]>> pricing;

    private JointSearch(Instance instance, PriceSpace space, Budget budget) {
        this.instance = instance;
        this.space = space;
        this.budget = budget;
        active = instance.activeDemands();
        router = new Router(instance);
        follower = new FollowerSolver(instance, active, router);
        decisions = space.isLinked()
                ? space.decisions()
                : IntStream.range(0, space.size()).toArray();
        if (space.isLinked()) {
            PricingLp lp = new PricingLp(instance, space);
            pricing = (traffic, discount) -> lp.solve(traffic, discount, budget);
        } else {
            MulticommodityFlow flow = new MulticommodityFlow(instance, active, router);
            pricing = (traffic, discount) -> price(flow, traffic, discount);
        }
    }

    /** Runs the population search or random starts. Tariffs are in the instance's units, values in the network's. */
    public static Outcome<double[]> search(
            Instance instance,
            PriceSpace space,
            Optional<double[]> start,
            Optional<PopulationSearch> population,
            Run run) {
        Problem problem = new Problem(instance, space);
        // A move is so dear that a thread which began at random would be late to catch up.
        List<double[]> starts = start.map(
                        own -> Collections.nCopies(run.options().threads(), own))
                .orElse(List.of());
        return population.isEmpty()
                ? Multistart.search(problem, run)
                : population.get().withMovesPerDecision(MOVES_PER_TARIFF).search(problem, starts, run);
    }

    /** Most starts are low: it is easier to win traffic first and raise prices later. */
    private double[] start(RandomGenerator random) {
        return space.draw(Math.pow(random.nextDouble(), 2), random);
    }

    private Linearisation draw(CriticalPoint<double[]> current, RandomGenerator random) {
        double[] tariffs = current.point().clone();
        if (random.nextBoolean() && decisions.length > 0) {
            for (int left = random.nextInt(MOST_REDRAWN); left >= 0; left--) {
                int tariff = decisions[random.nextInt(decisions.length)];
                double drawn = space.lower()[tariff] + random.nextDouble() * space.width(tariff);
                // A price's range reaches up to where its last arc closes, so most of it is of no use.
                double part = instance.isPrice(tariff) ? Math.pow(SHORTEST_PRICE_MOVE, random.nextDouble()) : 1;
                tariffs[tariff] = part * drawn + (1 - part) * tariffs[tariff];
            }
            space.rules().derive(tariffs);
        } else {
            double[] offered = Arrays.stream(tariffs)
                    .map(tariff -> tariff * random.nextDouble(WINNING_FACTOR))
                    .toArray();
            for (int arc : router.route(active[random.nextInt(active.length)], instance.lengths(offered))
                    .arcs()) {
                int tariff = instance.tariffOfArc(arc);
                if (tariff != Instance.NONE) {
                    tariffs[tariff] = Math.max(space.lower()[tariff], offered[tariff]);
                }
            }
        }
        return new Linearisation(
                tariffs, LEAST_PENALTY * Math.pow(GREATEST_PENALTY / LEAST_PENALTY, random.nextDouble()));
    }

    private Optional<double[]> solve(Linearisation linearisation) {
        double discount = 1 - 1 / linearisation.penalty();
        return follower.cheapest(PriceSpace.times(linearisation.tariffs(), discount), budget)
                .map(this::traffic)
                .flatMap(traffic -> pricing.apply(traffic, discount));
    }

    private Optional<CriticalPoint<double[]>> climb(double[] start) {
        Optional<CriticalPoint<double[]>> best = Optional.empty();
        Optional<double[]> next = Optional.of(space.project(start));
        for (int round = 0; round < MOST_ALTERNATIONS && next.isPresent(); round++) {
            double[] tariffs = next.get();
            Optional<double[]> traffic =
                    follower.respond(tariffs, TieRule.OPTIMISTIC, budget).map(this::traffic);
            if (traffic.isEmpty()) {
                break;
            }
            double revenue = instance.revenueUnit()
                    * IntStream.range(0, tariffs.length)
                            .mapToDouble(i -> tariffs[i] * traffic.get()[i])
                            .sum();
            if (best.isPresent() && !Tolerances.improves(revenue, best.get().value())) {
                break;
            }
            best = Optional.of(new CriticalPoint<>(tariffs, revenue));
            next = pricing.apply(traffic.get(), 1 - 1 / EXACT_PENALTY);
        }
        return best;
    }

    private double[] traffic(List<Route> routes) {
        double[] traffic = new double[instance.tariffs()];
        AffineRoute.of(instance, routes).addTo(traffic, 1);
        return traffic;
    }

    private Optional<double[]> price(MulticommodityFlow flow, double[] traffic, double discount) {
        for (int i = 0; i < traffic.length; i++) {
            flow.setSoftLimit(instance.arcOfTariff(i), discount * traffic[i], space.width(i));
        }
        if (!flow.solve(instance.lengths(space.lower()), false, budget)) {
            return Optional.empty();
        }
        double[] tariffs = new double[traffic.length];
        Arrays.setAll(tariffs, i -> space.lower()[i] + flow.softPrice(instance.arcOfTariff(i)));
        return Optional.of(space.clamp(tariffs));
    }

    /** Stands for the traffic at these tariffs, discounted for the penalty. */
    private record Linearisation(double[] tariffs, double penalty) {}

    private record Problem(Instance instance, PriceSpace space) implements SearchProblem<double[]> {
        @Override
        public Walker<double[]> newWalker(Budget budget) {
            JointSearch parts = new JointSearch(instance, space, budget);
            return Walker.of(parts::start, parts::climb, parts::draw, parts::solve);
        }

        @Override
        public int size() {
            return instance.tariffs();
        }
    }
}
