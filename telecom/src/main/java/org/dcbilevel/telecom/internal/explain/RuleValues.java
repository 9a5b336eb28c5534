package org.dcbilevel.telecom.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.heuristic.PricingLp;
import org.dcbilevel.telecom.internal.model.AllowedPrices;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.tolls.TollPresolve;
import org.dcbilevel.telecom.internal.tolls.TollProblem;
import org.dcbilevel.telecom.internal.tolls.TollSearch;
import org.jspecify.annotations.Nullable;

/**
 * What loosening a rule earns while every demand keeps its route. The best prices for given routes are an LP. Its duals are
 * seldom unique, so it is solved with the rule as it is and a little looser, and the difference is taken. On
 * equilibria, a climb to the nearest local optimum takes the place of the LP.
 */
public final class RuleValues {
    /** How far a rule is loosened, as a part of its terms. */
    private static final double LOOSER = 1e-3;

    /** The same where the values are less exact. */
    private static final double LOOSER_FOR_CLIMBS = 0.05;

    /** So near to 1 that the LP keeps the routes. */
    private static final double DISCOUNT = 1 - 1e-5;

    /** Room above the given tariffs, for those that have no maximum. */
    private static final double ROOM = 2;

    private final Instance instance;
    private final PriceList list;
    private final double[] point;
    private final double[] traffic;
    private @Nullable OptionalDouble base;

    /** Takes allowed tariffs with their prices, and the response to them. */
    public RuleValues(Instance instance, PriceList list, Response response) {
        this.instance = instance;
        this.list = list;
        point = instance.fromNetwork(Stream.concat(list.tariffs().stream(), list.prices().values().stream())
                .toList());
        traffic = new double[point.length];
        Arrays.setAll(
                traffic,
                i -> instance.isPrice(i) ? 0 : response.traffic(instance.arcOfTariff(i)) / instance.volumeUnit());
    }

    /** Returns the gain for a unit by which a rule's limits widen, with those of its twins, in the network's units, unless the time runs out. */
    public OptionalDouble of(int index, Budget budget) {
        Network network = instance.network();
        Rule rule = network.rules().get(index);
        double size = rule.arcs().values().stream()
                        .mapToDouble(weight -> Math.abs(weight) * instance.costUnit())
                        .sum()
                + IntStream.range(0, network.prices().size())
                        .mapToDouble(p -> Math.abs(rule.prices()
                                        .getOrDefault(network.prices().get(p).name(), 0.0))
                                * instance.unit(network.leaderArcs().size() + p))
                        .sum();
        double change = (instance.usesEquilibria() ? LOOSER_FOR_CLIMBS : LOOSER) * size;
        List<Rule> looser = new ArrayList<>(network.rules());
        looser.set(index, rule.atLeast(rule.min() - change).atMost(rule.max() + change));
        list.twins(index).forEach((twin, ratio) -> {
            Rule other = network.rules().get(twin);
            double own = change * Math.abs(ratio);
            looser.set(twin, other.atLeast(other.min() - own).atMost(other.max() + own));
        });
        if (base == null) {
            base = best(network.rules(), budget);
        }
        OptionalDouble better = base.isPresent() && change > 0 ? best(looser, budget) : OptionalDouble.empty();
        if (better.isEmpty()) {
            return better;
        }
        double gain = better.getAsDouble() - base.getAsDouble();
        return OptionalDouble.of(gain > Tolerances.allowedError(base.getAsDouble()) ? gain / change : 0);
    }

    private OptionalDouble best(List<Rule> rules, Budget budget) {
        PriceSpace all = new AllowedPrices(instance, rules).space();
        if (instance.usesEquilibria()) {
            Run run = Run.start(RunOptions.defaults()).phase(budget);
            TollProblem problem = new TollPresolve(new Links(instance), TieRule.OPTIMISTIC, run).problem();
            return TollSearch.converge(problem.within(all), point, run).stream()
                    .mapToDouble(CriticalPoint::value)
                    .findAny();
        }
        double highest = ROOM * (1 + Arrays.stream(point).map(Math::abs).max().orElse(0));
        double[] upper = all.clamp(
                IntStream.range(0, point.length).mapToDouble(i -> highest).toArray());
        return new PricingLp(instance, new PriceSpace(all.lower(), upper, Optional.empty(), all.rules()))
                .solve(traffic, DISCOUNT, budget).stream()
                        .mapToDouble(tariffs -> instance.revenueUnit()
                                * IntStream.range(0, tariffs.length)
                                        .mapToDouble(i -> tariffs[i] * traffic[i])
                                        .sum())
                        .findAny();
    }
}
