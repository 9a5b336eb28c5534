package org.dcbilevel.telecom.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.TariffRange;

/** Turns a network's ranges, prices and rules into a {@link PriceSpace}, or finds that they contradict each other. */
public final class AllowedPrices {

    private final Instance instance;
    private final Network network;
    private final List<LinearRule> rules = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final Map<Integer, PriceRules.Sum> sums = new TreeMap<>();
    private final Map<String, Integer> priceIndex = new HashMap<>();
    private PriceSpace space;
    private Optional<Diagnosis> diagnosis = Optional.empty();

    /** Takes an instance, with the network's rules or others in their place. */
    public AllowedPrices(Instance instance, List<Rule> stated) {
        this.instance = instance;
        network = instance.network();
        int arcs = network.leaderArcs().size();
        for (int i = arcs; i < instance.tariffs(); i++) {
            priceIndex.put(network.prices().get(i - arcs).name(), i);
        }
        IntStream.range(0, arcs).forEach(this::addSum);
        for (int r = 0; r < stated.size(); r++) {
            add(stated.get(r), Names.rule(network, stated.get(r), r));
        }
        space = ranges();
        if (!rules.isEmpty() || !sums.isEmpty()) {
            firstPoint().ifPresent(point -> space = PriceLimits.implied(linked(point), instance));
        }
    }

    /** Returns the space. It has no meaning if there is a {@link #diagnosis}. */
    public PriceSpace space() {
        return space;
    }

    /** Returns why there are no allowed prices. */
    public Optional<Diagnosis> diagnosis() {
        return diagnosis;
    }

    private void addSum(int tariff) {
        int arc = instance.arcOfTariff(tariff);
        Map<String, Double> weights = network.pricesOf(arc);
        if (weights.isEmpty()) {
            return;
        }
        int[] prices = weights.keySet().stream().mapToInt(this::price).toArray();
        double[] scaled = weights.entrySet().stream()
                .mapToDouble(term -> term.getValue() * instance.unit(price(term.getKey())) / instance.costUnit())
                .toArray();
        sums.put(tariff, new PriceRules.Sum(tariff, prices, scaled, -instance.ownCost(arc)));
        TariffRange range = instance.range(tariff);
        if (range.min() > 0 || Double.isFinite(range.max())) {
            add(
                    Rule.onArcs("", Map.of(arc, 1.0)).atLeast(range.min()).atMost(range.max()),
                    "the tariff range of " + Names.arc(network, arc));
        }
    }

    private int price(String name) {
        return Objects.requireNonNull(priceIndex.get(name));
    }

    private void add(Rule rule, String name) {
        Map<Integer, Double> terms = new HashMap<>();
        Map<Integer, Double> sizes = new HashMap<>();
        BiConsumer<Integer, Double> addTerm = (tariff, weight) -> {
            terms.merge(tariff, weight * instance.unit(tariff), Double::sum);
            sizes.merge(tariff, Math.abs(weight * instance.unit(tariff)), Double::sum);
        };
        rule.prices().forEach((price, weight) -> addTerm.accept(price(price), weight));
        double ownCosts = 0;
        for (Map.Entry<Integer, Double> term : rule.arcs().entrySet()) {
            int arc = term.getKey();
            network.pricesOf(arc).forEach((price, weight) -> addTerm.accept(price(price), weight * term.getValue()));
            if (network.pricesOf(arc).isEmpty()) {
                addTerm.accept(instance.tariffOfArc(arc), term.getValue());
                ownCosts += term.getValue() * network.ownCost(arc);
            }
        }
        // Weights that cancel in decimal leave a trace in binary.
        sizes.forEach((tariff, size) ->
                terms.computeIfPresent(tariff, (same, weight) -> Math.abs(weight) <= 4 * Math.ulp(size) ? 0 : weight));
        rules.add(LinearRule.scaled(terms, rule.min() - ownCosts, rule.max() - ownCosts));
        names.add(name);
    }

    private PriceSpace ranges() {
        double[] lower = new double[instance.tariffs()];
        double[] upper = new double[lower.length];
        for (int i = 0; i < lower.length; i++) {
            TariffRange range = instance.range(i);
            if (instance.step().isPresent() && !sums.containsKey(i)) {
                range = instance.step().get().narrow(range, Names.tariff(network, i));
            }
            lower[i] = instance.fromNetwork(i, range.min());
            upper[i] = instance.fromNetwork(i, range.max());
        }
        Optional<Lattice> lattice = instance.step()
                .map(step -> new Lattice(
                        IntStream.range(0, lower.length)
                                .mapToDouble(i -> sums.containsKey(i) ? 0 : step.size() / instance.unit(i))
                                .toArray(),
                        IntStream.range(0, lower.length)
                                .mapToDouble(i -> instance.fromNetwork(i, 0))
                                .toArray()));
        return new PriceSpace(lower, upper, lattice, PriceRules.NONE);
    }

    private PriceSpace linked(double[] point) {
        PriceRules links = new PriceRules(List.copyOf(rules), List.copyOf(sums.values()), point);
        links.derive(point);
        return new PriceSpace(space.lower(), space.upper(), space.lattice(), links);
    }

    private Optional<double[]> firstPoint() {
        Projection projection = new Projection(linked(space.anyPoint()));
        Optional<double[]> point = projection.offStep(space.anyPoint(), instance.deadline());
        if (point.isEmpty()) {
            diagnosis = Optional.of(contradiction(Optional.empty())
                    .orElse(new Diagnosis(Status.UNKNOWN, "rounding errors hide whether any prices keep all rules")));
            return point;
        }
        return space.lattice().isEmpty()
                ? point
                : projection
                        .onStep(point.get(), space.lattice().get())
                        .or(() -> pointOnStep(space.lattice().get()));
    }

    /** Names the rules that contradict each other, on this step if there is one. */
    private Optional<Diagnosis> contradiction(Optional<Lattice> lattice) {
        List<List<Integer>> conflicts = new RuleConflicts(space, rules, lattice, instance.deadline()).find();
        if (conflicts.isEmpty()) {
            instance.requireTime();
            return Optional.empty();
        }
        return Optional.of(new Diagnosis(
                Status.INFEASIBLE,
                (space.lattice().isPresent() ? "no multiples of the step" : "no prices") + " within their ranges keep "
                        + conflicts.stream().map(this::together).collect(Collectors.joining("; nor do any keep ")),
                List.of(),
                conflicts.stream()
                        .map(this::arcsOf)
                        .flatMap(List::stream)
                        .distinct()
                        .sorted()
                        .toList()));
    }

    /** Returns the arcs that all of some rules touch. */
    private List<Integer> arcsOf(List<Integer> culprits) {
        List<Set<Integer>> decisions = culprits.stream()
                .map(r -> Arrays.stream(rules.get(r).tariffs()).boxed().collect(Collectors.toSet()))
                .toList();
        return network.leaderArcs().stream()
                .filter(arc -> decisions.stream()
                        .allMatch(own -> own.contains(instance.tariffOfArc(arc))
                                || network.pricesOf(arc).keySet().stream()
                                        .map(this::price)
                                        .anyMatch(own::contains)))
                .toList();
    }

    private String together(List<Integer> culprits) {
        return culprits.stream().map(names::get).collect(Collectors.joining(", "))
                + (culprits.size() > 1 ? " together" : "");
    }

    private Optional<double[]> pointOnStep(Lattice lattice) {
        MixedIntegerSolver.Result result =
                new RuleConflicts(space, rules, Optional.of(lattice), instance.deadline()).countSteps();
        Optional<double[]> point = result.values()
                .map(counts -> IntStream.range(0, counts.length)
                        .mapToDouble(i -> lattice.value(i, counts[i]))
                        .toArray())
                .filter(found -> rules.stream().allMatch(rule -> rule.holds(found)));
        if (point.isEmpty()) {
            instance.requireTime();
            diagnosis = Optional.of(contradiction(Optional.of(lattice))
                    .orElse(
                            result.status() == Status.INFEASIBLE
                                    ? new Diagnosis(
                                            Status.INFEASIBLE, "no multiples of the step keep all rules together")
                                    : new Diagnosis(
                                            Status.UNKNOWN,
                                            "no multiples of the step were found that keep all rules")));
        }
        return point;
    }
}
