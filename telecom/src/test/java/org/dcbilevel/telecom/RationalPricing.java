package org.dcbilevel.telecom;

import static org.dcbilevel.lp.Rational.ONE;
import static org.dcbilevel.lp.Rational.ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.lp.Rational;

/**
 * An oracle in exact fractions for a tiny network with two decisions: two tariffs, or two prices. The client's LP on all
 * paths is solved by the textbook simplex. Each routing is cheapest on a polygon of decisions, and the optimum is at a
 * corner of one. It shares nothing with the product's solvers.
 */
final class RationalPricing {
    /** Stands for no maximum. The cost of volume that cannot be carried is far above it. */
    private static final Rational HUGE = Rational.of(1e70);

    private static final Rational UNCARRIED = Rational.of(1e200);
    private static final Rational JUST_BELOW_ONE = ONE.minus(Rational.of(1e-150));

    /** An affine function of the two decisions. */
    private record Affine(Rational constant, Rational first, Rational second) {
        static final Affine NONE = new Affine(ZERO, ZERO, ZERO);

        static Affine of(Rational constant) {
            return new Affine(constant, ZERO, ZERO);
        }

        Affine plus(Rational factor, Affine other) {
            return new Affine(
                    constant.plus(factor.times(other.constant)),
                    first.plus(factor.times(other.first)),
                    second.plus(factor.times(other.second)));
        }

        Rational at(List<Rational> point) {
            return constant.plus(first.times(point.get(0))).plus(second.times(point.get(1)));
        }
    }

    /** A column of the LP: its cost for a unit with the leader's own costs, and the leader's arcs on it. */
    private record Path(int demand, List<Integer> arcs, Rational cost) {}

    private final Network network;
    private final List<Path> paths = new ArrayList<>();
    private final List<Rational[]> tableau = new ArrayList<>();
    private final List<Integer> basis = new ArrayList<>();
    private final int columns;

    RationalPricing(Network network) {
        this.network = network;
        List<Demand> demands = network.demands();
        IntStream.range(0, demands.size()).forEach(k -> paths.add(new Path(k, List.of(), UNCARRIED)));
        for (int k = 0; k < demands.size(); k++) {
            collect(k, List.of(demands.get(k).from()), List.of(), ZERO);
            if (Double.isFinite(demands.get(k).maxPrice())) {
                paths.add(new Path(k, List.of(), Rational.of(demands.get(k).maxPrice())));
            }
        }
        columns = paths.size() + network.arcs().size() * (demands.size() + 1);
        IntStream.range(0, demands.size())
                .forEach(k -> addRow(path -> path.demand == k, demands.get(k).volume(), k));
        for (int a = 0; a < network.arcs().size(); a++) {
            int arc = a;
            addLimit(path -> path.arcs.contains(arc), network.arcs().get(a).sharedCapacity());
            IntStream.range(0, demands.size())
                    .forEach(k -> addLimit(
                            path -> path.demand == k && path.arcs.contains(arc),
                            network.arcs().get(arc).capacity()));
        }
    }

    private void collect(int demand, List<String> nodes, List<Integer> arcs, Rational cost) {
        String last = nodes.get(nodes.size() - 1);
        if (last.equals(network.demands().get(demand).to())) {
            paths.add(new Path(demand, arcs, cost));
            return;
        }
        for (int a = 0; a < network.arcs().size(); a++) {
            Arc arc = network.arcs().get(a);
            if (arc.from().equals(last) && !nodes.contains(arc.to())) {
                collect(
                        demand,
                        Stream.concat(nodes.stream(), Stream.of(arc.to())).toList(),
                        Stream.concat(arcs.stream(), Stream.of(a)).toList(),
                        cost.plus(Rational.of(arc.cost())).plus(Rational.of(network.ownCost(a))));
            }
        }
    }

    private void addLimit(Predicate<Path> loads, double limit) {
        if (Double.isFinite(limit)) {
            addRow(
                    loads,
                    limit,
                    paths.size() + tableau.size() - network.demands().size());
        }
    }

    private void addRow(Predicate<Path> loads, double side, int basic) {
        Rational[] row = new Rational[columns + 1];
        Arrays.setAll(row, j -> j == basic || (j < paths.size() && loads.test(paths.get(j))) ? ONE : ZERO);
        row[columns] = Rational.of(side);
        tableau.add(row);
        basis.add(basic);
    }

    /** Returns the volume on each path of a cheapest routing, if the margins on the arcs weigh this factor. */
    private Rational[] route(IntFunction<Rational> margins, Rational factor) {
        Rational[] reduced = new Rational[columns + 1];
        Arrays.setAll(
                reduced,
                j -> j < paths.size() ? paths.get(j).cost.plus(factor.times(paid(paths.get(j), margins))) : ZERO);
        IntStream.range(0, basis.size()).forEach(i -> eliminate(reduced, tableau.get(i), basis.get(i)));
        for (int j = 0; j < columns; j++) {
            if (reduced[j].signum() < 0) {
                pivot(j, reduced);
                j = -1;
            }
        }
        Rational[] volumes = new Rational[paths.size()];
        Arrays.setAll(volumes, j -> basis.contains(j) ? tableau.get(basis.indexOf(j))[columns] : ZERO);
        return volumes;
    }

    private void pivot(int column, Rational[] reduced) {
        int leaving = IntStream.range(0, basis.size())
                .filter(i -> tableau.get(i)[column].signum() > 0)
                .boxed()
                .min(Comparator.<Integer, Rational>comparing(i -> tableau.get(i)[columns].over(tableau.get(i)[column]))
                        .thenComparing(basis::get))
                .orElseThrow();
        Rational[] row = tableau.get(leaving);
        Rational divisor = row[column];
        Arrays.setAll(row, j -> row[j].over(divisor));
        basis.set(leaving, column);
        tableau.stream().filter(other -> other != row).forEach(other -> eliminate(other, row, column));
        eliminate(reduced, row, column);
    }

    private static void eliminate(Rational[] target, Rational[] row, int column) {
        Rational factor = target[column];
        Arrays.setAll(
                target,
                j -> factor.signum() * row[j].signum() == 0 ? target[j] : target[j].minus(factor.times(row[j])));
    }

    private static Rational paid(Path path, IntFunction<Rational> margins) {
        return path.arcs.stream().map(margins::apply).reduce(ZERO, Rational::plus);
    }

    private Rational profit(IntFunction<Rational> margins, Rational factor) {
        Rational[] volumes = route(margins, factor);
        return IntStream.range(0, volumes.length)
                .mapToObj(j -> volumes[j].times(paid(paths.get(j), margins)))
                .reduce(ZERO, Rational::plus);
    }

    /** Returns the profit of some tariffs from a client who perceives this multiple of their margins. */
    double profit(List<Double> tariffs, double factor) {
        return profit(
                        arc -> network.leaderArcs().contains(arc)
                                ? Rational.of(tariffs.get(network.leaderArcs().indexOf(arc)))
                                        .minus(Rational.of(network.ownCost(arc)))
                                : ZERO,
                        Rational.of(factor))
                .doubleValue();
    }

    boolean isFeasible() {
        Rational[] volumes = route(arc -> ZERO, ONE);
        return !allowed().isEmpty()
                && IntStream.range(0, network.demands().size()).allMatch(k -> volumes[k].signum() == 0);
    }

    /** Returns the optimistic optimum of a feasible network, which is infinite if it is unbounded. */
    double optimum() {
        double best = corners().stream()
                .mapToDouble(point ->
                        profit(arc -> margin(arc).at(point), JUST_BELOW_ONE).doubleValue())
                .max()
                .orElseThrow();
        return best > 1e55 ? Double.POSITIVE_INFINITY : best;
    }

    /** Returns the best profit under a tie factor among the allowed points that a map makes of the corners. */
    double bestNearCorners(UnaryOperator<Rational> map, double factor) {
        return corners().stream()
                .map(point -> point.stream().map(map).toList())
                .filter(point ->
                        limits().stream().allMatch(limit -> limit.at(point).signum() >= 0))
                .mapToDouble(point -> profit(arc -> margin(arc).at(point), Rational.of(factor))
                        .doubleValue())
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }

    /** Adds the cheapest routing at each corner of the known routings' polygons, until none is cheaper. */
    private Set<List<Rational>> corners() {
        Set<Affine> routings = new LinkedHashSet<>();
        Set<List<Rational>> seen = new LinkedHashSet<>();
        List<List<Rational>> allowed = allowed();
        for (List<List<Rational>> fresh = allowed; !fresh.isEmpty(); ) {
            seen.addAll(fresh);
            fresh.forEach(point -> routings.add(cheapestAt(point)));
            fresh = routings.stream()
                    .flatMap(own ->
                            clip(
                                    allowed,
                                    routings.stream()
                                            .map(other -> other.plus(ONE.negated(), own))
                                            .toList())
                                    .stream())
                    .filter(point -> !seen.contains(point))
                    .distinct()
                    .toList();
        }
        return seen;
    }

    private Affine cheapestAt(List<Rational> point) {
        Rational[] volumes = route(arc -> margin(arc).at(point), ONE);
        Affine cost = Affine.NONE;
        for (int j = 0; j < volumes.length; j++) {
            cost = cost.plus(volumes[j], Affine.of(paths.get(j).cost));
            for (int arc : paths.get(j).arcs) {
                cost = cost.plus(volumes[j], margin(arc));
            }
        }
        return cost;
    }

    private Affine margin(int arc) {
        return tariff(arc).plus(ONE.negated(), Affine.of(Rational.of(network.ownCost(arc))));
    }

    private Affine tariff(int arc) {
        IntToDoubleFunction weight = network.prices().isEmpty()
                ? i -> network.leaderArcs().get(i) == arc ? 1 : 0
                : i -> network.pricesOf(arc)
                        .getOrDefault(network.prices().get(i).name(), 0.0);
        return new Affine(ZERO, Rational.of(weight.applyAsDouble(0)), Rational.of(weight.applyAsDouble(1)));
    }

    /** Returns the functions that no allowed point makes negative. */
    private List<Affine> limits() {
        List<Affine> limits = new ArrayList<>();
        for (int arc : network.leaderArcs()) {
            TariffRange range = network.arcs().get(arc).tariff().orElseThrow();
            addRange(limits, tariff(arc), range.min(), range.max());
        }
        for (int i = 0; i < network.prices().size(); i++) {
            Price price = network.prices().get(i);
            addRange(limits, new Affine(ZERO, Rational.of(1 - i), Rational.of(i)), price.min(), price.max());
        }
        for (Rule rule : network.rules()) {
            Affine sum = Affine.NONE;
            for (Map.Entry<Integer, Double> term : rule.arcs().entrySet()) {
                sum = sum.plus(Rational.of(term.getValue()), tariff(term.getKey()));
            }
            addRange(limits, sum, rule.min(), rule.max());
        }
        return limits;
    }

    private static void addRange(List<Affine> limits, Affine sum, double min, double max) {
        if (Double.isFinite(min)) {
            limits.add(Affine.of(Rational.of(-min)).plus(ONE, sum));
        }
        if (Double.isFinite(max)) {
            limits.add(Affine.of(Rational.of(max)).plus(ONE.negated(), sum));
        }
    }

    private List<List<Rational>> allowed() {
        return clip(
                List.of(List.of(ZERO, ZERO), List.of(HUGE, ZERO), List.of(HUGE, HUGE), List.of(ZERO, HUGE)), limits());
    }

    /** Returns the corners of the part of a convex polygon in which no function is negative. */
    private static List<List<Rational>> clip(List<List<Rational>> whole, List<Affine> functions) {
        List<List<Rational>> polygon = whole;
        for (Affine function : functions) {
            List<List<Rational>> kept = new ArrayList<>();
            for (int i = 0; i < polygon.size(); i++) {
                List<Rational> from = polygon.get(i);
                List<Rational> to = polygon.get((i + 1) % polygon.size());
                Rational here = function.at(from);
                Rational there = function.at(to);
                if (here.signum() >= 0) {
                    kept.add(from);
                }
                if (here.signum() * there.signum() < 0) {
                    Rational share = here.over(here.minus(there));
                    kept.add(Stream.of(0, 1)
                            .map(j -> from.get(j).plus(share.times(to.get(j).minus(from.get(j)))))
                            .toList());
                }
            }
            polygon = kept.stream().distinct().toList();
        }
        return polygon;
    }
}
